package org.sirworkbench.delay;

import java.util.Arrays;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * The times to which delays carry a jump forward. Each passage through the state makes it smoother by one derivative,
 * until the solver no longer needs to stop for it (Bellen and Zennaro, Numerical Methods for Delay Differential
 * Equations, section 2.1).
 */
final class Breakpoints {
    /** A jump in a higher derivative of a rate than this is left to error control. */
    private static final int HIGHEST = 3;

    private static final int SMOOTH = HIGHEST + 1;

    private final double[] lags;
    /** For each delay, the delays that its formula reads with no state between. */
    private final int[][] reads;
    /** For each time and delay, the lowest derivative that may jump then. */
    private final TreeMap<Double, int[]> due = new TreeMap<>();

    Breakpoints(double[] lags, int[][] reads) {
        this.lags = lags;
        this.reads = reads;
    }

    Breakpoints copy() {
        Breakpoints copy = new Breakpoints(lags, reads);
        due.forEach((t, orders) -> copy.due.put(t, orders.clone()));
        return copy;
    }

    double next() {
        return due.isEmpty() ? Double.POSITIVE_INFINITY : due.firstKey();
    }

    /** Hears that any formula may jump now. */
    void jump(double t) {
        for (int delay = 0; delay < lags.length; delay++) {
            add(t, delay, 0);
        }
    }

    void jump(double t, int delay) {
        add(t, delay, 0);
    }

    /** Carries those that are due further on. */
    void pass(double t) {
        while (next() <= t) {
            double time = next();
            int[] orders = due.remove(time);
            int throughState = Arrays.stream(orders).min().orElseThrow() + 1;
            for (int delay = 0; delay < lags.length; delay++) {
                int order = throughState;
                for (int read : reads[delay]) {
                    order = Math.min(order, orders[read]);
                }
                add(time, delay, order);
            }
        }
    }

    private void add(double t, int delay, int order) {
        if (order <= HIGHEST && t + lags[delay] > t) {
            int[] orders = due.computeIfAbsent(
                    t + lags[delay],
                    key -> IntStream.generate(() -> SMOOTH).limit(lags.length).toArray());
            orders[delay] = Math.min(orders[delay], order);
        }
    }
}
