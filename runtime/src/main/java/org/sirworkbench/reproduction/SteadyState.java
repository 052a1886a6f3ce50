package org.sirworkbench.reproduction;

import java.util.BitSet;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.sirworkbench.compile.Linearisation;
import org.sirworkbench.flat.StateLayout;
import org.sirworkbench.linear.SparseMatrix;

/**
 * Follows a demography to its balance by pseudo-transient continuation (Kelley and Keyes 1998): implicit Euler steps
 * that grow until they are Newton's. These keep every conserved total. A colony that would grow without end or die out
 * keeps its starting size.
 */
final class SteadyState {
    /** A rate this small beside its terms is zero but for rounding. */
    private static final double BALANCED = 1e-12;
    /** A colony that has grown or shrunk by this factor has no size of its own. */
    private static final double UNBOUNDED = 1e12;
    /** A compartment with this share of its colony is empty. */
    private static final double EMPTY = 1e-15;

    private static final double STEP_FACTOR = 8;
    /** Enough for the slowest steps to multiply a colony by {@link #UNBOUNDED}. */
    private static final int MOST_STEPS = 2000;

    private final Demography demography;
    private final int[] active;
    private final int[] colony;
    private final double[] start;
    private final double[] sizes;
    private final BitSet held = new BitSet();
    /** The colonies of which only the proportions are sought. */
    private final BitSet free = new BitSet();

    private final double[] net;
    private final double[] gross;
    private double[] cells;

    /**
     * @param start every cell, with the state from which to set out
     * @param fixed compartments whose colonies stay as they are
     */
    SteadyState(Demography demography, double[] start, BitSet fixed) {
        this.demography = demography;
        this.start = start;
        active = demography.active;
        colony = demography.colony;
        net = new double[active.length];
        gross = new double[active.length];
        sizes = totals(k -> Math.abs(start[StateLayout.cell(active[k])]));
        IntStream.range(0, active.length).filter(k -> fixed.get(active[k])).forEach(k -> held.set(colony[k]));
    }

    /**
     * Every cell at the balance; empty if none is found.
     *
     * @param keepGroups whether a colony without births stays as it starts if it would drain into some of its groups
     */
    Optional<double[]> solve(boolean keepGroups) {
        while (true) {
            int before = free.cardinality() + held.cardinality();
            boolean found = follow();
            for (int k = 0; found && keepGroups && k < active.length; k++) {
                if (!demography.breeding.get(colony[k]) && !demography.induced.get(colony[k]) && isDrained(k)) {
                    held.set(colony[k]);
                }
            }
            if (free.cardinality() + held.cardinality() == before) {
                return Optional.of(cells).filter(state -> found);
            }
        }
    }

    private boolean isDrained(int k) {
        return cells[StateLayout.cell(active[k])] < start[StateLayout.cell(active[k])] / Math.sqrt(UNBOUNDED);
    }

    /** False if it fails, or finds that a colony is free. */
    private boolean follow() {
        cells = start.clone();
        double step = Double.NaN;
        for (int count = 0; count < MOST_STEPS; count++) {
            double[] growth = rates();
            if (isBalanced()) {
                return true;
            }
            SparseMatrix jacobian = jacobian(growth);
            if (isBalanced()) {
                return true;
            }
            step = Double.isNaN(step) ? firstStep() : step * STEP_FACTOR;
            while (!advance(jacobian, step)) {
                step /= 2;
                if (++count >= MOST_STEPS) {
                    return false;
                }
            }
            if (findFree()) {
                return false;
            }
        }
        return false;
    }

    /** Fills in the rates, less the growth of each free colony as a whole, which it returns. */
    private double[] rates() {
        demography.rates(cells, net, gross);
        double[] growth = totals(k -> free.get(colony[k]) && sizes[colony[k]] > 0 ? net[k] / sizes[colony[k]] : 0);
        for (int k = 0; k < active.length; k++) {
            net[k] = held.get(colony[k]) ? 0 : net[k] - growth[colony[k]] * cells[StateLayout.cell(active[k])];
        }
        return growth;
    }

