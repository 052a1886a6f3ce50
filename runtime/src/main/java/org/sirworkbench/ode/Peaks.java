package org.sirworkbench.ode;

import java.util.List;
import java.util.function.Consumer;
import java.util.function.DoubleUnaryOperator;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.model.Dynamics;

/** Finds the true maximum of an expression, between rows too. Of equal peaks it reports the first. */
public final class Peaks implements Consumer<Step> {
    /** Values this close are the same to the solver. */
    public static final double TIE = 1e-9;

    private static final int STEPS_SCANNED_WHOLE = 100;

    private final Readout readout;
    private double best = Double.NaN;
    private double time = Double.NaN;
    private boolean fallen;
    private int steps;

    public Peaks(Dynamics dynamics, Expr expression) {
        readout = new Readout(dynamics, List.of(expression));
    }

    @Override
    public void accept(Step step) {
        DoubleUnaryOperator value = t -> readout.at(step, t).get(0);
        if (++steps > STEPS_SCANNED_WHOLE && step.shape() != Step.Shape.FLAT && isFarBelow(step, value)) {
            fallen = true;
            return;
        }
        for (double t : Scan.turns(step, value)) {
            see(value.applyAsDouble(t), t);
        }
    }

    public Peak peak() {
        return new Peak(best, time);
    }

    private boolean isFarBelow(Step step, DoubleUnaryOperator value) {
        double first = value.applyAsDouble(step.from());
        double middle = value.applyAsDouble((step.from() + step.to()) / 2);
        double last = value.applyAsDouble(step.to());
        double high = Math.max(middle, Math.max(first, last));
        return high + 2 * (high - Math.min(middle, Math.min(first, last))) < best - TIE * Math.abs(best);
    }

    private void see(double value, double t) {
        double tie = TIE * Math.abs(best);
        if (Double.isNaN(best) || value > best + (fallen ? tie : 0)) {
            best = value;
            time = t;
            fallen = false;
        } else if (value < best - tie) {
            fallen = true;
        }
    }
}
