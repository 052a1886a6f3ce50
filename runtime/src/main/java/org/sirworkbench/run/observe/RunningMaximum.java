package org.sirworkbench.run.observe;

import org.sirworkbench.ode.Peak;

/**
 * Keeps the highest of the values that it is shown in order of time. Of equal peaks it keeps the first. A curve that
 * rises and never comes down again has its peak at the end, wherever the solver's error puts its highest value.
 */
public final class RunningMaximum {
    /** Peaks closer than this share are equal. */
    static final double TIE = 1e-9;

    /** The least change that the default solvers can tell from their own error. */
    private static final double LEAST_NOISE = 1e-7;

    private final double noise;
    private double best = Double.NaN;
    private double time = Double.NaN;
    private double first = Double.NaN;
    private double latest;
    private double lastLeft = Double.NEGATIVE_INFINITY;
    private boolean fallen;

    /** @param rtol the solver's tolerance, or NaN for the default */
    public RunningMaximum(double rtol) {
        noise = Double.isNaN(rtol) ? LEAST_NOISE : Math.max(LEAST_NOISE, 10 * rtol);
    }

    public void see(double value, double t) {
        first = Double.isNaN(first) ? value : first;
        latest = t;
        if (Double.isNaN(best) || value > best + (fallen ? TIE * Math.abs(best) : 0)) {
            best = value;
            time = t;
            fallen = false;
        } else if (isClearlyAbove(value)) {
            fallen = true;
        }
        if (!(value >= best - noise * Math.abs(best))) {
            lastLeft = best;
        }
    }

    /** Notes that the best so far was a turn, so that an equal one later does not replace it. */
    public void fall() {
        fallen = true;
    }

    public boolean isClearlyAbove(double value) {
        return value < best - TIE * Math.abs(best);
    }

    public Peak peak() {
        boolean stillRising = Double.isFinite(best) && best - noise * Math.abs(best) > Math.max(first, lastLeft);
        return new Peak(best, stillRising ? latest : time);
    }
}
