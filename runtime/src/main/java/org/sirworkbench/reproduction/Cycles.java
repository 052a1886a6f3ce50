package org.sirworkbench.reproduction;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.sirworkbench.linear.UnionFind;

/**
 * Finds the infected compartments: those on a cycle of the linearised model that passes through a movement drawing on a
 * compartment outside the cycle (van den Driessche and Watmough 2002). Groups share their structure, so the search is
 * over kinds.
 */
final class Cycles {
    final BitSet infected = new BitSet();
    /** The kinds that people can be in before there is any infection. */
    final BitSet naive = new BitSet();
    /** For each kind, the one that stands for its population. */
    final int[] population;
    /** The gains that are infections of susceptibles who have no equation. */
    final List<Vacancy> vacancies;

    private final Network network;
    private final Support support;
    private final int kinds;
    private final List<Link> links;
    /** For each link, the kinds whose members it multiplies when they are few. */
    private final Map<Link, BitSet> causes = new HashMap<>();

    /** A movement between kinds, with the carriers of each factor that drives it. */
    private record Link(int from, int to, List<BitSet> drivers, boolean partial) {
        boolean isContact() {
            return from >= 0 && from != to && !drivers.isEmpty();
        }
    }

    /** @param declared the kinds that the model says are infected, if it does */
    Cycles(Network network, BitSet declared) {
        this.network = network;
        support = network.support;
        kinds = support.kinds.size();
        links = network.movements.stream()
                .filter(movement -> movement.to() != Movement.OUTSIDE && movement.isForward())
                .map(this::link)
                .distinct()
                .toList();
        findCauses();
        UnionFind joined = new UnionFind(kinds);
        links.stream().filter(link -> link.from() >= 0).forEach(link -> joined.join(link.from(), link.to()));
        List<Link> contacts = contacts(declared);
        vacancies = vacancies(contacts, joined.toArray(), declared);
        vacancies.forEach(vacancy -> vacancy.members()
                .forEach(member -> joined.join(
                        support.kind(member), support.kind(vacancy.gain().to()))));
        population = joined.toArray();
        BitSet sources = findNaive(contacts, declared);
        infected.or(declared);
        if (declared.isEmpty()) {
            vacancies.forEach(vacancy -> infected.or(cycle(link(vacancy.gain()), sources)));
            // Those who can only be infected again come last, for they may prove to be latent.
            Stream.concat(contacts.stream().filter(link -> sources.get(link.from())), contacts.stream())
                    .forEachOrdered(link -> {
                        if (!infected.get(link.from()) && !isPredation(link)) {
                            infected.or(cycle(link, sources));
                        }
                    });
        }
    }

    /** Some kinds, and all that they fill or cause to be filled. */
    BitSet downstream(BitSet starts) {
        return reach(starts, link -> true, causes::get, true);
    }

    /** Some kinds, and all that cause them to be filled by way of certain kinds only. */
    BitSet upstream(BitSet ends, BitSet through) {
        return reach(ends, link -> through.get(link.to()), causes::get, false);
    }

    /** The kinds that some kinds lead to by links that pass a test, themselves included. */
    private BitSet reach(BitSet starts, Predicate<Link> open, Function<Link, BitSet> tails, boolean forward) {
        BitSet seen = (BitSet) starts.clone();
        int before = -1;
        while (seen.cardinality() > before) {
            before = seen.cardinality();
            for (int k = 0; k < links.size(); k++) {
                Link link = links.get(forward ? k : links.size() - 1 - k);
                if (forward && tails.apply(link).intersects(seen) && open.test(link)) {
                    seen.set(link.to());
                } else if (!forward && seen.get(link.to()) && open.test(link)) {
                    seen.or(tails.apply(link));
                }
            }
        }
        return seen;
    }

    private Link link(Movement movement) {
        return new Link(
                support.kind(movement.from()),
                support.kind(movement.to()),
                network.drivers(movement).stream()
                        .map(factor -> network.drivingKinds(movement, factor))
                        .toList(),
                movement.partial());
    }

    private static BitSet source(Link link) {
        return link.from() < 0 ? new BitSet() : Support.only(link.from());
    }

