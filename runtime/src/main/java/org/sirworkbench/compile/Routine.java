package org.sirworkbench.compile;

import java.util.List;
import java.util.stream.Stream;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.expr.Expr.Call;
import org.sirworkbench.model.Dynamics;

/** Code that computes a list of expressions of one scenario. It is shared; each thread takes a frame. */
public final class Routine {
    final Dynamics dynamics;
    final Plan plan;
    final Kernel prepare;
    final Kernel body;
    final int size;
    final int firstOutput;
    final int compartments;

    /** The outputs, if a function of the script may have failed behind one of them; else empty. */
    final List<Expr> fallible;

    Routine(Dynamics dynamics, Plan plan, List<? extends Expr> outputs) {
        this.dynamics = dynamics;
        this.plan = plan;
        Backend backend = Routines.of(dynamics).backend();
        prepare = backend.kernel(plan.prepare());
        body = backend.kernel(plan.body());
        size = plan.size();
        firstOutput = dynamics.size();
        compartments = dynamics.compartments().size();
        boolean calls = Stream.concat(plan.prepare().stream(), plan.body().stream())
                .anyMatch(line -> line.value().callsScript());
        fallible = calls ? List.copyOf(outputs) : List.of();
    }

    /** A routine that is right at any time, whatever the time at which its frame was entered. */
    public static Routine of(Dynamics dynamics, List<? extends Expr> outputs) {
        return of(dynamics, outputs, Plan.Hoisting.CONSTANTS);
    }

    /** A faster one for what the solver stops for: it is right only until the next stop. */
    public static Routine betweenStops(Dynamics dynamics, List<? extends Expr> outputs) {
        return of(dynamics, outputs, Plan.Hoisting.STEADY);
    }

    /** As {@link #betweenStops}, with the steady factors of each product gathered, unless a condition could notice. */
    public static Routine regrouped(Dynamics dynamics, List<? extends Expr> outputs) {
        boolean conditions = dynamics.needed(outputs).stream()
                .flatMap(line -> line.value().find(Call.class).stream())
                .anyMatch(call ->
                        call.op().isDiscrete() && !dynamics.dependence(call).isSteady());
        return of(dynamics, outputs, conditions ? Plan.Hoisting.STEADY : Plan.Hoisting.STEADY_FACTORS);
    }

    /** The routine that works out the starting values. */
    public static Routine ofStart(Dynamics dynamics) {
        return Routines.of(dynamics).get(List.of(), () -> new Routine(dynamics, Plan.ofStart(dynamics), List.of()));
    }

    private static Routine of(Dynamics dynamics, List<? extends Expr> outputs, Plan.Hoisting hoisting) {
        Routines routines = Routines.of(dynamics);
        return routines.get(List.of(hoisting, List.copyOf(outputs)), () -> {
            Plan plan = routines.backend().optimises()
                    ? Plan.of(dynamics, outputs, hoisting)
                    : Plan.asWritten(dynamics, outputs);
            return new Routine(dynamics, plan, outputs);
        });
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
