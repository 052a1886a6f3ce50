package org.sirworkbench.model;

import java.util.List;
import org.sirworkbench.diagnostic.Diagnostics;
import org.sirworkbench.diagnostic.Span;
import org.sirworkbench.diagnostic.Spelling;

/**
 * How a scenario is simulated with chance.
 *
 * @param method 'exact' or 'binomial'
 * @param dt the step of 'binomial'; NaN for 'exact'
 */
public record Chance(int runs, long seed, String method, double dt, Span at) {
    /** The most runs that one scenario may have. */
    public static final int MAX_RUNS = 10_000_000;

    private static final List<String> METHODS = List.of("exact", "binomial");

    public static Chance exact(int runs, long seed) {
        return new Chance(runs, seed, "exact", Double.NaN, Span.NONE);
    }

    public static Chance binomial(int runs, long seed, double dt) {
        return new Chance(runs, seed, "binomial", dt, Span.NONE);
    }

    public boolean isExact() {
        return method.equals("exact");
    }

    public Chance withRuns(int count) {
        return new Chance(count, seed, method, dt, at);
    }

    void check(Diagnostics found) {
        if (runs < 1 || runs > MAX_RUNS) {
            found.error(at, "runs must be at least 1; the limit is " + MAX_RUNS, "write, for example, runs: 1000");
        }
        if (!METHODS.contains(method)) {
            found.error(
                    at,
                    "there is no stochastic method called '" + method + "'",
                    Spelling.suggest(method, METHODS, "the methods are"));
        } else if (isExact() && !Double.isNaN(dt)) {
            found.error(
                    at,
                    "the exact method takes no steps, so dt would have no effect",
                    "remove dt, or add method: 'binomial'");
        } else if (!isExact() && !(dt > 0 && Double.isFinite(dt))) {
            found.error(at, "the binomial method needs a positive step", "add, for example, dt: 0.1");
        }
    }
}