    private boolean isBalanced() {
        for (int k = 0; k < active.length; k++) {
            // An empty colony has rates of 0/0, and stays empty.
            net[k] = Double.isNaN(net[k]) && sizes[colony[k]] == 0 ? 0 : net[k];
            if (net[k] != 0 && !(Math.abs(net[k]) <= BALANCED * gross[k])) {
                return false;
            }
        }
        return true;
    }

    /** The time in which the slowest compartment turns over. */
    private double firstStep() {
        return IntStream.range(0, active.length)
                .mapToDouble(k -> Math.abs(cells[StateLayout.cell(active[k])]) / gross[k])
                .filter(time -> time > 0 && Double.isFinite(time))
                .max()
                .orElse(1);
    }

    /** Minus the Jacobian. It also shows the size of terms that cancel inside a bracket. */
    private SparseMatrix jacobian(double[] growth) {
        Linearisation.Jacobian point = demography.slopes().point();
        point.frame().enter(cells, cells[0]);
        point.frame().run();
        SparseMatrix matrix = new SparseMatrix(active.length);
        double[] column = new double[active.length];
        for (int j = 0; j < active.length; j++) {
            point.column(StateLayout.cell(active[j]), column);
            column[j] -= growth[colony[j]];
            for (int k = 0; k < active.length; k++) {
                if (column[k] != 0 && Double.isFinite(column[k]) && !held.get(colony[k])) {
                    matrix.add(k, j, -column[k]);
                    gross[k] += Math.abs(column[k] * cells[StateLayout.cell(active[j])]);
                }
            }
        }
        return matrix;
    }

    /** Refuses a step so long that it would turn growth round or overdraw a compartment. */
    private boolean advance(SparseMatrix jacobian, double step) {
        Optional<double[]> change = jacobian.solveShifted(1 / step, net);
        if (change.isEmpty()) {
            return false;
        }
        double[] next = change.get();
        for (int k = 0; k < next.length; k++) {
            double now = cells[StateLayout.cell(active[k])];
            next[k] += now;
            next[k] = Math.abs(next[k]) < EMPTY * sizes[colony[k]] ? 0 : next[k];
            if (!Double.isFinite(next[k]) || (next[k] < 0 && now >= 0 && !demography.induced.get(colony[k]))) {
                return false;
            }
        }
        double[] totals = totals(k -> next[k]);
        for (int k = 0; k < next.length; k++) {
            boolean scaled = free.get(colony[k]) && totals[colony[k]] > 0;
            cells[StateLayout.cell(active[k])] = scaled ? next[k] * sizes[colony[k]] / totals[colony[k]] : next[k];
        }
        return true;
    }

    private boolean findFree() {
        double[] totals = totals(k -> Math.abs(cells[StateLayout.cell(active[k])]));
        Support support = demography.network.support;
        BitSet growing = new BitSet();
        int before = free.cardinality();
        for (int k = 0; k < active.length; k++) {
            if (totals[colony[k]] > UNBOUNDED * Math.max(1, sizes[colony[k]])) {
                growing.set(support.kind(active[k]));
            } else if (totals[colony[k]] < sizes[colony[k]] / UNBOUNDED && !demography.induced.get(colony[k])) {
                free.set(colony[k]);
            }
        }
        // Groups share their form, so where one grows without end no other has a size of its own.
        for (int k = 0; k < active.length; k++) {
            if (growing.get(support.kind(active[k]))) {
                free.set(colony[k]);
                held.set(colony[k], held.get(colony[k]) || sizes[colony[k]] == 0);
            }
        }
        return free.cardinality() > before;
    }

    private double[] totals(IntToDoubleFunction value) {
        double[] totals = new double[active.length];
        for (int k = 0; k < active.length; k++) {
            totals[colony[k]] += value.applyAsDouble(k);
        }
        return totals;
    }
}
