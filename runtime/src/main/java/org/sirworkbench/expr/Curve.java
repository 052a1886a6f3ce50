package org.sirworkbench.expr;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** A schedule of plain numbers as a function of time. The first and last values hold outside it. */
public final class Curve implements NumericFunction {
    private final boolean linear;
    private final double[] times;
    private final double[] values;
    private Curve knotCount;
    private Curve slope;

    /** The times must increase. */
    public Curve(boolean linear, double[] times, double[] values) {
        this.linear = linear;
        this.times = times.clone();
        this.values = values.clone();
    }

    public boolean isLinear() {
        return linear;
    }

    public double[] times() {
        return times.clone();
    }

    public double[] values() {
        return values.clone();
    }

    /** The first knot after {@code t}, or infinity. */
    public double knotAfter(double t) {
        int next = knotsUpTo(t);
        return next < times.length ? times[next] : Double.POSITIVE_INFINITY;
    }

    /** The lowest and highest values over a range of time. */
    public Interval range(Interval time) {
        double first = apply(time.low());
        double last = apply(time.high());
        double low = Math.min(first, last);
        double high = Math.max(first, last);
        for (int knot = knotsUpTo(time.low()); knot < times.length && times[knot] <= time.high(); knot++) {
            low = Math.min(low, values[knot]);
            high = Math.max(high, values[knot]);
        }
        return new Interval(low, high);
    }

    /** A staircase that rises by 1 at each knot. */
    public synchronized Curve knotCount() {
        knotCount = knotCount != null ? knotCount : staircase(passed -> passed);
        return knotCount;
    }

    /** The derivative, which is flat between knots. */
    public synchronized Curve slope() {
        slope = slope != null
                ? slope
                : staircase(i -> linear && i > 0 && i < times.length
                        ? (values[i] - values[i - 1]) / (times[i] - times[i - 1])
                        : 0);
        return slope;
    }

    /** @param height given the number of knots passed */
    private Curve staircase(IntToDoubleFunction height) {
        return new Curve(
                false,
                DoubleStream.concat(DoubleStream.of(Double.NEGATIVE_INFINITY), Arrays.stream(times))
                        .toArray(),
                IntStream.rangeClosed(0, times.length).mapToDouble(height).toArray());
    }

    @Override
    public double apply(double... arguments) {
        double t = arguments[0];
        int next = knotsUpTo(t);
        if (next == 0 || next == times.length || !linear) {
            return values[Math.max(0, next - 1)];
        }
        double share = (t - times[next - 1]) / (times[next] - times[next - 1]);
        return values[next - 1] + share * (values[next] - values[next - 1]);
    }

    private int knotsUpTo(double t) {
        int found = Arrays.binarySearch(times, t + 0.0);
        return found >= 0 ? found + 1 : -found - 1;
    }
}
