package org.sirworkbench.generated;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.sirworkbench.diagnostic.Span;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.expr.Expr.Call;
import org.sirworkbench.expr.Expr.External;
import org.sirworkbench.expr.Expr.Name;
import org.sirworkbench.expr.Expr.Schedule;
import org.sirworkbench.expr.Index;
import org.sirworkbench.expr.Op;
import org.sirworkbench.model.Action;
import org.sirworkbench.model.Equation;
import org.sirworkbench.model.Flow;
import org.sirworkbench.model.Intervention;
import org.sirworkbench.model.Stay;

/** Ways to write a model differently that must change none of its results. */
final class Laws {
    /** What renaming puts before each name. */
    static final String PREFIX = "z";

    /** A power of two, so that a switch which fell on a row still does. */
    static final double UNIT = 4;

    private Laws() {}

    static Recipe inlined(Recipe recipe) {
        Set<String> changed = recipe.interventions().stream()
                .flatMap(each -> each.actions().stream())
                .flatMap(action -> action instanceof Action.Change change
                        ? Stream.of(change.target().name())
                        : Stream.empty())
                .collect(Collectors.toSet());
        Map<Expr, Expr> formulas = recipe.definitions().stream()
                .filter(line -> !changed.contains(line.name()))
                .collect(Collectors.toMap(Equation::target, Equation::value));
        return recipe.map(name -> name, expr -> inline(expr, formulas), time -> time)
                .pruned();
    }

    private static Expr inline(Expr expr, Map<Expr, Expr> formulas) {
        return formulas.containsKey(expr)
                ? inline(formulas.get(expr), formulas)
                : expr.map(part -> inline(part, formulas));
    }

    /** Gives every operation a name of its own. */
    static Recipe named(Recipe recipe) {
        List<Equation> lines = new ArrayList<>();
        Recipe rewritten = recipe.mapFormulas(formula -> name(formula, lines));
        lines.addAll(rewritten.definitions());
        return rewritten.withDefinitions(lines, recipe.outputs());
    }

    private static Expr name(Expr expr, List<Equation> lines) {
        if (!(expr instanceof Call || expr instanceof External)) {
            return expr;
        }
        Expr value = expr.map(part -> name(part, lines));
        Name name = RandomFormulas.isGrouped(value)
                ? Expr.name("part" + lines.size(), Index.over(Recipe.DIMENSION))
                : Expr.name("part" + lines.size());
        lines.add(new Equation(name, value));
        return name;
    }

    static Recipe renamed(Recipe recipe) {
        return recipe.map(name -> (Name) rename(name), Laws::rename, Laws::rename);
    }

    private static Expr rename(Expr expr) {
        return expr instanceof Name name && !name.name().equals("t")
                ? name.renamed(PREFIX + name.name())
                : expr.map(Laws::rename);
    }

    static Recipe reordered(Recipe recipe) {
        return recipe.withDefinitions(reversed(recipe.definitions()), recipe.outputs())
                .withFlows(reversed(recipe.flows()), reversed(recipe.derivatives()));
    }

    private static <T> List<T> reversed(List<T> list) {
        List<T> copy = new ArrayList<>(list);
        Collections.reverse(copy);
        return copy;
    }

    /**
     * Each count becomes a compartment. A model with a stay remains as it is, and one with ageing, whose last group has
     * no outflow.
     */
    static Recipe asEquations(Recipe recipe) {
        Map<Name, Expr> rates = new LinkedHashMap<>();
        for (Flow flow : recipe.flows()) {
            flow.from()
                    .forEach(party ->
                            rates.merge(party.compartment(), flow.rate().negative(), Expr::plus));
            flow.to().forEach(party -> rates.merge(party.compartment(), flow.rate(), Expr::plus));
            flow.name().ifPresent(name -> rates.put(name, flow.rate()));
        }
        boolean ageing = rates.keySet().stream().map(Name::name).distinct().count() < rates.size();
        return ageing || recipe.hasStay()
                ? recipe
                : recipe.withFlows(
                        List.of(),
                        rates.entrySet().stream()
                                .map(rate -> new Equation(rate.getKey(), rate.getValue()))
                                .toList());
    }

    /** As equations slow enough for steps of 1, without triggers; empty if it cannot be written so. */
    static Optional<Recipe> forSteps(Recipe recipe) {
        Recipe slow = recipe.withInterventions(recipe.interventions().stream()
                        .filter(each -> !(each instanceof Intervention.When))
                        .toList())
                .withFlows(
                        recipe.flows().stream()
                                .map(flow -> new Flow(
                                        Optional.empty(),
                                        flow.from(),
                                        flow.to(),
                                        flow.rate().div(Expr.number(16)),
                                        flow.stay(),
                                        Span.NONE))
                                .toList(),
                        List.of())
                .pruned();
        return Optional.of(slow).filter(any -> asEquations(slow).flows().isEmpty());
    }

    static Recipe withUnusedOutput(Recipe recipe) {
        Expr time = Expr.name("t");
        Expr value = Op.SIN.of(time.times(Expr.number(3))).plus(Op.FLOOR.of(time.div(Expr.number(0.7))));
        return recipe.withDefinitions(
                Stream.concat(recipe.definitions().stream(), Stream.of(new Equation(Expr.name("unused"), value)))
                        .toList(),
                Stream.concat(recipe.outputs().stream(), Stream.of("unused")).toList());
    }

    /** The same on a clock that runs {@link #UNIT} times as fast. */
    static Recipe inShorterUnits(Recipe recipe) {
        Recipe slowed = recipe.map(name -> name, Laws::slowed, time -> time.times(Expr.number(UNIT)));
        return new Recipe(
                slowed.groups(),
                slowed.initial(),
                slowed.params(),
                slowed.definitions(),
                slowed.flows().stream()
                        .map(flow -> new Flow(
                                flow.name(),
                                flow.from(),
                                flow.to(),
                                flow.rate().div(Expr.number(UNIT)),
                                flow.stay()
                                        .map(stay -> new Stay(
                                                stay.mean().times(Expr.number(UNIT)), stay.stages(), stay.share())),
                                Span.NONE))
                        .toList(),
                List.of(),
                slowed.outputs(),
                slowed.interventions(),
                UNIT * recipe.end());
    }

    private static Expr slowed(Expr expr) {
        if (expr instanceof Expr.Delay delay) {
            List<Expr> parts = new ArrayList<>(delay.map(Laws::slowed).parts());
            parts.set(1, delay.lag().times(Expr.number(UNIT)));
            return new Expr.Delay(parts, Span.NONE);
        } else if (expr instanceof Schedule schedule) {
            List<Expr> times = schedule.times().stream()
                    .map(time -> time.times(Expr.number(UNIT)))
                    .toList();
            return new Schedule(schedule.linear(), times, schedule.values(), Span.NONE);
        }
        return expr.equals(Expr.name("t")) ? expr.div(Expr.number(UNIT)) : expr.map(Laws::slowed);
    }
}
