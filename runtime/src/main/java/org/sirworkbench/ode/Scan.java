package org.sirworkbench.ode;

import java.util.Arrays;
import java.util.function.DoublePredicate;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import org.hipparchus.optim.MaxEval;
import org.hipparchus.optim.nonlinear.scalar.GoalType;
import org.hipparchus.optim.univariate.BrentOptimizer;
import org.hipparchus.optim.univariate.SearchInterval;
import org.hipparchus.optim.univariate.UnivariateObjectiveFunction;

/** Looks inside one step for turning points and crossings. */
final class Scan {
    /** The samples next to the ends give the slope there, so that a turn near an end shows too. */
    private static final double[] SAMPLES = {0, 1e-5, 0.125, 0.25, 0.375, 0.5, 0.625, 0.75, 0.875, 1 - 1e-5, 1};

    private static final double NOISE = 1e-14;
    private static final int MOST_EVALUATIONS = 500;

    private Scan() {}

    /** Times from the start of a step to its end between which the function only rises or only falls. */
    static double[] turns(Step step, DoubleUnaryOperator function) {
        double length = step.to() - step.from();
        if (step.shape() == Step.Shape.FLAT || length == 0) {
            return new double[] {step.from(), step.to()};
        }
        DoubleStream.Builder turns = DoubleStream.builder().add(step.from());
        double[] values = new double[SAMPLES.length];
        Arrays.setAll(values, i -> function.applyAsDouble(Math.min(step.to(), step.from() + SAMPLES[i] * length)));
        for (int i = 1; i < SAMPLES.length - 1; i++) {
            double before = values[i] - values[i - 1];
            double after = values[i + 1] - values[i];
            boolean turning = (before > 0 && after <= 0) || (before < 0 && after >= 0);
            if (turning && Math.abs(before - after) > NOISE * Math.abs(values[i])) {
                double share = new BrentOptimizer(1e-10, 1e-12)
                        .optimize(
                                new MaxEval(MOST_EVALUATIONS),
                                new UnivariateObjectiveFunction(x -> function.applyAsDouble(step.from() + x * length)),
                                before > 0 ? GoalType.MAXIMIZE : GoalType.MINIMIZE,
                                new SearchInterval(SAMPLES[i - 1], SAMPLES[i + 1], SAMPLES[i]))
                        .getPoint();
                turns.add(Math.min(step.to(), step.from() + share * length));
            }
        }
        return turns.add(step.to()).build().sorted().toArray();
    }

    /** The times at which a test that follows the level of {@code function} first has a new answer. */
    static double[] crossings(Step step, DoubleUnaryOperator function, DoublePredicate test) {
        double[] turns = turns(step, function);
        DoubleStream.Builder found = DoubleStream.builder();
        boolean before = test.test(turns[0]);
        for (int i = 1; i < turns.length; i++) {
            boolean after = test.test(turns[i]);
            if (after != before) {
                found.add(first(turns[i - 1], turns[i], t -> test.test(t) == after));
            }
            before = after;
        }
        return found.build().toArray();
    }

    /** The earliest time at which the test holds, given that it fails at {@code from} and holds at {@code to}. */
    static double first(double from, double to, DoublePredicate test) {
        double low = from;
        double high = to;
        for (double middle = (low + high) / 2; middle > low && middle < high; middle = (low + high) / 2) {
            if (test.test(middle)) {
                high = middle;
            } else {
                low = middle;
            }
        }
        return high;
    }
}
