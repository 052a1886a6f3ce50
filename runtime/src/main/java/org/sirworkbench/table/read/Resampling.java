package org.sirworkbench.table.read;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.Diagnostic;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.time.CalendarPeriod;
import org.sirworkbench.time.Spacing;

/** Adds series up into days, weeks or months. A running total is not added up: a period has its last. */
final class Resampling {
    private final CellGrid cells;
    private final RawSeries series;
    private final CalendarPeriod period;
    private final Consumer<Diagnostic> warn;
    /** The first day that each row is about, and the day after its last. */
    private final double[] begins;

    private final double[] ends;
    /** How many days of the calendar each row fills. */
    private final double[] shares;

    /** The first day of each period, and the day after the last period. */
    private final double[] bounds;

    /** For each period, and for the end, the first row that is not before it. */
    private final int[] firsts;

    /** @param labelled the period that each row is labelled with, if it is */
    Resampling(
            CellGrid cells,
            RawSeries series,
            CalendarPeriod period,
            Optional<CalendarPeriod> labelled,
            TimeColumn.Dating dating,
            Consumer<Diagnostic> warn) {
        this.cells = cells;
        this.series = series;
        this.period = period;
        this.warn = warn;
        double[] days = Arrays.stream(series.times()).map(Math::floor).toArray();
        Spacing found = Spacing.of(Arrays.stream(days).distinct().toArray(), true);
        Spacing own = labelled.map(CalendarPeriod::spacing)
                .orElse(found.regular() && found.step() > 0 ? found : CalendarPeriod.DAY.spacing());
        boolean forward = labelled.isPresent() || dating == TimeColumn.Dating.START;
        begins = Arrays.stream(days)
                .map(day -> forward ? day : own.after(day, -1) + 1)
                .toArray();
        ends = Arrays.stream(days)
                .map(day -> forward ? own.after(day, 1) : day + 1)
                .toArray();
        int[] perDay = Arrays.stream(days)
                .boxed()
                .collect(Collectors.groupingBy(day -> day, Collectors.counting()))
                .values()
                .stream()
                .mapToInt(Long::intValue)
                .sorted()
                .toArray();
        shares = IntStream.range(0, days.length)
                .mapToDouble(row -> (ends[row] - begins[row]) / perDay[perDay.length / 2])
                .toArray();
        double first = opening(period, ends[0] - 1);
        int count =
                (int) IntStream.iterate(0, k -> period.spacing().after(first, k) < ends[days.length - 1], k -> k + 1)
                        .count();
        bounds = IntStream.rangeClosed(0, count)
                .mapToDouble(k -> period.spacing().after(first, k))
                .toArray();
        firsts = new int[count + 1];
        for (int k = 1; k <= count; k++) {
            firsts[k] = firsts[k - 1];
            while (firsts[k] < days.length && ends[firsts[k]] <= bounds[k]) {
                firsts[k]++;
            }
        }
    }

    RawSeries result() {
        boolean sums = !series.totals().containsAll(series.columns().keySet());
        IntStream.range(series.lead(), series.size())
                .filter(row -> sums && !fits(row, period))
                .findFirst()
                .ifPresent(this::refuse);
        int first = (int) IntStream.range(0, bounds.length - 1)
                .filter(k -> firsts[k + 1] <= series.lead())
                .count();
        int last = bounds.length - 2;
        IntPredicate hourly = k -> period == CalendarPeriod.DAY && !isFull(k);
        int from = begins[series.lead()] > bounds[first] || hourly.test(first) ? first + 1 : first;
        int to = ends[series.size() - 1] < bounds[last + 1] || hourly.test(last) ? last : last + 1;
        if (from >= to) {
            throw new SirException(
                    Code.TABLE,
                    cells.whole(),
                    "these rows do not cover one whole " + period.word(),
                    "choose a longer period with from: and to:, or leave out per:");
        }
        int[] parts = IntStream.of(first, last).filter(k -> k < from || k >= to).toArray();
        if (parts.length > 0) {
            say(
                    "dropped " + listed(parts) + ", which the rows cover only in part",
                    // A period whose last day has no row would itself be a part once the rows after it were cut.
                    ends[firsts[to] - 1] < bounds[to]
                            ? ""
                            : "to keep the same rows without this note, write from: '" + Spacing.date(bounds[from])
                                    + "', to: '" + Spacing.date(bounds[to] - 1) + "'");
        }
        Map<String, double[]> columns = new LinkedHashMap<>();
        series.columns()
                .forEach((name, values) -> columns.put(
                        name,
                        series.totals().contains(name) ? lasts(name, values, from, to) : sums(name, values, from, to)));
        return new RawSeries(
                Arrays.copyOf(bounds, to),
                IntStream.range(0, to).map(k -> series.rows()[firsts[k]]).toArray(),
                columns,
                series.totals(),
                from);
    }

