package org.sirworkbench.ode;

import java.util.Optional;
import java.util.function.Predicate;
import org.sirworkbench.run.Step;

/** A method that moves the state through a stretch in which nothing jumps. */
interface Integrator {
    /**
     * Hands over steps from {@code t} to the stop of the field's regime, or until {@code listener} returns false.
     *
     * @param firstStep the size to try first
     */
    void advance(double t, double[] state, double firstStep, Predicate<Step> listener);

    /** The part of the state that has been limiting the steps. */
    int worst();

    /** The errors that the last step was allowed, if its estimate of them can fail at a sharp change. */
    default Optional<double[]> unsureAllowance() {
        return Optional.empty();
    }

    /** The part of a step up to a trigger. */
    default Step cut(Step step, double t) {
        return step.until(t, step.state(t));
    }

    /** A step that would leave only a sliver before the stop is stretched to it. */
    static double endOfStep(double t, double h, double stop) {
        return t + 1.0001 * h >= stop ? stop : t + h;
    }
}
