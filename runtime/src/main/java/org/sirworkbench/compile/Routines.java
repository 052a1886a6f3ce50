package org.sirworkbench.compile;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Supplier;
import org.sirworkbench.model.Dynamics;

/** The back end of one scenario, and the routines that it has made lately. */
public final class Routines {
    private static final int MOST_KEPT = 64;

    private final Backend backend;
    private final Map<Object, Routine> kept = new LinkedHashMap<>(MOST_KEPT, 0.75f, true);

    private Routines(Backend backend) {
        this.backend = backend;
    }

    /** Chooses the back end of a scenario that has not yet been run. */
    public static void use(Dynamics dynamics, Backend backend) {
        if (!dynamics.derived(Routines.class, key -> new Routines(backend))
                .backend
                .equals(backend)) {
            throw new IllegalStateException("this scenario already has another back end");
        }
    }

    public static Routines of(Dynamics dynamics) {
        return dynamics.derived(Routines.class, key -> new Routines(Backend.BYTECODE));
    }

    public Backend backend() {
        return backend;
    }

    synchronized Routine get(Object key, Supplier<Routine> make) {
        Routine routine = kept.computeIfAbsent(key, absent -> make.get());
        if (kept.size() > MOST_KEPT) {
            kept.remove(kept.keySet().iterator().next());
        }
        return routine;
    }
}
