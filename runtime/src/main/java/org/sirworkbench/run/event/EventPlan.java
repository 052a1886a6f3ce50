package org.sirworkbench.run.event;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.sirworkbench.compile.CompiledModel;
import org.sirworkbench.diagnostic.Numbers;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.expr.Evaluator;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.flat.Dependence;
import org.sirworkbench.flat.Event;
import org.sirworkbench.flat.FlatModel;
import org.sirworkbench.flat.Requirement;
import org.sirworkbench.flat.StateLayout;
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

    private final List<Event.Assignment> behindInvariants;
    private final boolean invariantsVary;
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
        List<Expr> invariants = flat.dynamics().invariants().stream()
                .map(Requirement::condition)
                .toList();
        behindInvariants = flat.needed(invariants);
        invariantsVary = invariants.stream().anyMatch(test -> flat.dependence(test) != Dependence.CONSTANT);
    }

    /** @param first whether the run has just started, for after that only what can vary needs a look */
    public void requireInvariants(double[] given, double t, double[] state, boolean first) {
        if (invariantsVary || (first && !behindInvariants.isEmpty())) {
            double[] cells = given.clone();
            cells[StateLayout.TIME] = t;
            compiled.flat().layout().load(state, cells);
            behindInvariants.forEach(line -> cells[line.target().index()] = Evaluator.valueOrNaN(line.value(), cells));
            for (Requirement invariant : compiled.flat().dynamics().invariants()) {
                invariant.check(cells).ifPresent(fault -> {
                    throw new SirException(List.of(
                            first ? fault : fault.saying("at t = " + Numbers.brief(t) + " " + fault.message())));
                });
            }
        }
    }

    /** The conditions of the triggers; none if any can turn true while the state stands still. */
    public List<Expr> conditionsOnState() {
        return timed ? List.of() : conditions;
    }

    public boolean invariantsVary() {
        return invariantsVary;
    }

    public CompiledModel compiled() {
        return compiled;
    }

    /** Whether a run has nothing to stop for. */
    public boolean isPlain() {
        return compiled.flat().events().isEmpty() && switches.jumpsAndPulses.isEmpty() && switches.curves.isEmpty();
    }

    /** The cells on which the times of the stops depend, triggers aside. */
    public BitSet stopsRead() {
        List<Expr> times = new ArrayList<>(switches.jumpsAndPulses);
        compiled.flat().events().stream()
                .filter(event -> !event.isTriggered())
                .forEach(event -> times.addAll(event.timing()));
        return compiled.flat().reads(times);
    }

    /** Carries out an event on cells that hold the time and the state too. */
    public void apply(Event event, double[] cells, DoubleUnaryOperator people, Residents residents) {
        effects.apply(event, cells, people, residents);
    }

    /** Whether time passes through a function of the script, whose switches cannot be seen. */
    public boolean hidesTime() {
        return switches.opaque;
    }
}