    private double[] sums(String name, double[] values, int from, int to) {
        double[] sums = IntStream.range(0, to)
                .mapToDouble(k ->
                        isFull(k) ? rowsOf(k).mapToDouble(row -> values[row]).sum() : Double.NaN)
                .toArray();
        int[] lost = IntStream.range(from, to)
                .filter(k -> Double.isNaN(sums[k]) && rowsOf(k).anyMatch(row -> !Double.isNaN(values[row])))
                .toArray();
        if (lost.length > 0) {
            say(
                    (Arrays.stream(lost).noneMatch(this::isFull) ? "rows are absent" : "'" + name + "' has blanks")
                            + " in " + listed(lost) + ", so the sum there is missing",
                    "if there were no cases, write 0 in the file");
        }
        return sums;
    }

    private double[] lasts(String name, double[] values, int from, int to) {
        List<Integer> early = new ArrayList<>();
        double[] lasts = new double[to];
        for (int k = 0; k < to; k++) {
            int row = rowsOf(k).filter(own -> !Double.isNaN(values[own])).max().orElse(-1);
            lasts[k] = row < 0 ? Double.NaN : values[row];
            if (row >= 0 && ends[row] < bounds[k + 1] && k >= from - 1) {
                early.add(k);
            }
        }
        if (!early.isEmpty()) {
            say(
                    "'" + name + "' has no total on the last day of "
                            + listed(early.stream().mapToInt(Integer::intValue).toArray())
                            + "; its latest is used, and the rest of the rise falls in the next",
                    "leave out per: to keep each rise over its own interval");
        }
        return lasts;
    }

    private IntStream rowsOf(int k) {
        return IntStream.range(firsts[k], firsts[k + 1]);
    }

    private boolean isFull(int k) {
        return (float) rowsOf(k).mapToDouble(row -> shares[row]).sum() >= bounds[k + 1] - bounds[k];
    }

    private boolean fits(int row, CalendarPeriod into) {
        return opening(into, begins[row]) == opening(into, ends[row] - 1);
    }

    private void refuse(int row) {
        CalendarPeriod other = period == CalendarPeriod.ISO_WEEK ? CalendarPeriod.MMWR_WEEK : CalendarPeriod.ISO_WEEK;
        double day = Math.floor(series.times()[row]);
        boolean couldOpen = begins[row] < day && opening(period, day) == day;
        throw new SirException(
                Code.TABLE,
                cells.at(series.rows()[row], -1),
                "this row covers " + Spacing.date(begins[row]) + " to " + Spacing.date(ends[row] - 1)
                        + ", which is not within one " + period.word(),
                (couldOpen ? "if each date is the first day of its row, add dated: 'start'\nif it is the last: " : "")
                        + (period.word().equals(other.word()) && fits(row, other)
                                ? "write weeks: '" + (other == CalendarPeriod.ISO_WEEK ? "iso" : "mmwr")
                                        + "', or leave out per:"
                                : "leave out per:, for a count cannot be split"));
    }

    private static double opening(CalendarPeriod period, double day) {
        return period.first(Spacing.date(day)).toEpochDay();
    }

    private String listed(int[] periods) {
        return "the " + period.word() + (periods.length > 1 ? "s" : "") + " of " + Spacing.date(bounds[periods[0]])
                + (periods.length == 1
                        ? ""
                        : " and "
                                + (periods.length == 2
                                        ? Spacing.date(bounds[periods[1]])
                                        : (periods.length - 1) + " more"));
    }

    private void say(String message, String remedy) {
        warn.accept(Diagnostic.warning(Code.DATA_READING, cells.whole(), message, remedy));
    }
}
