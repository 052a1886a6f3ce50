package org.sirworkbench.batch.lanes;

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
import org.sirworkbench.flat.Dependence;
import org.sirworkbench.flat.Event;
import org.sirworkbench.flat.FlatModel;
import org.sirworkbench.flat.StateLayout;
import org.sirworkbench.ode.OdeSystem;
import org.sirworkbench.run.SwitchingFunctions;
import org.sirworkbench.run.SwitchingFunctions.Behaviour;
import org.sirworkbench.run.SwitchingFunctions.Feature;
import org.sirworkbench.run.event.EventPlan;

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
        FlatModel flat = compiled.flat();
        List<Slot> state = Stream.concat(
                        flat.derivatives().stream(), probe.counts() ? flat.counted().stream() : Stream.empty())
                .toList();
        List<Expr> changes =
                probe.peaks().stream().map(peak -> slope(flat, peak)).toList();
        rates = new LaneRoutine(compiled, state);
        slopes = new LaneRoutine(compiled, changes);
        watched = compiled.routine(IntStream.range(0, changes.size())
                .boxed()
                .flatMap(i -> Stream.of(probe.peaks().get(i), changes.get(i)))
                .toList());
        hidden = SwitchingFunctions.of(flat, state).stream()
                .filter(Feature::escapesSolver)
                .toList();
        levels = new LaneRoutine(
                compiled,
                hidden.stream()
                        .flatMap(feature -> Stream.of(feature.level(), slope(flat, feature.level())))
                        .toList());
        layout = flat.layout();
        size = state.size();
        step = new LaneStep(rates, size, flat.compartments().size());
        plain = events.isPlain()
                && flat.start().requirements().isEmpty()
                && flat.dynamics().invariants().isEmpty();
    }

    /**
     * Triggers, script functions, jumps on the state, flows that can drain their source, and peaks of what is faster
     * than the rates need the ordinary driver's care.
     */
    static boolean suits(OdeSystem system, Probe probe) {
        CompiledModel compiled = system.events().compiled();
        FlatModel flat = compiled.flat();
        List<Expr> nodes = flat
                .needed(Stream.of(flat.derivatives(), flat.counted(), probe.peaks())
                        .flatMap(List::stream)
                        .toList())
                .stream()
                .flatMap(line -> line.value().find(Expr.class).stream())
                .limit(MOST_TERMS + 1L)
                .toList();
        return flat.setup().solver().method().allowsLanes()
                && !flat.dynamics().isDiscrete()
                && !flat.dynamics().hasMemory()
                && compiled.backend().optimises()
                && flat.events().stream().noneMatch(Event::isTriggered)
                && nodes.size() <= MOST_TERMS
                && nodes.stream()
                        .noneMatch(node -> node instanceof External
                                && node.callsScript()
                                && !flat.dependence(node).isSteady())
                && isGentle(flat, probe)
                && !system.canDrain();
    }

    private static boolean isGentle(FlatModel flat, Probe probe) {
        List<Feature> all = SwitchingFunctions.of(flat, flat.rates());
        Set<Feature> followed = Set.copyOf(probe.counts() ? all : SwitchingFunctions.of(flat, flat.derivatives()));
        return all.stream()
                        .noneMatch(feature ->
                                feature.escapesSolver() && feature.kind().isJump())
                && SwitchingFunctions.of(flat, probe.peaks()).stream()
                        .allMatch(feature -> followed.contains(feature)
                                || (feature.kind() == Behaviour.POWER && feature.dependence() == Dependence.STATE));
    }

    private static Expr slope(FlatModel flat, Expr expr) {
        return new Derivative(
                        leaf -> {
                            Slot slot = (Slot) leaf;
                            if (flat.dependence(slot).isSteady() || slot.index() == 0) {
                                return slot.index() == 0 ? Num.ONE : Num.ZERO;
                            }
                            return flat.definition(slot)
                                    .map(formula -> slope(flat, formula))
                                    .orElseGet(() -> flat.derivatives().get(StateLayout.compartment(slot)));
                        },
                        factor -> false)
                .of(expr);
    }
}
