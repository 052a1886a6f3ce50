package org.sirworkbench.ode;

import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.sirworkbench.compile.CompiledModel;
import org.sirworkbench.compile.Linearisation;
import org.sirworkbench.compile.Routine;
import org.sirworkbench.compile.SparseJacobian;
import org.sirworkbench.expr.Expr.Slot;
import org.sirworkbench.flat.Dependence;
import org.sirworkbench.flat.FlatModel;
import org.sirworkbench.flat.Transition;
import org.sirworkbench.flat.Vanishing;
import org.sirworkbench.linear.SparsePattern;
import org.sirworkbench.run.SwitchingFunctions;
import org.sirworkbench.run.SwitchingFunctions.Feature;
import org.sirworkbench.run.event.EventPlan;
import org.sirworkbench.work.Lazy;

/** What all solutions of a model's equations share. */
public final class OdeSystem {
    final EventPlan events;
    final CompiledModel compiled;
    final List<Slot> rates;
    final Lazy<Routine> routine;
    final Lazy<Linearisation> jacobian;
    final Lazy<SparseJacobian> sparse;
    final Lazy<SparsePattern> pattern;

    /** The parts of the rates that can hide inside a step; none if the stops on time find them all. */
    final List<Feature> hidden;

    /** Whether a rate can be sharp without any switch, as a pulse is. */
    final boolean sharp;

    /** The compartments that are written with flows, and so cannot be negative. */
    final int[] counted;

    /** Those of them with an outflow that may not stop when they are empty. */
    final BitSet drainable = new BitSet();

    public OdeSystem(EventPlan events) {
        this.events = events;
        compiled = events.compiled();
        FlatModel flat = compiled.flat();
        rates = flat.rates();
        routine = new Lazy<>(() -> compiled.betweenStops(rates));
        jacobian = new Lazy<>(() -> new Linearisation(compiled, rates, factor -> false));
        sparse = new Lazy<>(() -> jacobian.get().sparse());
        pattern = new Lazy<>(() -> NewtonMatrix.pattern(sparse.get()));
        List<Feature> features = SwitchingFunctions.of(flat, rates);
        hidden = features.stream().anyMatch(Feature::escapesSolver) ? features : List.of();
        sharp = features.stream()
                .anyMatch(feature -> feature.kind() == SwitchingFunctions.Behaviour.PULSE
                        || (feature.kind() == SwitchingFunctions.Behaviour.POWER
                                && feature.dependence() != Dependence.STATE));
        counted = IntStream.range(0, flat.compartments().size())
                .filter(flat::hasFlows)
                .toArray();
        for (Transition flow : flat.writtenFlows()) {
            flow.sources().stream()
                    .filter(source -> !new Vanishing(flat, source::equals).test(flow.rate()))
                    .forEach(drainable::set);
        }
    }

    public EventPlan events() {
        return events;
    }

    /** Whether any flow may go on when its source is empty. */
    public boolean canDrain() {
        return !drainable.isEmpty();
    }
}
