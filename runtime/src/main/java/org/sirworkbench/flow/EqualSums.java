package org.sirworkbench.flow;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.flat.FlatModel;
import org.sirworkbench.flat.GenericPoint;

/** Finds which of some formulas add up to the same as which of some others, whatever the values. */
final class EqualSums {
    /** All subsets of this many formulas are tried; of more, also each alone and all together. */
    private static final int MOST_COMBINED = 10;

    /** Sums that differ by less than this share differ by rounding. */
    private static final double ROUNDING = 1e-11;

    private final FlatModel flat;
    private List<GenericPoint> points;

    /** Two sets with the same sum. */
    record Match<L, R>(List<L> left, List<R> right) {}

    private record Subset(BitSet members, double first, double second) {}

    EqualSums(FlatModel flat) {
        this.flat = flat;
    }

    /** Every match, the smallest first. */
    <L, R> List<Match<L, R>> find(List<L> left, Function<L, Expr> ofLeft, List<R> right, Function<R, Expr> ofRight) {
        if (left.isEmpty() || right.isEmpty()) {
            return List.of();
        }
        NavigableMap<Double, List<Subset>> bySum = new TreeMap<>();
        subsets(right.stream().map(ofRight).toList(), true)
                .forEach(subset -> bySum.computeIfAbsent(subset.first(), key -> new ArrayList<>())
                        .add(subset));
        List<Match<L, R>> matches = new ArrayList<>();
        for (Subset one : subsets(left.stream().map(ofLeft).toList(), true)) {
            equalTo(one, bySum).forEach(other -> matches.add(new Match<>(chosen(left, one), chosen(right, other))));
        }
        matches.sort(Comparator.comparingInt(
                match -> match.left().size() + match.right().size()));
        return matches;
    }

    /** For any formula, the places of those among these that equal it. */
    Function<Expr, List<Integer>> index(List<Expr> formulas) {
        NavigableMap<Double, List<Subset>> bySum = new TreeMap<>();
        subsets(formulas, false)
                .forEach(subset -> bySum.computeIfAbsent(subset.first(), key -> new ArrayList<>())
                        .add(subset));
        return formula -> equalTo(subsets(List.of(formula), false).get(0), bySum).stream()
                .map(subset -> subset.members().nextSetBit(0))
                .toList();
    }

    private static List<Subset> equalTo(Subset one, NavigableMap<Double, List<Subset>> bySum) {
        double room = ROUNDING * Math.abs(one.first());
        return room > 0 && Double.isFinite(room)
                ? bySum.subMap(one.first() - room, one.first() + room).values().stream()
                        .flatMap(List::stream)
                        .filter(other -> Math.abs(other.second() - one.second()) <= ROUNDING * Math.abs(one.second()))
                        .sorted(Comparator.comparingInt(other -> other.members().length()))
                        .toList()
                : List.of();
    }

    private static <T> List<T> chosen(List<T> all, Subset subset) {
        return subset.members().stream().mapToObj(all::get).toList();
    }

    private List<Subset> subsets(List<Expr> formulas, boolean combined) {
        if (points == null) {
            points = List.of(new GenericPoint(flat, 0), new GenericPoint(flat, 1));
        }
        List<Subset> singles = IntStream.range(0, formulas.size())
                .mapToObj(i -> {
                    BitSet member = new BitSet();
                    member.set(i);
                    return new Subset(
                            member,
                            points.get(0).value(formulas.get(i)),
                            points.get(1).value(formulas.get(i)));
                })
                .toList();
        List<Subset> all = new ArrayList<>();
        for (int i = 0; i < singles.size(); i++) {
            Subset single = singles.get(i);
            List<Subset> before = combined && i < MOST_COMBINED ? List.copyOf(all) : List.of();
            all.add(single);
            before.forEach(subset -> all.add(union(subset, single)));
        }
        if (combined && singles.size() > MOST_COMBINED) {
            all.add(singles.stream().reduce(EqualSums::union).orElseThrow());
        }
        return all;
    }

    private static Subset union(Subset one, Subset other) {
        BitSet members = (BitSet) one.members().clone();
        members.or(other.members());
        return new Subset(members, one.first() + other.first(), one.second() + other.second());
    }
}
