package org.sirworkbench.compile;

import java.util.List;
import java.util.stream.Stream;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.flat.FlatModel;

/** Code that computes a list of expressions of one scenario. It is shared; each thread takes a frame. */
public final class Routine {
    final FlatModel flat;
    final Plan plan;
    final Kernel prepare;
    final Kernel body;
    final int size;
    final int firstOutput;

    /** The outputs, if a function of the script may have failed behind one of them; else empty. */
    final List<Expr> fallible;

    Routine(CompiledModel compiled, Plan plan, List<? extends Expr> outputs) {
        flat = compiled.flat();
        this.plan = plan;
        Backend backend = compiled.backend();
        prepare = backend.kernel(plan.prepare());
        body = backend.kernel(plan.body());
        size = plan.size();
        firstOutput = flat.size();

        boolean calls = Stream.concat(plan.prepare().stream(), plan.body().stream())
                .anyMatch(line -> line.value().callsScript());
        fallible = calls ? List.copyOf(outputs) : List.of();
    }

    /** A frame that throws the failure of any function of the script on which an output rests. */
    public Frame frame() {
        return new Frame(this, fallible);
    }

    /** A frame that leaves such an output NaN, for parts of formulas taken out from behind their conditions. */
    public Frame lenientFrame() {
        return new Frame(this, List.of());
    }
}
