package org.sirworkbench.batch;

import java.util.Arrays;
import org.sirworkbench.compile.LaneRoutine;

/**
 * One step of Dormand and Prince's method 5(4) in every lane at once, each lane with its own step size (Hairer, Nørsett
 * and Wanner, Solving Ordinary Differential Equations I, II.5 and II.6). Arrays are indexed by part of the state, then
 * by lane. Each loop is a method of its own so that HotSpot vectorises it.
 */
final class Stages {
    private static final double[] NODES = {0, 1.0 / 5, 3.0 / 10, 4.0 / 5, 8.0 / 9, 1, 1};

    private static final double D0 = -12715105075.0 / 11282082432.0;
    private static final double D2 = 87487479700.0 / 32700410799.0;
    private static final double D3 = -10690763975.0 / 1880347072.0;
    private static final double D4 = 701980252875.0 / 199316789632.0;
    private static final double D5 = -1453857185.0 / 822651844.0;
    private static final double D6 = 69997945.0 / 29380423.0;

    final double[] t;
    final double[] h;
    /** The latest time at which a lane's formulas may be evaluated. */
    final double[] latest;
    /** The absolute tolerance of each lane. */
    final double[] floor;
    /** The sum of squares of each lane's errors, as shares of what is allowed. */
    final double[] error;

    final double[][] cells;
    double[][] before;
    double[][] after;
    /** The rates at the seven stages: the first is at the start of the step and the last at its end. */
    final double[][][] k;

    private final LaneRoutine rates;
    private final int compartments;
    private final double relative;
    private final double[][] trial;
    private final double[] scratch;
    private final double[][] bends; private boolean bent;

    Stages(LaneModel model, int compartments, int width, double relative) {
        this.rates = model.rates;
        this.compartments = compartments;
        this.relative = relative; 
        t = LaneRoutine.array(width);
        h = LaneRoutine.array(width);
        latest = LaneRoutine.array(width);
        floor = LaneRoutine.array(width);
        error = LaneRoutine.array(width);
        scratch = LaneRoutine.array(width);
        bends = LaneRoutine.arrays(model.size, width);
        cells = rates.cells(width);
        cells[0] = LaneRoutine.array(width);
        before = LaneRoutine.arrays(model.size, width);
        after = LaneRoutine.arrays(model.size, width);
        trial = LaneRoutine.arrays(compartments, width);
        k = new double[NODES.length][][];
        Arrays.setAll(k, stage -> LaneRoutine.arrays(model.size, width));
    }

    /** Tries a step in the first {@code n} lanes, filling {@link #after} and {@link #error}. */
    void attempt(int n) {
        bent = false;
        for (int stage = 1; stage < NODES.length; stage++) {
            boolean last = stage == NODES.length - 1;
            for (int i = 0; i < after.length; i++) {
                // What no rate reads, such as a count, is needed only at the end of the step.
                if (last || (i < compartments && rates.reads(i + 1))) {
                    combine(stage, i, last ? after[i] : trial[i], n);
                }
            }
            evaluate(stage, last ? after : trial, n);
        }
        Arrays.fill(error, 0, n, 0);
        for (int i = 0; i < after.length; i++) {
            weigh(scratch, k[0][i], 71.0 / 57600, k[2][i], -71.0 / 16695, k[3][i], 71.0 / 1920, n);
            finish(scratch, k[4][i], -17253.0 / 339200, k[5][i], 22.0 / 525, k[6][i], -1.0 / 40, n);
            addError(error, scratch, before[i], after[i], floor, relative / 2, n);
        }
    }

    /** The end of the step becomes the start of the next. */
    void advance() {
        double[][] state = before;
        before = after;
        after = state;
        double[][] first = k[0];
        k[0] = k[NODES.length - 1];
        k[NODES.length - 1] = first;
    }

    /** The rate of a part at the end of the step, which starts the next one. */
    double[][] endRates() {
        return k[NODES.length - 1];
    }

    /** Fills five coefficients for each part, for {@link #interpolate}. */
    void curve(int lane, double[] coefficients) {
        double step = h[lane];
        double[][] first = k[0];
        double[][] last = k[6];
        for (int i = 0, at = 0; at != coefficients.length; i++, at += 5) {
            double y = before[i][lane];
            double rise = after[i][lane] - y;
            double bow = step * first[i][lane] - rise;
            coefficients[at] = y;
            coefficients[at + 1] = rise;
            coefficients[at + 2] = bow;
            coefficients[at + 3] = rise - step * last[i][lane] - bow;
            coefficients[at + 4] = bent ? bends[i][lane] : bend(i, lane);
        }
    }

    private double bend(int i, int lane) {
        return h[lane]
                * (D0 * k[0][i][lane]
                        + D2 * k[2][i][lane]
                        + D3 * k[3][i][lane]
                        + D4 * k[4][i][lane]
                        + D5 * k[5][i][lane]
                        + D6 * k[6][i][lane]);
    }

