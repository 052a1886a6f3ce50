package org.sirworkbench.batch.lanes;

import java.io.Serializable;
import java.util.BitSet;
import org.sirworkbench.stats.RunningSummary;

/**
 * The rows of some runs. A cell is one name at one time, counted row by row. Its values for all the runs lie together,
 * as lanes write them and as bands read them.
 */
@SuppressWarnings("serial")
public final class RowBlock implements Serializable {
    final double[] values;
    /** From one cell to the next. An odd number of cache lines keeps cells from competing for the same ones. */
    final int stride;

    private final BitSet dropped = new BitSet();
    private int runs;

    public RowBlock(int cells, int mostRuns) {
        stride = mostRuns < 64 ? mostRuns : 8 * ((mostRuns + 7) / 8 | 1);
        values = new double[cells * stride];
    }

    /** Makes the block ready for this many runs. */
    public RowBlock reset(int count) {
        runs = count;
        dropped.clear();
        return this;
    }

    public void set(int run, int cell, double value) {
        values[cell * stride + run] = value;
    }

    /** Turns a running total into its rise since the cell that many before. */
    public void difference(int cell, int back) {
        for (int at = cell * stride; at < cell * stride + runs; at++) {
            values[at] -= values[at - back * stride];
        }
    }

    public void drop(int run) {
        dropped.set(run);
    }

    /** Adds one cell of the runs that were not dropped. */
    public void addTo(RunningSummary spread, int cell) {
        for (int from = dropped.nextClearBit(0); from < runs; ) {
            int to = dropped.nextSetBit(from) < 0 ? runs : dropped.nextSetBit(from);
            spread.add(values, cell * stride + from, cell * stride + to);
            from = dropped.nextClearBit(to);
        }
    }
}
