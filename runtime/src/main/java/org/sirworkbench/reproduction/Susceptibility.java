package org.sirworkbench.reproduction;

import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.Stream;
import org.sirworkbench.flat.terms.Factor;
import org.sirworkbench.flat.terms.Monomial;
import org.sirworkbench.linear.UnionFind;

/**
 * Tells the fully susceptible from the partly immune. A move between two susceptible compartments may be ageing or
 * travel, which R0 keeps, or vaccination, which it leaves out.
 */
final class Susceptibility {
    /** The compartments that hold a population with nobody immune. */
    final BitSet full = new BitSet();
    /** Groups joined by what may be vaccination. They keep their starting sizes. */
    final BitSet unsettled = new BitSet();
    /** A move whose reading the equations leave open, if there is one. */
    Optional<Movement> doubtful = Optional.empty();

    private final Transmission transmission;
    private final Network network;
    private final Support support;
    private final Map<Integer, Set<Integer>> targets = new HashMap<>();
    /** For each susceptible compartment, the terms of its force of infection, by what drives them. */
    private final Map<Integer, Map<List<Factor>, Double>> forces = new HashMap<>();

    Susceptibility(Transmission transmission) {
        this.transmission = transmission;
        network = transmission.network;
        support = network.support;
        for (Movement contact : transmission.contacts) {
            targets.computeIfAbsent(contact.from(), key -> new HashSet<>()).add(contact.to());
            forces.computeIfAbsent(contact.from(), key -> new HashMap<>())
                    .merge(force(contact), Monomial.generic(contact.terms()), Double::sum);
        }
        BitSet withNaive = new BitSet();
        IntPredicate naive = i -> transmission.cycles.naive.get(support.kind(i));
        transmission.susceptible.stream().filter(naive).forEach(i -> withNaive.set(transmission.population(i)));
        transmission.susceptible.stream()
                .filter(i -> naive.test(i) || !withNaive.get(transmission.population(i)))
                .forEach(full::set);
        List<Movement> protective = network.movements.stream()
                .filter(move -> transmission.isPassage(move) && full.get(move.from()) && full.get(move.to()))
                .toList()
                .stream()
                .filter(move -> !isDemographic(move))
                .toList();
        keepMostSusceptible(protective);
        protective.stream()
                .filter(move -> support.kind(move.from()) == support.kind(move.to()))
                .filter(move -> network.start(move.to()) == 0)
                .forEach(move -> full.clear(move.to()));
        for (Movement move : protective) {
            if (full.get(move.from()) && full.get(move.to())) {
                unsettled.set(move.to());
                doubtful = Optional.of(move);
            }
        }
    }

    private static List<Factor> force(Movement contact) {
        return contact.shape().stream()
                .filter(factor -> factor.compartment() != contact.from())
                .toList();
    }

    /**
     * It is ageing or travel if the infected make it at the same rate, or if two of these hold: the infected move too,
     * the mixing differs, and both start filled.
     */
    private boolean isDemographic(Movement move) {
        Set<Integer> before = targets.get(move.from());
        Set<Integer> after = targets.get(move.to());
        if (!Collections.disjoint(before, after) && support.kind(move.from()) != support.kind(move.to())) {
            return false;
        }
        boolean parallel = moves(before, after).findAny().isPresent();
        boolean alike = moves(before, after).anyMatch(other -> other.rate().equals(move.rate()));
        boolean mixing = !isProportional(forces.get(move.from()), forces.get(move.to()));
        boolean unprotected = forces.get(move.from()).equals(forces.get(move.to()));
        if ((alike && unprotected)
                || (parallel && (mixing || moves(after, before).findAny().isPresent()))) {
            return true;
        }
        boolean filled = network.start(move.to()) > 0;
        boolean travel = mixing
                && filled
                && moves(Set.of(move.to()), Set.of(move.from())).findAny().isPresent();
        boolean demographic = alike || (filled && (parallel || mixing));
        if (demographic && !travel) {
            doubtful = Optional.of(move);
        }
        return demographic;
    }

    private Stream<Movement> moves(Set<Integer> from, Set<Integer> to) {
        return from.stream()
                .flatMap(i -> network.leaving(i).stream())
                .filter(move -> transmission.isPassage(move) && to.contains(move.to()));
    }

    private static boolean isProportional(Map<List<Factor>, Double> a, Map<List<Factor>, Double> b) {
        List<Factor> any = a.keySet().iterator().next();
        return a.keySet().equals(b.keySet())
                && a.keySet().stream().allMatch(key -> Monomial.same(a.get(key) * b.get(any), b.get(key) * a.get(any)));
    }

    /** Kinds that vaccination joins, or whose infections meet, are one people; the most susceptible stands for them. */
    private void keepMostSusceptible(List<Movement> protective) {
        int kinds = support.kinds.size();
        UnionFind people = new UnionFind(kinds);
        protective.forEach(move -> people.join(support.kind(move.from()), support.kind(move.to())));
        Map<Integer, Integer> firstSource = new HashMap<>();
        double[] values = network.expansion.values(network.expansion.start);
        double[] actual = new double[kinds];
        double[] generic = new double[kinds];
        double[] start = new double[kinds];
        for (Movement contact : transmission.contacts) {
            int kind = support.kind(contact.from());
            if (full.get(contact.from())) {
                people.join(kind, firstSource.computeIfAbsent(contact.to(), key -> kind));
                contact.terms().forEach(term -> actual[kind] += term.coefficient(values));
                generic[kind] += Monomial.generic(contact.terms());
            }
        }
        full.stream().forEach(i -> start[support.kind(i)] += network.start(i));
        Comparator<Integer> rank = Comparator.<Integer>comparingDouble(kind -> (float) actual[kind])
                .thenComparingDouble(kind -> (float) generic[kind])
                .thenComparingDouble(kind -> start[kind])
                .thenComparing(support.kinds::get);
        Map<Integer, Integer> best = new HashMap<>();
        full.stream()
                .map(support::kind)
                .forEach(kind -> best.merge(people.find(kind), kind, (a, b) -> rank.compare(a, b) >= 0 ? a : b));
        transmission.susceptible.stream()
                .filter(i -> !best.containsValue(support.kind(i)))
                .forEach(full::clear);
    }
}
