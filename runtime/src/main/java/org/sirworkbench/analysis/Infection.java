package org.sirworkbench.analysis;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sirworkbench.diagnostic.Diagnostic;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.model.Dynamics;
import org.sirworkbench.model.FlowGraph;
import org.sirworkbench.model.Transition;

/**
 * Which compartments of a model are infected and which flows are new infections. Unless the model says, a flow is an
 * infection if it speeds up with a compartment that its own arrivals go on to fill.
 */
public final class Infection {
    private static final double SMALL = 1e-4;

    private static final String INFECTED_NAME = "[EIA].*";
    private static final String VECTOR_NAME = ".+[vVmM]|.*(?i:vec|mosq).*";

    private final Dynamics dynamics;
    private final List<Diagnostic> doubts = new ArrayList<>();
    private final FlowGraph graph;
    private final List<Transition> flows;
    private final List<Set<Integer>> drivers;
    private final BitSet infected = new BitSet();
    private final List<Transition> infections = new ArrayList<>();
    private final Set<Integer> susceptible = new TreeSet<>();
    private final Set<String> hostNames = new HashSet<>();
    private boolean direct;

    private Infection(Dynamics dynamics) {
        this.dynamics = dynamics;
        graph = FlowGraph.of(dynamics);
        flows = graph.flows("R0");
        drivers = Drivers.of(dynamics, flows, SMALL);
        dynamics.scenario()
                .model()
                .infected()
                .forEach(name -> dynamics.cellsOf(name.name()).forEach(slot -> infected.set(slot.index() - 1)));
        boolean declared = !infected.isEmpty();
        if (!declared) {
            infer();
            addDeadEnds();
        }
        findInfections();
        susceptible.stream()
                .sorted(Comparator.comparing(
                        i -> dynamics.compartment(i).baseName().matches(VECTOR_NAME)))
                .limit(direct ? susceptible.size() : 1)
                .forEach(i -> hostNames.addAll(kinds(i)));
        if (infections.isEmpty() || (!declared && isPredation())) {
            throw new SirException(
                    declared
                            ? "R0 has no meaning here: no flow brings new infections into the infected compartments"
                            : "R0 has no meaning here: nothing in this model looks like an infection passing from one group to a susceptible one",
                    "if it is an epidemic model, name its infected compartments in the model, as in: infected E, I");
        }
    }

    /** Throws, with the reason, for a model that has no infection. */
    public static Infection of(Dynamics dynamics) {
        return dynamics.derived(Infection.class, Infection::new);
    }

    /** Empty for a model that has no infection. */
    public static Optional<Infection> find(Dynamics dynamics) {
        try {
            return Optional.of(of(dynamics));
        } catch (SirException e) {
            return Optional.empty();
        }
    }

    public boolean isInfected(int compartment) {
        return infected.get(compartment);
    }

    public int[] infected() {
        return infected.stream().toArray();
    }

    /** The names of the infected compartments, without labels. */
    public List<String> names() {
        return infected.stream()
                .mapToObj(i -> dynamics.compartment(i).baseName())
                .distinct()
                .toList();
    }

    /** The compartments that infection draws from, in order. */
    public List<Integer> susceptible() {
        return List.copyOf(susceptible);
    }

    /** The flows that are new infections. */
    public List<Transition> infections() {
        return Collections.unmodifiableList(infections);
    }

    /**
     * Whether a compartment is part of the population that the epidemic is about, and not a vector, reservoir or
     * counter.
     */
    public boolean isHost(int compartment) {
        return susceptible.isEmpty()
                ? !graph.isCounter(compartment)
                : hostNames.contains(dynamics.compartment(compartment).baseName());
    }

    /** How many hosts become infected each time a flow happens. */
    public int newCases(Transition flow) {
        return !infections.contains(flow)
                ? 0
                : flow.changes().stream()
                        .filter(part -> isInfected(part.compartment()) && isHost(part.compartment()))
                        .mapToInt(Transition.Part::count)
                        .sum();
    }

    boolean isRenewed() {
        return susceptible.isEmpty()
                || flows.stream()
                        .anyMatch(flow -> flow.targets().stream().anyMatch(susceptible::contains)
                                && flow.sources().stream().noneMatch(susceptible::contains));
    }

    /** Throws if infection only passes between populations, as between host and vector. */
    void requireDirectSpread() {
        if (!direct) {
            throw new SirException(
                    "the herd threshold 1 - 1/R0 would mislead here, because infection passes back and forth between populations, as between host and vector",
                    "the share to immunise depends on which population is treated; try it with a scenario that starts with some of them immune");
        }
    }

    private void infer() {
        int size = dynamics.compartments().size();
        List<Set<Integer>> onward =
                Stream.<Set<Integer>>generate(HashSet::new).limit(size).toList();
        List<Set<Integer>> back =
                Stream.<Set<Integer>>generate(HashSet::new).limit(size).toList();
        // The search runs on one cell for each name, because groups share their structure.
        for (int f = 0; f < flows.size(); f++) {
            Transition flow = flows.get(f);
            for (int target : flow.targets()) {
                Collection<Integer> causes = drivers.get(f).isEmpty() ? flow.sources() : drivers.get(f);
                for (int cause : causes) {
                    if (!flow.sources().isEmpty() || !sameKind(cause, target)) {
                        onward.get(first(cause)).add(first(target));
                        back.get(first(target)).add(first(cause));
                    }
                }
            }
        }
        Set<List<Object>> tried = new HashSet<>();
        for (int f = 0; f < flows.size(); f++) {
            Transition flow = flows.get(f);
            List<Integer> targets = flow.targets().stream().map(this::first).toList();
            if (!flow.sources().isEmpty()
                    && !flow.partial()
                    && tried.add(List.of(first(flow.sources().get(0)), targets, drivers.get(f)))) {
                int source = first(flow.sources().get(0));
                BitSet between = reach(targets, onward, source);
                between.and(reach(drivers.get(f), back, source));
                between.stream()
                        .forEach(i -> dynamics.cellsOf(dynamics.compartment(i).baseName())
                                .forEach(slot -> infected.set(slot.index() - 1)));
            }
        }
    }

