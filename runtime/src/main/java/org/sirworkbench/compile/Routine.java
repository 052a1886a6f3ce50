package org.sirworkbench.compile;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.expr.Expr.Slot;
import org.sirworkbench.flat.Event.Assignment;
import org.sirworkbench.flat.FlatModel;
import org.sirworkbench.flat.StateLayout;
import org.sirworkbench.incremental.DependencyGraph;
import org.sirworkbench.incremental.RangeKernel;
import org.sirworkbench.work.Lazy;

/** Code that computes a list of expressions of one scenario. It is shared; each thread takes a frame. */
public final class Routine {
    final FlatModel flat;
    final Plan plan;
    final Supplier<Kernel> prepare;
    final Supplier<Kernel> body;
    final int size;
    final int firstOutput;

    /** The outputs, if a function of the script may have failed behind one of them; else empty. */
    final List<Expr> fallible;

    private final Lazy<Optional<DependencyGraph>> graph;

    Routine(CompiledModel compiled, Plan plan, List<? extends Expr> outputs) {
        flat = compiled.flat();
        this.plan = plan;
        Backend backend = compiled.backend();
        prepare = SumStages.of(plan, plan.prepare(), backend);
        body = SumStages.of(plan, plan.body(), backend);
        size = plan.size();
        firstOutput = flat.size();
        fallible = plan.callsScript() ? List.copyOf(outputs) : List.of();
        graph = new Lazy<>(() -> backend.ranges().flatMap(compiler -> graph(outputs.size(), compiler)));
    }

    /**
     * What the outputs depend on, for following them in a frame as time and the compartments change. Only for a routine
     * that holds {@linkplain CompiledModel#betweenStops between stops}. Empty if the back end cannot do that.
     */
    public Optional<DependencyGraph> graph() {
        return graph.get();
    }

    /** A frame that throws the failure of any function of the script on which an output rests. */
    public Frame frame() {
        return new Frame(this, fallible);
    }

    /** A frame that leaves such an output NaN, for parts of formulas taken out from behind their conditions. */
    public Frame lenientFrame() {
        return new Frame(this, List.of());
    }

    private Optional<DependencyGraph> graph(int outputs, RangeKernel.Compiler compiler) {
        int[] places = IntStream.range(firstOutput, firstOutput + outputs).toArray();
        List<Assignment> lines = new ArrayList<>();
        for (Assignment line : plan.body()) {
            int output = line.target().index() - firstOutput;
            if (output >= 0 && output < outputs && line.value() instanceof Slot copied) {
                places[output] = copied.index();
            } else if (line.value().find(Expr.class).size() > KernelCompiler.NODES_PER_METHOD) {
                return Optional.empty();
            } else {
                lines.add(line);
            }
        }
        int sources = StateLayout.cell(flat.compartments().size());
        return Optional.of(new DependencyGraph(lines, plan::sum, sources, places, size, compiler));
    }
}
