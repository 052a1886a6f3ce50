package org.sirworkbench.ode;

import java.util.function.DoubleFunction;
import java.util.function.Predicate;
import org.sirworkbench.flat.StateLayout;
import org.sirworkbench.linear.DenseLu;
import org.sirworkbench.run.Segment;
import org.sirworkbench.run.Step;

/**
 * The stiff method: RODAS, a stiffly accurate Rosenbrock method of order 4(3) with dense output (Hairer and Wanner,
 * Solving Ordinary Differential Equations II, section VI.4), on the symbolic Jacobian.
 */
final class Rosenbrock implements Integrator {
    private static final double GAMMA = 0.25;
    private static final double[] TIMES = {0, 0.386, 0.21, 0.63, 1, 1};
    private static final double[] IN_TIME = {0.25, -0.1043, 0.1035, -0.0362, 0, 0};
    private static final double[][] A = {
        {},
        {1.544},
        {0.9466785280815826, 0.2557011698983284},
        {3.314825187068521, 2.896124015972201, 0.9986419139977817},
        {1.221224509226641, 6.019134481288629, 12.53708332932087, -0.6878860361058950},
        {1.221224509226641, 6.019134481288629, 12.53708332932087, -0.6878860361058950, 1}
    };
    private static final double[][] C = {
        {},
        {-5.6688},
        {-2.430093356833875, -0.2063599157091915},
        {-0.1073529058151375, -9.594562251023355, -20.47028614809616},
        {7.496443313967647, -10.24680431464352, -33.99990352819905, 11.70890893206160},
        {8.083246795921522, -7.981132988064893, -31.52159432874371, 16.31930543123136, -6.058818238834054}
    };
    private static final double[] QUADRATIC = {
        10.12623508344586, -7.487995877610167, -34.80091861555747, -7.992771707568823, 1.025137723295662
    };
    private static final double[] CUBIC = {
        -0.6762803392801253, 6.087714651680015, 16.43084320892478, 24.76722511418386, -6.594389125716872
    };
    /** Errors between steps do not add up, so the curve may be this much worse than the step. */
    private static final double CURVE_ALLOWANCE = 10;

    /** Off centre, because the curve's leading error can be zero in the middle. */
    private static final double CHECKED_AT = 0.25;

    /** The usual margin and limit in choosing the next step (Hairer and Wanner II, IV.7). */
    private static final double SAFETY = 0.9;

    /** One bad estimate may not shrink the step by more than this. */
    private static final double LEAST_GROWTH = 0.2;

    private final RightHandSide rhs;
    private final Tolerance tolerance;
    private final double longestStep;
    private final int size;
    private final double[][] columns;
    private final double[][] stages;
    private final DenseLu lu;
    private final double[] start;
    private final double[] work;
    private final double[] slopes;
    private final double[] allowed;

    Rosenbrock(RightHandSide rhs, Tolerance tolerance, double longestStep) {
        this.rhs = rhs;
        this.tolerance = tolerance;
        this.longestStep = longestStep;
        size = rhs.size();
        columns = new double[size + 1][size];
        stages = new double[TIMES.length][size];
        lu = new DenseLu(size);
        start = new double[size];
        work = new double[size];
        slopes = new double[size];
        allowed = new double[size];
    }

    @Override
    public int worst() {
        return tolerance.worst();
    }

    @Override
    public void advance(double from, double[] state, double firstStep, Predicate<Step> listener) {
        Segment segment = rhs.segment();
        double t = from;
        double[] y = state;
        double h = firstStep;
        while (t < segment.stop()) {
            linearise(t, y);
            double growth = 6;
            while (true) {
                h = Math.min(h, longestStep);
                double to = t + 1.0001 * h >= segment.stop() ? segment.stop() : t + h;
                h = to - t;
                Cubic curve = attempt(t, y, h);
                double error = error(curve);
                double next = h * Math.max(LEAST_GROWTH, Math.min(growth, SAFETY / Math.sqrt(Math.sqrt(error))));
                if (error < 1) {
                    if (!listener.test(new Step(segment, t, to, curve.after, curve, Step.Shape.SMOOTH))) {
                        return;
                    }
                    t = to;
                    y = curve.after;
                    h = Math.max(next, OdeRun.finest(t));
                    break;
                }
                if (next < OdeRun.finest(t)) {
                    throw rhs.failure(t, y, worst());
                }
                growth = 1;
                h = next;
            }
        }
    }

