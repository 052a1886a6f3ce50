package org.sirworkbench.script.results;

import groovy.transform.Internal;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.Numbers;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.expr.Expr.Slot;
import org.sirworkbench.flat.FlatModel;
import org.sirworkbench.flat.Variable;
import org.sirworkbench.flow.FlowGraph;
import org.sirworkbench.model.Scenario;

/** The compartments of a scenario at one moment, from which another can start. */
public class StateResult {
    private final Scenario scenario;
    private final double[] state;
    private final boolean steady;

    /** @param state NaN for a compartment that has no value */
    StateResult(Scenario scenario, double[] state, boolean steady) {
        this.steady = steady;
        this.scenario = scenario;
        FlatModel flat = scenario.flat();
        this.state = new double[flat.compartments().size()];
        // A solver may leave an emptied compartment a hair below zero.
        Arrays.setAll(this.state, i -> flat.hasFlows(i) ? Math.max(0, state[i]) : state[i]);
    }

    /** A compartment, one of its groups, or a total of them. */
    public double getAt(String name) {
        FlatModel flat = scenario.flat();
        Variable asked = flat.variable(flat.column(name));
        if (!scenario.model().compartments().contains(asked.baseName())) {
            throw new SirException(
                    Code.NO_SUCH_RESULT,
                    "'" + name + "' is not a compartment",
                    "ask the scenario: last('" + name + "')");
        }
        return flat.cellsOf(asked.baseName()).stream()
                .filter(cell ->
                        flat.variable(cell).groups().size() == asked.groups().size()
                                ? cell.equals(asked.slot())
                                : flat.variable(cell).groups().containsAll(asked.groups()))
                .flatMapToDouble(cell -> Arrays.stream(stages(cell)))
                .sum();
    }

    /** In whole people. Each population keeps its size, by the method of largest remainders. */
    public StateResult round() {
        double[] rounded = Arrays.stream(state).map(Math::rint).toArray();
        List<Integer> amounts = scenario.flat().dynamics().continuous();
        amounts.forEach(i -> rounded[i] = state[i]);
        for (List<Integer> population : new FlowGraph(scenario.flat()).populations()) {
            List<Integer> members = population.stream()
                    .filter(i -> !amounts.contains(i) && !Double.isNaN(state[i]))
                    .toList();
            double spare = Math.rint(members.stream()
                    .mapToDouble(i -> state[i] - Math.floor(state[i]))
                    .sum());
            List<Integer> order = members.stream()
                    .sorted(Comparator.comparingDouble(i -> Math.floor(state[i]) - state[i]))
                    .toList();
            for (int rank = 0; rank < order.size(); rank++) {
                rounded[order.get(rank)] = Math.floor(state[order.get(rank)]) + (rank < spare ? 1 : 0);
            }
        }
        return new StateResult(scenario, rounded, steady);
    }

    @Internal
    public Scenario scenario() {
        return scenario;
    }

    /** What each stage of a compartment's cell holds; NaN if it has no value. Most have one stage. */
    @Internal
    public double[] stages(Slot cell) {
        return scenario.flat().compartmentsIn(cell).stream()
                .mapToDouble(i -> state[i])
                .toArray();
    }

    /** Whether its past was the same as its present. */
    @Internal
    public boolean isSteady() {
        return steady;
    }

    @Override
    public String toString() {
        return scenario.model().compartments().stream()
                .map(name -> name + " = " + Numbers.brief(getAt(name)))
                .collect(Collectors.joining(", "));
    }
}
