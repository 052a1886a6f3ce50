package org.sirworkbench.compile;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.expr.Expr.Call;
import org.sirworkbench.expr.Expr.External;
import org.sirworkbench.expr.Expr.Slot;
import org.sirworkbench.expr.Op;
import org.sirworkbench.expr.Products;
import org.sirworkbench.flat.Dependence;
import org.sirworkbench.flat.Event.Assignment;
import org.sirworkbench.flat.FlatModel;
import org.sirworkbench.incremental.WeightedSum;
import org.sirworkbench.incremental.WeightedSum.PlacedSum;

/**
 * The statements that compute some outputs: those needed only when the solver restarts, and those needed at every
 * evaluation. Terms that depend on parameters alone are in the first list, and shared terms are computed once.
 */
final class Plan {
    private static final int LARGEST_STATEMENT = 150;

    /** Stands for the formula of a long sum, which is not compiled. */
    private static final Expr FROM_TABLE = Op.TOTAL.of();

    private final FlatModel flat;
    private final Hoisting hoisting;
    private final List<Assignment> prepare = new ArrayList<>();
    private final List<Assignment> body = new ArrayList<>();
    private final Map<Expr, Slot> hoisted = new HashMap<>();
    private final Map<Expr, Integer> uses = new HashMap<>();
    private final Map<Expr, Slot> shared = new HashMap<>();
    private final Set<Slot> preparedToo = new HashSet<>();
    private final List<Assignment> varying = new ArrayList<>();
    private final Map<Slot, PlacedSum> sums = new HashMap<>();
    private final IdentityHashMap<Expr, Slot> inputs = new IdentityHashMap<>();
    private int size;

    /** What is worked out ahead. */
    enum Hoisting {
        /** What depends on the parameters alone. */
        CONSTANTS,
        /** Also what changes only where the solver stops. */
        STEADY,
        /** Also such factors of each product, gathered, which changes results only in their rounding. */
        STEADY_FACTORS
    }

    private Plan(FlatModel flat, int outputs, Hoisting hoisting) {
        this.flat = flat;
        this.hoisting = hoisting;
        this.size = flat.size() + outputs;
    }

    /** The outputs go into the cells that follow those of {@code flat}. */
    static Plan of(FlatModel flat, List<? extends Expr> outputs, Hoisting hoisting) {
        return of(flat, outputs, hoisting, definition -> Optional.empty());
    }

    /** @param tables gives the definitions that are to be worked out as {@linkplain #sum long sums} */
    static Plan of(
            FlatModel flat,
            List<? extends Expr> outputs,
            Hoisting hoisting,
            Function<Slot, Optional<WeightedSum>> tables) {
        Plan plan = new Plan(flat, outputs.size(), hoisting);
        for (Assignment line : asWritten(flat, outputs).body) {
            tables.apply(line.target())
                    .ifPresentOrElse(
                            sum -> plan.placeSum(line.target(), sum), () -> plan.place(line.target(), line.value()));
        }
        plan.varying.forEach(line -> plan.count(line.value()));
        plan.varying.forEach(line -> plan.add(plan.body, line.target(), plan.share(line.value())));
        return plan;
    }

    /** The definitions that the outputs need, and then the outputs, with nothing moved. */
    static Plan asWritten(FlatModel flat, List<? extends Expr> outputs) {
        Plan plan = new Plan(flat, outputs.size(), Hoisting.CONSTANTS);
        plan.body.addAll(flat.needed(outputs));
        for (int i = 0; i < outputs.size(); i++) {
            plan.body.add(new Assignment(new Slot(flat.size() + i, "output"), outputs.get(i)));
        }
        return plan;
    }

    /** The plan whose body computes the starting values. */
    public static Plan ofStart(FlatModel flat) {
        Plan plan = new Plan(flat, 0, Hoisting.CONSTANTS);
        flat.start().program().forEach(line -> plan.add(plan.body, line.target(), line.value()));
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

    /** The long sum that a statement stands for; null if it has a formula of its own. */
    PlacedSum sum(Assignment line) {
        return line.value() instanceof Call call && call.parts().isEmpty() ? sums.get(line.target()) : null;
    }

    /** Whether any statement calls a function of the script. */
    boolean callsScript() {
        return Stream.concat(prepare.stream(), body.stream())
                        .anyMatch(line -> line.value().callsScript())
                || sums.values().stream().anyMatch(placed -> placed.sum().callsScript());
    }

    private Slot place(Slot target, Expr value) {
        if (isHeld(value)) {
            return prepare(target, value);
        }
        varying.add(new Assignment(target, hoisted(value)));
        return target;
    }

    private Expr hoisted(Expr value) {
        return hoist(hoisting == Hoisting.STEADY_FACTORS ? Products.regrouped(value, this::isHeld) : value, false);
    }

    private void placeSum(Slot target, WeightedSum sum) {
        Slot total = sum.factor().equals(Expr.Num.ONE) ? target : new Slot(size++, "temporary");
        sums.put(
                total,
                sum.placed(
                        total.index(),
                        input -> (input instanceof Slot slot
                                        ? slot
                                        : inputs.computeIfAbsent(
                                                input, key -> place(new Slot(size++, "temporary"), key)))
                                .index()));
        List<Assignment> into = isHeld(target) ? prepare : varying;
        into.add(new Assignment(total, FROM_TABLE));
        if (!total.equals(target)) {
            Expr factor = isHeld(target) ? prepare(new Slot(size++, "temporary"), sum.factor()) : hoisted(sum.factor());
            into.add(new Assignment(target, factor.times(total)));
        }
    }

    private boolean isHeld(Expr expr) {
        Dependence dependence = flat.dependence(expr);
        return hoisting == Hoisting.CONSTANTS ? dependence == Dependence.CONSTANT : dependence.isSteady();
    }

    /** @param guarded whether it stands behind a condition, where a call of the script's must stay */
    private Expr hoist(Expr expr, boolean guarded) {
        if (expr.parts().isEmpty() && !(expr instanceof External)) {
            return expr;
        }
        if (!isHeld(expr) || (guarded && expr.callsScript())) {
            boolean guards = guarded || (expr instanceof Call call && call.op().isGuard());
            return expr.map(part -> hoist(part, guards));
        }
        return hoisted.computeIfAbsent(expr, key -> prepare(new Slot(size++, "temporary"), key));
    }

    /** A steady value, such as {@code day < 6}, may read definitions that follow time: those are prepared first. */
    private Slot prepare(Slot target, Expr value) {
        for (Slot read : value.find(Slot.class)) {
            if (!isHeld(read) && preparedToo.add(read)) {
                flat.definition(read).ifPresent(formula -> prepare(read, formula));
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
        if (uses.getOrDefault(expr, 0) < 2 || expr.callsScript()) {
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
