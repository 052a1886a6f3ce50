package org.sirworkbench.linear;

import java.util.Arrays;
import java.util.Optional;

/** A square matrix as a growing list of entries. A place may come more than once, and its values then add up. */
public final class SparseMatrix {
    private final int size;
    private int[] rows = new int[16];
    private int[] columns = new int[16];
    private double[] values = new double[16];
    private int count;
    private SparsePattern withDiagonal;

    public SparseMatrix(int size) {
        this.size = size;
    }

    public void add(int row, int column, double value) {
        if (count == rows.length) {
            rows = Arrays.copyOf(rows, 2 * count);
            columns = Arrays.copyOf(columns, 2 * count);
            values = Arrays.copyOf(values, 2 * count);
        }
        rows[count] = row;
        columns[count] = column;
        values[count++] = value;
        withDiagonal = null;
    }

    /** Solves (A + shift I) x = right; empty if a pivot is not positive. */
    public Optional<double[]> solveShifted(double shift, double[] right) {
        if (withDiagonal == null) {
            withDiagonal = new SparsePattern(size, andDiagonal(rows), andDiagonal(columns));
        }
        double[] entries = Arrays.copyOf(values, count + size);
        Arrays.fill(entries, count, entries.length, shift);
        return SparseLu.of(withDiagonal, entries).map(lu -> lu.solve(right));
    }

    private int[] andDiagonal(int[] places) {
        int[] all = Arrays.copyOf(places, count + size);
        for (int k = 0; k < size; k++) {
            all[count + k] = k;
        }
        return all;
    }
}
