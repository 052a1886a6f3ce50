package org.sirworkbench.batch;

import static org.sirworkbench.batch.DormandPrince.BEND;
import static org.sirworkbench.batch.DormandPrince.ERROR;
import static org.sirworkbench.batch.DormandPrince.LAST;
import static org.sirworkbench.batch.DormandPrince.NODES;
import static org.sirworkbench.batch.DormandPrince.WEIGHTS;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.sirworkbench.compile.LaneKernel;
import org.sirworkbench.compile.LaneRoutine;

/**
 * One step of {@link DormandPrince} in every lane at once, each lane with its own step size. Arrays are indexed by part
 * of the state, then by lane. Each loop is a method of its own so that HotSpot vectorises it.
 */
final class Stages {
    /** Measured: up to this many lanes, {@link WholeStep} is faster. */
    private static final int FEW = 24;

    final double[] t;
    final double[] h;
    /** The latest time at which a lane's formulas may be evaluated. */
    final double[] latest;
    /** The absolute tolerance of each lane. */
    final double[] floor;
    /** The sum of squares of each lane's errors, as shares of what is allowed. */
    final double[] error;

    /** The cells of the rates. After a step the first holds the time of its end. */
    final double[][] cells;

    double[][] before;
    double[][] after;
    /** The rates at the seven stages: the first is at the start of the step and the last at its end. */
    final double[][][] k;

    private final LaneRoutine rates;
    private final Optional<LaneKernel> wholeStep;
    private final int compartments;
    private final double[] halfTolerance;
    private final double[][] trial;
    private final double[] scratch;
    private final double[][] bends;
    private boolean bent;
    /** The arrays for {@link #wholeStep}, as they stand at every other step. */
    private final double[][][] tables = new double[2][][];

    private int parity;

    Stages(LaneModel model, int compartments, int width, double relative) {
        this.rates = model.rates;
        this.wholeStep = model.wholeStep;
        this.compartments = compartments;
        t = LaneRoutine.array(width);
        h = LaneRoutine.array(width);
        latest = LaneRoutine.array(width);
        floor = LaneRoutine.array(width);
        error = LaneRoutine.array(width);
        scratch = LaneRoutine.array(width);
        halfTolerance = LaneRoutine.array(width);
        Arrays.fill(halfTolerance, relative / 2);
        bends = LaneRoutine.arrays(model.size, width);
        cells = rates.cells(width);
        cells[0] = LaneRoutine.array(width);
        before = LaneRoutine.arrays(model.size, width);
        after = LaneRoutine.arrays(model.size, width);
        trial = LaneRoutine.arrays(compartments, width);
        k = new double[LAST + 1][][];
        Arrays.setAll(k, stage -> LaneRoutine.arrays(model.size, width));
        double[][] singles = {t, h, latest, floor, halfTolerance, cells[0], error};
        tables[0] = WholeStep.table(singles, List.of(before, k[0], after, k[LAST], bends), cells);
        tables[1] = WholeStep.table(singles, List.of(after, k[LAST], before, k[0], bends), cells);
    }

    /** Tries a step in the first {@code n} lanes, filling {@link #after} and {@link #error}. */
    void attempt(int n) {
        bent = n <= FEW && wholeStep.isPresent();
        if (bent) {
            wholeStep.get().run(tables[parity], n);
            return;
        }
        for (int stage = 1; stage <= LAST; stage++) {
            for (int i = 0; i < after.length; i++) {
                // What no rate reads, such as a count, is needed only at the end of the step.
                if (stage == LAST || (i < compartments && rates.reads(i + 1))) {
                    combine(stage, i, stage == LAST ? after[i] : trial[i], n);
                }
            }
            evaluate(stage, stage == LAST ? after : trial, n);
        }
        Arrays.fill(error, 0, n, 0);
        for (int i = 0; i < after.length; i++) {
            weighAll(scratch, ERROR, i, n);
            addError(error, scratch, before[i], after[i], floor, halfTolerance[0], n);
        }
    }

    /** The end of the step becomes the start of the next. */
    void advance() {
        double[][] state = before;
        before = after;
        after = state;
        double[][] first = k[0];
        k[0] = k[LAST];
        k[LAST] = first;
        parity = 1 - parity;
    }

    /** The rate of a part at the end of the step, which starts the next one. */
    double[][] endRates() {
        return k[LAST];
    }

    /** Fills five coefficients for each part, for {@link DormandPrince#interpolate}. */
    void curve(int lane, double[] coefficients) {
        double step = h[lane];
        double[][] first = k[0];
        double[][] last = k[LAST];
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

    /** Works out the last coefficient of every lane's curve at once, which pays when most lanes will need it. */
    void bendAll(int n) {
        for (int i = 0; !bent && i < after.length; i++) {
            weighAll(bends[i], BEND, i, n);
        }
        bent = true;
    }

    private double bend(int i, int lane) {
        double sum = BEND[0] * k[0][i][lane];
        for (int stage = 2; stage <= LAST; stage++) {
            sum += BEND[stage] * k[stage][i][lane];
        }
        return h[lane] * sum;
    }

    private void evaluate(int stage, double[][] state, int n) {
        if (rates.reads(0) || stage == LAST) {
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
        double[] w = WEIGHTS[stage];
        switch (stage) {
            case 1 -> step(into, y, h, k[0][i], w[0], n);
            case 2 -> step(into, y, h, k[0][i], w[0], k[1][i], w[1], n);
            case 3 -> step(into, y, h, k[0][i], w[0], k[1][i], w[1], k[2][i], w[2], n);
            case 4 -> {
                weigh(scratch, k[0][i], w[0], k[1][i], w[1], k[2][i], w[2], n);
                step(into, y, h, scratch, 1, k[3][i], w[3], n);
            }
            case 5 -> {
                weigh(scratch, k[0][i], w[0], k[1][i], w[1], k[2][i], w[2], n);
                step(into, y, h, scratch, 1, k[3][i], w[3], k[4][i], w[4], n);
            }
            default -> {
                weigh(scratch, k[0][i], w[0], k[2][i], w[2], k[3][i], w[3], n);
                step(into, y, h, scratch, 1, k[4][i], w[4], k[5][i], w[5], n);
            }
        }
    }

    /** The step times a weighted sum of the stages, of which the second has no weight. */
    private void weighAll(double[] into, double[] w, int i, int n) {
        weigh(into, k[0][i], w[0], k[2][i], w[2], k[3][i], w[3], n);
        finish(into, k[4][i], w[4], k[5][i], w[5], k[6][i], w[6], n);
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
