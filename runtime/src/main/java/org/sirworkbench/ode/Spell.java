package org.sirworkbench.ode;

import java.util.List;
import java.util.function.Consumer;
import java.util.function.DoublePredicate;
import java.util.function.DoubleUnaryOperator;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.model.Dynamics;

/** Finds the first and last times at which an expression is at or above a level. */
public final class Spell implements Consumer<Step> {
    /** A value that starts exactly on the level and falls takes this long to be seen below it. */
    private static final double INSTANT = 1e-12;

    private final Readout readout;
    private final double level;
    private double first = Double.NaN;
    private double last = Double.NaN;

    public Spell(Dynamics dynamics, Expr expression, double level) {
        this.readout = new Readout(dynamics, List.of(expression));
        this.level = level;
    }

    @Override
    public void accept(Step step) {
        DoubleUnaryOperator value = t -> readout.at(step, t).get(0);
        DoublePredicate above = t -> value.applyAsDouble(t) >= level;
        if (above.test(step.from())) {
            see(step.from());
        }
        for (double crossing : Scan.crossings(step, value, above)) {
            see(crossing);
        }
        if (above.test(step.to())) {
            see(step.to());
        }
    }

    /** From the first time to the last; 0 if the level is never reached. */
    public double duration() {
        return last - first > INSTANT ? last - first : 0;
    }

    /** The last time at or above the level, or NaN. */
    public double last() {
        return last;
    }

    private void see(double t) {
        first = Double.isNaN(first) ? t : first;
        last = t;
    }
}
