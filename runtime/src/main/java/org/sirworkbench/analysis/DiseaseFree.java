package org.sirworkbench.analysis;

import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.sirworkbench.diagnostic.Diagnostic;
import org.sirworkbench.model.Dynamics;
import org.sirworkbench.model.FlowGraph;

/** The state in which R0 is worked out: each population wholly in its first susceptible compartment. */
final class DiseaseFree {
    private DiseaseFree() {}

    static double[] state(Baseline baseline, Consumer<Diagnostic> warn) {
        Dynamics dynamics = baseline.dynamics;
        Infection infection = Infection.of(dynamics);
        Set<Integer> susceptible = new HashSet<>(infection.susceptible());
        double[] start = baseline.start();
        double[] state = start.clone();
        for (List<Integer> population : FlowGraph.of(dynamics).populations()) {
            List<Integer> homes =
                    population.stream().filter(susceptible::contains).toList();
            boolean given = population.stream().anyMatch(dynamics.diseaseFree()::containsKey);
            // Where S is a definition such as N - I - R, everyone is susceptible when the compartments are empty.
            boolean implied = susceptible.isEmpty() && population.stream().anyMatch(infection::isInfected);
            if (given || implied || !homes.isEmpty()) {
                population.forEach(i -> state[i] = 0);
            }
            for (int i : given || homes.isEmpty() ? List.<Integer>of() : population) {
                int home = homes.stream()
                        .filter(s -> sharesGroups(dynamics, s, i))
                        .findFirst()
                        .orElse(homes.get(0));
                state[home] += start[i];
                if (home != i && start[i] > 0 && susceptible.contains(i)) {
                    String first = dynamics.compartment(home).baseName();
                    String other = dynamics.compartment(i).baseName();
                    warn.accept(Diagnostic.warning(
                            dynamics.scenario().model().at(),
                            "R0 is for a population wholly in " + first + ", although " + other + " is susceptible too",
                            "to keep them apart, add to the model: diseaseFree " + first + ": …, " + other + ": …"));
                }
            }
        }
        dynamics.diseaseFree().forEach((i, slot) -> state[i] = baseline.memory[slot.index()]);
        Arrays.stream(infection.infected()).forEach(i -> state[i] = 0);
        return state;
    }

    private static boolean sharesGroups(Dynamics dynamics, int a, int b) {
        return dynamics.compartment(a).groups().stream()
                .allMatch(group -> dynamics.compartment(b).groups().stream()
                        .noneMatch(other -> other.dimension().equals(group.dimension()) && !other.equals(group)));
    }
}
