package org.sirworkbench.linear;

/**
 * Gaussian elimination with partial pivoting (Golub and Van Loan, Matrix Computations, 3.4). The stiff method factors a
 * matrix at every step, so this works in place and skips zeros; Hipparchus's copies the matrix, and does the full work
 * on a sparse one.
 */
public final class DenseLu {
    public final double[][] matrix;

    private final int[] pivots;

    public DenseLu(int size) {
        matrix = new double[size][size];
        pivots = new int[size];
    }

    /** A singular matrix gives infinities or NaN in {@link #solve}. */
    public void factor() {
        int n = pivots.length;
        for (int k = 0; k < n; k++) {
            int pivot = k;
            for (int i = k + 1; i < n; i++) {
                pivot = Math.abs(matrix[i][k]) > Math.abs(matrix[pivot][k]) ? i : pivot;
            }
            pivots[k] = pivot;
            double[] top = matrix[pivot];
            matrix[pivot] = matrix[k];
            matrix[k] = top;
            for (int i = k + 1; i < n; i++) {
                double[] row = matrix[i];
                if (row[k] != 0) {
                    double multiple = row[k] / top[k];
                    row[k] = multiple;
                    for (int j = k + 1; j < n; j++) {
                        row[j] -= multiple * top[j];
                    }
                }
            }
        }
    }

    public void solve(double[] x) {
        int n = pivots.length;
        for (int i = 0; i < n; i++) {
            double sum = x[pivots[i]];
            x[pivots[i]] = x[i];
            for (int j = 0; j < i; j++) {
                sum -= matrix[i][j] * x[j];
            }
            x[i] = sum;
        }
        for (int i = n - 1; i >= 0; i--) {
            double sum = x[i];
            for (int j = i + 1; j < n; j++) {
                sum -= matrix[i][j] * x[j];
            }
            x[i] = sum / matrix[i][i];
        }
    }
}