    /** Works out the last coefficient of every lane's curve at once, which pays when most lanes will need it. */
    void bendAll(int n) {
        bent = true;
        for (int i = 0; i < after.length; i++) {
            weigh(bends[i], k[0][i], D0, k[2][i], D2, k[3][i], D3, n);
            finish(bends[i], k[4][i], D4, k[5][i], D5, k[6][i], D6, n);
        }
    }

    /** The state at a share of the step. */
    static void interpolate(double[] c, double s, double[] state) {
        interpolate(c, s, state, 0, 1);
    }

    /** The same, written from one place in an array with a stride between the parts. */
    static void interpolate(double[] c, double s, double[] into, int first, int stride) {
        double rest = 1 - s;
        // Asking "not equal" keeps HotSpot from unrolling a loop that has only a few turns.
        for (int at = 0, place = first; at != c.length; at += 5, place += stride) {
            into[place] = c[at] + s * (c[at + 1] + rest * (c[at + 2] + s * (c[at + 3] + rest * c[at + 4])));
        }
    }

    private void evaluate(int stage, double[][] state, int n) {
        if (rates.reads(0) || stage == NODES.length - 1) {
            stageTime(cells[0], t, h, NODES[stage], latest, n);
        }
        System.arraycopy(state, 0, cells, 1, compartments);
        for (int i = 0; i < after.length; i++) {
            cells[rates.output(i)] = k[stage][i];
        }
        rates.run(cells, n);
    }

    private void combine(int stage, int i, double[] into, int n) {
        double[] y = before[i];
        switch (stage) {
            case 1 -> step(into, y, h, k[0][i], 1.0 / 5, n);
            case 2 -> step(into, y, h, k[0][i], 3.0 / 40, k[1][i], 9.0 / 40, n);
            case 3 -> step(into, y, h, k[0][i], 44.0 / 45, k[1][i], -56.0 / 15, k[2][i], 32.0 / 9, n);
            case 4 -> {
                weigh(scratch, k[0][i], 19372.0 / 6561, k[1][i], -25360.0 / 2187, k[2][i], 64448.0 / 6561, n);
                step(into, y, h, scratch, 1, k[3][i], -212.0 / 729, n);
            }
            case 5 -> {
                weigh(scratch, k[0][i], 9017.0 / 3168, k[1][i], -355.0 / 33, k[2][i], 46732.0 / 5247, n);
                step(into, y, h, scratch, 1, k[3][i], 49.0 / 176, k[4][i], -5103.0 / 18656, n);
            }
            default -> {
                weigh(scratch, k[0][i], 35.0 / 384, k[2][i], 500.0 / 1113, k[3][i], 125.0 / 192, n);
                step(into, y, h, scratch, 1, k[4][i], -2187.0 / 6784, k[5][i], 11.0 / 84, n);
            }
        }
    }

    private static void step(double[] into, double[] y, double[] h, double[] a, double wa, int n) {
        for (int l = 0; l < n; l++) {
            into[l] = y[l] + h[l] * (wa * a[l]);
        }
    }

    private static void step(
            double[] into, double[] y, double[] h, double[] a, double wa, double[] b, double wb, int n) {
        for (int l = 0; l < n; l++) {
            into[l] = y[l] + h[l] * (wa * a[l] + wb * b[l]);
        }
    }

    private static void step(
            double[] into,
            double[] y,
            double[] h,
            double[] a,
            double wa,
            double[] b,
            double wb,
            double[] c,
            double wc,
            int n) {
        for (int l = 0; l < n; l++) {
            into[l] = y[l] + h[l] * (wa * a[l] + wb * b[l] + wc * c[l]);
        }
    }

    private static void weigh(
            double[] into, double[] a, double wa, double[] b, double wb, double[] c, double wc, int n) {
        for (int l = 0; l < n; l++) {
            into[l] = wa * a[l] + wb * b[l] + wc * c[l];
        }
    }

    private void finish(double[] sum, double[] a, double wa, double[] b, double wb, double[] c, double wc, int n) {
        double[] step = h;
        for (int l = 0; l < n; l++) {
            sum[l] = step[l] * (sum[l] + wa * a[l] + wb * b[l] + wc * c[l]);
        }
    }

    private static void addError(
            double[] total, double[] error, double[] before, double[] after, double[] floor, double half, int n) {
        for (int l = 0; l < n; l++) {
            double share = error[l] / (floor[l] + half * (Math.abs(before[l]) + Math.abs(after[l])));
            total[l] += share * share;
        }
    }

    private static void stageTime(double[] into, double[] t, double[] h, double node, double[] latest, int n) {
        for (int l = 0; l < n; l++) {
            into[l] = Math.min(t[l] + node * h[l], latest[l]);
        }
    }
}
