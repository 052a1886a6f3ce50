package org.sirworkbench.time;

import java.time.LocalDate;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * How far apart the rows of a table usually are.
 *
 * @param step NaN if it cannot be told
 * @param months whether the step is in calendar months, and times are days since 1970
 * @param regular whether every gap is a whole number of steps
 */
public record Spacing(double step, boolean months, boolean regular) {
    /** Times such as decimal years are rounded, so a gap may miss a whole number of steps by this share of one. */
    private static final double ROUNDED = 0.12;

    public static Spacing every(double step) {
        return new Spacing(step, false, true);
    }

    /** @param times in order; if {@code dated}, days since 1970 */
    public static Spacing of(double[] times, boolean dated) {
        boolean months = dated && times.length > 1 && isMonthly(times);
        double[] counted = months
                ? Arrays.stream(times)
                        .map(day -> 12 * date(day).getYear() + date(day).getMonthValue())
                        .toArray()
                : times;
        double[] gaps = IntStream.range(1, times.length)
                .mapToDouble(i -> counted[i] - counted[i - 1])
                .sorted()
                .toArray();
        if (gaps.length == 0) {
            return every(Double.NaN);
        }
        double[] single = Arrays.stream(gaps)
                .filter(gap -> gap <= gaps[0] * (1 + ROUNDED))
                .toArray();
        double step = Arrays.stream(single).sum() / single.length;
        boolean regular = Arrays.stream(gaps).allMatch(gap -> Math.abs(gap / step - Math.rint(gap / step)) <= ROUNDED);
        return new Spacing(regular ? step : gaps[gaps.length / 2], months, regular);
    }

    /** The time some steps later, or earlier. The end of a month leads to the end of another. */
    public double after(double time, int steps) {
        if (!months) {
            return Grid.tidy(time + steps * step);
        }
        int shift = isMonthEnd(date(time)) ? 1 : 0;
        return date(time).plusDays(shift).plusMonths(Math.round(steps * step)).toEpochDay() - shift;
    }

    /** Whether one time is one step after another. */
    public boolean joins(double earlier, double later) {
        return Math.abs(after(earlier, 1) - later) <= ROUNDED * (later - earlier);
    }

    private static boolean isMonthly(double[] days) {
        return Arrays.stream(days).allMatch(day -> day == Math.floor(day))
                && (Arrays.stream(days).allMatch(day -> isMonthEnd(date(day)))
                        || Arrays.stream(days)
                                .allMatch(day -> date(day).getDayOfMonth()
                                        == date(days[0]).getDayOfMonth()));
    }

    private static boolean isMonthEnd(LocalDate date) {
        return date.getDayOfMonth() == date.lengthOfMonth();
    }

    /** The date that holds a time in days since 1970. */
    public static LocalDate date(double day) {
        return LocalDate.ofEpochDay((long) Math.floor(day));
    }
}
