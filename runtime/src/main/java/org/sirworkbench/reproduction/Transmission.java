package org.sirworkbench.reproduction;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sirworkbench.compile.CompiledModel;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.Diagnostic;
import org.sirworkbench.flat.FlatModel;
import org.sirworkbench.flat.terms.Factor;
import org.sirworkbench.flat.terms.Monomial;

/** Which compartments are infected or susceptible, and which movements are new infections, imports or births. */
final class Transmission {
    /** The letters by which those who are infected but pass nothing on are known. */
    private static final String INFECTED_NAME = "[EIA].*";

    final Network network;
    final Cycles cycles;
    final BitSet infectedKinds;
    final BitSet infected = new BitSet();
    final BitSet susceptible = new BitSet();
    /** The infections that draw on a susceptible compartment. */
    final List<Movement> contacts;
    /** The infections of susceptibles who have no equation. */
    final List<Vacancy> vacancies;
    /** Where a name or a default decided who counts as a case. */
    final List<Diagnostic> doubts = new ArrayList<>();

    /** See {@link DelayedTerms#waiting}. */
    final BitSet waiting;

    private final Support support;
    private final Set<Movement> infections = Collections.newSetFromMap(new IdentityHashMap<>());
    private final IdentityHashMap<Movement, Movement> corrected = new IdentityHashMap<>();
    private final Set<Arrival> births = new HashSet<>();
    private final BitSet downstream;

    /** A rate a head into a compartment, whatever its source. */
    private record Arrival(int to, List<Monomial> rate) {
        Arrival(Movement movement) {
            this(movement.to(), movement.rate());
        }
    }

    Transmission(CompiledModel compiled, BitSet waiting) {
        this.waiting = waiting;
        FlatModel flat = compiled.flat();
        network = new Network(compiled);
        support = network.support;
        BitSet declared = new BitSet();
        flat.hints().infected().forEach(name -> declared.set(support.kinds.indexOf(name.name())));
        cycles = new Cycles(network, declared);
        infectedKinds = (BitSet) cycles.infected.clone();
        if (declared.isEmpty()) {
            addDeadEnds();
        }
        IntStream.range(0, network.size)
                .filter(i -> infectedKinds.get(support.kind(i)))
                .forEach(infected::set);
        downstream = cycles.downstream(infectedKinds);
        contacts = network.movements.stream()
                .filter(movement -> isHealthy(movement.from()) && isInfected(movement.to()) && isDriven(movement))
                .toList();
        contacts.forEach(contact -> susceptible.set(contact.from()));
        infections.addAll(contacts);
        vacancies = cycles.vacancies.stream()
                .filter(vacancy -> isInfected(vacancy.gain().to()))
                .toList();
        for (Vacancy vacancy : vacancies) {
            infections.add(vacancy.gain());
            vacancy.corrections().forEach(correction -> corrected.put(correction, vacancy.gain()));
        }
        findBirths();
        addUnpairedInfections();
    }

    boolean isInfected(int compartment) {
        return compartment >= 0 && infected.get(compartment);
    }

    boolean isHealthy(int compartment) {
        return compartment >= 0 && !infected.get(compartment);
    }

    /** Whether the infected cause any infection, and can multiply. An enzyme is only bound and freed again. */
    boolean spreads() {
        Map<List<List<Factor>>, Double> net = new HashMap<>();
        for (Movement movement : network.movements) {
            int sign = (isInfected(movement.to()) ? 1 : 0) - (isInfected(movement.from()) ? 1 : 0);
            for (Monomial term : sign == 0 ? List.<Monomial>of() : movement.terms()) {
                net.merge(List.of(term.rate(), term.shape()), sign * term.number(), Double::sum);
            }
        }
        return infections.stream().anyMatch(this::isCarried)
                && net.values().stream().anyMatch(gain -> gain > 0);
    }

    /** Whether its arrivals are newly infected. */
    boolean isInfection(Movement movement) {
        return infections.contains(movement);
    }

    /** The infection that a movement makes less, as -b*I*I/N does b*I. */
    Optional<Movement> corrected(Movement movement) {
        return Optional.ofNullable(corrected.get(movement));
    }

    /** Whether it brings infection that does not come of the model's own infected. */
    boolean isImport(Movement movement) {
        return isInfected(movement.to())
                && !isCarried(movement)
                && (movement.from() == Movement.OUTSIDE
                        || susceptible.get(movement.from())
                        || !downstream.get(support.kind(movement.from())))
                && network.drivers(movement).stream()
                        .noneMatch(factor -> support.carriers(factor).intersects(downstream));
    }

    /** Whether it is a birth. One that equals a death looks like a move from the dead to the newborn. */
    boolean isBirth(Movement movement) {
        return movement.from() == Movement.OUTSIDE
                || movement.from() == movement.to()
                || (movement.isPerHead() && births.contains(new Arrival(movement)));
    }

    /** Whether it takes the same people from one compartment to another. */
    boolean isPassage(Movement movement) {
        return movement.isTransfer() && !isBirth(movement);
    }

    boolean carries(Factor factor) {
        return support.carriers(factor).intersects(infectedKinds);
    }

    boolean isCarried(Movement movement) {
        return movement.shape().stream().anyMatch(this::carries);
    }

    /** The kind that stands for a compartment's population. */
    int population(int compartment) {
        return cycles.population[support.kind(compartment)];
    }

    /** The movements that bring new infections, in the order of the network. */
    Stream<Movement> infections() {
        return network.movements.stream().filter(infections::contains);
    }

