package org.sirworkbench.run;

import java.util.function.BiFunction;
import java.util.function.DoubleFunction;
import org.sirworkbench.flat.StateLayout;

/**
 * The solution from one time up to, but not including, another. A run ends with a step of no length, which holds the
 * state after any event at the end time.
 */
public final class Step {
    /** How the state moves within a step. */
    public enum Shape {
        /** Along an accurate curve. */
        SMOOTH,
        /** As a fixed-step method has it. */
        FIXED,
        /** Not at all: a stochastic run between two changes. */
        FLAT
    }

    private final Segment segment;
    private final double from;
    private final double to;
    private final double[] end;
    private final DoubleFunction<double[]> curve;
    private final Shape shape;
    private boolean standIn;

    public Step(Segment segment, double from, double to, double[] end, DoubleFunction<double[]> curve, Shape shape) {
        this.segment = segment;
        this.from = from;
        this.to = to;
        this.end = end;
        this.curve = curve;
        this.shape = shape;
    }

    /** A step in which the state holds still. It takes the array over. */
    public static Step flat(Segment segment, double from, double to, double[] state) {
        return new Step(segment, from, to, state, t -> state, Shape.FLAT);
    }

    public Segment segment() {
        return segment;
    }

    public double from() {
        return from;
    }

    public double to() {
        return to;
    }

    public Shape shape() {
        return shape;
    }

    /** Whether a time belongs to this step. */
    public boolean covers(double t) {
        return t < to || (t == to && from == to);
    }

    /** The compartments, then the counts of the named flows. Do not change the array. */
    public double[] state(double t) {
        return t == to ? end : curve.apply(t);
    }

    /** Fresh cells with the time, the compartments and the parameters. */
    public double[] cells(double t, StateLayout layout) {
        double[] cells = segment.cells().clone();
        cells[StateLayout.TIME] = t;
        layout.load(state(t), cells);
        return cells;
    }

    /** Whether another method made this step, because the chosen one could not. */
    public boolean isByStandIn() {
        return standIn;
    }

    public Step byStandIn() {
        standIn = true;
        return this;
    }

    /** The same step with each of its states replaced, given its time. */
    public Step changed(BiFunction<Double, double[], double[]> change) {
        Step other = new Step(segment, from, to, change.apply(to, end), t -> change.apply(t, curve.apply(t)), shape);
        other.standIn = standIn;
        return other;
    }

    public Step until(double t, double[] last) {
        Step shorter = new Step(segment, from, t, last, curve, shape);
        shorter.standIn = standIn;
        return shorter;
    }
}
