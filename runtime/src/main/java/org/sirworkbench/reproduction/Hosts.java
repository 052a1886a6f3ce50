package org.sirworkbench.reproduction;

import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.Diagnostic;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.expr.Expr.Name;

/** The populations in which infection occurs, and which of them are hosts, whose cases are counted. */
final class Hosts {
    private static final String VECTOR_NAME = ".+[vVmM]|.*(?i:vec|mosq).*";

    private static final Pattern VECTOR_LABEL = Pattern.compile("vector|mosq", Pattern.CASE_INSENSITIVE);

    /** Compartments in a group that is labelled as vectors. As a group, they have the form of a second sex. */
    final BitSet vectors = new BitSet();

    /** These three hold the kinds that stand for populations. */
    final BitSet stricken = new BitSet();

    final BitSet counted = new BitSet();
    /** Those that infect their own members, directly or through water and the like. */
    final BitSet direct = new BitSet();

    private final Transmission transmission;
    private final Network network;
    private final boolean declared;

    Hosts(Transmission transmission) {
        this.transmission = transmission;
        network = transmission.network;
        transmission.infections().forEach(movement -> stricken.set(transmission.population(movement.to())));
        findDirect();
        List<Name> names = network.flat.hints().hosts();
        declared = !names.isEmpty();
        names.forEach(name -> counted.set(declaredPopulation(name)));
        if (!declared) {
            counted.or(direct);
            findVectorGroups();
        }
        if (counted.isEmpty()) {
            // Vectors are named so, or else are the shorter-lived.
            counted.set(Collections.min(
                    stricken.stream().boxed().toList(),
                    Comparator.<Integer, Boolean>comparing(
                                    population -> name(population).matches(VECTOR_NAME))
                            .thenComparingDouble(this::slowestLoss)
                            .thenComparing(this::name)));
        }
    }

    /** The warning that some population was left out without the model's saying so. */
    Optional<Diagnostic> doubt() {
        if (!vectors.isEmpty()) {
            return Optional.of(Diagnostic.warning(
                    Code.READING,
                    network.flat.hints().at(),
                    "the group of "
                            + network.flat.compartment(vectors.nextSetBit(0)).name()
                            + " is taken as vectors, going by its label, so its cases are not counted",
                    "give vectors compartments of their own; or, to count every group, add to the model: hosts "
                            + names(counted.stream())));
        } else if (declared || counted.equals(stricken)) {
            return Optional.empty();
        }
        String hosts = names(counted.stream());
        return Optional.of(Diagnostic.warning(
                Code.READING,
                network.flat.hints().at(),
                "the equations cannot tell hosts from vectors or from a second sex, so the population of " + hosts
                        + " is taken as the hosts, and not that of "
                        + names(stricken.stream().filter(population -> !counted.get(population))),
                "say in the model whose cases count, as in: hosts " + hosts + "\nor, for all of them: hosts "
                        + names(stricken.stream())));
    }

    /** A population goes by its fullest susceptible compartment, or else by one that infection enters. */
    String name(int population) {
        return transmission
                .infections()
                .filter(movement -> transmission.population(movement.to()) == population)
                .map(movement -> transmission.isHealthy(movement.from()) ? movement.from() : movement.to())
                .min(Comparator.<Integer, Boolean>comparing(transmission::isInfected)
                        .thenComparingDouble(i -> -network.start(i))
                        .thenComparing(i -> network.flat.compartment(i).baseName()))
                .map(i -> network.flat.compartment(i).baseName())
                .orElseThrow();
    }

    private String names(IntStream populations) {
        return populations.mapToObj(this::name).sorted().collect(Collectors.joining(", "));
    }

    private int declaredPopulation(Name name) {
        int population = transmission.cycles.population[network.support.kinds.indexOf(name.name())];
        if (!stricken.get(population)) {
            throw new SirException(
                    Code.NO_R0,
                    name.at(),
                    name.name() + " cannot stand for hosts: nobody in its population becomes infected",
                    "choose among " + names(stricken.stream()) + ", or name its infected in the model: infected …");
        }
        return population;
    }

    private void findVectorGroups() {
        IntStream.range(0, network.size)
                .filter(i -> network.flat.compartment(i).groups().stream()
                        .anyMatch(group -> VECTOR_LABEL.matcher(group.label()).find()))
                .forEach(vectors::set);
        // It takes susceptibles of both sorts in one population: strains or routes may have such labels too.
        if (!transmission.susceptible.intersects(vectors)
                || transmission.susceptible.stream().allMatch(vectors::get)
                || stricken.cardinality() > 1) {
            vectors.clear();
        }
    }

    private void findDirect() {
        int[] population = transmission.cycles.population;
        BitSet reservoirs = new BitSet();
        transmission.infectedKinds.stream()
                .filter(kind -> !stricken.get(population[kind]))
                .forEach(reservoirs::set);
        Map<Integer, BitSet> causes = new HashMap<>();
        Stream.concat(
                        transmission.contacts.stream(),
                        transmission.vacancies.stream().map(Vacancy::gain))
                .forEach(movement -> movement.shape()
                        .forEach(factor -> causes.computeIfAbsent(
                                        transmission.population(movement.to()), key -> new BitSet())
                                .or(network.support.carriers(factor))));
        causes.forEach((own, kinds) -> {
            kinds.and(transmission.infectedKinds);
            direct.set(
                    own,
                    transmission.cycles.upstream(kinds, reservoirs).stream()
                            .anyMatch(kind -> transmission.infectedKinds.get(kind) && population[kind] == own));
        });
    }

    private double slowestLoss(int population) {
        double[] values = network.expansion.values(network.expansion.start);
        return transmission.infected.stream()
                .filter(i -> transmission.population(i) == population)
                .mapToDouble(i -> network.leaving(i).stream()
                        .filter(Movement::isPerHead)
                        .flatMap(movement -> movement.terms().stream())
                        .mapToDouble(term -> term.coefficient(values))
                        .sum())
                .min()
                .orElse(0);
    }
}
