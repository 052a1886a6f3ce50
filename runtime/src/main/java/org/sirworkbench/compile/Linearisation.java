package org.sirworkbench.compile;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.sirworkbench.expr.Derivative;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.expr.Expr.Num;
import org.sirworkbench.expr.Expr.Slot;
import org.sirworkbench.flat.Event;
import org.sirworkbench.flat.FlatModel;

/**
 * The derivatives of some cells with respect to time and the compartments. Each definition is differentiated
 * symbolically by the cells it reads, and the chain rule is applied to the numbers (forward mode: Griewank and Walther
 * 2008), so the cost grows with the number of terms and not with the square of the number of compartments.
 */
public final class Linearisation {
    private final Routine partials;
    private final int[] targets;
    private final int[] sources;
    private final int[] outputs;
    private final int size;
    private final int compartments;

    /** @param carrier as in {@link Derivative}; false throughout for the true Jacobian */
    public Linearisation(CompiledModel compiled, List<? extends Expr> of, Predicate<Expr> carrier) {
        FlatModel flat = compiled.flat();
        List<Event.Assignment> lines = new ArrayList<>(flat.needed(of));
        outputs = IntStream.range(flat.size(), flat.size() + of.size()).toArray();
        for (int i = 0; i < outputs.length; i++) {
            lines.add(new Event.Assignment(new Slot(outputs[i], "output"), of.get(i)));
        }
        List<Expr> slopes = new ArrayList<>();
        IntStream.Builder to = IntStream.builder();
        IntStream.Builder from = IntStream.builder();
        for (Event.Assignment line : lines) {
            for (Statement term : Statement.of(line)) {
                term.value().find(Slot.class).stream()
                        .distinct()
                        .filter(slot -> !flat.dependence(slot).isSteady())
                        .forEach(slot -> {
                            slopes.add(new Derivative(leaf -> leaf.equals(slot) ? Num.ONE : Num.ZERO, carrier)
                                    .of(term.value()));
                            to.add(line.target().index());
                            from.add(slot.index());
                        });
            }
        }
        partials = compiled.routine(slopes);
        targets = to.build().toArray();
        sources = from.build().toArray();
        size = flat.size() + outputs.length;
        compartments = flat.compartments().size();
    }

    /** Its form as a sparse matrix, given that the outputs begin with the rates of the compartments. */
    public SparseJacobian sparse() {
        return new SparseJacobian(targets, sources, size, outputs.length, compartments);
    }

    /** A place to evaluate it, for one thread. */
    public Jacobian point() {
        return new Jacobian();
    }

    /** The derivatives at one time and state. */
    public final class Jacobian {
        private final Frame frame = partials.lenientFrame();
        private final double[] change = new double[size];

        private Jacobian() {}

        /** Call {@link Frame#enter} and {@link Frame#run} on this to choose the point. */
        public Frame frame() {
            return frame;
        }

        /** The derivative of each output with respect to a cell: 0 for time, 1 for the first compartment, and so on. */
        public void column(int cell, double[] into) {
            Arrays.fill(change, 0);
            change[cell] = 1;
            for (int edge = 0; edge < targets.length; edge++) {
                double incoming = change[sources[edge]];
                if (incoming != 0 && frame.output(edge) != 0) {
                    change[targets[edge]] += frame.output(edge) * incoming;
                }
            }
            System.arraycopy(change, size - outputs.length, into, 0, outputs.length);
        }
    }
}
