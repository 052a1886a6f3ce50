package org.sirworkbench.compile;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.sirworkbench.expr.Curve;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.expr.Expr.Call;
import org.sirworkbench.expr.Expr.External;
import org.sirworkbench.expr.Expr.Slot;
import org.sirworkbench.expr.Op;
import org.sirworkbench.expr.Products;
import org.sirworkbench.model.Dynamics;
import org.sirworkbench.model.Event.Assignment;

/**
 * The statements that compute some outputs: those needed only when the solver restarts, and those needed at every
 * evaluation. Terms that depend on parameters alone are in the first list, and shared terms are computed once.
 */
final class Plan {
    private static final int LARGEST_STATEMENT = 150;

    private final Dynamics dynamics;
    private final List<Assignment> prepare = new ArrayList<>();
    private final List<Assignment> body = new ArrayList<>();
    private final Map<Expr, Slot> hoisted = new HashMap<>();
    private final Map<Expr, Integer> uses = new HashMap<>();
    private final Map<Expr, Slot> shared = new HashMap<>();
    private final Set<Slot> preparedToo = new HashSet<>();
    private int size;

    private Plan(Dynamics dynamics, int outputs) {
        this.dynamics = dynamics;
        this.size = dynamics.size() + outputs;
    }

    /** The outputs go into the cells that follow those of {@code dynamics}. */
    public static Plan of(Dynamics dynamics, List<? extends Expr> outputs) {
        return of(dynamics, outputs, UnaryOperator.identity());
    }

    /** As above, with the steady factors of each product gathered, which changes results only in their rounding. */
    static Plan regrouped(Dynamics dynamics, List<? extends Expr> outputs) {
        return of(
                dynamics,
                outputs,
                expr -> Products.regrouped(
                        expr, factor -> dynamics.dependence(factor).isSteady()));
    }

    private static Plan of(Dynamics dynamics, List<? extends Expr> outputs, UnaryOperator<Expr> rewrite) {
        Plan plan = new Plan(dynamics, outputs.size());
        List<Assignment> lines = new ArrayList<>(dynamics.needed(outputs));
        for (int i = 0; i < outputs.size(); i++) {
            lines.add(new Assignment(new Slot(dynamics.size() + i, "output"), outputs.get(i)));
        }
        List<Assignment> varying = new ArrayList<>();
        for (Assignment line : lines) {
            if (dynamics.dependence(line.value()).isSteady()) {
                plan.prepare(line.target(), line.value());
            } else {
                varying.add(new Assignment(line.target(), plan.hoist(rewrite.apply(line.value()))));
            }
        }
        varying.forEach(line -> plan.count(line.value()));
        varying.forEach(line -> plan.add(plan.body, line.target(), plan.share(line.value())));
        return plan;
    }

    /** The plan whose body computes the starting values. */
    public static Plan ofStart(Dynamics dynamics) {
        Plan plan = new Plan(dynamics, 0);
        dynamics.programs().start().forEach(line -> plan.add(plan.body, line.target(), line.value()));
        return plan;
    }

    public List<Assignment> prepare() {
        return Collections.unmodifiableList(prepare);
    }

    public List<Assignment> body() {
        return Collections.unmodifiableList(body);
    }

    /** The number of cells that the statements use. */
    public int size() {
        return size;
    }

    private Expr hoist(Expr expr) {
        if (expr.parts().isEmpty() && !(expr instanceof External)) {
            return expr;
        }
        if (!dynamics.dependence(expr).isSteady()) {
            return expr.map(this::hoist);
        }
        return hoisted.computeIfAbsent(expr, key -> prepare(new Slot(size++, "temporary"), key));
    }

    /** A steady value, such as {@code day < 6}, may read definitions that follow time: those are prepared first. */
    private Slot prepare(Slot target, Expr value) {
        for (Slot read : value.find(Slot.class)) {
            if (!dynamics.dependence(read).isSteady() && preparedToo.add(read)) {
                dynamics.definition(read).ifPresent(formula -> prepare(read, formula));
            }
        }
        add(prepare, target, value);
        return target;
    }

    private void count(Expr expr) {
        if (!expr.parts().isEmpty() && uses.merge(expr, 1, Integer::sum) == 1) {
            expr.parts().forEach(this::count);
        }
    }

    private Expr share(Expr expr) {
        // A function of the script may sit behind a condition that guards it.
        if (uses.getOrDefault(expr, 0) < 2
                || expr.find(External.class).stream().anyMatch(call -> !(call.function() instanceof Curve))) {
            return expr.map(this::share);
        }
        Slot slot = shared.get(expr);
        if (slot == null) {
            slot = spill(body, expr.map(this::share));
            shared.put(expr, slot);
        }
        return slot;
    }

    private Slot spill(List<Assignment> into, Expr value) {
        Slot slot = new Slot(size++, "temporary");
        add(into, slot, value);
        return slot;
    }

    private void add(List<Assignment> into, Slot target, Expr value) {
        Expr bounded = value.map(part -> bounded(into, part).expr());
        into.add(new Assignment(target, bounded));
    }

    private record Sized(Expr expr, int nodes) {}

    /** Gives long sums and large parts statements of their own: HotSpot compiles no method over 8,000 bytes. */
    private Sized bounded(List<Assignment> into, Expr expr) {
        int[] nodes = {1};
        Expr smaller = expr.map(part -> {
            Sized sized = bounded(into, part);
            nodes[0] += sized.nodes();
            return sized.expr();
        });
        if (nodes[0] > LARGEST_STATEMENT || (smaller instanceof Call call && call.op() == Op.TOTAL)) {
            Slot slot = new Slot(size++, "temporary");
            into.add(new Assignment(slot, smaller));
            return new Sized(slot, 1);
        }
        return new Sized(smaller, nodes[0]);
    }
}
