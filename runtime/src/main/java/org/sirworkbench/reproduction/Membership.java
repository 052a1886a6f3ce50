package org.sirworkbench.reproduction;

import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sirworkbench.flat.Group;
import org.sirworkbench.flat.terms.Factor;
import org.sirworkbench.flat.terms.Monomial;

/** For each compartment of people, the fully susceptible compartments that they would be in if nobody were immune. */
final class Membership {
    final Susceptibility susceptibility;
    /** Compartments that are neither susceptible nor immune, but a stage of life, as larvae are. */
    final BitSet stages = new BitSet();
    /** Compartments that collect the deaths of the healthy. */
    final BitSet dead = new BitSet();

    private final Transmission transmission;
    private final Network network;
    private final List<Set<Integer>> homes;

    Membership(Transmission transmission, Hosts hosts) {
        this.transmission = transmission;
        network = transmission.network;
        susceptibility = new Susceptibility(transmission);
        homes = Stream.<Set<Integer>>generate(TreeSet::new).limit(network.size).toList();
        susceptibility.full.stream().forEach(i -> homes.get(i).add(i));
        IntStream.range(0, network.size).filter(this::isDead).forEach(dead::set);
        findRestingStages();
        spread(network::leaving, Movement::to);
        findYoungStages(hosts);
        addSiblings();
        spread(network::entering, Movement::from);
        spread(network::leaving, Movement::to);
    }

    /** Empty for the dead, stages, tallies and whatever belongs to no susceptible population. */
    Set<Integer> homes(int compartment) {
        return homes.get(compartment);
    }

    /** Whether it holds healthy people who are wholly or partly immune. */
    boolean isImmune(int compartment) {
        return transmission.isHealthy(compartment)
                && !homes.get(compartment).isEmpty()
                && !susceptibility.full.get(compartment);
    }

    /** Nobody leaves it, and it is where all go at one rate, or the only end of those who are born. */
    private boolean isDead(int compartment) {
        return network.leaving(compartment).isEmpty()
                && network.entering(compartment).stream()
                        .filter(death -> death.isPerHead() && transmission.susceptible.get(death.from()))
                        .anyMatch(death -> transmission.isBirth(death)
                                || (!network.isRead(compartment)
                                        && network.deathRates(death.from()).equals(death.funds())
                                        && births(death.from()).findAny().isPresent()));
    }

    private Stream<Movement> births(int compartment) {
        return network.entering(compartment).stream()
                .filter(movement -> movement.isForward() && transmission.isBirth(movement));
    }

    /** A move that the infected make too, as between biting and resting, gives no immunity. */
    private void findRestingStages() {
        Set<List<Monomial>> ofInfected = network.movements.stream()
                .filter(move -> move.isPerHead() && move.isTransfer())
                .filter(move -> transmission.isInfected(move.from()) && transmission.isInfected(move.to()))
                .filter(move -> !move.terms().get(0).rate().isEmpty())
                .map(Movement::rate)
                .collect(Collectors.toSet());
        susceptibility.full.stream()
                .mapToObj(network::leaving)
                .flatMap(List::stream)
                .filter(move -> transmission.isPassage(move) && move.isPerHead() && ofInfected.contains(move.rate()))
                .filter(move -> transmission.isHealthy(move.to()) && !transmission.susceptible.get(move.to()))
                .forEach(move -> stages.set(move.to()));
    }

    /**
     * Larvae have the form of infants with their mothers' immunity, but they are vectors or are left out of the number
     * that breeds.
     */
    private void findYoungStages(Hosts hosts) {
        BitSet maternal = new BitSet();
        BitSet peopled = new BitSet();
        susceptibility.full.stream().forEach(i -> peopled.set(transmission.population(i)));
        for (int i = 0; i < network.size; i++) {
            int kind = network.support.kind(i);
            boolean susceptible = susceptibility.full.get(i);
            boolean direct = hosts.direct.get(transmission.population(i));
            Predicate<Movement> ofAll = birth -> birth.shape().isEmpty()
                    || birth.shape().stream()
                            .anyMatch(factor -> network.support.carriers(factor).get(kind));
            if (transmission.isHealthy(i)
                    && births(i).anyMatch(birth -> susceptible || (direct && ofAll.test(birth)))) {
                maternal.set(transmission.population(i));
            }
        }
        peopled.andNot(maternal);
        BitSet born = new BitSet();
        IntStream.range(0, network.size)
                .filter(i -> births(i).findAny().isPresent())
                .forEach(i -> born.set(transmission.population(i)));
        peopled.and(born);
        IntStream.range(0, network.size)
                .filter(i -> isUnplaced(i) && transmission.isHealthy(i) && peopled.get(transmission.population(i)))
                .filter(i -> !transmission.susceptible.get(i))
                .forEach(stages::set);
    }

    /** Those vaccinated at birth may have no tie to the others but a share of their births and their rate of death. */
    private void addSiblings() {
        Map<List<Object>, Integer> cradles = new HashMap<>();
        // A total with an equation of its own has the same births and deaths, but contacts are divided by it.
        BitSet totals = new BitSet();
        transmission.contacts.stream()
                .flatMap(contact -> contact.shape().stream())
                .filter(factor -> factor.form == Factor.Form.RECIPROCAL && factor.inverse.compartment() >= 0)
                .forEach(factor -> totals.set(factor.inverse.compartment()));
        susceptibility.full.stream().forEach(i -> origins(i).forEach(origin -> cradles.put(origin, i)));
        for (int i = 0; i < network.size; i++) {
            if (isUnplaced(i) && transmission.isHealthy(i) && !totals.get(i)) {
                origins(i).map(cradles::get).filter(Objects::nonNull).forEach(homes.get(i)::add);
            }
        }
    }

    private Stream<List<Object>> origins(int compartment) {
        List<Group> groups = network.flat.compartment(compartment).groups();
        List<Monomial> deaths = Monomial.rates(network.deathRates(compartment));
        return births(compartment)
                .flatMap(birth -> birth.terms().stream())
                .flatMap(term -> term.rate().stream())
                .flatMap(factor -> deaths.stream().map(death -> List.<Object>of(groups, factor, death)));
    }

    private boolean isUnplaced(int compartment) {
        return homes.get(compartment).isEmpty() && !dead.get(compartment) && !stages.get(compartment);
    }

    /** Breadth first, so that each takes the nearest. */
    private void spread(IntFunction<List<Movement>> ways, Function<Movement, Integer> end) {
        Set<Integer> front = IntStream.range(0, network.size)
                .filter(i -> !homes.get(i).isEmpty())
                .boxed()
                .collect(Collectors.toSet());
        while (!front.isEmpty()) {
            Set<Integer> next = new HashSet<>();
            for (int from : front) {
                ways.apply(from).stream()
                        .filter(transmission::isPassage)
                        .map(end)
                        .forEach(to -> {
                            if (isUnplaced(to) || next.contains(to)) {
                                next.add(to);
                                homes.get(to).addAll(homes.get(from));
                            }
                        });
            }
            front = next;
        }
    }
}
