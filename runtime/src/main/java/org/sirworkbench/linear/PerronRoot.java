package org.sirworkbench.linear;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The spectral radius of F V⁻¹, where F is not negative and V has nothing positive off its diagonal. Each strongly
 * connected block is taken apart. Inverse iteration gives Collatz–Wielandt bounds, and bisection closes what gap they
 * leave, for the radius is below r just when V - F/r is an M-matrix. So eigenvalues that lie close together, as those
 * of similar patches do, cannot stop it early.
 */
public final class PerronRoot {
    /** The gap between the bounds at which to stop: a little above what rounding in a pivot allows. */
    private static final double GAP = 1e-13;
    /** Iterations with each factorisation, which in a large block costs far more than they do. */
    private static final int ITERATIONS = 30;
    /** Enough halvings to close any gap. */
    private static final int MOST_BISECTIONS = 200;
    /** The bounds hold for any positive vector, so entries are kept from underflow. */
    private static final double FLOOR = 1e-200;

    private final SparsePattern pattern;
    private final double[] f;
    private final double[] v;
    private final double[] vector;
    private double lower;
    private double upper = Double.POSITIVE_INFINITY;

    private PerronRoot(SparsePattern pattern, double[] f, double[] v) {
        this.pattern = pattern;
        this.f = f;
        this.v = v;
        vector = new double[pattern.size];
        Arrays.fill(vector, 1);
    }

    /** Infinite if V is no M-matrix in a block that F feeds. The entries of F and V share one list of places. */
    public static double of(int size, int[] rows, int[] columns, double[] f, double[] v) {
        int[] present = IntStream.range(0, rows.length)
                .filter(entry -> f[entry] != 0 || v[entry] != 0)
                .toArray();
        SparsePattern whole = new SparsePattern(size, pick(rows, present), pick(columns, present));
        int[] component = whole.components();
        double radius = 0;
        int[] place = new int[size];
        for (int[] members : SparsePattern.entriesBy(size, component)) {
            int[] inside = members.length == 0
                    ? members
                    : Arrays.stream(members)
                            .flatMap(node -> Arrays.stream(whole.byRow[node]))
                            .map(entry -> present[entry])
                            .filter(entry -> component[rows[entry]] == component[columns[entry]])
                            .toArray();
            if (inside.length > 0 && Arrays.stream(inside).anyMatch(entry -> f[entry] > 0)) {
                IntStream.range(0, members.length).forEach(k -> place[members[k]] = k);
                SparsePattern block = new SparsePattern(
                        members.length, pick(place, pick(rows, inside)), pick(place, pick(columns, inside)));
                radius = new PerronRoot(block, pick(f, inside), pick(v, inside)).atLeast(radius);
            }
        }
        return radius;
    }

    /** The larger of this block's radius and one already known. */
    private double atLeast(double known) {
        if (!narrow(Double.POSITIVE_INFINITY, known)) {
            return Double.POSITIVE_INFINITY;
        }
        lower = Math.max(lower, known);
        double stalled = Double.NaN;
        for (int round = 0; round < MOST_BISECTIONS && upper - lower > GAP * upper; round++) {
            // The upper bound settles first where the eigenvector is confined to a few patches.
            double trial = upper >= stalled ? upper * (1 - GAP / 2) : (lower + upper) / 2;
            stalled = round % 2 == 0 ? upper * (1 - Math.sqrt(GAP)) : Double.NaN;
            if (!narrow(trial, known)) {
                lower = trial;
            }
        }
        return Math.max(known, upper);
    }

    /** Whether the radius is below a trial value; if so, tightens the bounds. */
    private boolean narrow(double trial, double known) {
        double[] shifted = new double[f.length];
        Arrays.setAll(shifted, entry -> v[entry] - f[entry] / trial);
        Optional<SparseLu> lu = SparseLu.of(pattern, shifted);
        if (lu.isEmpty()) {
            return false;
        }
        upper = Math.min(upper, trial);
        for (int round = 0; round < ITERATIONS && upper > known && lower < upper * (1 - GAP); round++) {
            double[] image = new double[vector.length];
            for (int entry = 0; entry < f.length; entry++) {
                image[pattern.rows[entry]] += f[entry] * vector[pattern.columns[entry]];
            }
            double[] next = lu.get().solve(image);
            double least = Double.POSITIVE_INFINITY;
            double most = 0;
            double largest = 0;
            for (int i = 0; i < next.length; i++) {
                least = Math.min(least, next[i] / vector[i]);
                most = Math.max(most, next[i] / vector[i]);
                largest = Math.max(largest, next[i]);
            }
            lower = Math.max(lower, 1 / (1 / least + 1 / trial));
            upper = Math.min(upper, 1 / (1 / most + 1 / trial));
            // The geometric mean with the old vector ends the swing between host and vector.
            boolean damped = round % 2 == 1;
            for (int i = 0; i < next.length; i++) {
                double scaled = Math.max(FLOOR, next[i] / largest);
                vector[i] = damped ? Math.sqrt(scaled) * Math.sqrt(vector[i]) : scaled;
            }
        }
        return true;
    }

    private static int[] pick(int[] values, int[] places) {
        int[] picked = new int[places.length];
        Arrays.setAll(picked, k -> values[places[k]]);
        return picked;
    }

    private static double[] pick(double[] values, int[] places) {
        double[] picked = new double[places.length];
        Arrays.setAll(picked, k -> values[places[k]]);
        return picked;
    }
}
