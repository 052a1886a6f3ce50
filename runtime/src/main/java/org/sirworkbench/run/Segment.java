package org.sirworkbench.run;

import org.sirworkbench.compile.Frame;

/** A stretch of time between two stops, in which nothing jumps. */
public final class Segment {
    private final double[] cells;
    private final double from;
    private final double stop;
    private final double last;

    public Segment(double[] cells, double from, double stop) {
        this.cells = cells;
        this.from = from;
        this.stop = stop;
        this.last = Math.max(from, Math.nextDown(stop));
    }

    /** The parameters and the effects of events so far. Do not change it. */
    public double[] cells() {
        return cells;
    }

    public double from() {
        return from;
    }

    public double stop() {
        return stop;
    }

    /** The nearest time inside: at the stop itself, a formula already gives what comes after. */
    public double inside(double t) {
        return t > last ? last : t;
    }

    /** The same, cut short if it goes past a time. */
    public Segment until(double t) {
        return t < stop ? new Segment(cells, from, t) : this;
    }

    public void enter(Frame frame) {
        frame.enter(cells, from);
    }
}
