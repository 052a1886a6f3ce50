package org.sirworkbench.reproduction;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.sirworkbench.flat.terms.Factor;
import org.sirworkbench.flat.terms.Monomial;

/** Finds which losses pay for which gains, among terms of one shape. Whatever is left comes from or goes outside. */
final class Balance {
    /** Subsets are searched among at most this many terms. */
    private static final int MOST_SEARCHED = 12;

    private final List<Movement> gains = new ArrayList<>();
    private final Map<Integer, List<Monomial>> losses = new TreeMap<>();
    private final List<Movement> found = new ArrayList<>();
    private final Support support;
    private final double[] values;

    /**
     * @param terms those of each compartment's equation
     * @param values each factor at the start, to tell a share of a loss from a multiple of it
     */
    Balance(Map<Integer, List<Monomial>> terms, Support support, double[] values) {
        this.support = support;
        this.values = values;
        List<Factor> shape = terms.values().iterator().next().get(0).shape();
        boolean owned = terms.keySet().stream().anyMatch(compartment -> support.needs(shape, compartment));
        terms.forEach((compartment, own) -> {
            List<Monomial> added = own.stream().filter(Monomial::isPositive).toList();
            List<Monomial> taken = Monomial.scaled(
                    own.stream().filter(term -> !term.isPositive()).toList(), -1);
            if (taken.isEmpty() || support.needs(shape, compartment) || (added.isEmpty() && !owned)) {
                added.forEach(term -> gains.add(Movement.of(Movement.OUTSIDE, compartment, List.of(term))));
                if (!taken.isEmpty()) {
                    losses.put(compartment, new ArrayList<>(taken));
                }
            } else if (!Monomial.same(Monomial.generic(added), Monomial.generic(taken))) {
                // As in mu*N - p*mu*N: not a loss but a smaller gain.
                gains.add(Movement.of(Movement.OUTSIDE, compartment, own));
            }
        });
    }

    /** Whether several compartments lose, so that it matters which of them is asked first. */
    boolean hasRivalSources() {
        return losses.size() > 1;
    }

    /**
     * @param sources the order in which compartments are asked to pay
     * @param targets the order in which they are paid
     * @param shares whether a gain may be a share of a loss
     */
    List<Movement> settle(Comparator<Integer> sources, Comparator<Integer> targets, boolean shares) {
        gains.sort(Comparator.comparing(Movement::to, targets));
        for (int source : losses.keySet().stream().sorted(sources).toList()) {
            List<Monomial> unspent = losses.get(source);
            List<Movement> open = new ArrayList<>(gains.stream()
                    .filter(gain -> gain.isForward()
                            && (gain.to() != source || gain.shape().size() == 1))
                    .toList());
            Set<Movement> paid = Collections.newSetFromMap(new IdentityHashMap<>());
            paid.addAll(open);
            if (open.size() + unspent.size() > MOST_SEARCHED) {
                payEqual(source, unspent, open);
            }
            boolean paying = true;
            while (paying && !open.isEmpty() && !unspent.isEmpty()) {
                paying = payExactly(source, unspent, open, Monomial::generic, some -> true)
                        || payExactly(
                                source, unspent, open, term -> term.typical(values), some -> isTravel(source, some));
            }
            for (Monomial loss : unspent) {
                List<Monomial> rest = new ArrayList<>(List.of(loss));
                if (shares && !loss.shape().isEmpty()) {
                    payShares(source, loss, open, rest);
                }
                found.add(new Movement(source, Movement.OUTSIDE, rest, List.of(loss), rest.size() > 1));
            }
            open.forEach(paid::remove);
            gains.removeIf(paid::contains);
        }
        found.addAll(gains);
        return found;
    }

    private void payEqual(int source, List<Monomial> unspent, List<Movement> open) {
        Map<Monomial, Integer> counts = new LinkedHashMap<>();
        unspent.forEach(loss -> counts.merge(loss, 1, Integer::sum));
        open.removeIf(gain -> {
            boolean equal =
                    gain.terms().size() == 1 && counts.getOrDefault(gain.terms().get(0), 0) > 0;
            if (equal) {
                counts.merge(gain.terms().get(0), -1, Integer::sum);
                found.add(Movement.of(source, gain.to(), gain.terms()));
            }
            return equal;
        });
        unspent.clear();
        counts.forEach((loss, count) -> unspent.addAll(Collections.nCopies(count, loss)));
    }

    /** Whether some gains all stay in their source's kind, and some of them reach its other groups. */
    private boolean isTravel(int source, List<Movement> some) {
        return some.stream()
                        .allMatch(gain -> support.kind(gain.to()) == support.kind(source)
                                && gain.shape().size() == 1)
                && some.stream().anyMatch(gain -> gain.to() != source);
    }

