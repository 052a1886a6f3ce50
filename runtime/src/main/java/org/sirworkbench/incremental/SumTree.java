package org.sirworkbench.incremental;

import java.util.ArrayList;
import java.util.List;

/**
 * Numbers with their partial sums, so that changing one, or drawing one by its size, takes logarithmic time. A partial
 * sum is always added up afresh from its parts, so none drifts.
 */
public final class SumTree {
    /** Each sum has eight parts, which fill a cache line. */
    private static final int SHIFT = 3;

    private static final int WIDTH = 1 << SHIFT;

    /** The numbers come first, and their total last. */
    private final double[][] levels;

    public SumTree(int size) {
        List<double[]> made = new ArrayList<>();
        int sums = Math.max(1, size);
        do {
            sums = (sums + WIDTH - 1) >> SHIFT;
            made.add(new double[sums << SHIFT]);
        } while (sums > 1);
        made.add(new double[1]);
        levels = made.toArray(new double[0][]);
    }

    /** The numbers, to be changed in place and then {@linkplain #changed announced}. */
    public double[] leaves() {
        return levels[0];
    }

    public void changed(int from, int to) {
        int first = from;
        int last = to - 1;
        for (int level = 1; level < levels.length; level++) {
            first >>= SHIFT;
            last >>= SHIFT;
            double[] x = levels[level - 1];
            for (int sum = first; sum <= last; sum++) {
                int i = sum << SHIFT;
                levels[level][sum] =
                        ((x[i] + x[i + 1]) + (x[i + 2] + x[i + 3])) + ((x[i + 4] + x[i + 5]) + (x[i + 6] + x[i + 7]));
            }
        }
    }

    public double total() {
        return levels[levels.length - 1][0];
    }

    /** The number in whose share of a positive total a point falls. It is never one that is 0. */
    public int find(double point) {
        double left = point;
        int place = 0;
        for (int level = levels.length - 2; level >= 0; level--) {
            double[] parts = levels[level];
            place <<= SHIFT;
            for (int last = place + WIDTH - 1; place < last && left >= parts[place]; place++) {
                left -= parts[place];
            }
            // Rounding can carry the point past the last part that has a share.
            while (parts[place] == 0) {
                place--;
                left = Double.MAX_VALUE;
            }
        }
        return place;
    }
}