    /** The infected, and where they go before they are susceptible again. */
    BitSet recovered() {
        BitSet seen = (BitSet) infected.clone();
        Deque<Integer> pending = new ArrayDeque<>(seen.stream().boxed().toList());
        while (!pending.isEmpty()) {
            for (Movement move : network.leaving(pending.pop())) {
                if (isPassage(move) && !seen.get(move.to()) && !susceptible.get(move.to())) {
                    seen.set(move.to());
                    pending.push(move.to());
                }
            }
        }
        return seen;
    }

    private boolean isDriven(Movement movement) {
        return network.drivers(movement).stream()
                .anyMatch(factor -> network.drivingKinds(movement, factor).intersects(infectedKinds));
    }

    /**
     * Some who are infected pass nothing on, as in quarantine. Their flow has the same form as that of healthy people
     * who shield as cases rise, so only its target's name can tell.
     */
    private void addDeadEnds() {
        List<Movement> driven = network.movements.stream()
                .filter(movement -> movement.isTransfer() && !infectedKinds.get(support.kind(movement.from())))
                .filter(this::isDriven)
                .toList();
        BitSet sources = new BitSet();
        driven.stream()
                .filter(movement -> infectedKinds.get(support.kind(movement.to())))
                .forEach(movement -> sources.set(support.kind(movement.from())));
        BitSet stricken = new BitSet();
        infectedKinds.stream().forEach(kind -> stricken.set(cycles.population[kind]));
        Map<String, Boolean> ends = new TreeMap<>();
        for (Movement movement : driven) {
            int target = support.kind(movement.to());
            if ((sources.get(support.kind(movement.from())) || !stricken.get(population(movement.from())))
                    && !sources.get(target)
                    && !infectedKinds.get(target)) {
                String name = support.kinds.get(target);
                ends.put(
                        name,
                        name.matches(INFECTED_NAME)
                                && !network.leaving(movement.to()).isEmpty());
            }
        }
        String certain = String.join(", ", support.names(infectedKinds));
        ends.forEach((name, counted) -> {
            infectedKinds.set(support.kinds.indexOf(name), counted);
            if (counted && network.flat.compartmentsOf(name).stream().anyMatch(waiting::get)) {
                // They do pass it on, after the delay.
                return;
            }
            doubts.add(Diagnostic.warning(
                    Code.READING,
                    network.flat.hints().at(),
                    "those who enter " + name + " are " + (counted ? "counted" : "not counted")
                            + " as infected, going by its name:"
                            + " infection drives them there, but they pass nothing on",
                    "say in the model which are, with " + name + " or without: infected " + certain));
        });
    }

    /** The newborn come at one rate from their own compartment too, or from susceptible and infected alike. */
    private void findBirths() {
        Set<Arrival> ofSusceptibles = new HashSet<>();
        List<Movement> perHead = network.movements.stream()
                .filter(movement -> movement.isPerHead() && isHealthy(movement.to()))
                .toList();
        for (Movement movement : perHead) {
            if (movement.from() == movement.to()) {
                births.add(new Arrival(movement));
            } else if (susceptible.get(movement.from())) {
                ofSusceptibles.add(new Arrival(movement));
            }
        }
        perHead.stream()
                .filter(movement -> isInfected(movement.from()))
                .map(Arrival::new)
                .filter(ofSusceptibles::contains)
                .forEach(births::add);
    }

    /** Infected newborn, and gains that no loss of susceptibles matches. Shedding and growth in water are not these. */
    private void addUnpairedInfections() {
        BitSet entries = new BitSet();
        BitSet peopled = new BitSet();
        infections.forEach(movement -> {
            entries.set(movement.to());
            peopled.set(population(movement.to()));
        });
        Set<List<Monomial>> deaths = new HashSet<>();
        Set<List<Factor>> parents = new HashSet<>();
        susceptible.stream().forEach(i -> {
            network.deathRates(i).forEach(rate -> deaths.add(Monomial.rates(List.of(rate))));
            network.entering(i).stream().filter(this::isBirth).forEach(birth -> parents.add(birth.shape()));
        });
        for (Movement movement : network.movements) {
            if (!isInfected(movement.to()) || !isCarried(movement) || corrected.containsKey(movement)) {
                continue;
            }
            boolean paidByDeaths = movement.isPerHead()
                    && !movement.terms().equals(movement.funds())
                    && deaths.contains(Monomial.rates(movement.funds()))
                    && (entries.get(movement.to())
                            || !movement.funds().get(0).rate().isEmpty());
            boolean made = paidByDeaths
                    || ((movement.from() == Movement.OUTSIDE || movement.from() == movement.to())
                            && !network.isRebate(movement));
            // A long sum that many groups gain from is travel, for the newborn join few.
            boolean newborn = peopled.get(population(movement.to()))
                    && !(movement.shape().size() == 1 && movement.shape().get(0).form == Factor.Form.SUM)
                    && (entries.get(movement.to()) || parents.contains(movement.shape()));
            if (made && (newborn || (peopled.isEmpty() && isOnlyInfection(movement)))) {
                infections.add(movement);
            }
        }
    }

    /** Where nothing is drawn on, infection is what needs the healthy; or if no gain does, every gain. */
    private boolean isOnlyInfection(Movement movement) {
        Predicate<Movement> meets = gain -> gain.shape().stream()
                .anyMatch(
                        factor -> !carries(factor) && !support.carriers(factor).isEmpty());
        return meets.test(movement)
                || infected.stream()
                        .mapToObj(network::entering)
                        .flatMap(List::stream)
                        .noneMatch(meets);
    }
}
