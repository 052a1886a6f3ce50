package org.sirworkbench.flat.lower;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.Diagnostic;
import org.sirworkbench.diagnostic.Diagnostics;
import org.sirworkbench.diagnostic.Span;
import org.sirworkbench.expr.Algebra;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.expr.Expr.Num;
import org.sirworkbench.expr.Expr.Slot;
import org.sirworkbench.expr.Op;
import org.sirworkbench.expr.Printer;
import org.sirworkbench.flat.Dynamics.FixedStay;
import org.sirworkbench.flat.Dynamics.StayExit;
import org.sirworkbench.flat.Requirement;
import org.sirworkbench.flat.StateLayout;
import org.sirworkbench.flat.Transition;
import org.sirworkbench.flat.Variable;
import org.sirworkbench.model.Stay;

/** Gathers the flows that end each stay, checks that they agree, and lowers each stay by its kind. */
final class Stays {
    /** Shares that sum to 1 within this were meant to. */
    private static final double ROUNDING = 1e-9;

    final List<FixedStay> fixed = new ArrayList<>();
    final List<Requirement> invariants = new ArrayList<>();
    final Stages stages;

    private final Variables variables;
    private final List<Transition> flows;
    private final Diagnostics found;
    private final Map<Integer, Sojourn> byCompartment = new LinkedHashMap<>();

    /** The stay in one compartment, over single cells. */
    record Sojourn(Slot cell, Expr mean, Optional<Expr> count, List<StayExit> exits, Span at) {
        int compartment() {
            return StateLayout.compartment(cell);
        }
    }

    Stays(Variables variables, List<Transition> flows, Diagnostics found) {
        this.variables = variables;
        this.flows = flows;
        this.found = found;
        stages = new Stages(variables, flows);
    }

    /** Notes that the last of the flows ends a stay, whose formulas are over single cells. */
    void add(Slot source, Stay stay, Span at) {
        Sojourn known = byCompartment.computeIfAbsent(
                StateLayout.compartment(source),
                key -> new Sojourn(source, stay.mean(), stay.stages(), new ArrayList<>(), at));
        if (!known.mean.equals(stay.mean()) || !known.count.equals(stay.stages())) {
            found.add(Diagnostic.error(
                            Code.CONFLICT,
                            at,
                            "'" + variables.get(source).baseName() + "' has two different stays",
                            "give both flows the same stay, each with its share:; if the stays differ, make a compartment for each")
                    .also(known.at, "the other is here"));
        }
        known.exits.add(new StayExit(
                flows.size() - 1,
                variables.hidden("a share of " + source.name(), Variable.Kind.DEFINITION, stay.share(), at)));
    }

    /** Run when interventions have been laid over the formulas. */
    void lower(InterventionLayers layers) {
        List<Transition> written = List.copyOf(flows);
        Map<Integer, List<Transition>> touching = new HashMap<>();
        written.forEach(flow -> flow.changes().stream()
                .filter(part -> byCompartment.containsKey(part.compartment()))
                .forEach(part -> touching.computeIfAbsent(part.compartment(), key -> new ArrayList<>())
                        .add(flow)));
        for (Sojourn stay : byCompartment.values()) {
            requireShares(stay);
            List<Transition> exits =
                    stay.exits.stream().map(exit -> written.get(exit.flow())).toList();
            exits.stream()
                    .filter(exit -> layers.own.containsKey((Slot) exit.rate()))
                    .forEach(exit -> found.error(
                            Code.INTERVENTION,
                            variables.get((Slot) exit.rate()).at(),
                            "this flow ends a stay, so it has no rate to change",
                            "change the mean of the stay, or the flow's share"));
            if (stay.count.isEmpty()) {
                List<Transition> others = touching.getOrDefault(stay.compartment(), List.of());
                layers.events.forEach(event ->
                        event.lines().forEach(line -> line.moves().forEach(move -> refuseTravel(stay, move))));
                others.stream().filter(flow -> !exits.contains(flow)).forEach(flow -> refuseTravel(stay, flow));
                fixed.add(fixed(stay, exits, others));
            }
        }
        stages.lower(byCompartment.values().stream()
                .filter(stay -> stay.count.isPresent())
                .toList());
    }