    private void linearise(double t, double[] y) {
        rhs.rates(t, y, start);
        rhs.jacobian(t, y, columns);
        // The slope of sqrt(X) at 0 is infinite; without it the step is merely less stable.
        for (double[] column : columns) {
            for (int i = 0; i < size; i++) {
                column[i] = Double.isFinite(column[i]) ? column[i] : 0;
            }
        }
    }

    private Cubic attempt(double t, double[] y, double h) {
        for (int i = 0; i < size; i++) {
            for (int j = 0; j < size; j++) {
                lu.matrix[i][j] = -columns[StateLayout.cell(j)][i];
            }
            lu.matrix[i][i] += 1 / (GAMMA * h);
            // At a kink the slope in time may be that of the other side, where a part that stays 0 would have moved.
            slopes[i] = h * Math.abs(columns[StateLayout.TIME][i]) / damping(i, h);
        }
        lu.factor();
        for (int s = 0; s < stages.length; s++) {
            double[] stage = stages[s];
            System.arraycopy(y, 0, work, 0, size);
            add(A[s], 1, work);
            if (s == 0) {
                System.arraycopy(start, 0, stage, 0, size);
            } else {
                rhs.rates(t + TIMES[s] * h, work, stage);
            }
            for (int i = 0; i < size; i++) {
                slopes[i] = Math.max(slopes[i], Math.abs(stage[i]) / damping(i, h));
                stage[i] += IN_TIME[s] * h * columns[StateLayout.TIME][i];
            }
            add(C[s], 1 / h, stage);
            lu.solve(stage);
        }
        Cubic curve = new Cubic(t, h, y);
        for (int i = 0; i < size; i++) {
            curve.after[i] = work[i] + stages[stages.length - 1][i];
        }
        add(QUADRATIC, 1, curve.quadratic);
        add(CUBIC, 1, curve.cubic);
        return curve;
    }

    private double damping(int part, double h) {
        return 1 + h * Math.abs(columns[StateLayout.cell(part)][part]);
    }

    private void add(double[] weights, double scale, double[] into) {
        for (int s = 0; s < weights.length; s++) {
            double weight = weights[s] * scale;
            double[] stage = stages[s];
            for (int i = 0; i < size; i++) {
                into[i] += weight * stage[i];
            }
        }
    }

    /** A stiff part can be right at both ends of a long step and wrong between them, so the curve is checked too. */
    private double error(Cubic curve) {
        double h = curve.length;
        double s = CHECKED_AT;
        rhs.rates(curve.from + s * h, curve.apply(curve.from + s * h), work);
        for (int i = 0; i < size; i++) {
            work[i] -= (curve.after[i]
                            - curve.before[i]
                            + (1 - 2 * s) * curve.quadratic[i]
                            + s * (2 - 3 * s) * curve.cubic[i])
                    / h;
        }
        lu.solve(work);
        tolerance.fill(curve.from, curve.before, curve.after, slopes, part -> h / damping(part, h), allowed);
        double largest = 0;
        int worst = 0;
        for (int i = 0; i < size; i++) {
            double error =
                    Math.max(Math.abs(stages[stages.length - 1][i]), Math.abs(work[i]) / CURVE_ALLOWANCE) / allowed[i];
            error = Double.isNaN(error) ? Double.POSITIVE_INFINITY : error;
            worst = error > largest ? i : worst;
            largest = Math.max(largest, error);
        }
        if (largest >= 1) {
            tolerance.rejected(worst, curve.from);
        }
        return largest;
    }

    private static final class Cubic implements DoubleFunction<double[]> {
        final double from;
        final double length;
        final double[] before;
        final double[] after;
        final double[] quadratic;
        final double[] cubic;

        Cubic(double from, double length, double[] before) {
            this.from = from;
            this.length = length;
            this.before = before;
            after = new double[before.length];
            quadratic = new double[before.length];
            cubic = new double[before.length];
        }

        @Override
        public double[] apply(double t) {
            double s = (t - from) / length;
            double[] state = new double[before.length];
            for (int i = 0; i < state.length; i++) {
                state[i] = before[i] + s * (after[i] - before[i] + (1 - s) * (quadratic[i] + s * cubic[i]));
            }
            return state;
        }
    }
}
