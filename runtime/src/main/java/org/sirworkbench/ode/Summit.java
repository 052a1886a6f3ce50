package org.sirworkbench.ode;

/**
 * Keeps the highest of the values it is shown. Of peaks that are equal to the solver's accuracy, it keeps the first.
 */
public final class Summit {
    private static final double TIE = 1e-9;

    private double best = Double.NaN;
    private double time = Double.NaN;
    private boolean fallen;

    public void see(double value, double t) {
        if (Double.isNaN(best) || value > best + (fallen ? TIE * Math.abs(best) : 0)) {
            best = value;
            time = t;
            fallen = false;
        } else if (isClearlyAbove(value)) {
            fallen = true;
        }
    }

    /** Notes that the value has come down from the best so far. */
    public void fall() {
        fallen = true;
    }

    public boolean isClearlyAbove(double value) {
        return value < best - TIE * Math.abs(best);
    }

    public Peak peak() {
        return new Peak(best, time);
    }
}
