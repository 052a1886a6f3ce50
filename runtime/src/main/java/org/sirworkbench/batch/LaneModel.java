package org.sirworkbench.batch;

import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sirworkbench.compile.CompiledModel;
import org.sirworkbench.compile.LaneRoutine;
import org.sirworkbench.compile.Routine;
import org.sirworkbench.expr.Derivative;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.expr.Expr.External;
import org.sirworkbench.expr.Expr.Num;
import org.sirworkbench.expr.Expr.Slot;
import org.sirworkbench.model.Dependence;
import org.sirworkbench.model.Dynamics;
import org.sirworkbench.model.Event;
import org.sirworkbench.model.StateLayout;
import org.sirworkbench.ode.EventPlan;
import org.sirworkbench.ode.OdeSystem;
import org.sirworkbench.ode.SwitchingFunctions;
import org.sirworkbench.ode.SwitchingFunctions.Feature;
import org.sirworkbench.ode.SwitchingFunctions.Kind;

/** A scenario compiled for lanes: its rates, and the slope of each value whose peak is wanted. */
public final class LaneModel {

    /** Past this, compiling the loops costs more than the lanes save. */
    private static final int MOST_TERMS = 4000;

    final EventPlan events;
    final StateLayout layout;
    final LaneRoutine rates;
    final LaneStep step;
    /** For each peak, its rate of change. */
    final LaneRoutine slopes;
    /** For each peak, its value and then its rate of change. */
    final Routine watched;

    /** The parts of the rates that can hide inside a step, and for each its level and then its rate of change. */
    final List<Feature> hidden;

    final LaneRoutine levels;
    final int size;
    /** Whether a run has no stops between its start and its end. */
    final boolean plain;

    LaneModel(EventPlan events, Probe probe) {
        this.events = events;
        CompiledModel compiled = events.compiled();
        Dynamics dynamics = compiled.dynamics();
        List<Slot> state = Stream.concat(
                        dynamics.derivatives().stream(), probe.counts() ? dynamics.counted().stream() : Stream.empty())
                .toList();
        List<Expr> changes =
                probe.peaks().stream().map(peak -> slope(dynamics, peak)).toList();
        rates = new LaneRoutine(compiled, state);
        slopes = new LaneRoutine(compiled, changes);
        watched = compiled.routine(IntStream.range(0, changes.size())
                .boxed()
                .flatMap(i -> Stream.of(probe.peaks().get(i), changes.get(i)))
                .toList());
        hidden = SwitchingFunctions.of(dynamics, state).stream()
                .filter(Feature::escapesSolver)
                .toList();
        levels = new LaneRoutine(
                compiled,
                hidden.stream()
                        .flatMap(feature -> Stream.of(feature.level(), slope(dynamics, feature.level())))
                        .toList());
        layout = dynamics.layout();
        size = state.size();
        step = new LaneStep(rates, size, dynamics.compartments().size());
        plain = events.isPlain() && dynamics.start().requirements().isEmpty();
    }

    /**
     * Triggers, script functions, jumps on the state, flows that can drain their source, and peaks of what is faster
     * than the rates need the ordinary driver's care.
     */
    static boolean suits(OdeSystem system, Probe probe) {
        CompiledModel compiled = system.events().compiled();
        Dynamics dynamics = compiled.dynamics();
        List<Expr> nodes = dynamics
                .needed(Stream.of(dynamics.derivatives(), dynamics.counted(), probe.peaks())
                        .flatMap(List::stream)
                        .toList())
                .stream()
                .flatMap(line -> line.value().find(Expr.class).stream())
                .limit(MOST_TERMS + 1L)
                .toList();
        return dynamics.setup().solver().method().allowsLanes()
                && compiled.backend().optimises()
                && dynamics.events().stream().noneMatch(Event::isTriggered)
                && nodes.size() <= MOST_TERMS
                && nodes.stream()
                        .noneMatch(node -> node instanceof External
                                && node.callsScript()
                                && !dynamics.dependence(node).isSteady())
                && isGentle(dynamics, probe)
                
                && !system.canDrain();
    }

    private static boolean isGentle(Dynamics dynamics, Probe probe) {
        List<Feature> all = SwitchingFunctions.of(dynamics, dynamics.rates());
        Set<Feature> followed =
                Set.copyOf(probe.counts() ? all : SwitchingFunctions.of(dynamics, dynamics.derivatives()));
        return all.stream()
                        .noneMatch(feature ->
                                feature.escapesSolver() && feature.kind().isJump())
                && SwitchingFunctions.of(dynamics, probe.peaks()).stream()
                        .allMatch(feature -> followed.contains(feature)
                                || (feature.kind() == Kind.POWER && feature.dependence() == Dependence.STATE));
    }

    

    private static Expr slope(Dynamics dynamics, Expr expr) {
        return new Derivative(
                        leaf -> {
                            Slot slot = (Slot) leaf;
                            if (dynamics.dependence(slot).isSteady() || slot.index() == 0) {
                                return slot.index() == 0 ? Num.ONE : Num.ZERO;
                            }
                            return dynamics.definition(slot)
                                    .map(formula -> slope(dynamics, formula))
                                    .orElseGet(() -> dynamics.derivatives().get(StateLayout.compartment(slot)));
                        },
                        factor -> false)
                .of(expr);
    }
}
