package org.sirworkbench.stochastic;

import org.sirworkbench.time.Grid;

/** Where the steps of a fixed-step method end: at whole steps from the start, and at every stop. */
final class StepGrid {
    /** A whole step that ends within this share of a step from a stop ends at the stop, and leaves no sliver. */
    static final double SLIVER = 1e-6;

    private final Grid grid;
    private final double from;
    private final double dt;

    StepGrid(double from, double dt) {
        grid = new Grid(from, dt);
        this.from = from;
        this.dt = dt;
    }

    /** The end of the step that begins at a time. */
    double after(double t, double stop) {
        double next = Math.max(Math.nextUp(t), grid.at(stepsBy(t) + 1));
        return next > stop - SLIVER * dt ? stop : next;
    }

    /** The end of the last whole step by a time. */
    double before(double t) {
        return grid.at(stepsBy(t));
    }

    /** How many whole steps have ended by a time. */
    private long stepsBy(double t) {
        long steps = (long) ((t - from) / dt + SLIVER);
        return grid.at(steps + 1) <= t ? steps + 1 : steps;
    }
}
