package org.sirworkbench.time;

import java.time.LocalDate;
import java.util.Arrays;
import java.util.Optional;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.Diagnostics;
import org.sirworkbench.diagnostic.Numbers;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.diagnostic.Span;

/**
 * When a run starts and ends, and how far apart its rows are.
 *
 * @param start the date of time 0, if the run follows a calendar
 */
public record TimeSpan(double from, double to, double step, Optional<LocalDate> start, Span at) {
    /** The most rows that one run may have. */
    public static final int MAX_ROWS = 5_000_000;

    /** A row within this share of the end is the end. */
    private static final double ROUNDING = 1e-12;

    public static final TimeSpan DEFAULT = of(0, 100, 1);

    public static TimeSpan of(double from, double to, double step) {
        return new TimeSpan(from, to, step, Optional.empty(), Span.NONE);
    }

    public TimeSpan since(double beginning) {
        return new TimeSpan(beginning, to, step, start, at);
    }

    public TimeSpan until(double end) {
        return new TimeSpan(from, end, step, start, at);
    }

    /** The times of the rows. The end is always one. */
    public double[] rows() {
        int before = Math.max(1, (int) Math.ceil((to - from) / step * (1 - ROUNDING)));
        double[] times = new double[before + 1];
        Arrays.setAll(times, new Grid(from, step)::at);
        times[before] = to;
        return times;
    }

    /** Throws if a time is outside this span. */
    public void require(double t) {
        if (!(t >= from && t <= to)) {
            throw new SirException(
                    Code.TIME,
                    "time " + Numbers.brief(t) + " is outside the run, which is from " + Numbers.brief(from) + " to "
                            + Numbers.brief(to),
                    "ask for a time inside it, or lengthen the scenario's time range");
        }
    }

    /** Throws if this is no span that can be run. */
    public TimeSpan checked() {
        Diagnostics found = new Diagnostics();
        check(found);
        found.throwErrors();
        return this;
    }

    public void check(Diagnostics found) {
        String range = Numbers.brief(from) + ".." + Numbers.brief(to);
        if (!Double.isFinite(to - from)) {
            found.error(
                    Code.TIME,
                    at,
                    "the time range " + range + " has no end",
                    "give two ordinary numbers, as in: time 0..100");
        } else if (to < from) {
            found.error(
                    Code.TIME,
                    at,
                    "the time range " + range + " runs backward",
                    "write the start first: time " + Numbers.brief(to) + ".." + Numbers.brief(from));
        } else if (to == from) {
            found.error(
                    Code.TIME,
                    at,
                    "the time range " + range + " is empty",
                    "the end must come after the start, as in: time 0..100");
        } else if (!(step > 0 && Double.isFinite(step))) {
            found.error(
                    Code.TIME,
                    at,
                    "the step must be a positive number, not " + Numbers.brief(step),
                    "write, for example, step: 1");
        } else if ((to - from) / step > MAX_ROWS) {
            found.error(
                    Code.LIMIT,
                    at,
                    "this makes " + Numbers.brief((to - from) / step) + " rows; the limit is " + MAX_ROWS,
                    "give a larger step, such as step: " + Numbers.rounded((to - from) / 1000, 1)
                            + "; it spaces the rows and does not affect accuracy");
        }
    }
}
