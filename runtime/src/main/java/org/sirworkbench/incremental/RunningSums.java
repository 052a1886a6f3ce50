package org.sirworkbench.incremental;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.Supplier;
import org.sirworkbench.incremental.WeightedSum.PlacedSum;
import org.sirworkbench.incremental.WeightedSum.Weights;

/**
 * Sums that are kept up to date by adding each new term and taking away the old one. They cannot drift: each has a
 * second number that catches what rounding drops (Knuth's TwoSum), and a bound on what that has dropped in turn. A sum
 * that has cancelled too far for its bound is added up afresh, so it is 0 exactly when its terms are. For one thread.
 */
final class RunningSums {
    /** The most that a sum may be wrong by, in units of its last place. */
    private static final double MOST_ULPS = 1024;

    private final Wiring wiring;
    private final Weighing weighing;
    private final double[] cells;
    private final double[] high;
    private final double[] low;

    /** What {@code low} has dropped is at most this times the unit roundoff. */
    private final double[] error;

    /** Each input as the sums hold it. */
    private final double[] counted;

    private Columns columns;

    /** The weights by row, and by input. A column that is mostly filled has a place for every sum up to its last. */
    private record Columns(Weights[] rows, double[][] weights) {}

    /** Which sums each cell is an input of. */
    static final class Wiring {
        private static final int MOST_KEPT = 4;

        /** A loop over a whole column is vectorised, and so about this many times as fast as one over a list. */
        private static final int SPARSE = 4;

        private final PlacedSum[] sums;
        private final Supplier<Weighing> weighings;
        private final int[] targets;
        private final int[][] fed;
        private final boolean[] dense;
        private final List<Columns> kept = new ArrayList<>();

        Wiring(List<PlacedSum> placed, int cells) {
            sums = placed.toArray(new PlacedSum[0]);
            weighings = Weighing.of(placed);
            targets = placed.stream().mapToInt(PlacedSum::target).toArray();
            int[] counts = new int[cells];
            placed.forEach(sum -> Arrays.stream(sum.inputs()).forEach(cell -> counts[cell]++));
            fed = new int[cells][];
            Arrays.setAll(fed, cell -> new int[counts[cell]]);
            Arrays.fill(counts, 0);
            BitSet repeats = new BitSet();
            for (int sum = 0; sum < sums.length; sum++) {
                for (int cell : sums[sum].inputs()) {
                    if (counts[cell] > 0 && fed[cell][counts[cell] - 1] == sum) {
                        repeats.set(cell);
                    }
                    fed[cell][counts[cell]++] = sum;
                }
            }
            dense = new boolean[cells];
            for (int cell = 0; cell < cells; cell++) {
                dense[cell] = counts[cell] > SPARSE && !repeats.get(cell) && SPARSE * counts[cell] > last(cell);
            }
        }

        /** The number of sums that a cell is an input of. */
        int fed(int cell) {
            return fed[cell].length;
        }

        private int last(int cell) {
            return fed[cell][fed[cell].length - 1];
        }

        private synchronized Columns columns(Weights[] rows) {
            for (Columns columns : kept) {
                if (Arrays.equals(columns.rows, rows)) {
                    return columns;
                }
            }
            double[][] weights = new double[fed.length][];
            Arrays.setAll(weights, cell -> new double[dense[cell] ? last(cell) + 1 : fed(cell)]);
            int[] counts = new int[fed.length];
            for (int sum = 0; sum < sums.length; sum++) {
                int[] inputs = sums[sum].inputs();
                for (int i = 0; i < inputs.length; i++) {
                    weights[inputs[i]][dense[inputs[i]] ? sum : counts[inputs[i]]++] = rows[sum].values[i];
                }
            }
            if (kept.size() == MOST_KEPT) {
                kept.remove(0);
            }
            kept.add(new Columns(rows, weights));
            return kept.get(kept.size() - 1);
        }
    }

    RunningSums(Wiring wiring, double[] cells) {
        this.wiring = wiring;
        this.cells = cells;
        weighing = wiring.weighings.get();
        high = new double[wiring.sums.length];
        low = new double[high.length];
        error = new double[high.length];
        counted = new double[cells.length];
    }

    /** Takes the weights for the parameters in the cells. If they are new, no input is counted any more. */
    void weigh() {
        Weights[] rows = weighing.weights(cells);
        if (columns != null && Arrays.equals(columns.rows, rows)) {
            return;
        }
        columns = wiring.columns(rows);
        Arrays.fill(high, 0);
        Arrays.fill(low, 0);
        // An infinite weight spoils its sum even while its input is 0.
        Arrays.setAll(error, sum -> rows[sum].finite ? 0 : Double.NaN);
        Arrays.fill(counted, 0);
    }

    /** Brings the terms of one input up to date. */
    void take(int cell) {
        if (wiring.fed(cell) > 0 && cells[cell] != counted[cell]) {
            addColumn(cell, cells[cell]);
            addColumn(cell, -counted[cell]);
            counted[cell] = cells[cell];
        }
    }

    /** Writes some of the sums to their cells. */
    void settle(int from, int to) {
        int[] targets = wiring.targets;
        for (int sum = from; sum < to; sum++) {
            double value = high[sum] + low[sum];
            cells[targets[sum]] = error[sum] <= MOST_ULPS * Math.abs(value) ? value : afresh(sum);
        }
    }

    private double afresh(int sum) {
        high[sum] = 0;
        low[sum] = 0;
        int[] inputs = wiring.sums[sum].inputs();
        Weights weights = columns.rows[sum];
        for (int i = 0; i < inputs.length; i++) {
            double input = counted[inputs[i]];
            if (input != 0 || !weights.finite) {
                add(sum, WeightedSum.term(weights.values[i], input));
            }
        }
        error[sum] = Math.abs(low[sum]);
        return Double.isFinite(high[sum]) ? high[sum] + low[sum] : high[sum];
    }

    private void addColumn(int cell, double input) {
        int[] sums = wiring.fed[cell];
        double[] weights = columns.weights[cell];
        if (input != 0 && wiring.dense[cell]) {
            addAll(weights, input, sums[0], high, low, error);
        } else if (input != 0) {
            for (int i = 0; i < sums.length; i++) {
                add(sums[i], weights[i] * input);
            }
        }
    }

    private void add(int sum, double term) {
        double before = high[sum];
        high[sum] = before + term;
        low[sum] += dropped(before, term, high[sum]);
        error[sum] += Math.abs(low[sum]);
    }

    /** Three short loops, for HotSpot vectorises no long one. */
    private static void addAll(double[] weights, double input, int first, double[] high, double[] low, double[] error) {
        for (int sum = first; sum < weights.length; sum++) {
            double term = weights[sum] * input;
            low[sum] += dropped(high[sum], term, high[sum] + term);
        }
        for (int sum = first; sum < weights.length; sum++) {
            high[sum] += weights[sum] * input;
        }
        for (int sum = first; sum < weights.length; sum++) {
            error[sum] += Math.abs(low[sum]);
        }
    }

    /** Exactly what was lost in rounding a + b to their sum. */
    private static double dropped(double a, double b, double sum) {
        double added = sum - a;
        return (a - (sum - added)) + (b - added);
    }
}
