package org.sirworkbench.run.event;

import java.util.List;
import org.sirworkbench.compile.CompiledModel;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.flat.Event;
import org.sirworkbench.flat.FlatModel;
import org.sirworkbench.run.SwitchingFunctions;
import org.sirworkbench.run.SwitchingFunctions.Feature;

/** What all runs of a model share about its stops and events, whatever moves the state between them. */
public final class EventPlan {
    final SwitchList switches;
    final EventHandler effects;
    final List<Event> triggers;

    /** The condition of each trigger, with the parts of them that can change within a step. */
    final List<Expr> conditions;

    final List<Feature> features;

    /** Whether a condition can turn true while the state stands still, as {@code I > t} can. */
    final boolean timed;

    private final CompiledModel compiled;

    public EventPlan(CompiledModel compiled) {
        this.compiled = compiled;
        FlatModel flat = compiled.flat();
        switches = new SwitchList(flat);
        effects = new EventHandler(flat);
        triggers = flat.events().stream().filter(Event::isTriggered).toList();
        conditions = triggers.stream().map(event -> event.timing().get(0)).toList();
        features = SwitchingFunctions.of(flat, conditions);
        timed = flat.flowsWithTime(conditions);
    }

    public CompiledModel compiled() {
        return compiled;
    }

    /** Whether a run has nothing to stop for. */
    public boolean isPlain() {
        return compiled.flat().events().isEmpty() && switches.jumpsAndPulses.isEmpty() && switches.curves.isEmpty();
    }

    /** Whether time passes through a function of the script, whose switches cannot be seen. */
    public boolean hidesTime() {
        return switches.opaque;
    }
}
