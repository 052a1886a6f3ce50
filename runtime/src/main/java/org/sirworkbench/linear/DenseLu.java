package org.sirworkbench.linear;

/**
 * Gaussian elimination with partial pivoting (Golub and Van Loan, Matrix Computations, 3.4). The stiff method factors a
 * matrix at every step, so this works in place and skips zeros; Hipparchus's copies the matrix, and does the full work
 * on a sparse one.
 */
public final class DenseLu {
    public final double[][] matrix;

    private final int[] pivots;
    private final double[] reciprocals;

    public DenseLu(int size) {
        matrix = new double[size][size];
        pivots = new int[size];
        reciprocals = new double[size];
    }

    /** A singular matrix gives infinities or NaN in {@link #solve}. */
    public void factor() {
        int n = pivots.length;
        for (int k = 0; k != n; k++) {
            int pivot = k;
            for (int i = k + 1; i != n; i++) {
                pivot = Math.abs(matrix[i][k]) > Math.abs(matrix[pivot][k]) ? i : pivot;
            }
            pivots[k] = pivot;
            double[] top = matrix[pivot];
            matrix[pivot] = matrix[k];
            matrix[k] = top;
            reciprocals[k] = 1 / top[k];
            for (int i = k + 1; i != n; i++) {
                double[] row = matrix[i];
                if (row[k] != 0) {
                    double multiple = row[k] / top[k];
                    row[k] = multiple;
                    for (int j = k + 1; j != n; j++) {
                        row[j] -= multiple * top[j];
                    }
                }
            }
        }
    }

    // Asking "not equal" keeps HotSpot from unrolling loops that have only a few turns.
    public void solve(double[] x) {
        int n = pivots.length;
        for (int i = 0; i != n; i++) {
            double sum = x[pivots[i]];
            x[pivots[i]] = x[i];
            double[] row = matrix[i];
            for (int j = 0; j != i; j++) {
                sum -= row[j] * x[j];
            }
            x[i] = sum;
        }
        for (int i = n - 1; i != -1; i--) {
            double sum = x[i];
            double[] row = matrix[i];
            // The value found last comes last, so that the others need not wait for it.
            for (int j = n - 1; j != i; j--) {
                sum -= row[j] * x[j];
            }
            x[i] = sum * reciprocals[i];
        }
    }
}
