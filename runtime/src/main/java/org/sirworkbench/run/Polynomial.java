package org.sirworkbench.run;

import java.util.function.DoubleFunction;

/** The curve through some states, in Lagrange's form. It shares their arrays. */
public final class Polynomial implements DoubleFunction<double[]> {
    private final double[] times;
    private final double[][] states;

    /** The arrays are taken over. */
    public Polynomial(double[] times, double[][] states) {
        this.times = times;
        this.states = states;
    }

    /** The share that each of the first {@code count} times has in the value at {@code t}. */
    public static double[] weights(double[] times, int count, double t) {
        double[] weights = new double[count];
        for (int j = 0; j < count; j++) {
            weights[j] = 1;
            for (int m = 0; m < count; m++) {
                weights[j] *= m == j ? 1 : (t - times[m]) / (times[j] - times[m]);
            }
        }
        return weights;
    }

    /**
     * Fills an array with a weighted mean of states. It adds their differences from the first, so that a part that
     * holds still keeps every digit.
     */
    public static void combine(double[] weights, double[][] states, double[] into) {
        double[] base = states[0];
        System.arraycopy(base, 0, into, 0, base.length);
        int j = 1;
        for (; j + 1 < weights.length; j += 2) {
            add(weights[j], states[j], weights[j + 1], states[j + 1], base, into);
        }
        if (j < weights.length) {
            add(weights[j], states[j], 0, base, base, into);
        }
    }

    /** Two states at a time, because HotSpot vectorises only short loops. */
    private static void add(double a, double[] x, double b, double[] y, double[] base, double[] into) {
        for (int i = 0; i < base.length; i++) {
            into[i] += a * (x[i] - base[i]) + b * (y[i] - base[i]);
        }
    }

    @Override
    public double[] apply(double t) {
        for (int j = 0; j < times.length; j++) {
            if (t == times[j]) {
                return states[j];
            }
        }
        double[] state = new double[states[0].length];
        combine(weights(times, times.length, t), states, state);
        return state;
    }
}
