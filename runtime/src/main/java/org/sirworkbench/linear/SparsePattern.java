package org.sirworkbench.linear;

import java.util.Arrays;
import org.sirworkbench.work.Lazy;

/** The places of the entries of a square matrix. A place may come more than once, and its values then add up. */
public final class SparsePattern {
    final int size;
    final int[] rows;
    final int[] columns;
    /** For each row, the numbers of its entries. */
    final int[][] byRow;

    final int[][] byColumn;
    private final Lazy<FillPattern> fill = new Lazy<>(() -> new FillPattern(this));

    public SparsePattern(int size, int[] rows, int[] columns) {
        this.size = size;
        this.rows = rows.clone();
        this.columns = columns.clone();
        byRow = entriesBy(size, rows);
        byColumn = entriesBy(size, columns);
    }

    public int entries() {
        return rows.length;
    }

    FillPattern fill() {
        return fill.get();
    }

    /** The multiplications in one {@link SparseLu#factor}. */
    public double factoringWork() {
        return fill().work;
    }

    /** The multiplications in one {@link SparseLu#solveInPlace}. */
    public int solvingWork() {
        return size + fill().lower.rows.length + fill().upper.rows.length;
    }

    /** For each node, the number of its strongly connected component, by Kosaraju's algorithm. */
    public int[] components() {
        int[] finished = new int[size];
        int[] next = new int[size];
        int[] stack = new int[size];
        boolean[] seen = new boolean[size];
        int done = 0;
        for (int root = 0; root < size; root++) {
            int top = visit(root, seen, stack, 0);
            while (top > 0) {
                int node = stack[top - 1];
                if (next[node] < byRow[node].length) {
                    top = visit(columns[byRow[node][next[node]++]], seen, stack, top);
                } else {
                    finished[done++] = stack[--top];
                }
            }
        }
        int[] component = new int[size];
        Arrays.fill(seen, false);
        for (int k = size - 1; k >= 0; k--) {
            int top = visit(finished[k], seen, stack, 0);
            while (top > 0) {
                int node = stack[--top];
                component[node] = k;
                for (int entry : byColumn[node]) {
                    top = visit(rows[entry], seen, stack, top);
                }
            }
        }
        return component;
    }

    /** For each key from 0 to {@code size - 1}, the positions that hold it. */
    static int[][] entriesBy(int size, int[] keys) {
        int[] counts = new int[size];
        for (int key : keys) {
            counts[key]++;
        }
        int[][] entries = new int[size][];
        Arrays.setAll(entries, key -> new int[counts[key]]);
        for (int entry = keys.length - 1; entry >= 0; entry--) {
            entries[keys[entry]][--counts[keys[entry]]] = entry;
        }
        return entries;
    }

    private static int visit(int node, boolean[] seen, int[] list, int end) {
        if (seen[node]) {
            return end;
        }
        seen[node] = true;
        list[end] = node;
        return end + 1;
    }
}
