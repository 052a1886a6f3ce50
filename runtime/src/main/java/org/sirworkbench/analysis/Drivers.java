package org.sirworkbench.analysis;

import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.sirworkbench.compile.Frame;
import org.sirworkbench.compile.Routine;
import org.sirworkbench.model.Dynamics;
import org.sirworkbench.model.Inputs;
import org.sirworkbench.model.Transition;
import org.sirworkbench.model.Vanishing;
import org.sirworkbench.model.Variable;

/**
 * Finds the compartments, other than its sources, that make each flow faster. A stratified one is named by its first
 * cell.
 */
final class Drivers {
    private Drivers() {}

    /** @param small the size of every compartment in the test, small enough that nothing saturates */
    static List<Set<Integer>> of(Dynamics dynamics, List<Transition> flows, double small) {
        double[] memory = Inputs.of(dynamics.scenario()).started();
        // Arbitrary values in place of 0 and 1, so that beta = 0 or an efficacy of 1 does not hide the structure.
        dynamics.variables().stream()
                .filter(variable -> variable.kind() == Variable.Kind.PARAMETER)
                .forEach(variable ->
                        memory[variable.slot().index()] = memory[variable.slot().index()] == 0
                                ? 0.13
                                : 0.93 * memory[variable.slot().index()]);
        memory[dynamics.acting().index()] = 0;
        Frame frame = Routine.of(dynamics, flows.stream().map(Transition::rate).toList())
                .frame();
        frame.enter(memory, memory[0]);
        double[] state = new double[dynamics.compartments().size()];
        Arrays.fill(state, small);
        double[] base = rates(frame, memory[0], state, flows.size());
        List<Set<Integer>> drivers =
                Stream.<Set<Integer>>generate(TreeSet::new).limit(flows.size()).toList();
        for (String name : dynamics.scenario().model().compartments()) {
            double[] more = state.clone();
            dynamics.cellsOf(name).forEach(slot -> more[slot.index() - 1] *= 2);
            double[] rates = rates(frame, memory[0], more, flows.size());
            for (int f = 0; f < rates.length; f++) {
                boolean source = flows.get(f).sources().stream()
                        .anyMatch(i -> dynamics.compartment(i).baseName().equals(name));
                if (!source
                        && Math.abs(rates[f]) > Math.abs(base[f]) * (1 + 1e-9)
                        && isCarried(dynamics, flows.get(f), rates[f] / base[f])) {
                    drivers.get(f).add(dynamics.firstCell(name).index() - 1);
                }
            }
        }
        return drivers;
    }

    /**
     * A faint rise counts only where the rate stops without the compartments that it reads, so that no side effect
     * does.
     */
    private static boolean isCarried(Dynamics dynamics, Transition flow, double rise) {
        return rise > 1.001 || new Vanishing(dynamics, i -> !flow.sources().contains(i)).test(flow.rate());
    }

    private static double[] rates(Frame frame, double t, double[] state, int count) {
        double[] rates = new double[count];
        frame.run(t, state);
        frame.outputs(rates);
        return rates;
    }
}
