package org.sirworkbench.flow;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.flat.FlatModel;
import org.sirworkbench.flat.Transition;

/**
 * The head counts that the equations keep constant: the vectors of small whole numbers that are orthogonal to every
 * value of the derivatives (P-semiflows, in Petri nets). All groups of a compartment count alike.
 */
final class Conservation {
    /** Relative to the largest derivative, less than this is rounding. */
    static final double ROUNDING = 1e-9;

    /** A compartment holds people or couples. Any other weight is a share, which whole people cannot keep. */
    private static final int HEAVIEST = 2;

    /** Combinations of more basis vectors than this are too many to try, so each is tried alone. */
    private static final int MOST_COMBINED = 8;

    private final FlatModel flat;
    private final IntFunction<ToDoubleFunction<Expr>> points;
    private final List<String> names;
    private final int[] nameOf;
    private List<HeadCount> counts;

    /** One sum that stays constant. */
    final class HeadCount {
        private final int[] weights;

        private HeadCount(int[] weights) {
            this.weights = weights;
        }

        boolean includes(int compartment) {
            return weights[nameOf[compartment]] > 0;
        }

        boolean isPlainSum() {
            return Arrays.stream(weights).allMatch(weight -> weight <= 1);
        }

        /** What one event of a flow adds to it. */
        int change(Transition flow) {
            return flow.changes().stream()
                    .mapToInt(part -> part.count() * weights[nameOf[part.compartment()]])
                    .sum();
        }

        String text() {
            return IntStream.range(0, weights.length)
                    .filter(i -> weights[i] > 0)
                    .mapToObj(i -> (weights[i] > 1 ? weights[i] + "*" : "") + names.get(i))
                    .collect(Collectors.joining(" + "));
        }
    }

    /** @param points for 0, 1, 2 and so on, the value of any formula at another state */
    Conservation(FlatModel flat, IntFunction<ToDoubleFunction<Expr>> points) {
        this.flat = flat;
        this.points = points;
        names = flat.hints().compartments();
        nameOf = IntStream.range(0, flat.compartments().size())
                .map(i -> names.indexOf(flat.compartment(i).baseName()))
                .toArray();
    }

    /** Those that contain no other. They are worked out when first asked for. */
    List<HeadCount> counts() {
        if (counts == null) {
            List<int[]> found = new ArrayList<>();
            wholeVectors(echelon()).stream()
                    .sorted(Comparator.comparingInt(
                            weights -> Arrays.stream(weights).sum()))
                    .filter(weights -> found.stream().noneMatch(less -> contains(weights, less)))
                    .forEachOrdered(found::add);
            counts = found.stream().map(HeadCount::new).toList();
        }
        return counts;
    }

    /** Whether a plain sum has both compartments. */
    boolean together(int one, int other) {
        return counts().stream().anyMatch(count -> count.isPlainSum() && count.includes(one) && count.includes(other));
    }

    /** Whether a flow takes from a plain sum what an arrival in this compartment would put back. */
    boolean isMissing(Transition flow, int compartment) {
        return counts().stream()
                .anyMatch(count -> count.isPlainSum() && count.includes(compartment) && count.change(flow) < 0);
    }

    private static boolean contains(int[] more, int[] less) {
        return IntStream.range(0, more.length).allMatch(i -> more[i] >= less[i]);
    }

    /** The span of the derivatives in reduced row echelon form (Gauss–Jordan), each row under its pivot. */
    private Map<Integer, double[]> echelon() {
        Map<Integer, double[]> rows = new TreeMap<>();
        while (rows.size() < names.size()) {
            double[] row = derivatives(points.apply(rows.size()));
            rows.forEach((pivot, known) -> eliminate(row, known, pivot));
            int pivot = IntStream.range(0, row.length)
                    .boxed()
                    .max(Comparator.comparingDouble(i -> Math.abs(row[i])))
                    .orElseThrow();
            double size = row[pivot];
            if (Math.abs(size) <= ROUNDING) {
                break;
            }
            Arrays.setAll(row, i -> row[i] / size);
            rows.values().forEach(known -> eliminate(known, row, pivot));
            if (rows.put(pivot, row) != null) {
                break;
            }
        }
        return rows;
    }

    private double[] derivatives(ToDoubleFunction<Expr> point) {
        double[] values = flat.derivatives().stream().mapToDouble(point).toArray();
        double largest = Arrays.stream(values).map(Math::abs).reduce(Double.MIN_NORMAL, Math::max);
        double[] row = new double[names.size()];
        for (int i = 0; i < values.length; i++) {
            row[nameOf[i]] += values[i] / largest;
        }
        return row;
    }

    private static void eliminate(double[] row, double[] by, int pivot) {
        double factor = row[pivot];
        Arrays.setAll(row, i -> row[i] - factor * by[i]);
    }

    /** The weights of the columns without a pivot are free, and fix the others. */
    private List<int[]> wholeVectors(Map<Integer, double[]> rows) {
        int[] free = IntStream.range(0, names.size())
                .filter(i -> !rows.containsKey(i))
                .toArray();
        List<int[]> choices = new ArrayList<>(List.of(new int[names.size()]));
        for (int column : free) {
            for (int[] known : List.copyOf(free.length <= MOST_COMBINED ? choices : choices.subList(0, 1))) {
                IntStream.rangeClosed(1, HEAVIEST).forEach(weight -> {
                    int[] next = known.clone();
                    next[column] = weight;
                    choices.add(next);
                });
            }
        }
        return choices.stream()
                .skip(1)
                .filter(weights -> complete(weights, free, rows))
                .toList();
    }

    private static boolean complete(int[] weights, int[] free, Map<Integer, double[]> rows) {
        for (Map.Entry<Integer, double[]> row : rows.entrySet()) {
            double weight = -Arrays.stream(free)
                    .mapToDouble(i -> weights[i] * row.getValue()[i])
                    .sum();
            int whole = (int) Math.rint(weight);
            if (!(Math.abs(weight - whole) < 100 * ROUNDING) || whole < 0 || whole > HEAVIEST) {
                return false;
            }
            weights[row.getKey()] = whole;
        }
        return true;
    }
}