    /** Of several drivers, as in S*I*M, the one that the arrivals reach first is the cause; the others set the rate. */
    private void findCauses() {
        Map<Link, BitSet> any = new HashMap<>();
        for (Link link : links) {
            BitSet all = link.drivers().isEmpty() ? source(link) : new BitSet();
            link.drivers().forEach(all::or);
            any.put(link, all);
        }
        causes.putAll(any);
        for (Link link : links) {
            BitSet near = Support.only(link.to());
            for (int step = 0; link.drivers().size() > 1 && step < kinds; step++) {
                if (near.intersects(any.get(link))) {
                    BitSet first = new BitSet();
                    link.drivers().stream().filter(near::intersects).forEach(first::or);
                    causes.put(link, first);
                    break;
                }
                List<Link> onward = links.stream()
                        .filter(next ->
                                next.to() != link.from() && any.get(next).intersects(near))
                        .toList();
                onward.forEach(next -> near.set(next.to()));
            }
        }
    }

    /** The kinds on the ways from a link's arrivals to its causes that avoid its source and some others. */
    private BitSet cycle(Link link, BitSet barred) {
        Predicate<Link> open = next -> !barred.get(next.to()) && (next.to() != link.from() || link.from() == link.to());
        BitSet members = reach(Support.only(link.to()), open, causes::get, true);
        members.and(reach(causes.get(link), open, causes::get, false));
        return members;
    }

    /** The kinds that a link on a cycle fills or is caused by. */
    private BitSet ends(Link link) {
        BitSet ends = (BitSet) causes.get(link).clone();
        ends.set(link.to());
        ends.and(cycle(link, new BitSet()));
        return ends;
    }

    /** The links on cycles, but for those whose source is infected itself, which vanish from the linearised model. */
    private List<Link> contacts(BitSet declared) {
        if (!declared.isEmpty()) {
            return links.stream()
                    .filter(link -> link.isContact() && !declared.get(link.from()) && declared.get(link.to()))
                    .filter(link -> link.drivers().stream().anyMatch(declared::intersects))
                    .toList();
        }
        BitSet ends = new BitSet();
        List<Link> cyclic = new ArrayList<>();
        for (Link link : links) {
            BitSet own = link.isContact() ? ends(link) : new BitSet();
            ends.or(own);
            if (!own.isEmpty()) {
                cyclic.add(link);
            }
        }
        List<Link> first =
                cyclic.stream().filter(link -> !ends.get(link.from())).toList();
        int fullest = cyclic.stream().map(Link::from).max(byStart()).orElse(-1);
        return first.isEmpty()
                ? cyclic.stream().filter(link -> link.from() == fullest).toList()
                : first;
    }

    /** Leaves out the logistic growth of hosts, larvae and bacteria. */
    private List<Vacancy> vacancies(List<Link> contacts, int[] joined, BitSet declared) {
        List<Vacancy> all = Vacancy.all(network);
        BitSet present = new BitSet();
        contacts.forEach(link -> present.set(joined[link.from()]));
        for (Vacancy vacancy : all) {
            Link link = link(vacancy.gain());
            BitSet stock = new BitSet();
            link.drivers().forEach(stock::or);
            stock.andNot(causes.get(link));
            Network.counted(vacancy.corrections().isEmpty() ? vacancy.room() : List.of())
                    .forEach(i -> stock.set(support.kind(i)));
            stock.stream().filter(kind -> joined[kind] != joined[link.to()]).forEach(kind -> present.set(joined[kind]));
        }
        BitSet spreading = new BitSet();
        contacts.forEach(link -> spreading.or(causes.get(link)));
        Map<Link, Boolean> infects = new HashMap<>();
        return all.stream()
                .filter(vacancy -> infects.computeIfAbsent(link(vacancy.gain()), link -> {
                    boolean ownPopulation = !present.get(joined[link.to()]) && !isReservoir(link, joined);
                    return ownPopulation
                            && (declared.isEmpty() ? isEpidemic(vacancy, link, spreading) : declared.get(link.to()));
                }))
                .toList();
    }

