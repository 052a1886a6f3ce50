package org.sirworkbench.linear;

import java.util.Arrays;
import java.util.BitSet;
import org.sirworkbench.work.Cancellation;

/** Where the factors of a sparse matrix have entries, when its pivots are on the diagonal. */
final class FillPattern {
    final int[] order;
    /** Each row's place in the order. */
    final int[] place;

    final Triangle lower;
    final Triangle upper;

    /** The multiplications in one factoring. */
    final double work;

    /** The entries off the diagonal, column by column, in the order of elimination. */
    static final class Triangle {
        final int[] starts;
        int[] rows = new int[16];
        int[] columns;
        private int count;

        Triangle(int size) {
            starts = new int[size + 1];
        }

        private void add(int row) {
            rows = count < rows.length ? rows : Arrays.copyOf(rows, 2 * count);
            rows[count++] = row;
        }

        /** Turns places in the order into the matrix's own numbers. */
        private void finish(int[] order) {
            rows = Arrays.copyOf(rows, count);
            Arrays.setAll(rows, entry -> order[rows[entry]]);
            columns = new int[count];
            for (int k = 0; k < order.length; k++) {
                Arrays.fill(columns, starts[k], starts[k + 1], order[k]);
            }
        }
    }

    FillPattern(SparsePattern pattern) {
        order = MinimumDegree.order(pattern);
        lower = new Triangle(order.length);
        upper = new Triangle(order.length);
        place = new int[order.length];
        for (int k = 0; k < place.length; k++) {
            place[order[k]] = k;
        }
        int[] ends = new int[order.length];
        BitSet used = new BitSet();
        double products = 0;
        for (int k = 0; k < place.length; k++) {
            Cancellation.check();
            used.set(k);
            for (int entry : pattern.byColumn[order[k]]) {
                used.set(place[pattern.rows[entry]]);
            }
            for (int above = used.nextSetBit(0); above < k; above = used.nextSetBit(above + 1)) {
                upper.add(above);
                products += lower.starts[above + 1] - lower.starts[above];
                for (int entry = lower.starts[above]; entry < ends[above]; entry++) {
                    used.set(lower.rows[entry]);
                }
                // Later columns reach the rest of that one through this (Eisenstat and Liu 1992).
                int mirror = Arrays.binarySearch(lower.rows, lower.starts[above], ends[above], k);
                ends[above] = mirror < 0 ? ends[above] : mirror + 1;
            }
            for (int below = used.nextSetBit(k + 1); below >= 0; below = used.nextSetBit(below + 1)) {
                lower.add(below);
            }
            used.clear();
            upper.starts[k + 1] = upper.count;
            lower.starts[k + 1] = lower.count;
            ends[k] = lower.count;
        }
        work = products;
        lower.finish(order);
        upper.finish(order);
    }
}
