package org.sirworkbench.settings;

import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.Diagnostics;
import org.sirworkbench.diagnostic.Numbers;
import org.sirworkbench.diagnostic.Span;

/** The method that solves a scenario. A NaN setting is left to the method. */
public record SolverSettings(SolverMethod method, double rtol, double atol, double dt, Span at) {
    /** Right to five significant digits with no settings. */
    public static final SolverSettings AUTO = of(SolverMethod.AUTO);

    /** The most steps that one run may take. */
    public static final int MAX_STEPS = 10_000_000;

    /** Values below this are not followed, which leaves room above underflow for products with small rates. */
    public static final double SMALLEST = 1e-250;

    /** Rounding alone makes errors of about this size in a step. */
    private static final double FINEST_RTOL = 1e-14;

    public static SolverSettings of(SolverMethod method) {
        return new SolverSettings(method, Double.NaN, Double.NaN, Double.NaN, Span.NONE);
    }

    public SolverSettings withTolerances(double relative, double absolute) {
        return new SolverSettings(method, relative, absolute, dt, at);
    }

    public SolverSettings withStep(double step) {
        return new SolverSettings(method, rtol, atol, step, at);
    }

    public boolean isFixedStep() {
        return method.isFixedStep();
    }

    /** Whether the method and both tolerances are left to us. */
    public boolean isDefault() {
        return method == SolverMethod.AUTO && Double.isNaN(rtol) && Double.isNaN(atol);
    }

    /** The method and tolerances that these settings come to, in words. */
    public String describe() {
        if (isFixedStep()) {
            return method + ", dt " + Numbers.exact(dt);
        }
        String stiff = "Rosenbrock" + usual(SolverMethod.STIFF) + ", or BDF" + usual(SolverMethod.BDF) + " if large";
        String detail = switch (method) {
            case AUTO -> " (Dormand–Prince 8(5,3); where stiff, " + stiff + ")";
            case STIFF -> " (" + stiff + ")";
            case ADAMS -> " (Dormand–Prince to start, and at sharp changes)";
            default -> "";
        };
        return method + detail + ", rtol " + Numbers.exact(relative(method.usualTolerance())) + ", atol "
                + Numbers.exact(absolute());
    }

    private String usual(SolverMethod other) {
        return Double.isNaN(rtol) ? " at " + Numbers.exact(other.usualTolerance()) : "";
    }

    /** The relative tolerance that was set, or else the one given. */
    public double relative(double usual) {
        return Double.isNaN(rtol) ? usual : rtol;
    }

    public double absolute() {
        return Double.isNaN(atol) ? SMALLEST : Math.max(atol, SMALLEST);
    }

    public void check(Diagnostics found) {
        if (isFixedStep()) {
            if (!(dt > 0 && Double.isFinite(dt))) {
                found.error(
                        Code.METHOD,
                        at,
                        "'" + method + "' takes fixed steps and needs a positive dt",
                        "write: solver '" + method + "', dt: 0.01");
            }
            if (!Double.isNaN(rtol) || !Double.isNaN(atol)) {
                found.error(
                        Code.METHOD,
                        at,
                        "'" + method + "' takes fixed steps and has no tolerances",
                        "remove rtol and atol, or choose 'auto'");
            }
        } else if (!Double.isNaN(dt)) {
            found.error(
                    Code.METHOD,
                    at,
                    "'" + method + "' chooses its own steps, so dt would have no effect",
                    "remove dt; to space the rows, write: time 0..100, step: 0.1");
        }
        if (rtol < FINEST_RTOL || rtol >= 1) {
            found.error(Code.METHOD, at, "rtol must be at least 1e-14 and below 1", "write, for example, rtol: 1e-10");
        }
        if (atol < 0 || Double.isInfinite(atol)) {
            found.error(
                    Code.METHOD,
                    at,
                    "atol must be 0 or a positive number",
                    "leave it out, so that small values are followed too");
        }
    }
}
