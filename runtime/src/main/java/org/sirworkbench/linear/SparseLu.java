package org.sirworkbench.linear;

import java.util.BitSet;
import java.util.Optional;
import org.sirworkbench.work.Cancellation;

/**
 * Gaussian elimination by rows, without pivoting. That is stable for M-matrices, and tells them: a matrix with nothing
 * positive off its diagonal is a non-singular M-matrix just when all its pivots are positive (Berman and Plemmons
 * 1994).
 */
public final class SparseLu {
    /** A pivot this small beside its diagonal entry is zero but for rounding. */
    private static final double ROUNDING = 1e-14;

    private final int[] order;
    /** The columns of each row of L and U together, ascending. */
    private final int[][] columns;

    private final double[][] values;
    private final int[] diagonals;

    private SparseLu(int[] order) {
        this.order = order;
        columns = new int[order.length][];
        values = new double[order.length][];
        diagonals = new int[order.length];
    }

    /** The factors; empty if a pivot is not positive. */
    public static Optional<SparseLu> of(SparsePattern pattern, double[] entries) {
        SparseLu lu = new SparseLu(pattern.order());
        int[] place = new int[pattern.size];
        for (int k = 0; k < place.length; k++) {
            place[lu.order[k]] = k;
        }
        double[] work = new double[place.length];
        boolean[] filled = new boolean[place.length];
        BitSet used = new BitSet();
        for (int row = 0; row < place.length; row++) {
            Cancellation.check();
            int first = row;
            used.set(row);
            for (int entry : pattern.byRow[lu.order[row]]) {
                int column = place[pattern.columns[entry]];
                work[column] += entries[entry];
                used.set(column);
                first = Math.min(first, column);
            }
            double diagonal = Math.abs(work[row]);
            lu.eliminate(row, first, work, filled, used);
            if (!(lu.values[row][lu.diagonals[row]] > ROUNDING * diagonal)) {
                return Optional.empty();
            }
        }
        return Optional.of(lu);
    }

    public double[] solve(double[] right) {
        double[] x = new double[order.length];
        for (int row = 0; row < x.length; row++) {
            double sum = right[order[row]];
            for (int k = 0; k < diagonals[row]; k++) {
                sum -= values[row][k] * x[columns[row][k]];
            }
            x[row] = sum;
        }
        double[] solution = new double[x.length];
        for (int row = x.length - 1; row >= 0; row--) {
            double sum = x[row];
            for (int k = diagonals[row] + 1; k < columns[row].length; k++) {
                sum -= values[row][k] * x[columns[row][k]];
            }
            x[row] = sum / values[row][diagonals[row]];
            solution[order[row]] = x[row];
        }
        return solution;
    }

    /** Reduces one row, keeps it, and leaves the work space clear. */
    private void eliminate(int row, int first, double[] work, boolean[] filled, BitSet used) {
        for (int above = used.nextSetBit(first); above < row; above = used.nextSetBit(above + 1)) {
            int[] places = columns[above];
            double[] entries = values[above];
            double multiple = work[above] / entries[diagonals[above]];
            work[above] = multiple;
            for (int k = diagonals[above] + 1; k < places.length; k++) {
                work[places[k]] -= multiple * entries[k];
                if (!filled[places[k]]) {
                    filled[places[k]] = true;
                    used.set(places[k]);
                }
            }
        }
        columns[row] = new int[used.cardinality()];
        values[row] = new double[columns[row].length];
        int column = first - 1;
        for (int k = 0; k < columns[row].length; k++) {
            column = used.nextSetBit(column + 1);
            columns[row][k] = column;
            values[row][k] = work[column];
            diagonals[row] = column == row ? k : diagonals[row];
            work[column] = 0;
            filled[column] = false;
        }
        used.clear();
    }
}
