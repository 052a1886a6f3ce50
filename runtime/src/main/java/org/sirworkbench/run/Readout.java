package org.sirworkbench.run;

import java.util.List;
import java.util.function.Function;
import org.sirworkbench.compile.CompiledModel;
import org.sirworkbench.compile.Frame;
import org.sirworkbench.compile.Routine;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.expr.Expr.Slot;
import org.sirworkbench.flat.StateLayout;

/** Reads expressions off the steps of a run. For one thread. */
public final class Readout {
    private final Frame frame;
    /** Where each expression is in the state, if all of them are compartments. */
    private final int[] positions;

    private Segment entered;
    private double[] state;

    public Readout(CompiledModel compiled, List<? extends Expr> expressions) {
        this(compiled, expressions, Routine::frame);
    }

    /** One that gives NaN where a function of the script fails. */
    static Readout lenient(CompiledModel compiled, List<? extends Expr> expressions) {
        return new Readout(compiled, expressions, Routine::lenientFrame);
    }

    private Readout(CompiledModel compiled, List<? extends Expr> expressions, Function<Routine, Frame> frames) {
        boolean plain = expressions.stream()
                .allMatch(expr ->
                        expr instanceof Slot slot && compiled.flat().layout().isCompartment(slot.index()));
        positions = plain
                ? expressions.stream()
                        .mapToInt(expr -> StateLayout.compartment((Slot) expr))
                        .toArray()
                : null;
        frame = plain ? null : frames.apply(compiled.routine(expressions));
    }

    /** Moves to a time within a step. */
    public Readout at(Step step, double t) {
        return at(step.segment(), t, step.state(t));
    }

    public Readout at(Segment segment, double t, double[] values) {
        state = values;
        if (frame != null) {
            if (!segment.equals(entered)) {
                segment.enter(frame);
                entered = segment;
            }
            frame.run(segment.inside(t), values);
        }
        return this;
    }

    public double get(int expression) {
        return frame == null ? state[positions[expression]] : frame.output(expression);
    }
}
