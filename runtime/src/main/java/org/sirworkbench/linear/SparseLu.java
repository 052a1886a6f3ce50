package org.sirworkbench.linear;

import java.util.Optional;
import org.sirworkbench.work.Cancellation;

/**
 * Gaussian elimination by columns, without pivoting, so that the places of the factors are found once for a pattern.
 * That is stable for M-matrices, and tells them: a matrix with nothing positive off its diagonal is a non-singular
 * M-matrix just when all its pivots are positive (Berman and Plemmons 1994).
 */
public final class SparseLu {
    /** A pivot this small beside its diagonal entry is zero but for rounding. */
    private static final double ROUNDING = 1e-14;

    /** Only columns longer than this can make a factoring slow. */
    private static final int LONG_COLUMN = 16;

    private final SparsePattern pattern;
    private final FillPattern fill;

    // The matrix is L D U, with ones on the diagonals of L and U.
    private final double[] lower;
    private final double[] pivots;
    private final double[] upper;

    public SparseLu(SparsePattern pattern) {
        this.pattern = pattern;
        fill = pattern.fill();
        lower = new double[fill.lower.rows.length];
        pivots = new double[pattern.size];
        upper = new double[fill.upper.rows.length];
    }

    /** The factors; empty if a pivot is not positive. */
    public static Optional<SparseLu> of(SparsePattern pattern, double[] entries) {
        SparseLu lu = new SparseLu(pattern);
        return lu.factor(entries) ? Optional.of(lu) : Optional.empty();
    }

    /** Returns whether every pivot is positive. After one that is 0, solutions are infinite or NaN. */
    public boolean factor(double[] entries) {
        double[] work = new double[pivots.length];
        int[] starts = fill.lower.starts;
        int[] rows = fill.lower.rows;
        boolean positive = true;
        for (int k = 0; k < work.length; k++) {
            if (fill.upper.starts[k + 1] - fill.upper.starts[k] > LONG_COLUMN) {
                Cancellation.check();
            }
            int column = fill.order[k];
            for (int entry : pattern.byColumn[column]) {
                work[pattern.rows[entry]] += entries[entry];
            }
            double diagonal = Math.abs(work[column]);
            for (int entry = fill.upper.starts[k]; entry < fill.upper.starts[k + 1]; entry++) {
                int above = fill.upper.rows[entry];
                double value = work[above];
                work[above] = 0;
                upper[entry] = value / pivots[above];
                if (value != 0) {
                    subtract(value, starts[fill.place[above]], starts[fill.place[above] + 1], work);
                }
            }
            pivots[column] = work[column];
            work[column] = 0;
            positive &= pivots[column] > ROUNDING * diagonal;
            for (int entry = starts[k]; entry < starts[k + 1]; entry++) {
                lower[entry] = work[rows[entry]] / pivots[column];
                work[rows[entry]] = 0;
            }
        }
        return positive;
    }

    private void subtract(double multiple, int from, int to, double[] work) {
        int[] rows = fill.lower.rows;
        for (int entry = from; entry < to; entry++) {
            work[rows[entry]] -= multiple * lower[entry];
        }
    }

    public double[] solve(double[] right) {
        double[] x = right.clone();
        solveInPlace(x);
        return x;
    }

    /** Each triangle is one loop over its entries, for most columns are too short to pay for a loop of their own. */
    public void solveInPlace(double[] x) {
        int[] rows = fill.lower.rows;
        int[] columns = fill.lower.columns;
        for (int entry = 0; entry < lower.length; entry++) {
            x[rows[entry]] -= lower[entry] * x[columns[entry]];
        }
        for (int i = 0; i < pivots.length; i++) {
            x[i] /= pivots[i];
        }
        rows = fill.upper.rows;
        columns = fill.upper.columns;
        for (int entry = upper.length - 1; entry >= 0; entry--) {
            x[rows[entry]] -= upper[entry] * x[columns[entry]];
        }
    }
}
