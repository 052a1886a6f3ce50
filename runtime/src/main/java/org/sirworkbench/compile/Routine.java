package org.sirworkbench.compile;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.expr.Expr.Call;
import org.sirworkbench.model.Dynamics;

/** Compiled code that computes a list of expressions of one scenario. It is shared; each thread takes a frame. */
public final class Routine {
    private static final int MOST_KEPT = 64;

    final Plan plan;
    final Kernel prepare;
    final Kernel body;
    final int size;
    final int firstOutput;
    final int compartments;

    Routine(Dynamics dynamics, Plan plan) {
        this.plan = plan;
        prepare = KernelCompiler.compile(plan.prepare());
        body = KernelCompiler.compile(plan.body());
        size = plan.size();
        firstOutput = dynamics.size();
        compartments = dynamics.compartments().size();
    }

    /** Compiles the outputs, or finds them compiled. */
    public static Routine of(Dynamics dynamics, List<? extends Expr> outputs) {
        return dynamics.derived(Kept.class, Kept::new).get(outputs);
    }

    /**
     * Compiles for speed, with the steady factors of each product multiplied out once, unless a condition could notice.
     */
    public static Routine regrouped(Dynamics dynamics, List<? extends Expr> outputs) {
        boolean conditions = dynamics.needed(outputs).stream()
                .flatMap(line -> line.value().find(Call.class).stream())
                .anyMatch(call ->
                        call.op().isDiscrete() && !dynamics.dependence(call).isSteady());
        return conditions ? of(dynamics, outputs) : new Routine(dynamics, Plan.regrouped(dynamics, outputs));
    }

    /** The routine that works out the starting values. */
    public static Routine ofStart(Dynamics dynamics) {
        return dynamics.derived(Routine.class, key -> new Routine(dynamics, Plan.ofStart(dynamics)));
    }

    public Frame frame() {
        return new Frame(this);
    }

    private static final class Kept {
        private final Dynamics dynamics;
        private final Map<List<Expr>, Routine> routines = new LinkedHashMap<>(MOST_KEPT, 0.75f, true);

        Kept(Dynamics dynamics) {
            this.dynamics = dynamics;
        }

        synchronized Routine get(List<? extends Expr> outputs) {
            Routine routine = routines.computeIfAbsent(
                    List.copyOf(outputs), key -> new Routine(dynamics, Plan.of(dynamics, key)));
            if (routines.size() > MOST_KEPT) {
                routines.remove(routines.keySet().iterator().next());
            }
            return routine;
        }
    }
}
