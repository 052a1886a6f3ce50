package org.sirworkbench.generated;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sirworkbench.diagnostic.Span;
import org.sirworkbench.expr.Algebra;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.expr.Expr.Name;
import org.sirworkbench.expr.Expr.Num;
import org.sirworkbench.expr.Op;
import org.sirworkbench.model.Action;
import org.sirworkbench.model.Equation;
import org.sirworkbench.model.Flow;
import org.sirworkbench.model.Intervention;
import org.sirworkbench.model.Stay;

/**
 * A recipe with its stays written out as one would by hand: an Erlang stay as its stages, and a fixed stay as a delay
 * of its arrivals, with a compartment for the integral of its hazard. The {@link Reference} adds the cohorts.
 */
final class WrittenOut {
    static final String HAZARD = "hazard";

    private WrittenOut() {}

    static Recipe of(Recipe recipe) {
        Recipe plain = recipe;
        for (String name : recipe.compartments()) {
            plain = exits(plain, name).stream()
                            .anyMatch(exit -> exit.stay().orElseThrow().stages().isPresent())
                    ? stages(plain, name)
                    : plain;
        }
        for (String name : recipe.compartments()) {
            plain = exits(plain, name).isEmpty() ? plain : delayed(plain, name);
        }
        return plain;
    }

    static List<Flow> exits(Recipe recipe, String name) {
        return recipe.flows().stream()
                .filter(flow -> flow.stay().isPresent() && has(flow.from(), name))
                .toList();
    }

    private static Recipe stages(Recipe recipe, String name) {
        Flow first = exits(recipe, name).get(0);
        Name whole = first.from().get(0).compartment();
        Stay stay = first.stay().orElseThrow();
        int count = (int) ((Num) stay.stages().orElseThrow()).value();
        List<Name> row = IntStream.range(0, count)
                .mapToObj(k -> whole.renamed(name + "_" + k))
                .toList();
        Expr speed = Expr.number(count).div(stay.mean());
        List<Flow> flows = new ArrayList<>();
        IntStream.range(1, count)
                .forEach(k -> flows.add(Flow.of(row.get(k - 1), row.get(k), speed.times(row.get(k - 1)))));
        for (Flow flow : recipe.flows()) {
            if (!has(flow.from(), name)) {
                flows.add(new Flow(
                        flow.name(), flow.from(), at(flow.to(), name, 0), flow.rate(), flow.stay(), Span.NONE));
            } else if (flow.stay().isPresent()) {
                Expr rate = flow.stay().get().share().times(speed).times(row.get(count - 1));
                flows.add(new Flow(flow.name(), at(flow.from(), name, count - 1), flow.to(), rate, Span.NONE));
            } else {
                IntStream.range(0, count)
                        .forEach(k -> flows.add(new Flow(
                                flow.name(),
                                at(flow.from(), name, k),
                                at(flow.to(), name, k),
                                flow.rate().times(row.get(k)).div(whole),
                                Span.NONE)));
            }
        }
        List<Equation> initial = new ArrayList<>();
        recipe.initial().forEach(line -> {
            for (int k = 0; k < (line.name().equals(name) ? count : 1); k++) {
                initial.add(
                        line.name().equals(name)
                                ? new Equation(Expr.name(row.get(k).name()), k == 0 ? line.value() : Num.ZERO)
                                : line);
            }
        });
        List<Equation> definitions = new ArrayList<>(recipe.definitions());
        definitions.add(new Equation(
                whole, row.stream().map(Expr.class::cast).reduce(Expr::plus).orElseThrow()));
        List<Intervention> interventions = recipe.interventions().stream()
                .map(each -> Recipe.acting(
                        each,
                        each.actions().stream()
                                .flatMap(action -> staged(action, whole, row))
                                .toList(),
                        time -> time,
                        test -> test))
                .toList();
        return new Recipe(
                recipe.groups(),
                initial,
                recipe.params(),
                definitions,
                flows,
                List.of(),
                recipe.outputs(),
                interventions,
                recipe.end());
    }

    /** The generator's events take a fixed share, which is then the same share of each stage. */
    private static Stream<Action> staged(Action action, Name whole, List<Name> row) {
        if (action instanceof Action.Change change && change.target().equals(whole)) {
            return row.stream().map(stage -> new Action.Change(stage, change.operator(), change.value()));
        } else if (action instanceof Action.Move move && move.from().equals(Optional.of(whole))) {
            return row.stream()
                    .map(stage -> new Action.Move(
                            move.name(),
                            Optional.of(stage),
                            move.to(),
                            Algebra.replace(move.amount(), whole, stage),
                            Span.NONE));
        }
        return Stream.of(
                action instanceof Action.Move move && move.to().equals(Optional.of(whole))
                        ? new Action.Move(move.name(), move.from(), Optional.of(row.get(0)), move.amount(), Span.NONE)
                        : action);
    }

    private static Recipe delayed(Recipe recipe, String name) {
        List<Flow> exits = exits(recipe, name);
        Name whole = exits.get(0).from().get(0).compartment();
        Name hazard = whole.renamed(HAZARD + name);
        Expr arrivals = recipe.flows().stream()
                .filter(flow -> has(flow.to(), name))
                .map(Flow::rate)
                .reduce(Num.ZERO, Expr::plus);
        Expr losses = recipe.flows().stream()
                .filter(flow -> has(flow.from(), name) && !exits.contains(flow))
                .map(Flow::rate)
                .reduce(Num.ZERO, Expr::plus);
        Expr past = new Expr.Delay(
                List.of(
                        arrivals.times(Op.EXP.of(hazard)),
                        exits.get(0).stay().orElseThrow().mean(),
                        Num.ZERO),
                Span.NONE);
        List<Flow> flows = new ArrayList<>(recipe.flows());
        flows.replaceAll(flow -> exits.contains(flow)
                ? new Flow(
                        flow.name(),
                        flow.from(),
                        flow.to(),
                        flow.stay().orElseThrow().share().times(past).div(Op.EXP.of(hazard)),
                        Span.NONE)
                : flow);
        // With nobody there the rate a head is 0/0, and nobody is left whom it could matter to.
        flows.add(Flow.into(hazard, losses.div(whole.plus(Expr.number(Double.MIN_NORMAL)))));
        List<Equation> initial = new ArrayList<>(recipe.initial());
        initial.add(new Equation(Expr.name(hazard.name()), Num.ZERO));
        return new Recipe(
                recipe.groups(),
                initial,
                recipe.params(),
                recipe.definitions(),
                flows,
                List.of(),
                recipe.outputs(),
                recipe.interventions(),
                recipe.end());
    }

    private static boolean has(List<Flow.Party> side, String name) {
        return side.stream().anyMatch(party -> party.compartment().name().equals(name));
    }

    private static List<Flow.Party> at(List<Flow.Party> side, String name, int stage) {
        return has(side, name)
                ? List.of(new Flow.Party(1, side.get(0).compartment().renamed(name + "_" + stage)))
                : side;
    }
}
