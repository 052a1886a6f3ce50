package org.sirworkbench.batch;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sirworkbench.compile.LaneRoutine;
import org.sirworkbench.compile.Routine;
import org.sirworkbench.compile.Routines;
import org.sirworkbench.expr.Curve;
import org.sirworkbench.expr.Derivative;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.expr.Expr.External;
import org.sirworkbench.expr.Expr.Num;
import org.sirworkbench.expr.Expr.Slot;
import org.sirworkbench.model.Dependence;
import org.sirworkbench.model.Dynamics;
import org.sirworkbench.model.Event;
import org.sirworkbench.model.Inputs;
import org.sirworkbench.ode.Driver;
import org.sirworkbench.ode.SwitchingFunctions;
import org.sirworkbench.ode.SwitchingFunctions.Feature;
import org.sirworkbench.ode.SwitchingFunctions.Kind;
import org.sirworkbench.ode.Timeline;

/** A scenario compiled for lanes: its rates, and the slope of each value whose peak is wanted. */
final class LaneModel {
    private static final int MOST_TERMS = 4000;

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

    private record Kept(Map<List<Object>, LaneModel> models) {}

    private LaneModel(Dynamics dynamics, Probe probe) {
        List<Slot> state = Stream.concat(
                        dynamics.derivatives().stream(), probe.counts() ? dynamics.counted().stream() : Stream.empty())
                .toList();
        List<Expr> changes =
                probe.peaks().stream().map(peak -> slope(dynamics, peak)).toList();
        rates = new LaneRoutine(dynamics, state);
        slopes = new LaneRoutine(dynamics, changes);
        watched = Routine.of(
                dynamics,
                IntStream.range(0, changes.size())
                        .boxed()
                        .flatMap(i -> Stream.of(probe.peaks().get(i), changes.get(i)))
                        .toList());
        hidden = SwitchingFunctions.of(dynamics, state).stream()
                .filter(Feature::escapesSolver)
                .toList();
        levels = new LaneRoutine(
                dynamics,
                hidden.stream()
                        .flatMap(feature -> Stream.of(feature.level(), slope(dynamics, feature.level())))
                        .toList());
        size = state.size();
        step = new LaneStep(rates, size, dynamics.compartments().size());
        plain = Timeline.isPlain(dynamics) && !dynamics.hasRequirements();
    }

    static LaneModel of(Dynamics dynamics, Probe probe) {
        return dynamics.derived(Kept.class, key -> new Kept(new ConcurrentHashMap<>()))
                .models()
                .computeIfAbsent(List.of(probe.counts(), probe.peaks()), key -> new LaneModel(dynamics, probe));
    }

    /**
     * Triggers, script functions, jumps on the state, flows that can drain their source, and peaks of what is faster
     * than the rates need the ordinary driver's care.
     */
    static boolean suits(Inputs base, Probe probe) {
        Dynamics dynamics = base.dynamics();
        List<Expr> nodes = dynamics
                .needed(Stream.of(dynamics.derivatives(), dynamics.counted(), probe.peaks())
                        .flatMap(List::stream)
                        .toList())
                .stream()
                .flatMap(line -> line.value().find(Expr.class).stream())
                .limit(MOST_TERMS + 1L)
                .toList();
        return base.scenario().solver().method().allowsLanes()
                && Routines.of(dynamics).backend().optimises()
                && dynamics.events().stream().noneMatch(Event::isTriggered)
                && nodes.size() <= MOST_TERMS
                && nodes.stream()
                        .noneMatch(node -> node instanceof External
                                && node.callsScript()
                                && !dynamics.dependence(node).isSteady())
                && isGentle(dynamics, probe)
                && probe.peaks().stream()
                        .noneMatch(peak -> dynamics.reads(List.of(peak)).get(0)
                                && dynamics.needed(List.of(peak)).stream().anyMatch(line -> hasLine(line.value())))
                && Driver.drainable(dynamics).isEmpty();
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

    /** The slope of a schedule of straight lines is only known roughly near its knots. */
    private static boolean hasLine(Expr formula) {
        return formula.find(External.class).stream()
                .anyMatch(call -> call.function() instanceof Curve curve && curve.isLinear());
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
                                    .orElseGet(() -> dynamics.derivatives().get(slot.index() - 1));
                        }, factor -> false).of(expr);
    }
}