    /** Whether it multiplies by itself in a place that another population sheds into. */
    private boolean isReservoir(Link growth, int[] joined) {
        return causes.get(growth).equals(Support.only(growth.to()))
                && network.movements.stream()
                        .filter(gain -> gain.from() < 0 && support.kind(gain.to()) == growth.to() && gain.isForward())
                        .filter(gain -> gain.shape().size() == 1)
                        .filter(gain -> Vacancy.of(network, gain).isEmpty())
                        .anyMatch(gain ->
                                causes.get(link(gain)).stream().anyMatch(kind -> joined[kind] != joined[growth.to()]));
    }

    /** Plain logistic growth has no way out, and that of another species has no part in the infection. */
    private boolean isEpidemic(Vacancy vacancy, Link link, BitSet spreading) {
        boolean ends = network.leaving(vacancy.gain().to()).stream()
                .anyMatch(loss -> loss.isPerHead()
                        || (loss.isTransfer() && network.drivers(loss).isEmpty()));
        BitSet cycle = cycle(link, new BitSet());
        return ends
                && !cycle.isEmpty()
                && (spreading.isEmpty()
                        || reach(cycle, next -> true, causes::get, true).intersects(spreading));
    }

    /** Fills {@link #naive}, and returns those of its kinds that infection draws on. */
    private BitSet findNaive(List<Link> contacts, BitSet declared) {
        BitSet sources = new BitSet();
        BitSet ill = (BitSet) declared.clone();
        contacts.forEach(link -> {
            sources.set(link.from());
            ill.or(ends(link));
        });
        Predicate<Link> healthy = link -> link.drivers().isEmpty() && !ill.get(link.to());
        BitSet born = new BitSet();
        links.stream()
                .filter(link -> (link.from() < 0 || link.from() == link.to()) && !ill.get(link.to()))
                .filter(link -> link.from() < 0
                        || network.flat.cellsOf(support.kinds.get(link.to())).size() == 1)
                .filter(link -> !causes.get(link).intersects(ill))
                .forEach(link -> born.set(link.to()));
        naive.or(reach(born, healthy, Cycles::source, true));
        BitSet recovered = reach(ill, link -> true, Cycles::source, true);
        Map<Integer, List<Integer>> byPopulation =
                sources.stream().boxed().collect(Collectors.groupingBy(kind -> population[kind]));
        for (List<Integer> own : byPopulation.values()) {
            if (own.stream().noneMatch(naive::get)) {
                int fullest = Collections.max(own, byStart());
                boolean relapses = links.stream()
                        .anyMatch(
                                link -> link.from() == fullest && link.drivers().isEmpty() && ill.get(link.to()));
                naive.set(fullest, !relapses || own.stream().allMatch(recovered::get));
            }
            own.stream().filter(kind -> !recovered.get(kind)).forEach(naive::set);
        }
        naive.or(reach(naive, healthy, Cycles::source, true));
        sources.and(naive);
        return sources;
    }

    /** Prey breed by themselves, and either never stop or become predators only in part. */
    private boolean isPredation(Link link) {
        int prey = network.flat.compartmentsOf(support.kinds.get(link.from())).get(0);
        boolean breeds = network.entering(prey).stream().anyMatch(Movement::isForward)
                && network.entering(prey).stream()
                        .filter(Movement::isForward)
                        .allMatch(gain -> support.needs(gain.shape(), prey) && gain.from() == Movement.OUTSIDE);
        boolean unchecked = Stream.concat(network.entering(prey).stream(), network.leaving(prey).stream())
                .allMatch(movement -> movement.shape().stream().allMatch(factor -> factor.compartment() >= 0)
                        && Set.copyOf(movement.shape()).size()
                                == movement.shape().size());
        return breeds
                && (unchecked || link.partial())
                && Arrays.stream(population)
                                .filter(other -> other == population[link.from()])
                                .count()
                        == 2;
    }

    private Comparator<Integer> byStart() {
        return Comparator.<Integer>comparingDouble(kind -> network.flat.compartmentsOf(support.kinds.get(kind)).stream()
                        .mapToDouble(network::start)
                        .sum())
                .thenComparing(support.kinds::get);
    }
}
