package org.sirworkbench.reproduction;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sirworkbench.compile.Linearisation;
import org.sirworkbench.flat.terms.Monomial;
import org.sirworkbench.linear.UnionFind;

/** The model without its infection: the movements among the healthy, with or without those that make them immune. */
final class Demography {
    final Network network;
    /** The compartments that may change. */
    final int[] active;
    /** For each of those, the one that stands for all that movements join it to. */
    final int[] colony;
    /** The colonies that have births. */
    final BitSet breeding = new BitSet();
    /** The colonies that only infection feeds, as antibodies or alarm, and which may die away. */
    final BitSet induced = new BitSet();

    private final int[] place;
    private final List<Movement> movements = new ArrayList<>();
    private Linearisation slopes;

    /** @param immunity whether people may become immune */
    Demography(Transmission transmission, Membership membership, boolean immunity) {
        network = transmission.network;
        BitSet vacated = new BitSet();
        transmission.vacancies.forEach(
                vacancy -> vacated.set(transmission.population(vacancy.gain().to())));
        active = IntStream.range(0, network.size)
                .filter(i -> transmission.isHealthy(i) && !membership.dead.get(i))
                .filter(i -> network.isRead(i) || !membership.homes(i).isEmpty())
                .filter(i -> immunity || !(membership.isImmune(i) || vacated.get(transmission.population(i))))
                .toArray();
        place = new int[network.size];
        Arrays.fill(place, Movement.OUTSIDE);
        IntStream.range(0, active.length).forEach(k -> place[active[k]] = k);
        network.movements.forEach(movement -> add(movement, transmission, membership));
        UnionFind joined = new UnionFind(active.length);
        movements.stream()
                .filter(Movement::isTransfer)
                .forEach(move -> joined.join(place[move.from()], place[move.to()]));
        colony = joined.toArray();
        movements.stream()
                .filter(move -> move.to() != Movement.OUTSIDE && move.isForward() && transmission.isBirth(move))
                .forEach(move -> breeding.set(colony[place[move.to()]]));
        for (int k = 0; k < active.length; k++) {
            if (network.entering(active[k]).stream().anyMatch(transmission::isCarried)) {
                induced.set(colony[k]);
            }
        }
        IntStream.range(0, active.length)
                .filter(k -> !membership.homes(active[k]).isEmpty() || membership.stages.get(active[k]))
                .forEach(k -> induced.clear(colony[k]));
    }

    /** Each active compartment's rate of change, and the sum of the sizes of its terms. */
    void rates(double[] cells, double[] net, double[] gross) {
        double[] values = network.expansion.valuesAt(cells);
        Arrays.fill(net, 0);
        Arrays.fill(gross, 0);
        for (Movement movement : movements) {
            double rate = movement.value(values);
            if (movement.from() != Movement.OUTSIDE) {
                net[place[movement.from()]] -= rate;
                gross[place[movement.from()]] += Math.abs(rate);
            }
            if (movement.to() != Movement.OUTSIDE) {
                net[place[movement.to()]] += rate;
                gross[place[movement.to()]] += Math.abs(rate);
            }
        }
    }

    /** The derivatives of those rates. Most models start in balance, and never need them. */
    synchronized Linearisation slopes() {
        if (slopes == null) {
            List<List<Monomial>> terms = Stream.<List<Monomial>>generate(ArrayList::new)
                    .limit(active.length)
                    .toList();
            for (Movement movement : movements) {
                if (movement.from() != Movement.OUTSIDE) {
                    terms.get(place[movement.from()]).addAll(Monomial.scaled(movement.terms(), -1));
                }
                if (movement.to() != Movement.OUTSIDE) {
                    terms.get(place[movement.to()]).addAll(movement.terms());
                }
            }
            slopes = new Linearisation(
                    network.compiled, terms.stream().map(Monomial::toExpr).toList(), factor -> false);
        }
        return slopes;
    }

    /** Whoever would become infected or immune stays as they were, or is born susceptible. */
    private void add(Movement movement, Transmission transmission, Membership membership) {
        int from = movement.from();
        int to = movement.to();
        boolean empty = movement.shape().stream().anyMatch(factor -> transmission.isInfected(factor.compartment()));
        if (empty || transmission.isInfected(to) || (from != Movement.OUTSIDE && place[from] < 0)) {
            return;
        }
        if (to == Movement.OUTSIDE || place[to] >= 0) {
            movements.add(movement);
        } else if (!membership.isImmune(to)) {
            movements.add(movement.between(from, Movement.OUTSIDE));
        } else if (transmission.isBirth(movement)) {
            Set<Integer> homes = membership.homes(to);
            List<Integer> born = homes.stream()
                    .filter(home -> network.entering(home).stream().anyMatch(transmission::isBirth))
                    .toList();
            Collection<Integer> cradles = born.isEmpty() ? homes : born;
            List<Monomial> share = Monomial.scaled(movement.terms(), 1.0 / cradles.size());
            cradles.forEach(home -> movements.add(Movement.of(from, home, share)));
        }
    }
}
