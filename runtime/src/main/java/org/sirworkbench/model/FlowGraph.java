package org.sirworkbench.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.sirworkbench.diagnostic.Diagnostic;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.expr.Expr.Slot;

/** All the flows of a scenario, written or worked out from its equations, and the populations that they join. */
public final class FlowGraph {
    private final List<Transition> flows;
    private final Optional<Diagnostic> refusal;
    private final BitSet counters = new BitSet();
    private final List<List<Integer>> populations;
    private final List<Set<String>> kinds;
    private final int[] populationOf;

    private FlowGraph(Dynamics dynamics) {
        double[] values = ValueChecks.started(dynamics, Inputs.defaults(dynamics));
        dynamics.evaluate(values);
        BitSet read = dynamics.reads(dynamics.derivatives());
        TermPairing pairing = new TermPairing(dynamics, false, values, read);
        if (pairing.unpaired > 0 || pairing.refusal.isPresent()) {
            TermPairing opened = new TermPairing(dynamics, true, values, read);
            boolean better = opened.refusal.isEmpty()
                    && (pairing.refusal.isPresent()
                            || joined(opened) > joined(pairing)
                            || (joined(opened) == joined(pairing) && opened.unpaired < pairing.unpaired));
            pairing = better ? opened : pairing;
        }
        refusal = pairing.refusal.or(() -> changedEquation(dynamics));
        flows = new ArrayList<>(dynamics.writtenFlows());
        for (Transition flow : pairing.flows) {
            if (!(flow.from().isEmpty()
                    && !read.get(flow.to().get(0).compartment() + 1)
                    && countsWritten(dynamics, flow))) {
                flows.add(flow);
            }
        }
        int size = dynamics.compartments().size();
        findCounters(read, size);
        populationOf = new int[size];
        populations = findPopulations();
        kinds = populations.stream()
                .map(members -> members.stream()
                        .map(i -> dynamics.compartment(i).baseName())
                        .collect(Collectors.toUnmodifiableSet()))
                .toList();
    }

    public static FlowGraph of(Dynamics dynamics) {
        return dynamics.derived(FlowGraph.class, FlowGraph::new);
    }

    /** Why the equations cannot be read as flows, if they cannot. */
    public Optional<Diagnostic> refusal() {
        return refusal;
    }

    /**
     * The flows.
     *
     * @param purpose what needs them, such as "R0", for the error if there is no safe pairing
     */
    public List<Transition> flows(String purpose) {
        if (refusal.isPresent()) {
            Diagnostic why = refusal.get();
            throw new SirException(why.at(), purpose + " needs flows, but " + why.message(), why.remedy());
        }
        return Collections.unmodifiableList(flows);
    }

    /** Whether a compartment only keeps a tally, such as cumulative cases, and holds no part of the population. */
    public boolean isCounter(int compartment) {
        return counters.get(compartment);
    }

    /** The sets of compartments that flows join, counters aside. */
    public List<List<Integer>> populations() {
        return populations;
    }

    /** The place of a compartment's population in {@link #populations}; -1 for a counter. */
    public int populationOf(int compartment) {
        return populationOf[compartment];
    }

    /** The names, without labels, of a population's compartments. */
    public Set<String> kinds(int population) {
        return kinds.get(population);
    }

    private static long joined(TermPairing pairing) {
        return pairing.flows.stream()
                .filter(flow -> !flow.from().isEmpty() && !flow.to().isEmpty())
                .map(flow -> List.of(flow.from(), flow.to()))
                .distinct()
                .count();
    }

    private static Optional<Diagnostic> changedEquation(Dynamics dynamics) {
        return dynamics.derivatives().stream()
                .filter(slot -> !dynamics.own(slot).equals(slot))
                .findFirst()
                .map(slot -> Diagnostic.error(
                        dynamics.variable(slot).at(),
                        "an intervention changes the whole of " + slot.name(),
                        "change one of its parameters instead"));
    }

    /** Adds a tally such as {@code dC = infections} to the written flow that it counts. */
    private boolean countsWritten(Dynamics dynamics, Transition tally) {
        for (int i = 0; i < dynamics.writtenFlows().size(); i++) {
            Expr rate = flows.get(i).rate();
            Expr formula = dynamics.definition((Slot) rate).orElseThrow();
            if (rate.equals(tally.rate()) || formula.equals(tally.rate())) {
                flows.set(i, flows.get(i).alsoInto(tally.to().get(0).compartment()));
                return true;
            }
        }
        return false;
    }

    private void findCounters(BitSet read, int size) {
        IntStream.range(0, size).filter(i -> !read.get(i + 1)).forEach(counters::set);

        for (Transition flow : flows) {
            flow.sources().forEach(counters::clear);

            // Those who leave must arrive somewhere: in a compartment that is read, else in the first one named.
            List<Integer> targets = flow.targets();
            if (!flow.sources().isEmpty()
                    && !targets.isEmpty()
                    && targets.stream().noneMatch(i -> read.get(i + 1))) {
                counters.clear(targets.get(0));
            }
        }
        if (counters.cardinality() == size) {
            counters.clear();
        }
    }

    private List<List<Integer>> findPopulations() {
        int[] parent = IntStream.range(0, populationOf.length).toArray();
        for (Transition flow : flows) {
            List<Integer> members = flow.changes().stream()
                    .map(Transition.Part::compartment)
                    .filter(i -> !isCounter(i))
                    .toList();
            members.forEach(member -> parent[root(parent, member)] = root(parent, members.get(0)));
        }
        List<List<Integer>> found = List.copyOf(IntStream.range(0, parent.length)
                .filter(i -> !isCounter(i))
                .boxed()
                .collect(Collectors.groupingBy(
                        i -> root(parent, i), LinkedHashMap::new, Collectors.toUnmodifiableList()))
                .values());
        Arrays.fill(populationOf, -1);
        for (int p = 0; p < found.size(); p++) {
            for (int member : found.get(p)) {
                populationOf[member] = p;
            }
        }
        return found;
    }

    private static int root(int[] parent, int member) {
        int at = member;
        while (parent[at] != at) {
            parent[at] = parent[parent[at]];
            at = parent[at];
        }
        return at;
    }
}
