package org.sirworkbench.batch.lanes;

import static org.sirworkbench.batch.lanes.DormandPrince.LAST;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.IntFunction;
import org.sirworkbench.compile.LaneRoutine;

/** The arrays on which a {@link LaneStep} works, indexed by part of the state and then by lane. For one thread. */
final class LaneArrays {
    /** Measured: up to this many lanes, one fused loop is faster than entering dozens of vector loops. */
    private static final int FEW = 24;

    final double[] t;
    final double[] h;

    /** The latest time at which a lane's formulas may be evaluated. */
    final double[] latest;

    /** The absolute tolerance of each lane. */
    final double[] floor;

    /** The sum of squares of each lane's errors, as shares of what is allowed. */
    final double[] error;

    /** The time at the end of the step. */
    final double[] end;

    double[][] before;
    double[][] after;

    /** The rates at the seven stages: the first is at the start of the step and the last at its end. */
    final double[][][] k = new double[LAST + 1][][];

    private final LaneStep step;
    private final double[][] coefficients;
    private Binding binding;
    private Binding next;
    private boolean dense;

    /** The step's arrays, and those of each application. The two ends swap their arrays at every step. */
    private final class Binding {
        final double[][] arrays;
        final double[][][] attempt;
        final double[][][] dense;

        Binding(double[][] arrays) {
            this.arrays = arrays;
            attempt = tables(step.attempt);
            dense = tables(step.dense);
        }

        private double[][][] tables(List<LaneStep.Application> applications) {
            return applications.stream()
                    .map(each -> Arrays.stream(each.arrays())
                            .mapToObj(array -> arrays[array])
                            .toArray(double[][]::new))
                    .toArray(double[][][]::new);
        }
    }

    LaneArrays(LaneModel model, LaneStep step, int width, double relative) {
        this.step = step;
        double[][] cells = model.rates.cells(width);
        double[][] arrays = new double[step.arrays()][];
        Arrays.setAll(
                arrays,
                i -> i < step.ofRates(0) || i >= step.ofJacobian(0)
                        ? LaneRoutine.array(width)
                        : cells[i - step.ofRates(0)]);
        t = arrays[LaneStep.START];
        h = arrays[LaneStep.STEP];
        latest = arrays[LaneStep.LATEST];
        floor = arrays[LaneStep.FLOOR];
        error = arrays[LaneStep.ERROR];
        end = arrays[LaneStep.TIME];
        Arrays.fill(arrays[LaneStep.HALF_TOLERANCE], relative / 2);
        IntFunction<double[][]> parts = first -> Arrays.copyOfRange(arrays, first, first + step.size);
        before = parts.apply(step.before(0));
        after = parts.apply(step.after(0));
        coefficients = parts.apply(step.coefficient(0));
        Arrays.setAll(k, stage -> parts.apply(step.rate(stage, 0)));

        double[][] swapped = arrays.clone();
        for (int i = 0; i < step.size; i++) {
            Collections.swap(Arrays.asList(swapped), step.before(i), step.after(i));
            Collections.swap(Arrays.asList(swapped), step.rate(0, i), step.rate(LAST, i));
        }
        binding = new Binding(arrays);
        next = new Binding(swapped);
    }

    /** The lanes of one of the step's arrays that holds a constant. */
    double[] constant(int array) {
        return binding.arrays[array];
    }

    /** Tries a step in the first {@code n} lanes, filling {@link #after} and {@link #error}. */
    void attempt(int n) {
        dense = n <= FEW && step.fused.isPresent();
        if (dense) {
            step.fused.get().run(binding.arrays, n);
        } else {
            run(step.attempt, binding.attempt, n);
            dense = step.dense.isEmpty();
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
        Binding used = binding;
        binding = next;
        next = used;
    }

    /** The rate of a part at the end of the step, which starts the next one. */
    double[][] endRates() {
        return k[LAST];
    }

    /** Fills five coefficients for each part, for {@link DormandPrince#interpolate}. */
    void curve(int lane, double[] into) {
        double length = h[lane];
        double[][] first = k[0];
        double[][] last = k[LAST];
        for (int i = 0, at = 0; at != into.length; i++, at += 5) {
            double y = before[i][lane];
            double rise = after[i][lane] - y;
            double quadratic = length * first[i][lane] - rise;
            into[at] = y;
            into[at + 1] = rise;
            into[at + 2] = quadratic;
            into[at + 3] = rise - length * last[i][lane] - quadratic;
            into[at + 4] = dense ? coefficients[i][lane] : coefficient(i, lane);
        }
    }

    /** Works out the last coefficient of every lane's curve at once, which pays when most lanes will need it. */
    void prepareCurves(int n) {
        if (!dense) {
            run(step.dense, binding.dense, n);
        }
        dense = true;
    }

    /** What {@link #prepareCurves} has worked out. */
    double[] lastCoefficients(int part) {
        return coefficients[part];
    }

    private double coefficient(int part, int lane) {
        double sum = 0;
        for (int stage = 0; stage <= LAST; stage++) {
            sum += DormandPrince.DENSE[stage] * k[stage][part][lane];
        }
        return h[lane] * sum;
    }

    private static void run(List<LaneStep.Application> applications, double[][][] tables, int n) {
        for (int i = 0; i < tables.length; i++) {
            applications.get(i).loops().run(tables[i], n);
        }
    }
}
