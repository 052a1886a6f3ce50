package org.sirworkbench.linear;

import java.util.Arrays;
import org.sirworkbench.work.Cancellation;

/**
 * An order of elimination that fills in little: at each turn, the node with about the fewest neighbours (Amestoy, Davis
 * and Duff 1996). An eliminated node becomes an <i>element</i>, which stands for the clique of its neighbours.
 */
final class MinimumDegree {
    /** A node with more neighbours than this times the root of the size is a hub, and goes last. */
    private static final double HUB = 10;

    private static final int NONE = -1;

    private final int size;
    /** For a node, its neighbours outside any element; for an element, its members; null once absorbed. */
    private final int[][] neighbours;

    private final int[][] elements;
    private final boolean[] gone;
    /** The last pivot that met each node or element. */
    private final int[] met;
    /** For an element, how many of its members are not beside that pivot. */
    private final int[] outside;

    private final int[] scratch;

    // A queue of nodes for each degree, as a ring whose head is at the size plus the degree. First come, first served
    // keeps successive pivots apart, so that the processor can overlap their work in a solve.
    private final int[] next;
    private final int[] previous;
    private int least;

    private MinimumDegree(SparsePattern pattern) {
        size = pattern.size;
        neighbours = new int[size][];
        elements = new int[size][];
        Arrays.fill(elements, new int[0]);
        gone = new boolean[size];
        met = new int[size];
        outside = new int[size];
        scratch = new int[size];
        next = new int[2 * size + 1];
        Arrays.setAll(next, place -> place);
        previous = next.clone();
        Arrays.fill(met, NONE);
        for (int node = 0; node < size; node++) {
            met[node] = node;
            int count = 0;
            for (int entry : pattern.byRow[node]) {
                count = meet(pattern.columns[entry], node, count);
            }
            for (int entry : pattern.byColumn[node]) {
                count = meet(pattern.rows[entry], node, count);
            }
            neighbours[node] = Arrays.copyOf(scratch, count);
        }
        Arrays.fill(met, NONE);
    }

    static int[] order(SparsePattern pattern) {
        return new MinimumDegree(pattern).order();
    }

    private int[] order() {
        int[] order = new int[size];
        int end = size;
        for (int node = size - 1; node >= 0; node--) {
            gone[node] = neighbours[node].length > HUB * Math.sqrt(size);
            if (gone[node]) {
                order[--end] = node;
            } else {
                insert(node, neighbours[node].length);
            }
        }
        for (int turn = 0; turn < end; turn++) {
            Cancellation.check();
            while (next[size + least] == size + least) {
                least++;
            }
            order[turn] = next[size + least];
            eliminate(order[turn], end - turn);
        }
        return order;
    }

    private void eliminate(int pivot, int left) {
        remove(pivot);
        gone[pivot] = true;
        int count = 0;
        for (int node : neighbours[pivot]) {
            count = meet(node, pivot, count);
        }
        for (int element : elements[pivot]) {
            for (int node : neighbours[element]) {
                count = meet(node, pivot, count);
            }
            neighbours[element] = null;
        }
        int[] members = Arrays.copyOf(scratch, count);
        neighbours[pivot] = members;
        for (int node : members) {
            for (int element : elements[node]) {
                if (neighbours[element] != null) {
                    outside[element] = (met[element] == pivot ? outside[element] : neighbours[element].length) - 1;
                    met[element] = pivot;
                }
            }
        }
        for (int node : members) {
            remove(node);
            insert(node, Math.min(left, members.length - 1 + beyond(node, pivot)));
        }
    }

    /** Drops what the pivot's element now covers, and bounds the number of the node's neighbours outside it. */
    private int beyond(int node, int pivot) {
        int count = 0;
        for (int other : neighbours[node]) {
            if (!gone[other] && met[other] != pivot) {
                scratch[count++] = other;
            }
        }
        neighbours[node] = count == neighbours[node].length ? neighbours[node] : Arrays.copyOf(scratch, count);
        int degree = count;
        count = 0;
        for (int element : elements[node]) {
            if (neighbours[element] != null && outside[element] > 0) {
                scratch[count++] = element;
                degree += outside[element];
            }
        }
        scratch[count++] = pivot;
        elements[node] = Arrays.copyOf(scratch, count);
        return degree;
    }

    private int meet(int node, int pivot, int count) {
        if (gone[node] || met[node] == pivot) {
            return count;
        }
        met[node] = pivot;
        scratch[count] = node;
        return count + 1;
    }

    private void insert(int node, int degree) {
        int head = size + degree;
        previous[node] = previous[head];
        next[node] = head;
        next[previous[head]] = node;
        previous[head] = node;
        least = Math.min(least, degree);
    }

    private void remove(int node) {
        next[previous[node]] = next[node];
        previous[next[node]] = previous[node];
    }
}