    /**
     * Pays the smallest set of gains that some losses add up to, among the sets that have the foremost gain.
     *
     * @param size of a term: for any values, or, as in {@code m*(sum(I) - n*I[p])}, for those that were given
     */
    private boolean payExactly(
            int source,
            List<Monomial> unspent,
            List<Movement> open,
            ToDoubleFunction<Monomial> size,
            Predicate<List<Movement>> allowed) {
        List<List<Movement>> claims = claims(unspent, open);
        int count = claims.size() + unspent.size();
        if (count > MOST_SEARCHED) {
            return false;
        }
        double[] gained = subsetSums(claims.stream()
                .mapToDouble(claim -> claim.stream()
                        .flatMap(gain -> gain.terms().stream())
                        .mapToDouble(size)
                        .sum())
                .toArray());
        IntFunction<List<Movement>> chosen =
                subset -> members(claims, subset).stream().flatMap(List::stream).toList();
        double[] lost = subsetSums(unspent.stream().mapToDouble(size).toArray());
        int best = Integer.MAX_VALUE;
        int bestGains = 0;
        int bestLosses = 0;
        for (int g = 1; g < gained.length; g++) {
            for (int l = 1; l < lost.length; l++) {
                int rank = Integer.numberOfTrailingZeros(g) * count + Integer.bitCount(g) + Integer.bitCount(l);
                if (rank < best
                        && gained[g] != 0
                        && Monomial.same(gained[g], lost[l])
                        && allowed.test(chosen.apply(g))) {
                    best = rank;
                    bestGains = g;
                    bestLosses = l;
                }
            }
        }
        List<Monomial> funds = members(unspent, bestLosses);
        funds.forEach(unspent::remove);
        List<Movement> paid = chosen.apply(bestGains);
        boolean travel = isTravel(source, paid);
        for (Movement gain : paid) {
            open.remove(gain);
            // Those whom travel brings back to where they were have not moved, and are not newborn.
            if (!travel || gain.to() != source) {
                found.add(new Movement(source, gain.to(), gain.terms(), funds, false));
            }
        }
        return bestGains != 0;
    }

    /** Each gain apart; or if they are too many, together where they have a loss's rate in common. */
    private static List<List<Movement>> claims(List<Monomial> unspent, List<Movement> open) {
        if (open.size() + unspent.size() <= MOST_SEARCHED || unspent.size() > MOST_SEARCHED) {
            return open.stream().map(List::of).toList();
        }
        return List.copyOf(open.stream()
                .collect(Collectors.groupingBy(
                        gain -> unspent.stream()
                                .filter(loss -> loss.divides(gain.terms().get(0)))
                                .toList(),
                        LinkedHashMap::new,
                        Collectors.toList()))
                .values());
    }

    private void payShares(int source, Monomial loss, List<Movement> open, List<Monomial> rest) {
        double[] left = {1 + Monomial.ROUNDING};
        open.removeIf(gain -> {
            double share = gain.terms().stream()
                    .mapToDouble(term -> share(term, loss, gain.to() == source))
                    .sum();
            if (!(share >= 0 && share <= left[0])) {
                return false;
            }
            left[0] -= share;
            found.add(new Movement(source, gain.to(), gain.terms(), List.of(loss), true));
            rest.addAll(Monomial.scaled(gain.terms(), -1));
            return true;
        });
    }

    /** The share of a loss that a term is; NaN if the two have nothing to do with each other. */
    private double share(Monomial term, Monomial loss, boolean own) {
        if (own && loss.rate().isEmpty()) {
            return Double.NaN;
        }
        boolean sameNumber = !own
                && loss.coefficient(values) != 0
                && term.shape().size() > 1
                && Monomial.same(loss.coefficient(values), term.coefficient(values));
        return Monomial.quotient(term.rate(), loss.rate())
                .map(more -> new Monomial(term.number() / loss.number(), more, List.of()).coefficient(values))
                .orElse(sameNumber ? 1 : Double.NaN);
    }

    private static double[] subsetSums(double[] items) {
        double[] sums = new double[1 << items.length];
        for (int subset = 1; subset < sums.length; subset++) {
            sums[subset] = sums[subset & (subset - 1)] + items[Integer.numberOfTrailingZeros(subset)];
        }
        return sums;
    }

    private static <T> List<T> members(List<T> items, int subset) {
        return IntStream.range(0, items.size())
                .filter(i -> (subset >> i & 1) == 1)
                .mapToObj(items::get)
                .toList();
    }
}
