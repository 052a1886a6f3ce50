package org.sirworkbench.settings;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.Diagnostics;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.diagnostic.Span;
import org.sirworkbench.diagnostic.Spelling;

/**
 * How a scenario is simulated with chance.
 *
 * @param dt the step of 'binomial' or 'diffusion'; NaN for 'exact'
 */
public record StochasticSettings(int runs, long seed, Method method, double dt, Span at) {
    /** The most runs that one scenario may have. */
    public static final int MAX_RUNS = 10_000_000;

    /** How the runs are made. */
    public enum Method {
        /** One event at a time. */
        EXACT,
        /** In fixed steps. */
        BINOMIAL,
        /** In fixed steps, with normal draws in place of counts: the chemical Langevin equation. */
        DIFFUSION;

        /** The method that a script names. */
        public static Method named(String word, Span at) {
            List<String> words = Arrays.stream(values()).map(Method::toString).toList();
            if (!words.contains(word)) {
                throw new SirException(
                        Code.METHOD,
                        at,
                        "there is no stochastic method called '" + word + "'",
                        Spelling.suggest(word, words, "the methods are"));
            }
            return values()[words.indexOf(word)];
        }

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    public static StochasticSettings binomial(int runs, long seed, double dt) {
        return new StochasticSettings(runs, seed, Method.BINOMIAL, dt, Span.NONE);
    }

    public boolean isExact() {
        return method == Method.EXACT;
    }

    public StochasticSettings withRuns(int count) {
        return new StochasticSettings(count, seed, method, dt, at);
    }

    public StochasticSettings withStep(double step) {
        return new StochasticSettings(runs, seed, method, step, at);
    }

    public void check(Diagnostics found) {
        if (runs < 1 || runs > MAX_RUNS) {
            found.error(
                    Code.METHOD,
                    at,
                    "runs must be at least 1; the limit is " + MAX_RUNS,
                    "write, for example, runs: 1000");
        }
        if (isExact() && !Double.isNaN(dt)) {
            found.error(
                    Code.METHOD,
                    at,
                    "the exact method takes no steps, so dt would have no effect",
                    "remove dt, or add method: 'binomial'");
        } else if (!isExact() && !(dt > 0 && Double.isFinite(dt))) {
            found.error(
                    Code.METHOD, at, "the " + method + " method needs a positive step", "add, for example, dt: 0.1");
        }
    }
}
