package org.sirworkbench.script.words;

import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.Diagnostics;
import org.sirworkbench.diagnostic.Numbers;
import org.sirworkbench.diagnostic.Span;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.expr.Expr.Grouped;
import org.sirworkbench.flat.FlatModel;
import org.sirworkbench.flat.Group;
import org.sirworkbench.flat.Variable;
import org.sirworkbench.flow.FlowGraph;
import org.sirworkbench.model.Model;
import org.sirworkbench.model.Scenario;
import org.sirworkbench.model.ScenarioBuilder;
import org.sirworkbench.script.results.StateResult;

/** Turns {@code initial other.equilibrium} and {@code initial other.last()} into ordinary starting values. */
final class StartingState {
    /** A value this close to a whole number is one. */
    private static final double WHOLE = 1e-9;

    private final Span at;
    private final Scenario other;
    private final FlowGraph graph;
    private final Set<String> replaced = new HashSet<>();
    /** The cells whose values are copied, and not given by the block. */
    private final Set<Variable> copied = new LinkedHashSet<>();

    private StateResult state;

    StartingState(StateResult state, Span at) {
        this.state = state;
        this.at = at;
        other = state.scenario();
        graph = new FlowGraph(other.flat());
    }

    /** @param own the block's other starting values, which win. A map wins for the groups that it names */
    void giveTo(ScenarioBuilder builder, Model model, Map<String, Expr> own, Diagnostics found) {
        own.forEach((name, value) -> {
            if (!(value instanceof Grouped map)
                    || map.whole()
                    || other.flat().cellsOf(name).size() < 2) {
                replaced.add(name);
            }
        });
        StateResult exact = state;
        state = builder.countsWhole() ? exact.round() : exact;
        for (String name : other.model().compartments()) {
            List<Variable> cells = cells(other, name);
            if (!replaced.contains(name) && fits(name, cells, model, found)) {
                builder.restart(
                        Expr.name(name).placed(at),
                        merged(
                                own.get(name),
                                cells,
                                IntStream.range(0, dimensions(cells).size())
                                        .boxed()
                                        .toList()));
            }
        }
        for (Variable cell : copied) {
            double[] stages = state.stages(cell.slot());
            double all = value(cell);
            if (isCounter(cell) && graph.refusal().isEmpty()) {
                builder.tally(cell.baseName());
            }
            if (stages.length > 1 && all > 0) {
                builder.stageShares(
                        cell.name(),
                        Arrays.stream(stages).map(held -> held / all).toArray());
            }
        }
        warnOfRounding(exact, found);
    }

    /** What can be told only of the finished scenario: which compartments it has, and which groups each has. */
    void check(Scenario scenario, Diagnostics found) {
        warnOfLostPast(scenario.flat(), found);
        for (String name : scenario.model().compartments()) {
            if (replaced.contains(name)) {
                continue;
            }
            if (!other.model().compartments().contains(name)) {
                refuse("the other scenario has no compartment called '" + name + "'", name, found);
            } else if (!dimensions(cells(scenario, name)).equals(dimensions(cells(other, name)))) {
                refuse("'" + name + "' has other groups in the other scenario", name, found);
            }
        }
    }

    private boolean fits(String name, List<Variable> cells, Model model, Diagnostics found) {
        if (!model.compartments().contains(name) && !model.allNames().contains("d" + name)) {
            if (cells.stream().anyMatch(cell -> !isCounter(cell) && value(cell) != 0)) {
                found.error(
                        Code.CONFLICT,
                        at,
                        "this model has no compartment called '" + name + "', so those in it would be lost",
                        "give each starting value by itself, as in: initial S: other.last('S')");
            }
            return false;
        }
        for (String dimension : dimensions(cells)) {
            if (!Set.copyOf(other.model().strata().get(dimension))
                    .equals(Set.copyOf(model.strata().getOrDefault(dimension, List.of())))) {
                refuse("'" + name + "' has other groups in the other scenario", name, found);
                return false;
            }
        }
        if (cells.stream().anyMatch(cell -> Double.isNaN(value(cell)))) {
            refuse("'" + name + "' has no equilibrium value: it depends on all that went before", name, found);
            return false;
        }
        return true;
    }

    private void refuse(String message, String name, Diagnostics found) {
        found.error(Code.CONFLICT, at, message, "give it a start of its own: initial " + name + ": …");
    }

