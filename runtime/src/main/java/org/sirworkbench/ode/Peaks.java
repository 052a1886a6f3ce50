package org.sirworkbench.ode;

import java.util.List;
import java.util.function.Consumer;
import java.util.function.DoubleUnaryOperator;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.model.Dynamics;

/** Finds the true maximum of an expression, between rows too. */
public final class Peaks implements Consumer<Step> {
    private static final int STEPS_SCANNED_WHOLE = 100;

    private final Readout readout;
    private final Summit summit = new Summit();
    private int steps;
    private Step previous;

    public Peaks(Dynamics dynamics, Expr expression) {
        readout = new Readout(dynamics, List.of(expression));
    }

    @Override
    public void accept(Step step) {
        DoubleUnaryOperator value = t -> readout.at(step, t).get(0);
        // Within one stretch a step begins as the one before it ended, which saves reading its curve there.
        Step start = previous != null && previous.regime() == step.regime() ? previous : step;
        previous = step;
        if (++steps > STEPS_SCANNED_WHOLE
                && step.shape() != Step.Shape.FLAT
                && isFarBelow(step, readout.at(start, step.from()).get(0), value)) {
            summit.fall();
            return;
        }
        for (double t : Scan.turns(step, value)) {
            summit.see(value.applyAsDouble(t), t);
        }
    }

    public Peak peak() {
        return summit.peak();
    }

    private boolean isFarBelow(Step step, double first, DoubleUnaryOperator value) {
        double middle = value.applyAsDouble((step.from() + step.to()) / 2);
        double last = value.applyAsDouble(step.to());
        double high = Math.max(middle, Math.max(first, last));
        return summit.isClearlyAbove(high + 2 * (high - Math.min(middle, Math.min(first, last))));
    }
}
