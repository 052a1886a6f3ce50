package org.sirworkbench.run;

import java.util.Arrays;
import java.util.function.DoublePredicate;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import org.hipparchus.optim.MaxEval;
import org.hipparchus.optim.nonlinear.scalar.GoalType;
import org.hipparchus.optim.univariate.BrentOptimizer;
import org.hipparchus.optim.univariate.SearchInterval;
import org.hipparchus.optim.univariate.UnivariateObjectiveFunction;

/** Looks inside a smooth stretch of one step for turning points and crossings. */
public final class TurningPoints {
    /** The samples next to the ends give the slope there, so that a turn near an end shows too. */
    private static final double[] SHARES = {0, 1e-5, 0.125, 0.25, 0.375, 0.5, 0.625, 0.75, 0.875, 1 - 1e-5, 1};

    static final int SAMPLES = SHARES.length;

    /** A turn smaller than this share of the value is rounding. */
    private static final double NOISE = 1e-14;

    private static final int MOST_EVALUATIONS = 500;

    /** Enough to reach neighbouring times, except next to time 0, where there are a thousand more. */
    private static final int MOST_HALVINGS = 100;

    private TurningPoints() {}

    static double time(double from, double to, int sample) {
        return sample == SAMPLES - 1 ? to : Math.min(to, from + SHARES[sample] * (to - from));
    }

    /** Times from one end to the other between which the function only rises or only falls. */
    public static double[] turns(double from, double to, DoubleUnaryOperator function) {
        double[] values = new double[SAMPLES];
        Arrays.setAll(values, i -> function.applyAsDouble(time(from, to, i)));
        return turns(from, to, values, function);
    }

    /** As above, given its values at the samples. Each turn is refined by Brent's method (1973). */
    static double[] turns(double from, double to, double[] values, DoubleUnaryOperator function) {
        double length = to - from;
        DoubleStream.Builder turns = DoubleStream.builder().add(from);
        for (int i = 1; i < SAMPLES - 1; i++) {
            double before = values[i] - values[i - 1];
            double after = values[i + 1] - values[i];
            boolean turning = (before > 0 && after <= 0) || (before < 0 && after >= 0);
            if (turning && !(Math.abs(before - after) < NOISE * Math.abs(values[i]))) {
                double share = new BrentOptimizer(1e-10, 1e-12)
                        .optimize(
                                new MaxEval(MOST_EVALUATIONS),
                                new UnivariateObjectiveFunction(x -> function.applyAsDouble(from + x * length)),
                                before > 0 ? GoalType.MAXIMIZE : GoalType.MINIMIZE,
                                new SearchInterval(SHARES[i - 1], SHARES[i + 1], SHARES[i]))
                        .getPoint();
                turns.add(Math.min(to, from + share * length));
            }
        }
        return turns.add(to).build().sorted().toArray();
    }

    /** Neighbouring times at which a test fails and holds, given that it fails at one end and holds at the other. */
    public static double[] bisect(double from, double to, DoublePredicate test) {
        double[] sides = {from, to};
        for (int i = 0; i < MOST_HALVINGS; i++) {
            double middle = (sides[0] + sides[1]) / 2;
            if (middle <= sides[0] || middle >= sides[1]) {
                break;
            }
            sides[test.test(middle) ? 1 : 0] = middle;
        }
        return sides;
    }
}
