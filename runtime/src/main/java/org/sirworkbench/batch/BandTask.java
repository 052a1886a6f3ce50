package org.sirworkbench.batch;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleConsumer;
import org.sirworkbench.batch.lanes.RowBlock;
import org.sirworkbench.stats.RunningSummary;
import org.sirworkbench.work.Cancellation;
import org.sirworkbench.work.Task;
import org.sirworkbench.work.Workers;

/**
 * Makes the rows of runs for {@link Bands}.
 *
 * @param first the run that has the index 0
 * @param chunk the most runs in a block
 * @param layout an empty summary for each cell, if a range is to be summarised where it is run; else none
 * @param <N> what is noted of some runs besides their rows
 */
record BandTask<N>(RowSource<N> source, int cells, int first, int chunk, RunningSummary[] layout)
        implements Task<BandTask.BandPart<N>> {
    /** A record that says which runs to make. */
    interface RowSource<N> {
        /** For one thread. */
        RowFiller<N> filler();
    }

    /** Writes the rows of the runs from one index up to another. */
    @FunctionalInterface
    interface RowFiller<N> {
        N fill(RowBlock block, int from, int to);
    }

    /** It has rows or summaries, and null for the other. */
    record BandPart<N>(RowBlock rows, RunningSummary[] summaries, List<N> notes) {}

    @Override
    public Workers.Worker<BandPart<N>> worker(DoubleConsumer progress) {
        RowFiller<N> filler = source.filler();
        if (layout.length == 0) {
            return (from, to) -> {
                RowBlock block = new RowBlock(cells, to - from).reset(to - from);
                return new BandPart<>(block, null, List.of(filler.fill(block, first + from, first + to)));
            };
        }
        RowBlock block = new RowBlock(cells, chunk);
        return (from, to) -> {
            RunningSummary[] summaries =
                    Arrays.stream(layout).map(RunningSummary::blank).toArray(RunningSummary[]::new);
            List<N> notes = new ArrayList<>();
            for (int at = from; at < to; at += chunk) {
                Cancellation.check();
                int end = Math.min(to, at + chunk);
                notes.add(filler.fill(block.reset(end - at), first + at, first + end));
                add(block, summaries);
            }
            return new BandPart<>(null, summaries, notes);
        };
    }

    static void add(RowBlock block, RunningSummary[] summaries) {
        for (int cell = 0; cell < summaries.length; cell++) {
            block.addTo(summaries[cell], cell);
        }
    }
}
