package org.sirworkbench.ode;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.function.Predicate;
import org.hipparchus.ode.nonstiff.DormandPrince853Integrator;
import org.sirworkbench.linear.Vectors;
import org.sirworkbench.run.Segment;
import org.sirworkbench.run.Step;

/**
 * Dormand and Prince's method 8(5,3) for large states (Hairer, Nørsett and Wanner I, II.10). Hipparchus's goes through
 * the stages for each part, and this goes through the parts for each stage, in loops that HotSpot vectorises.
 */
final class Dop853 implements Integrator {
    /** The stages of a step. The next is the rate at its end, and three more serve its curve. */
    private static final int STAGES = 12;

    private static final DormandPrince853Integrator TABLE = new DormandPrince853Integrator(0, 1, 1, 1);
    private static final double[] NODES = TABLE.getC();
    private static final double[][] WEIGHTS = TABLE.getA();

    // The weights of the two estimates of error, and of the curve's last four terms, which Hipparchus keeps private.
    private static final double[] FIFTH = {
        0.01312004499419488,
        0,
        0,
        0,
        0,
        -1.2251564463762044,
        -0.4957589496572502,
        1.6643771824549864,
        -0.35032884874997366,
        0.3341791187130175,
        0.08192320648511571,
        -0.022355307863886294
    };
    private static final double[] THIRD = {
        -0.18980075407240762,
        0,
        0,
        0,
        0,
        4.450312892752409,
        1.8915178993145003,
        -5.801203960010585,
        -0.4226823213237919,
        -0.1521609496625161,
        0.20136540080403034,
        0.02265179219836082
    };
    private static final double[][] CURVE = {
        {
            -8.428938276109013,
            0,
            0,
            0,
            0,
            0.5667149535193777,
            -3.0689499459498917,
            2.38466765651207,
            2.117034582445028,
            -0.871391583777973,
            2.2404374302607883,
            0.6315787787694688,
            -0.08899033645133331,
            18.148505520854727,
            -9.194632392478356,
            -4.436036387594894
        },
        {
            10.427508642579134,
            0,
            0,
            0,
            0,
            242.28349177525817,
            165.20045171727028,
            -374.5467547226902,
            -22.113666853125306,
            7.733432668472264,
            -30.674084731089398,
            -9.332130526430229,
            15.697238121770845,
            -31.139403219565178,
            -9.35292435884448,
            35.81684148639408
        },
        {
            19.985053242002433,
            0,
            0,
            0,
            0,
            -387.0373087493518,
            -189.17813819516758,
            527.8081592054236,
            -11.57390253995963,
            6.8812326946963,
            -1.0006050966910838,
            0.7777137798053443,
            -2.778205752353508,
            -60.19669523126412,
            84.32040550667716,
            11.99229113618279
        },
        {
            -25.69393346270375,
            0,
            0,
            0,
            0,
            -154.18974869023643,
            -231.5293791760455,
            357.6391179106141,
            93.40532418362432,
            -37.45832313645163,
            104.0996495089623,
            29.8402934266605,
            -43.53345659001114,
            96.32455395918828,
            -39.17726167561544,
            -149.72683625798564
        }
    };

    // The weights of the stages in the curve's value and slope at the middle of a step.
    private static final double[] MIDDLE = ofStages(0.5, 0.25, 0.125, 1.0 / 16, 1.0 / 32, 1.0 / 64, 1.0 / 128);
    private static final double[] MIDDLE_SLOPE = ofStages(1, 0, 0.25, 0, 1.0 / 16, 0, 1.0 / 64);

    /** The defect allowed, in tolerances. That of a stable step is a few, and the error is about a tenth of it. */
    private static final double MOST_DEFECT = 1000;

    private static final double SAFETY = 0.9;
    private static final double LEAST_GROWTH = 0.2;
    private static final double MOST_GROWTH = 10;

    private final RightHandSide rhs;
    private final Tolerance tolerance;
    private final TrialJudge judge;
    private final double longestStep;
    private final double[][] stages;
    private final double[] work;

    Dop853(RightHandSide rhs, Tolerance tolerance, double longestStep) {
        this.rhs = rhs;
        this.tolerance = tolerance;
        this.longestStep = longestStep;
        judge = new TrialJudge(rhs, tolerance);
        stages = new double[WEIGHTS.length + 1][rhs.size()];
        work = new double[rhs.size()];
    }

    @Override
    public int worst() {
        return tolerance.worst();
    }

    @Override
    public Optional<double[]> unsureAllowance() {
        return Optional.of(judge.allowed);
    }

