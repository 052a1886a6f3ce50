package org.sirworkbench.reproduction;

import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.stream.Stream;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.Diagnostic;
import org.sirworkbench.flat.FlatModel;
import org.sirworkbench.flat.Transition;

/** A model read as an epidemic: who is infected, who is susceptible, and whose cases are counted. */
public final class Infection {
    final Transmission transmission;
    final Hosts hosts;
    final Membership membership;
    final Remainders remainders;

    private final Network network;
    private final BitSet entries = new BitSet();
    private final BitSet infectious = new BitSet();

    Infection(Transmission transmission) {
        this.transmission = transmission;
        network = transmission.network;
        hosts = new Hosts(transmission);
        membership = new Membership(transmission, hosts);
        remainders = new Remainders(transmission, membership, hosts);
        network.movements.stream()
                .filter(movement -> isCase(movement) && !transmission.isHealthy(movement.from()))
                .forEach(movement -> entries.set(movement.to()));
        network.movements.stream()
                .filter(move -> isInfected(move.to()))
                .filter(move -> transmission.isInfection(move) || !transmission.isPassage(move))
                .flatMap(move -> network.drivers(move).stream())
                .distinct()
                .forEach(factor -> infectious.or(network.support.carriers(factor)));
    }

    public boolean isInfected(int compartment) {
        return transmission.isInfected(compartment);
    }

    public int[] infected() {
        return transmission.infected.stream().toArray();
    }

    public int[] infectedHosts() {
        return transmission.infected.stream().filter(this::isHost).toArray();
    }

    /** Whether those in a compartment infect others or shed what does, rather than only move on to one that does. */
    public boolean isInfectious(int compartment) {
        return isInfected(compartment) && infectious.get(network.support.kind(compartment));
    }

    /** The names of the infected compartments, without labels. */
    public List<String> names() {
        return network.support.names(transmission.infectedKinds);
    }

    /** The compartments that infection draws from: those of hosts first, and of those the fully susceptible. */
    public List<Integer> susceptible() {
        return transmission.susceptible.stream()
                .boxed()
                .sorted(Comparator.<Integer, Boolean>comparing(i -> !isHost(i)).thenComparing(membership::isImmune))
                .toList();
    }

    /** Whether a compartment holds people whose cases are counted, and not vectors, a reservoir or a tally. */
    public boolean isHost(int compartment) {
        return hosts.counted.get(population(compartment))
                && !membership.stages.get(compartment)
                && !hosts.vectors.get(compartment);
    }

    /** The recovered hosts who have no equation, by their susceptible compartment, given the model's cells. */
    public Map<Integer, Double> untracked(double[] cells) {
        Map<Integer, Double> people = remainders.at(cells);
        people.keySet().removeIf(home -> !isHost(home));
        return people;
    }

    /** The name of each population in which infection occurs, with the test of its compartments. */
    public Map<String, IntPredicate> populations() {
        Map<String, IntPredicate> all = new TreeMap<>();
        hosts.stricken.stream().forEach(own -> all.put(hosts.name(own), i -> population(i) == own));
        return all;
    }

    /** Where a name or a default decided who counts as a case. */
    public List<Diagnostic> doubts() {
        return Stream.of(transmission.doubts.stream(), hosts.doubt().stream(), noRoom().stream())
                .flatMap(some -> some)
                .toList();
    }

    /** An undefined N is the starting total, which leaves nobody for {@code N - I - R}. */
    private Optional<Diagnostic> noRoom() {
        FlatModel flat = network.flat;
        return flat.start()
                .implicitTotal()
                .filter(total -> transmission.susceptible.isEmpty() && !transmission.vacancies.isEmpty())
                .map(total -> Diagnostic.warning(
                        Code.READING,
                        flat.variable(total).at(),
                        "N is not defined, so it is the starting total of the compartments, and nobody is left to be susceptible",
                        "give the size of the population, as in: params N: 1000"));
    }

    /** Whether those whom a flow brings into the infected compartments are new cases. */
    public boolean bringsCases(Transition flow) {
        return flow.sources().isEmpty()
                ? flow.targets().stream().anyMatch(entries::get)
                : flow.sources().stream().anyMatch(transmission::isHealthy);
    }

    /** By how many the infected hosts change each time a flow happens. */
    public int change(Transition flow) {
        return flow.changes().stream()
                .filter(part -> isInfected(part.compartment()) && isHost(part.compartment()))
                .mapToInt(Transition.Part::count)
                .sum();
    }

    /** How many hosts become infected each time a flow happens. */
    public int newCases(Transition flow) {
        return bringsCases(flow) ? Math.max(0, change(flow)) : 0;
    }

    /** Whether susceptibles are replaced, so that infection can last. */
    public boolean isRenewed() {
        return transmission.susceptible.isEmpty()
                || !transmission.vacancies.isEmpty()
                || transmission.susceptible.stream()
                        .mapToObj(network::entering)
                        .flatMap(List::stream)
                        .anyMatch(move -> move.isForward()
                                && (transmission.isBirth(move) || !transmission.susceptible.get(move.from())));
    }

    /** Whether susceptible hosts are born or arrive. */
    public boolean hasNewcomers() {
        return network.movements.stream()
                .filter(move -> move.to() != Movement.OUTSIDE && move.isForward() && transmission.isBirth(move))
                .anyMatch(move -> isHost(move.to()) && transmission.susceptible.get(move.to()));
    }

    /** Whether a movement's arrivals are new cases, imported ones included. */
    boolean isCase(Movement movement) {
        return transmission.isInfection(movement)
                || (transmission.isImport(movement) && hosts.stricken.get(transmission.population(movement.to())));
    }

    private int population(int compartment) {
        Set<Integer> homes = membership.homes(compartment);
        return transmission.population(
                homes.isEmpty() ? compartment : homes.iterator().next());
    }
}
