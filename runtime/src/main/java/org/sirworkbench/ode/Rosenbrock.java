package org.sirworkbench.ode;

import java.util.function.DoubleFunction;
import java.util.function.Predicate;
import org.sirworkbench.flat.StateLayout;
import org.sirworkbench.linear.DenseLu;
import org.sirworkbench.run.Segment;
import org.sirworkbench.run.Step;

/** The stiff method for small models: {@link Rodas5P}, on the symbolic Jacobian as a dense matrix. */
final class Rosenbrock implements Integrator {
    /** The usual margin and limit in choosing the next step (Hairer and Wanner II, IV.7). */
    private static final double SAFETY = 0.9;

    /** One bad estimate may not shrink the step by more than this. */
    private static final double LEAST_GROWTH = 0.2;

    private final RightHandSide rhs;
    private final Tolerance tolerance;
    private final double longestStep;
    private final int size;
    private final double[][] columns;
    /** For each part, its value at each stage. */
    private final double[][] stages;

    private final double[] stage;
    private final double[] earlier;
    private final double[] undamped;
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
        stages = new double[size][Rodas5P.STAGES];
        stage = new double[size];
        earlier = new double[size];
        undamped = new double[size];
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
                double to = Integrator.endOfStep(t, h, segment.stop());
                h = to - t;
                Quartic curve = attempt(t, y, h);
                double error = error(curve);
                double next = h * Math.max(LEAST_GROWTH, Math.min(growth, SAFETY * Math.pow(error, -0.2)));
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

    // Asking "not equal" keeps HotSpot from unrolling loops that have only a few turns.
    private Quartic attempt(double t, double[] y, double h) {
        double perTime = 1 / h;
        double[] inTime = columns[StateLayout.TIME];
        for (int i = 0; i != size; i++) {
            for (int j = 0; j != size; j++) {
                lu.matrix[i][j] = -columns[StateLayout.cell(j)][i];
            }
            lu.matrix[i][i] += perTime / Rodas5P.GAMMA;
            undamped[i] = 1 / (1 + h * Math.abs(columns[StateLayout.cell(i)][i]));
            // At a kink the slope in time may be that of the other side, where a part that stays 0 would have moved.
            slopes[i] = h * Math.abs(inTime[i]) * undamped[i];
            stage[i] = start[i];
            earlier[i] = 0;
        }
        lu.factor();
        for (int s = 0; s != Rodas5P.STAGES; s++) {
            if (s > 0) {
                gather(s, y);
                rhs.rates(t + Rodas5P.TIMES[s] * h, work, stage);
            }
            for (int i = 0; i != size; i++) {
                double slope = Math.abs(stage[i]) * undamped[i];
                slopes[i] = slope > slopes[i] ? slope : slopes[i];
                stage[i] += Rodas5P.IN_TIME[s] * h * inTime[i] + perTime * earlier[i];
            }
            lu.solve(stage);
            for (int i = 0; i != size; i++) {
                stages[i][s] = stage[i];
            }
        }
        Quartic curve = new Quartic(t, h, y);
        for (int i = 0; i != size; i++) {
            curve.after[i] = work[i] + stage[i];
            curve.terms[3 * i] = sum(Rodas5P.CURVE[0], stages[i]);
            curve.terms[3 * i + 1] = sum(Rodas5P.CURVE[1], stages[i]);
            curve.terms[3 * i + 2] = sum(Rodas5P.CURVE[2], stages[i]);
        }
        return curve;
    }

    /** The state at which a stage is evaluated, and what the earlier stages add to its equation. */
    private void gather(int s, double[] y) {
        double[] a = Rodas5P.A[s];
        double[] c = Rodas5P.C[s];
        for (int i = 0; i != size; i++) {
            double[] own = stages[i];
            double move = 0;
            double sum = 0;
            for (int j = 0; j != s; j++) {
                move += a[j] * own[j];
                sum += c[j] * own[j];
            }
            work[i] = y[i] + move;
            earlier[i] = sum;
        }
    }

    private static double sum(double[] weights, double[] values) {
        double sum = 0;
        for (int s = 0; s < Rodas5P.STAGES; s++) {
            sum += weights[s] * values[s];
        }
        return sum;
    }

    /** A stiff part can be right at both ends of a long step and wrong between them, so the curve is checked too. */
    private double error(Quartic curve) {
        double h = curve.length;
        rhs.rates(curve.from + Rodas5P.CHECKED_AT * h, curve.at(Rodas5P.CHECKED_AT), work);
        for (int i = 0; i != size; i++) {
            work[i] -= curve.slope(i, Rodas5P.CHECKED_AT);
        }
        lu.solve(work);
        tolerance.fill(curve.from, curve.before, curve.after, slopes, part -> h * undamped[part], allowed);
        double largest = 0;
        int worst = 0;
        for (int i = 0; i != size; i++) {
            double error = Math.max(Math.abs(stage[i]), Math.abs(work[i]) / Rodas5P.CURVE_ALLOWANCE) / allowed[i];
            error = Double.isNaN(error) ? Double.POSITIVE_INFINITY : error;
            worst = error > largest ? i : worst;
            largest = Math.max(largest, error);
        }
        if (largest >= 1) {
            tolerance.rejected(worst, curve.from);
        }
        return largest;
    }

    private static final class Quartic implements DoubleFunction<double[]> {
        final double from;
        final double length;
        final double[] before;
        final double[] after;
        /** Three for each part. */
        final double[] terms;

        Quartic(double from, double length, double[] before) {
            this.from = from;
            this.length = length;
            this.before = before;
            after = new double[before.length];
            terms = new double[3 * before.length];
        }

        @Override
        public double[] apply(double t) {
            return at((t - from) / length);
        }

        double[] at(double s) {
            double[] state = new double[before.length];
            for (int i = 0; i != state.length; i++) {
                double bend = terms[3 * i] + s * (terms[3 * i + 1] + s * terms[3 * i + 2]);
                state[i] = before[i] + s * (after[i] - before[i] + (1 - s) * bend);
            }
            return state;
        }

        double slope(int i, double s) {
            double bend = (1 - 2 * s) * terms[3 * i]
                    + s * (2 - 3 * s) * terms[3 * i + 1]
                    + s * s * (3 - 4 * s) * terms[3 * i + 2];
            return (after[i] - before[i] + bend) / length;
        }
    }
}