    @Override
    public void advance(double from, double[] state, double firstStep, Predicate<Step> listener) {
        Segment segment = rhs.segment();
        double t = from;
        double[] y = state;
        double h = firstStep;
        double most = MOST_GROWTH;
        rhs.rates(t, y, stages[0]);
        while (t < segment.stop()) {
            h = Math.min(h, longestStep);
            double to = Integrator.endOfStep(t, h, segment.stop());
            double length = to - t;
            double[] after = new double[y.length];
            for (int stage = 1; stage <= STAGES; stage++) {
                stage(stage, t, y, length, stage == STAGES ? after : work);
            }
            double error = judge(t, y, after, length);
            h = length * Math.max(LEAST_GROWTH, Math.min(most, SAFETY * Math.pow(error, -1.0 / 8)));
            most = error < 1 ? MOST_GROWTH : 1;
            if (error < 1) {
                if (!listener.test(new Step(segment, t, to, after, curve(t, y, after, length), Step.Shape.SMOOTH))) {
                    return;
                }
                t = to;
                y = after;
                h = Math.max(h, OdeRun.finest(t));
                System.arraycopy(stages[STAGES], 0, stages[0], 0, y.length);
            }
        }
    }

    private double judge(double t, double[] before, double[] after, double h) {
        return judge.judge(t, Arrays.copyOf(stages, STAGES + 1), before, after, h, allowed -> {
            double error = error(h, allowed);
            for (int stage = STAGES + 1; error < 1 && stage < stages.length; stage++) {
                stage(stage, t, before, h, work);
            }
            return withCurve(error, rhs, t, h, before, stages, allowed);
        });
    }

    /**
     * A step's error, or that of its curve if this rejects it. Once a fast mode has decayed, a step can pass far beyond
     * stability and end well, while its curve strays by 10⁵ tolerances. That shows in the curve's defect: the gap
     * between its slope and the equations'.
     */
    static double withCurve(
            double error, RightHandSide rhs, double t, double h, double[] before, double[][] stages, double[] allowed) {
        if (!(error < 1)) {
            return error;
        }
        double[] middle = before.clone();
        Vectors.add(h, MIDDLE, stages, middle);
        double[] rates = rhs.rates(t + h / 2, middle);
        double[] slope = new double[before.length];
        Vectors.add(1, MIDDLE_SLOPE, stages, slope);
        double defect = h * Vectors.largestShare(rates, slope, allowed) / MOST_DEFECT;
        return defect >= 1 && Double.isFinite(defect) ? defect : error;
    }

    /** Turns weights of the curve's terms into weights of the stages. */
    private static double[] ofStages(double... terms) {
        double[] weights = new double[WEIGHTS.length + 1];
        for (int stage = 0; stage < STAGES; stage++) {
            weights[stage] = (terms[0] - terms[1] + 2 * terms[2]) * WEIGHTS[STAGES - 1][stage];
        }
        weights[0] += terms[1] - terms[2];
        weights[STAGES] -= terms[2];
        Vectors.add(1, Arrays.copyOfRange(terms, 3, terms.length), CURVE, weights);
        return weights;
    }

    private void stage(int stage, double t, double[] y, double h, double[] state) {
        System.arraycopy(y, 0, state, 0, y.length);
        Vectors.add(h, WEIGHTS[stage - 1], stages, state);
        rhs.rates(t + NODES[stage - 1] * h, state, stages[stage]);
    }

    private double error(double h, double[] allowed) {
        double fifth = squares(FIFTH, allowed);
        double both = fifth + 0.01 * squares(THIRD, allowed);
        return both == 0 ? 0 : h * fifth / Math.sqrt(work.length * both);
    }

    private double squares(double[] weights, double[] allowed) {
        Arrays.fill(work, 0);
        Vectors.add(1, weights, stages, work);
        double sum = 0;
        for (int i = 0; i < work.length; i++) {
            double share = work[i] / allowed[i];
            sum += share * share;
        }
        return sum;
    }

    private DoubleFunction<double[]> curve(double t, double[] before, double[] after, double h) {
        double[][] terms = new double[3 + CURVE.length][before.length];
        for (int i = 0; i < before.length; i++) {
            double rise = after[i] - before[i];
            terms[0][i] = rise;
            terms[1][i] = h * stages[0][i] - rise;
            terms[2][i] = 2 * rise - h * (stages[0][i] + stages[STAGES][i]);
        }
        for (int k = 0; k < CURVE.length; k++) {
            Vectors.add(h, CURVE[k], stages, terms[3 + k]);
        }
        return at -> {
            double s = (at - t) / h;
            double[] weights = new double[terms.length];
            for (int k = 0; k < weights.length; k++) {
                weights[k] = k == 0 ? s : weights[k - 1] * (k % 2 == 0 ? s : 1 - s);
            }
            double[] state = before.clone();
            Vectors.add(1, weights, terms, state);
            return state;
        };
    }
}
