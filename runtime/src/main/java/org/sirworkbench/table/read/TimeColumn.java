package org.sirworkbench.table.read;

import java.time.LocalDate;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.sirworkbench.time.Grid;
import org.sirworkbench.time.Spacing;

/**
 * The time of each row of data, and the interval that a count in it covers.
 *
 * @param values where each interval ends: if {@code dated}, days since 1970; else times as the model counts them
 * @param starts where each begins; NaN for a lone row that does not say
 * @param start the date of time 0, if one was given
 */
public record TimeColumn(
        String name,
        double[] values,
        double[] starts,
        Dating dating,
        Spacing spacing,
        boolean dated,
        Optional<LocalDate> start) {
    /** What the time that is written in a row stands for. */
    public enum Dating {
        /** An instant. A count there is of all since the row before. */
        INSTANT,
        /** The start of the row's period, as a week or a month stands for its first day. */
        START,
        /** The end of the row's period. */
        END
    }

    /** Rows at these instants. */
    public static TimeColumn of(String name, double[] times, boolean dated, Optional<LocalDate> start) {
        return of(name, times, Dating.INSTANT, Spacing.of(times, dated), dated, start);
    }

    /** Periods are one step long, so that an absent row is a missing value. Irregular ones run from row to row. */
    public static TimeColumn of(
            String name, double[] written, Dating dating, Spacing spacing, boolean dated, Optional<LocalDate> start) {
        int side = dating == Dating.START ? 1 : -1;
        boolean periods = dating != Dating.INSTANT && spacing.regular();
        double[] others = IntStream.range(0, written.length)
                .mapToDouble(row -> {
                    if (row + side >= 0 && row + side < written.length) {
                        double neighbour = written[row + side];
                        return !periods
                                        || spacing.joins(
                                                Math.min(neighbour, written[row]), Math.max(neighbour, written[row]))
                                ? neighbour
                                : spacing.after(written[row], side);
                    }
                    return dating == Dating.INSTANT && written.length > 1
                            ? Grid.tidy(2 * written[0] - written[1])
                            : spacing.after(written[row], side);
                })
                .toArray();
        return new TimeColumn(
                name, side > 0 ? others : written, side > 0 ? written : others, dating, spacing, dated, start);
    }

    TimeColumn rows(int first, int count) {
        return new TimeColumn(
                name,
                Arrays.copyOfRange(values, first, first + count),
                Arrays.copyOfRange(starts, first, first + count),
                dating,
                spacing,
                dated,
                start);
    }

    /** The times as the rows state them. */
    public double[] written() {
        return dating == Dating.START ? starts : values;
    }

    /** The date of time 0: the one given, else the scenario's, else the first. Empty if there are no dates at all. */
    public Optional<LocalDate> origin(Optional<LocalDate> scenarios) {
        return dated ? start.or(() -> scenarios).or(() -> Optional.of(date(0))) : start;
    }

    /** The date that a row states. */
    public LocalDate date(int row) {
        return Spacing.date(written()[row]);
    }

    /** The rows that would follow the last, at the same spacing. */
    public TimeColumn following(int rows) {
        double last = values[values.length - 1];
        double[] bounds = IntStream.rangeClosed(0, rows)
                .mapToDouble(step -> spacing.after(last, step))
                .toArray();
        return new TimeColumn(
                name,
                Arrays.copyOfRange(bounds, 1, rows + 1),
                Arrays.copyOf(bounds, rows),
                dating,
                spacing,
                dated,
                start);
    }
}