    /** What makes the count of infections doubtful. */
    List<Diagnostic> doubts() {
        return List.copyOf(doubts);
    }

    /**
     * Some who are infected pass nothing on, as in quarantine. Their flow has the same form as that of healthy people
     * who shield or are vaccinated as cases rise, so only its target's name can tell, and otherwise the user must.
     */
    private void addDeadEnds() {
        List<Transition> driven = IntStream.range(0, flows.size())
                .filter(f -> drivers.get(f).stream().anyMatch(infected::get))
                .mapToObj(flows::get)
                .filter(flow -> flow.sources().size() == 1
                        && !infected.get(flow.sources().get(0)))
                .toList();
        Set<Integer> sources = driven.stream()
                .filter(flow -> flow.targets().stream().anyMatch(infected::get))
                .map(flow -> flow.sources().get(0))
                .collect(Collectors.toSet());
        Set<Integer> emptied =
                flows.stream().flatMap(flow -> flow.sources().stream()).collect(Collectors.toSet());
        for (Transition flow : driven) {
            if (sources.contains(flow.sources().get(0))
                    && !flow.targets().isEmpty()
                    && flow.targets().stream().noneMatch(i -> infected.get(i) || sources.contains(i))) {
                int target = flow.targets().get(0);
                String name = dynamics.compartment(target).baseName();
                if (name.matches(INFECTED_NAME) && emptied.contains(target)) {
                    dynamics.cellsOf(name).forEach(slot -> infected.set(slot.index() - 1));
                } else if (doubts.isEmpty()) {
                    doubts.add(Diagnostic.warning(
                            flow.at(),
                            "infection drives this flow, but those who enter " + name + " are not counted as infected",
                            "say in the model which are, with " + name + " or without: infected "
                                    + String.join(", ", names())));
                }
            }
        }
    }

    /** Births, unlike shedding, are driven by the population they join. */
    private boolean sameKind(int a, int b) {
        return kinds(a).contains(dynamics.compartment(b).baseName());
    }

    private Set<String> kinds(int compartment) {
        int population = graph.populationOf(compartment);
        return population < 0 ? Set.of() : graph.kinds(population);
    }

    private int first(int compartment) {
        return dynamics.firstCell(dynamics.compartment(compartment).baseName()).index() - 1;
    }

    private static BitSet reach(Collection<Integer> starts, List<Set<Integer>> edges, int barred) {
        BitSet seen = new BitSet();
        Deque<Integer> pending = new ArrayDeque<>(starts);
        while (!pending.isEmpty()) {
            int next = pending.pop();
            if (next != barred && !seen.get(next)) {
                seen.set(next);
                pending.addAll(edges.get(next));
            }
        }
        return seen;
    }

    private void findInfections() {
        List<Integer> entering = IntStream.range(0, flows.size())
                .filter(f -> flows.get(f).targets().stream().anyMatch(infected::get)
                        && flows.get(f).sources().stream().noneMatch(infected::get))
                .boxed()
                .toList();
        entering.stream()
                .filter(f -> drivers.get(f).stream().anyMatch(infected::get))
                .forEach(f -> susceptible.addAll(flows.get(f).sources()));
        Set<String> hosts = susceptible.stream().flatMap(i -> kinds(i).stream()).collect(Collectors.toSet());
        for (int f : entering) {
            Transition flow = flows.get(f);
            int target =
                    flow.targets().stream().filter(infected::get).findFirst().orElseThrow();
            boolean reservoir = flow.sources().isEmpty()
                    && !hosts.isEmpty()
                    && !hosts.contains(dynamics.compartment(target).baseName())
                    && !dynamics.reads(List.of(flow.rate())).get(target + 1);
            if (!reservoir) {
                infections.add(flow);
                direct |= drivers.get(f).stream()
                        .filter(infected::get)
                        .anyMatch(driver -> sameKind(driver, target)
                                || (!hosts.isEmpty()
                                        && !hosts.contains(
                                                dynamics.compartment(driver).baseName())
                                        && isReservoir(driver)));
            }
        }
        if (infections.stream()
                .noneMatch(flow -> drivers.get(flows.indexOf(flow)).stream().anyMatch(infected::get))) {
            infections.clear();
        }
    }

    private boolean isReservoir(int compartment) {
        return flows.stream()
                .filter(flow -> flow.targets().contains(compartment))
                .noneMatch(flow -> dynamics.reads(List.of(flow.rate())).get(compartment + 1));
    }

    /**
     * Prey that breed by themselves and predators that only die have the form of an epidemic, but no steady state
     * without them.
     */
    private boolean isPredation() {
        int prey = susceptible.isEmpty() ? -1 : susceptible().get(0);
        return prey >= 0
                && kinds(prey).size() == 2
                && IntStream.range(0, flows.size())
                        .anyMatch(f -> flows.get(f).sources().isEmpty()
                                && flows.get(f).targets().contains(prey)
                                && drivers.get(f).equals(Set.of(first(prey))));
    }
}
