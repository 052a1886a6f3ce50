package org.sirworkbench.batch.lanes;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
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
import org.sirworkbench.work.Lazy;

/** A scenario compiled for lanes: its rates, and the slope of each value whose peak is wanted. */
public final class LaneModel {

    /** Past this, compiling the loops costs more than the lanes save. */
    private static final int MOST_TERMS = 4000;

    /** The same for the stiff method, whose formulas grow with the square of the state and are written out in full. */
    private static final int MOST_STIFF_PARTS = 12;

    /** Present if the stiff method can solve these runs side by side too. */
    final Lazy<Optional<Stiff>> stiff;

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

    record Stiff(LaneStep step, LaneRoutine jacobian) {}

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
        // Peaks and hidden switches are found from rates, which stiffness makes too rough for that.
        stiff = new Lazy<>(() -> changes.isEmpty()
                        && hidden.isEmpty()
                        && size <= MOST_STIFF_PARTS
                        && termsInFull(flat, state) <= MOST_TERMS
                ? Optional.of(stiff(compiled, state))
                : Optional.empty());
        plain = events.isPlain()
                && flat.start().requirements().isEmpty()
                && flat.dynamics().invariants().isEmpty();
    }

    private Stiff stiff(CompiledModel compiled, List<Slot> state) {
        FlatModel flat = compiled.flat();
        List<Expr> entries = state.stream()
                .flatMap(rate -> IntStream.rangeClosed(0, flat.compartments().size())
                        .mapToObj(by -> slope(flat, rate, slot -> slot.index() == by ? Num.ONE : Num.ZERO)))
                .toList();
        LaneRoutine jacobian = new LaneRoutine(compiled, entries);
        return new Stiff(new LaneStep(rates, size, jacobian, entries), jacobian);
    }

    /** How many cells some rates would read with every definition opened. */
    private static double termsInFull(FlatModel flat, List<Slot> rates) {
        double[] terms = new double[flat.size()];
        flat.needed(rates)
                .forEach(line -> terms[line.target().index()] = line.value().find(Slot.class).stream()
                        .mapToDouble(slot -> Math.max(1, terms[slot.index()]))
                        .sum());
        return rates.stream().mapToDouble(rate -> terms[rate.index()]).sum();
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
        return slope(
                flat,
                expr,
                slot -> slot.index() == StateLayout.TIME
                        ? Num.ONE
                        : flat.derivatives().get(StateLayout.compartment(slot)));
    }

    /** @param given that of time and of each compartment */
    private static Expr slope(FlatModel flat, Expr expr, Function<Slot, Expr> given) {
        return new Derivative(
                        leaf -> flat.dependence(leaf).isSteady()
                                ? Num.ZERO
                                : flat.definition((Slot) leaf)
                                        .map(formula -> slope(flat, formula, given))
                                        .orElseGet(() -> given.apply((Slot) leaf)),
                        factor -> false)
                .of(expr);
    }
}