    /** Names the compartment that rounding changes most for its size, for that may be the last of the infected. */
    private void warnOfRounding(StateResult exact, Diagnostics found) {
        ToDoubleFunction<Variable> before =
                cell -> Arrays.stream(exact.stages(cell.slot())).sum();
        ToDoubleFunction<Variable> change = cell -> Math.abs(value(cell) - before.applyAsDouble(cell));
        copied.stream()
                .filter(cell -> change.applyAsDouble(cell) > WHOLE)
                .max(Comparator.comparingDouble(
                        cell -> change.applyAsDouble(cell) / Math.abs(before.applyAsDouble(cell))))
                .ifPresent(cell -> found.warn(
                        Code.STOCHASTIC_DOUBT,
                        at,
                        "a stochastic run counts whole people, so this start is rounded: " + cell.name() + " from "
                                + Numbers.rounded(before.applyAsDouble(cell), 8) + " to " + Numbers.exact(value(cell)),
                        "if that will do, add .round() to it"));
    }

    /** Only numbers are copied, and not how they came about. */
    private void warnOfLostPast(FlatModel flat, Diagnostics found) {
        String remedy = "to keep the past, make one longer run, with after(time) { … } for what changes";
        Set<String> filled = copied.stream()
                .filter(cell -> value(cell) > WHOLE)
                .map(Variable::name)
                .collect(Collectors.toSet());
        flat.dynamics().fixedStays().stream()
                .map(stay -> flat.compartment(stay.compartment()))
                .filter(cell -> filled.contains(cell.name()))
                .forEach(cell -> found.warn(
                        Code.READING,
                        at,
                        "those in " + cell.baseName() + " start their fixed stay afresh, and so all leave at once",
                        remedy));
        if (!flat.dynamics().lags().isEmpty() && !state.isSteady()) {
            found.warn(
                    Code.READING,
                    at,
                    "a delay does not reach back into the other run: it takes the past to be as at this start",
                    remedy);
        }
    }

    /**
     * The values of these cells as maps by label, but for those that the block gives.
     *
     * @param own may be null
     * @param places those of their dimensions that are still to be split
     */
    private Expr merged(Expr own, List<Variable> cells, List<Integer> places) {
        if (own == null && places.isEmpty()) {
            copied.add(cells.get(0));
            return Expr.number(value(cells.get(0)));
        } else if (places.isEmpty() || (own != null && !(own instanceof Grouped))) {
            return own;
        }
        Map<String, Expr> named = own instanceof Grouped given ? given.values() : Map.of();
        List<String> dimensions = dimensions(cells);
        Integer place = places.stream()
                .max(Comparator.comparingLong(each -> other.model().strata().get(dimensions.get(each)).stream()
                        .filter(named::containsKey)
                        .count()))
                .orElseThrow();
        List<Integer> rest = places.stream().filter(each -> !each.equals(place)).toList();
        Map<String, List<Variable>> parts = cells.stream()
                .collect(Collectors.groupingBy(
                        cell -> cell.groups().get(place).label(), LinkedHashMap::new, Collectors.toList()));
        Expr otherwise = parts.containsKey(Grouped.DEFAULT) ? null : named.get(Grouped.DEFAULT);
        Map<String, Expr> byLabel = new LinkedHashMap<>(named);
        parts.forEach((label, part) -> byLabel.put(label, merged(named.getOrDefault(label, otherwise), part, rest)));
        return new Grouped(byLabel, false, own instanceof Grouped given ? given.at() : at);
    }

    /** A running total has no equilibrium, and starts again. */
    private double value(Variable cell) {
        double value = Arrays.stream(state.stages(cell.slot())).sum();
        return Double.isNaN(value) && isCounter(cell) ? 0 : value;
    }

    private boolean isCounter(Variable cell) {
        return other.flat().compartmentsIn(cell.slot()).stream().allMatch(graph::isCounter);
    }

    private static List<Variable> cells(Scenario scenario, String name) {
        return scenario.flat().cellsOf(name).stream()
                .map(scenario.flat()::variable)
                .toList();
    }

    private static List<String> dimensions(List<Variable> cells) {
        return cells.get(0).groups().stream().map(Group::dimension).toList();
    }
}
