package org.sirworkbench.linear;

import java.util.Arrays;
import java.util.function.IntUnaryOperator;

/** The places of the entries of a square matrix. A place may come more than once, and its values then add up. */
public final class SparsePattern {
    /** A node with more neighbours than this times the root of the size is a hub, which would spoil the band. */
    private static final double HUB = 2;

    final int size;
    final int[] rows;
    final int[] columns;
    /** For each row, the numbers of its entries. */
    final int[][] byRow;

    private int[] order;

    public SparsePattern(int size, int[] rows, int[] columns) {
        this.size = size;
        this.rows = rows.clone();
        this.columns = columns.clone();
        byRow = entriesBy(size, rows);
    }

    /** Reverse Cuthill–McKee, with the hubs last: an order of elimination that fills in little. */
    int[] order() {
        if (order != null) {
            return order;
        }
        int[][] byColumn = entriesBy(size, columns);
        IntUnaryOperator degree = node -> byRow[node].length + byColumn[node].length;
        // Each node's degree above its number, so that they sort together.
        long[] ranked = new long[size];
        Arrays.setAll(ranked, node -> (long) degree.applyAsInt(node) << Integer.SIZE | node);
        Arrays.sort(ranked);
        int[] byDegree = new int[size];
        Arrays.setAll(byDegree, k -> (int) ranked[k]);
        int[] queue = new int[size];
        boolean[] seen = new boolean[size];
        int end = 0;
        for (int node : byDegree) {
            if (degree.applyAsInt(node) > HUB * Math.sqrt(size)) {
                seen[node] = true;
                queue[end++] = node;
            }
        }
        for (int root : byDegree) {
            int next = end;
            end = visit(root, seen, queue, end);
            while (next < end) {
                int node = queue[next++];
                for (int entry : byRow[node]) {
                    end = visit(columns[entry], seen, queue, end);
                }
                for (int entry : byColumn[node]) {
                    end = visit(rows[entry], seen, queue, end);
                }
            }
        }
        order = new int[size];
        Arrays.setAll(order, k -> queue[size - 1 - k]);
        return order;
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
        int[][] byColumn = entriesBy(size, columns);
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
