package org.sirworkbench.batch.lanes;

import java.util.Arrays;
import org.sirworkbench.compile.LaneRoutine;

/**
 * Writes the rows within the lanes' steps into a {@link RowBlock}. Each pass reads every lane's curve at its own next
 * row, in vector loops that give the same bits as {@link DormandPrince#interpolate}.
 */
final class LaneRows {
    /** Measured: a pass pays if one lane in this many has a row due. */
    private static final int FEW = 8;

    /** Measured: fewer values than this are moved faster one by one. */
    private static final int SHORTEST_COPY = 4;

    /** For each lane, its next row, and its run or -1. */
    final int[] next;

    final int[] runs;

    private final LaneArrays stages;
    /** Those of the rows, and then one that is never due. */
    private final double[] times;

    private final double[][] rise;
    private final double[][] quadratic;
    private final double[][] cubic;
    private final double[] perTime;
    private final double[] limit;
    private final double[] share;
    private final double[] rest;
    private final double[] values;
    private final double[] curve;

    // Stretches of lanes whose values lie side by side in the block: their ends, and the places of their first parts.
    private final int[] firsts;
    private final int[] ends;
    private final int[] places;
    private int stretches;

    LaneRows(LaneArrays stages, double[] times, int size, int width) {
        this.stages = stages;
        this.times = Arrays.copyOf(times, times.length + 1);
        this.times[times.length] = Double.POSITIVE_INFINITY;
        next = new int[width];
        runs = new int[width];
        rise = LaneRoutine.arrays(size, width);
        quadratic = LaneRoutine.arrays(size, width);
        cubic = LaneRoutine.arrays(size, width);
        perTime = LaneRoutine.array(width);
        limit = LaneRoutine.array(width);
        share = LaneRoutine.array(width);
        rest = LaneRoutine.array(width);
        values = LaneRoutine.array(width);
        curve = new double[5 * size];
        firsts = new int[width];
        ends = new int[width];
        places = new int[width];
    }

    /** For the first {@code n} lanes, of which those whose steps are accepted move on. */
    void write(RowBlock block, int n) {
        double mean = 1.0 / rise.length;
        for (int l = 0; l < n; l++) {
            double to = stages.t[l] + stages.h[l];
            // A row at a stop comes after its events.
            to = to < stages.latest[l] ? to : stages.latest[l];
            limit[l] = runs[l] >= 0 && stages.error[l] * mean <= 1 ? to : Double.NEGATIVE_INFINITY;
        }
        for (int l = 0; l < n; l++) {
            perTime[l] = 1 / stages.h[l];
        }
        boolean prepared = false;
        for (int due = gather(block, n); due > 0; due = gather(block, n)) {
            if (due * FEW < n) {
                oneByOne(block);
                return;
            }
            toShares(n);
            for (int i = 0; i < rise.length; i++) {
                if (!prepared) {
                    prepare(i, n);
                }
                inner(quadratic[i], cubic[i], stages.lastCoefficients(i), n);
                outer(stages.before[i], rise[i], n);
                store(block.values, i * block.stride);
            }
            prepared = true;
        }
    }

    /** Takes the next row of each lane that has one due, and returns how many have. */
    private int gather(RowBlock block, int n) {
        int perRow = rise.length * block.stride;
        int due = 0;
        stretches = 0;
        for (int l = 0; l != n; ) {
            int row = next[l];
            double time = times[row];
            if (!(time < limit[l])) {
                l++;
                continue;
            }
            int first = l;
            int shift = runs[l] - l;
            do {
                next[l] = row + 1;
                share[l++] = time;
            } while (l != n && next[l] == row && runs[l] == l + shift && time < limit[l]);
            firsts[stretches] = first;
            ends[stretches] = l;
            places[stretches++] = row * perRow + first + shift;
            due += l - first;
        }
        return due;
    }

    /** Turns the times that were gathered into shares of their steps. */
    private void toShares(int n) {
        double[] t = stages.t;
        for (int l = 0; l < n; l++) {
            share[l] = (share[l] - t[l]) * perTime[l];
            rest[l] = 1 - share[l];
        }
    }

    /** Finishes the lanes that were last gathered. */
    private void oneByOne(RowBlock block) {
        for (int k = 0; k < stretches; k++) {
            for (int l = firsts[k]; l != ends[k]; l++) {
                stages.curve(l, curve);
                for (next[l]--; times[next[l]] < limit[l]; next[l]++) {
                    int place = next[l] * rise.length * block.stride + runs[l];
                    DormandPrince.interpolate(
                            curve, (times[next[l]] - stages.t[l]) * perTime[l], block.values, place, block.stride);
                }
            }
        }
    }

    private void prepare(int part, int n) {
        double[] h = stages.h;
        double[] before = stages.before[part];
        double[] after = stages.after[part];
        double[] first = stages.k[0][part];
        double[] last = stages.endRates()[part];
        double[] one = rise[part];
        double[] two = quadratic[part];
        double[] three = cubic[part];
        for (int l = 0; l < n; l++) {
            one[l] = after[l] - before[l];
        }
        for (int l = 0; l < n; l++) {
            two[l] = h[l] * first[l] - one[l];
        }
        for (int l = 0; l < n; l++) {
            three[l] = one[l] - h[l] * last[l] - two[l];
        }
    }

    private void inner(double[] two, double[] three, double[] four, int n) {
        for (int l = 0; l < n; l++) {
            values[l] = two[l] + share[l] * (three[l] + rest[l] * four[l]);
        }
    }

    private void outer(double[] start, double[] one, int n) {
        for (int l = 0; l < n; l++) {
            values[l] = start[l] + share[l] * (one[l] + rest[l] * values[l]);
        }
    }

    private void store(double[] into, int offset) {
        for (int k = 0; k < stretches; k++) {
            int first = firsts[k];
            int length = ends[k] - first;
            if (length >= SHORTEST_COPY) {
                System.arraycopy(values, first, into, places[k] + offset, length);
            } else {
                for (int j = 0; j != length; j++) {
                    into[places[k] + offset + j] = values[first + j];
                }
            }
        }
    }
}
