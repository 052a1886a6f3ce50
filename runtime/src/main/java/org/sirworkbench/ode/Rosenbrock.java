package org.sirworkbench.ode;

import java.util.function.DoubleFunction;
import java.util.function.Predicate;
import org.sirworkbench.flat.StateLayout;
import org.sirworkbench.linear.DenseLu;
import org.sirworkbench.run.Segment;
import org.sirworkbench.run.Step;

/**
 * The stiff method for small models: Rodas5P, a stiffly accurate Rosenbrock method of order 5(4) with dense output
 * (Steinebach 2023), on the symbolic Jacobian. The form is that of Hairer and Wanner II, IV.7.
 */
final class Rosenbrock implements Integrator {
    private static final int STAGES = 8;
    private static final double GAMMA = 0.21193756319429014;
    private static final double[] TIMES = {
        0, 0.6358126895828704, 0.4095798393397535, 0.9769306725060716, 0.4288403609558664, 1, 1, 1
    };
    private static final double[] IN_TIME = {
        GAMMA, -0.42387512638858027, -0.3384627126235924, 1.8046452872882734, 2.325825639765069, 0, 0, 0
    };
    private static final double[][] A = {
        {},
        {3},
        {2.849394379747939, 0.45842242204463923},
        {-6.954028509809101, 2.489845061869568, -10.358996098473584},
        {2.8029986275628964, 0.5072464736228206, -0.3988312541770524, -0.04721187230404641},
        {-7.502846399306121, 2.561846144803919, -11.627539656261098, -0.18268767659942256, 0.030198172008377946},
        {-7.502846399306121, 2.561846144803919, -11.627539656261098, -0.18268767659942256, 0.030198172008377946, 1},
        {-7.502846399306121, 2.561846144803919, -11.627539656261098, -0.18268767659942256, 0.030198172008377946, 1, 1}
    };
    private static final double[][] C = {
        {},
        {-14.155112264123755},
        {-17.97296035885952, -2.859693295451294},
        {147.12150275711716, -1.41221402718213, 71.68940251302358},
        {165.43517024871676, -0.4592823456491126, 42.90938336958603, -5.961986721573306},
        {24.854864614690072, -3.0009227002832186, 47.4931110020768, 5.5814197821558125, -0.6610691825249471},
        {
            30.91273214028599,
            -3.1208243349937974,
            77.79954646070892,
            34.28646028294783,
            -19.097331116725623,
            -28.087943162872662
        },
        {
            37.80277123390563,
            -3.2571969029072276,
            112.26918849496327,
            66.9347231244047,
            -40.06618937091002,
            -54.66780262877968,
            -9.48861652309627
        }
    };
    private static final double[] QUADRATIC = {
        25.948786856663858,
        -2.5579724845846235,
        10.433815404888879,
        -2.3679251022685204,
        0.524948541321073,
        1.1241088310450404,
        0.4272876194431874,
        -0.17202221070155493
    };
    private static final double[] CUBIC = {
        -9.91568850695171,
        -0.9689944594115154,
        3.0438037242978453,
        -24.495224566215796,
        20.176138334709044,
        15.98066361424651,
        -6.789040303419874,
        -6.710236069923372
    };
    private static final double[] QUARTIC = {
        11.419903575922262,
        2.8879645146136994,
        72.92137995996029,
        80.12511834622643,
        -52.072871366152654,
        -59.78993625266729,
        -0.15582684282751913,
        4.883087185713722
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
        stages = new double[size][STAGES];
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
                double to = t + 1.0001 * h >= segment.stop() ? segment.stop() : t + h;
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
            lu.matrix[i][i] += perTime / GAMMA;
            undamped[i] = 1 / (1 + h * Math.abs(columns[StateLayout.cell(i)][i]));
            // At a kink the slope in time may be that of the other side, where a part that stays 0 would have moved.
            slopes[i] = h * Math.abs(inTime[i]) * undamped[i];
            stage[i] = start[i];
            earlier[i] = 0;
        }
        lu.factor();
        for (int s = 0; s != STAGES; s++) {
            if (s > 0) {
                gather(s, y);
                rhs.rates(t + TIMES[s] * h, work, stage);
            }
            for (int i = 0; i != size; i++) {
                double slope = Math.abs(stage[i]) * undamped[i];
                slopes[i] = slope > slopes[i] ? slope : slopes[i];
                stage[i] += IN_TIME[s] * h * inTime[i] + perTime * earlier[i];
            }
            lu.solve(stage);
            for (int i = 0; i != size; i++) {
                stages[i][s] = stage[i];
            }
        }
        Quartic curve = new Quartic(t, h, y);
        for (int i = 0; i != size; i++) {
            curve.after[i] = work[i] + stage[i];
            curve.terms[3 * i] = sum(QUADRATIC, stages[i]);
            curve.terms[3 * i + 1] = sum(CUBIC, stages[i]);
            curve.terms[3 * i + 2] = sum(QUARTIC, stages[i]);
        }
        return curve;
    }

    /** The state at which a stage is evaluated, and what the earlier stages add to its equation. */
    private void gather(int s, double[] y) {
        double[] a = A[s];
        double[] c = C[s];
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
        for (int s = 0; s < STAGES; s++) {
            sum += weights[s] * values[s];
        }
        return sum;
    }

    /** A stiff part can be right at both ends of a long step and wrong between them, so the curve is checked too. */
    private double error(Quartic curve) {
        double h = curve.length;
        rhs.rates(curve.from + CHECKED_AT * h, curve.at(CHECKED_AT), work);
        for (int i = 0; i != size; i++) {
            work[i] -= curve.slope(i, CHECKED_AT);
        }
        lu.solve(work);
        tolerance.fill(curve.from, curve.before, curve.after, slopes, part -> h * undamped[part], allowed);
        double largest = 0;
        int worst = 0;
        for (int i = 0; i != size; i++) {
            double error = Math.max(Math.abs(stage[i]), Math.abs(work[i]) / CURVE_ALLOWANCE) / allowed[i];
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
