package org.sirworkbench.ode;

import java.util.List;
import java.util.function.Function;
import org.sirworkbench.compile.Frame;
import org.sirworkbench.compile.Routine;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.expr.Expr.Slot;
import org.sirworkbench.model.Dynamics;
import org.sirworkbench.model.Variable;

/** Reads expressions off the steps of a run. For one thread. */
public final class Readout {
    private final Frame frame;
    /** Where each expression is in the state, if all of them are compartments. */
    private final int[] positions;

    private Regime entered;
    private double[] state;

    public Readout(Dynamics dynamics, List<? extends Expr> expressions) {
        this(dynamics, expressions, Routine::frame);
    }

    /** One that gives NaN where a function of the script fails. */
    static Readout lenient(Dynamics dynamics, List<? extends Expr> expressions) {
        return new Readout(dynamics, expressions, Routine::lenientFrame);
    }

    private Readout(Dynamics dynamics, List<? extends Expr> expressions, Function<Routine, Frame> frames) {
        boolean plain = expressions.stream()
                .allMatch(expr ->
                        expr instanceof Slot slot && dynamics.variable(slot).kind() == Variable.Kind.COMPARTMENT);
        positions = plain
                ? expressions.stream()
                        .mapToInt(expr -> ((Slot) expr).index() - 1)
                        .toArray()
                : null;
        frame = plain ? null : frames.apply(Routine.of(dynamics, expressions));
    }

    /** Moves to a time within a step. */
    public Readout at(Step step, double t) {
        return at(step.regime(), t, step.state(t));
    }

    public Readout at(Regime regime, double t, double[] values) {
        state = values;
        if (frame != null) {
            if (!regime.equals(entered)) {
                regime.enter(frame);
                entered = regime;
            }
            frame.run(regime.inside(t), values);
        }
        return this;
    }

    public double get(int expression) {
        return frame == null ? state[positions[expression]] : frame.output(expression);
    }
}
