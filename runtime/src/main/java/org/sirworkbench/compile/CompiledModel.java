package org.sirworkbench.compile;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.flat.FlatModel;

/** A flat model with a back end, and the routines that this has made for it lately. It is shared between threads. */
public final class CompiledModel {
    private static final int MOST_KEPT = 64;

    private final FlatModel flat;
    private final Backend backend;
    private final Map<Object, Routine> kept = new LinkedHashMap<>(MOST_KEPT, 0.75f, true);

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
                        backend.optimises() ? Plan.of(flat, outputs, hoisting) : Plan.asWritten(flat, outputs),
                        outputs));
    }

    private synchronized Routine kept(Object key, Supplier<Routine> make) {
        Routine routine = kept.computeIfAbsent(key, absent -> make.get());
        if (kept.size() > MOST_KEPT) {
            kept.remove(kept.keySet().iterator().next());
        }
        return routine;
    }
}
