package org.sirworkbench.ode;

import java.util.Arrays;
import java.util.function.ToDoubleFunction;

/** Judges the trial steps of an explicit method by our {@link Tolerance}. */
final class TrialJudge {
    /** An error large enough for the greatest cut in the step. */
    private static final double REJECT = 1e6;

    /** The errors that the last trial was allowed. */
    final double[] allowed;

    private final RightHandSide rhs;
    private final Tolerance tolerance;
    private final double[] slopes;

    TrialJudge(RightHandSide rhs, Tolerance tolerance) {
        this.rhs = rhs;
        this.tolerance = tolerance;
        slopes = new double[rhs.size()];
        allowed = new double[rhs.size()];
    }

    /** The error as a share of what is allowed. A step that reaches NaN is rejected, for it may merely be too long. */
    double judge(
            double t, double[][] stages, double[] before, double[] after, double h, ToDoubleFunction<double[]> error) {
        Arrays.fill(slopes, 0);
        for (double[] stage : stages) {
            raise(slopes, stage);
        }
        double result = REJECT;
        if (RightHandSide.isFinite(slopes) && RightHandSide.isFinite(after)) {
            tolerance.fill(t, before, after, slopes, part -> h, allowed);
            result = error.applyAsDouble(allowed);
        }
        if (!(result < 1)) {
            tolerance.rejected(roughest(stages), t);
            if (h < OdeRun.finest(t)) {
                throw rhs.failure(t, before, tolerance.worst());
            }
        }
        return Double.isNaN(result) ? REJECT : result;
    }

    private static void raise(double[] largest, double[] values) {
        for (int i = 0; i < largest.length; i++) {
            largest[i] = Math.max(largest[i], Math.abs(values[i]));
        }
    }

    /** The part whose rate varies most within the step, for its tolerance. */
    private int roughest(double[][] stages) {
        int roughest = 0;
        double most = 0;
        for (double[] stage : stages) {
            for (int i = 0; i < slopes.length; i++) {
                double change = Math.abs(stage[i] - stages[0][i]);
                if (change > most * allowed[i]) {
                    most = change / allowed[i];
                    roughest = i;
                }
            }
        }
        return roughest;
    }
}