    private void requireShares(Sojourn stay) {
        List<Slot> shares = stay.exits.stream().map(StayExit::share).toList();
        Slot sum = variables.hidden("the shares", Variable.Kind.DEFINITION, Algebra.sum(shares), stay.at);
        invariants.add(new Requirement(
                Op.LT.of(Op.ABS.of(sum.minus(Num.ONE)), Expr.number(ROUNDING)),
                Diagnostic.error(
                        Code.BAD_VALUE,
                        stay.at,
                        "the shares of the flows that end the stay in " + stay.cell.name() + " sum to {}, not 1",
                        "give each its part, as in share: p and share: 1 - p"),
                List.of(sum)));
        shares.forEach(share -> invariants.add(new Requirement(
                Op.GE.of(share, Num.ZERO),
                Diagnostic.error(
                        Code.BAD_VALUE,
                        variables.get(share).at(),
                        "this share is {}, but must be from 0 to 1",
                        "write 0.3 for 30%"),
                List.of(share))));
        Slot mean = variables.hidden("the stay in " + stay.cell.name(), Variable.Kind.DEFINITION, stay.mean, stay.at);
        invariants.add(new Requirement(
                Op.GT.of(mean, Num.ZERO),
                Diagnostic.error(
                        Code.BAD_VALUE,
                        stay.at,
                        mean.name() + " must be longer than 0, not {}",
                        "give its length, not its rate"),
                List.of(mean)));
    }

    /** The time that travellers have already stayed would have to go with them. */
    private void refuseTravel(Sojourn stay, Transition flow) {
        String name = variables.get(stay.cell).baseName();
        if (flow.sources().contains(stay.compartment())
                && flow.targets().stream()
                        .filter(byCompartment::containsKey)
                        .anyMatch(target -> variables
                                .get(byCompartment.get(target).cell)
                                .baseName()
                                .equals(name))) {
            found.add(Diagnostic.error(
                            Code.METHOD,
                            flow.at(),
                            "people cannot change group in the middle of a fixed stay",
                            "they can in an Erlang stay, which is nearly fixed with many stages: stay: erlang(mean: "
                                    + Printer.print(stay.mean) + ", stages: 30)")
                    .also(stay.at, "the stay is here"));
        }
    }

    private FixedStay fixed(Sojourn stay, List<Transition> exits, List<Transition> touching) {
        List<Expr> gains = new ArrayList<>();
        List<Expr> losses = new ArrayList<>();
        for (Transition flow : touching) {
            int count = flow.changes().stream()
                    .filter(part -> part.compartment() == stay.compartment())
                    .mapToInt(Transition.Part::count)
                    .sum();
            if (!exits.contains(flow)) {
                (count > 0 ? gains : losses)
                        .add(Algebra.multiply(
                                Expr.number(Math.abs(count)),
                                count > 0 ? flow.rate() : stages.perHead(flow.rate(), stay.cell)));
            }
        }
        String name = stay.cell.name();
        Slot length = variables.hidden("the stay in " + name, Variable.Kind.START, stay.mean, stay.at);
        Slot inflow = variables.hidden("the flow into " + name, Variable.Kind.DEFINITION, Algebra.sum(gains), stay.at);
        Slot hazard =
                variables.hidden("the rate out of " + name, Variable.Kind.DEFINITION, Algebra.sum(losses), stay.at);
        Slot steady = variables.hidden(
                "the rate of leaving " + name,
                Variable.Kind.DEFINITION,
                losses.isEmpty() ? Num.ONE.div(length) : steadyRate(hazard, length),
                stay.at);
        Slot leaving = variables.hidden(
                "the end of the stay in " + name, Variable.Kind.RECALLED, steady.times(stay.cell), stay.at);
        for (StayExit exit : stay.exits) {
            Transition flow = flows.get(exit.flow());
            variables.define(
                    (Slot) flow.rate(), Variable.Kind.DEFINITION, exit.share().times(leaving), flow.at());
        }
        return new FixedStay(stay.compartment(), length, leaving, inflow, hazard, List.copyOf(stay.exits), stay.at);
    }

    /**
     * The rate a head h/(exp(h L) - 1), with which an exponential stay has the same chance of being completed and the
     * same mean. It is written so that it keeps its digits as h L goes to 0.
     */
    private static Expr steadyRate(Slot hazard, Slot length) {
        Expr half = hazard.times(length).div(Expr.number(2));
        return Op.IF
                .of(
                        Op.EQ.of(hazard, Num.ZERO),
                        Num.ONE,
                        half.div(Op.SINH.of(half)).times(Op.EXP.of(half.negative())))
                .div(length);
    }
}
