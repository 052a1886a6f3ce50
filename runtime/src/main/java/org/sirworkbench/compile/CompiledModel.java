package org.sirworkbench.compile;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.expr.Expr.Slot;
import org.sirworkbench.flat.FlatModel;
import org.sirworkbench.incremental.WeightedSum;

/** A flat model with a back end, and the routines that this has made for it lately. It is shared between threads. */
public final class CompiledModel {
    private static final int MOST_KEPT = 64;

    /** From this many terms on, a sum is quicker as a table than as code, to make and to run. */
    private static final int LONG_SUM = 32;

    private final FlatModel flat;
    private final Backend backend;
    private final Map<Object, Routine> kept = new LinkedHashMap<>(MOST_KEPT, 0.75f, true);
    private final Map<Slot, WeightedSum> tables = new HashMap<>();
    private final Map<Expr, Expr> inputs = new HashMap<>();

    public CompiledModel(FlatModel flat, Backend backend) {
        this.flat = flat;
        this.backend = backend;
    }

    public FlatModel flat() {
        return flat;
    }

    public Backend backend() {
        return backend;
    }

    /** A routine that is right at any time, whatever the time at which its frame was entered. */
    public Routine routine(List<? extends Expr> outputs) {
        return routine(outputs, Plan.Hoisting.CONSTANTS);
    }

    /** A faster one for what the solver stops for: it is right only until the next stop. */
    public Routine betweenStops(List<? extends Expr> outputs) {
        return routine(outputs, Plan.Hoisting.STEADY);
    }

    /** As {@link #betweenStops}, with the steady factors of each product gathered, unless a condition could notice. */
    public Routine regrouped(List<? extends Expr> outputs) {
        return routine(outputs, mayRegroup(outputs) ? Plan.Hoisting.STEADY_FACTORS : Plan.Hoisting.STEADY);
    }

    boolean mayRegroup(List<? extends Expr> outputs) {
        return flat.needed(outputs).stream()
                .flatMap(line -> line.value().find(Expr.Call.class).stream())
                .noneMatch(
                        call -> call.op().isDiscrete() && !flat.dependence(call).isSteady());
    }

    /** The routine that works out the starting values. */
    public Routine start() {
        return kept(List.of(), () -> new Routine(this, Plan.ofStart(flat), List.of()));
    }

    private Routine routine(List<? extends Expr> outputs, Plan.Hoisting hoisting) {
        return kept(
                List.of(hoisting, List.copyOf(outputs)),
                () -> new Routine(
                        this,
                        backend.optimises()
                                ? Plan.of(flat, outputs, hoisting, this::table)
                                : Plan.asWritten(flat, outputs),
                        outputs));
    }

    private synchronized Optional<WeightedSum> table(Slot cell) {
        return Optional.of(cell)
                .filter(slot -> slot.index() < flat.size())
                .flatMap(flat::definition)
                .filter(formula ->
                        formula instanceof Expr.Call call && call.parts().size() >= LONG_SUM)
                .map(total -> tables.computeIfAbsent(
                        cell,
                        absent -> new WeightedSum(
                                total.parts(),
                                slot -> flat.dependence(slot).isSteady(),
                                input -> inputs.computeIfAbsent(input, same -> same))));
    }

    private synchronized Routine kept(Object key, Supplier<Routine> make) {
        Routine routine = kept.computeIfAbsent(key, absent -> make.get());
        if (kept.size() > MOST_KEPT) {
            kept.remove(kept.keySet().iterator().next());
        }
        return routine;
    }
}
