package org.sirworkbench.model;

import java.util.List;
import org.sirworkbench.diagnostic.Diagnostics;
import org.sirworkbench.diagnostic.Span;
import org.sirworkbench.diagnostic.Spelling;

/** The method that solves a scenario. A NaN setting is left to the method. */
public record SolverSettings(String method, double rtol, double atol, double dt, Span at) {
    /** The methods, by name. */
    public static final List<String> METHODS = List.of("auto", "dp54", "dp853", "adams", "stiff", "rk4", "euler");

    /** Right to five significant digits with no settings. */
    public static final SolverSettings AUTO = of("auto");

    public static SolverSettings of(String method) {
        return new SolverSettings(method, Double.NaN, Double.NaN, Double.NaN, Span.NONE);
    }

    public SolverSettings withTolerances(double relative, double absolute) {
        return new SolverSettings(method, relative, absolute, dt, at);
    }

    public SolverSettings withStep(double step) {
        return new SolverSettings(method, rtol, atol, step, at);
    }

    public boolean isFixedStep() {
        return method.equals("rk4") || method.equals("euler");
    }

    void check(Diagnostics found) {
        if (!METHODS.contains(method)) {
            found.error(
                    at,
                    "there is no solver called '" + method + "'",
                    Spelling.suggest(method, METHODS, "the solvers are"));
        } else if (isFixedStep()) {
            if (!(dt > 0 && Double.isFinite(dt))) {
                found.error(
                        at,
                        "'" + method + "' takes fixed steps and needs a positive dt",
                        "write: solver '" + method + "', dt: 0.01");
            }
            if (!Double.isNaN(rtol) || !Double.isNaN(atol)) {
                found.error(
                        at,
                        "'" + method + "' takes fixed steps and has no tolerances",
                        "remove rtol and atol, or choose 'auto'");
            }
        } else if (!Double.isNaN(dt)) {
            found.error(
                    at,
                    "'" + method + "' chooses its own steps, so dt would have no effect",
                    "remove dt; to space the rows, write: time 0..100, step: 0.1");
        }
        if (rtol < 1e-14 || rtol >= 1) {
            found.error(at, "rtol must be at least 1e-14 and below 1", "write, for example, rtol: 1e-10");
        }
        if (atol < 0 || Double.isInfinite(atol)) {
            found.error(
                    at, "atol must be 0 or a positive number", "leave it out, so that small values are followed too");
        }
    }
}
