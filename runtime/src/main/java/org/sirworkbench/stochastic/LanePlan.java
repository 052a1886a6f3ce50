package org.sirworkbench.stochastic;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.sirworkbench.compile.CompiledModel;
import org.sirworkbench.compile.ParticleRoutine;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.expr.Expr.Slot;
import org.sirworkbench.flat.Dependence;
import org.sirworkbench.flat.Event;
import org.sirworkbench.flat.FlatModel;
import org.sirworkbench.flat.Requirement;
import org.sirworkbench.flat.StateLayout;
import org.sirworkbench.flat.Variable;

/** The compiled step of {@link LaneParticles}, and the cells in which they can differ. */
final class LanePlan {
    /** The rates of the flows, or in discrete time the next values. */
    final ParticleRoutine step;

    /** What is drawn before those can be worked out: the sds of noise, or the arguments of each round of draws. */
    final List<ParticleRoutine> inputs;

    /** Whether the counts of flows cannot be drawn for a whole block at once. */
    final boolean oneByOne;

    final ParticleRoutine readings;

    /** The {@code when} events, and their conditions. */
    final List<Event> triggers;

    final ParticleRoutine conditions;

    /**
     * Beyond the state and their own cells: what events set, the draws of discrete time, and what is worked out at the
     * start from their own.
     */
    final int[] carried;

    /** Whether their starting values, or what is checked at the start, can differ. */
    final boolean startsApart;

    private LanePlan(ParticleModel model, BitSet apart, int[] carried, boolean startsApart) {
        this.carried = carried;
        this.startsApart = startsApart;
        Reactions reactions = model.reactions;
        BitSet varying = (BitSet) apart.clone();
        reactions.flat.compartments().forEach(slot -> varying.set(slot.index()));
        reactions.flat.tallies().forEach(slot -> varying.set(slot.index()));
        readings = new ParticleRoutine(reactions.events.compiled(), model.formulas, varying);
        triggers = reactions.flat.events().stream().filter(Event::isTriggered).toList();
        conditions = new ParticleRoutine(reactions.events.compiled(), conditions(reactions.flat), varying);
        CompiledModel compiled = reactions.noise.compiled;
        if (reactions.flat.dynamics().isDiscrete()) {
            step = new ParticleRoutine(compiled, reactions.flat.dynamics().next(), varying);
            inputs = reactions.draws.get().rounds().stream()
                    .map(round -> new ParticleRoutine(
                            compiled,
                            round.stream()
                                    .flatMap(term -> term.arguments().stream())
                                    .toList(),
                            varying))
                    .toList();
            oneByOne = false;
        } else {
            reactions.noise.terms.forEach(term -> varying.set(term.cell().index()));
            step = new ParticleRoutine(compiled, reactions.rates, varying);
            inputs = List.of(new ParticleRoutine(compiled, reactions.noise.sds(), varying));
            oneByOne = model.diffuses() || reactions.exits.get().several().length > 0;
        }
    }

    /** Empty unless all particles take the same fixed steps and stop at the same times. */
    static Optional<LanePlan> of(ParticleModel model) {
        Reactions reactions = model.reactions;
        FlatModel flat = reactions.flat;
        boolean discrete = flat.dynamics().isDiscrete();
        if ((model.chance.isExact() && !discrete)
                || !reactions.events.compiled().backend().optimises()
                || (discrete && !conditions(flat).isEmpty())
                || flat.reads(conditions(flat)).get(StateLayout.TIME)
                || reactions.amountCells.length > 0
                || reactions.noise.shaken.length > 0
                || !reactions.stays.stays.isEmpty()
                || flat.dynamics().invariants().stream()
                        .anyMatch(rule -> flat.dependence(rule.condition()) != Dependence.CONSTANT)) {
            return Optional.empty();
        }
        BitSet apart = new BitSet();
        Arrays.stream(model.own).forEach(apart::set);
        BitSet carried = new BitSet();
        for (Event.Assignment line : flat.start().program()) {
            if (line.value().find(Slot.class).stream().anyMatch(slot -> apart.get(slot.index()))) {
                apart.set(line.target().index());
                carried.set(line.target().index(), flat.variable(line.target()).kind() == Variable.Kind.START);
            }
        }
        boolean startsApart = !carried.isEmpty()
                || flat.reads(flat.dynamics().invariants().stream()
                                .map(Requirement::condition)
                                .toList())
                        .intersects(apart);
        carried.and(model.running);
        flat.events().stream()
                .flatMap(event -> event.lines().stream())
                .flatMap(line -> Stream.concat(
                        line.assignments().stream().map(Event.Assignment::target),
                        line.moves().stream().flatMap(move -> move.column().stream())))
                .map(Slot::index)
                .filter(cell -> !flat.layout().isCompartment(cell))
                .forEach(carried::set);
        if (discrete) {
            Arrays.stream(reactions.draws.get().cells()).forEach(carried::set);
        }
        BitSet varying = (BitSet) carried.clone();
        Arrays.stream(model.own).forEach(varying::set);
        return reactions.movesStops(varying.stream().toArray())
                ? Optional.empty()
                : Optional.of(new LanePlan(model, varying, carried.stream().toArray(), startsApart));
    }

    private static List<Expr> conditions(FlatModel flat) {
        return flat.events().stream()
                .filter(Event::isTriggered)
                .map(event -> event.timing().get(0))
                .toList();
    }
}
