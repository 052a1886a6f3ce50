package org.sirworkbench.analysis;

import java.util.Arrays;
import java.util.stream.IntStream;

/** A square matrix kept as the non-zero entries of each column. */
final class SparseColumns {
    final int[][] rows;
    final double[][] values;

    SparseColumns(int size) {
        rows = new int[size][];
        values = new double[size][];
    }

    int size() {
        return rows.length;
    }

    /** Sets a column to {@code sign} times the part of {@code source} that begins at {@code offset}. */
    void set(int column, double[] source, int offset, int sign) {
        rows[column] = IntStream.range(0, size())
                .filter(row -> source[offset + row] != 0)
                .toArray();
        values[column] = Arrays.stream(rows[column])
                .mapToDouble(row -> sign * source[offset + row])
                .toArray();
    }

    double[] times(double[] x) {
        double[] result = new double[size()];
        for (int j = 0; j < x.length; j++) {
            for (int k = 0; x[j] != 0 && k < rows[j].length; k++) {
                result[rows[j][k]] += values[j][k] * x[j];
            }
        }
        return result;
    }

    double[][] dense() {
        double[][] matrix = new double[size()][size()];
        for (int j = 0; j < size(); j++) {
            for (int k = 0; k < rows[j].length; k++) {
                matrix[rows[j][k]][j] = values[j][k];
            }
        }
        return matrix;
    }
}
