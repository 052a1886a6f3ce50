package org.sirworkbench.incremental;

import org.sirworkbench.incremental.DependencyGraph.Batch;
import org.sirworkbench.incremental.DependencyGraph.BatchKind;

/** Keeps the cells of a {@link DependencyGraph} up to date as its sources change. For one thread. */
public final class Follower {
    /** In a shorter range it pays to ask of each value whether it has really changed, as N seldom has. */
    private static final int LONG_RANGE = 8;

    private final DependencyGraph graph;
    private final double[] cells;
    private final Listener listener;
    private final RunningSums sums;
    private final Agenda agenda;
    private final int firstOutput;
    private long work;

    /** Hears which outputs may have changed. */
    public interface Listener {
        void changed(int from, int to);
    }

    /** @param cells must hold all that the graph reads but does not set */
    public Follower(DependencyGraph graph, double[] cells, Listener listener) {
        this.graph = graph;
        this.cells = cells;
        this.listener = listener;
        sums = new RunningSums(graph.sums, cells);
        agenda = new Agenda(graph.cells.length);
        firstOutput = graph.batches.get(graph.batches.size() - 1).first;
    }

    /** Works everything out, as is needed at first and when parameters may have changed. */
    public void restart() {
        sums.weigh();
        for (int cell : graph.steadyInputs) {
            sums.take(cell);
        }
        for (Batch batch : graph.batches) {
            run(batch, batch.first, batch.end);
            feed(batch, batch.first, batch.end);
        }
    }

    /** Hears that a source has been changed. */
    public void changed(int cell) {
        spread(graph.batchOf[cell], cell, cell + 1);
    }

    /** Works out what the changes since the last call have touched. */
    public void update() {
        int to = 0;
        for (int from = agenda.first(to); from >= 0; from = agenda.first(to)) {
            Batch batch = graph.batchOf[from];
            to = agenda.take(from, batch.end);
            work += to - from;
            if (batch.kind == BatchKind.OUTPUTS) {
                run(batch, from, to);
            } else if (to - from >= LONG_RANGE) {
                run(batch, from, to);
                spread(batch, from, to);
            } else {
                for (int node = from; node < to; node++) {
                    double before = cells[graph.cells[node]];
                    run(batch, node, node + 1);
                    if (Double.doubleToRawLongBits(before) != Double.doubleToRawLongBits(cells[graph.cells[node]])) {
                        spread(batch, node, node + 1);
                    }
                }
            }
        }
    }

    /** Copies some outputs to the same places in an array, and returns whether any is negative. */
    public boolean outputs(int from, int to, double[] into) {
        int[] places = graph.cells;
        boolean negative = false;
        for (int index = from; index < to; index++) {
            double value = cells[places[firstOutput + index]];
            into[index] = value;
            if (value < 0) {
                negative = true;
            }
        }
        return negative;
    }

    /** How many values the updates have worked out so far. */
    public long work() {
        return work;
    }

    private void run(Batch batch, int from, int to) {
        if (batch.kind == BatchKind.FORMULAS) {
            batch.kernel.run(cells, graph.numbers, from - batch.offset, to - batch.offset);
        } else if (batch.kind == BatchKind.SUMS) {
            sums.settle(from - batch.offset, to - batch.offset);
        } else if (batch.kind == BatchKind.OUTPUTS && from < to) {
            listener.changed(from - batch.offset, to - batch.offset);
        }
    }

    private void feed(Batch batch, int from, int to) {
        for (int node = from; batch.feedsSums && node < to; node++) {
            sums.take(graph.cells[node]);
        }
    }

    private void spread(Batch batch, int from, int to) {
        feed(batch, from, to);
        int node = from;
        while (node < to) {
            int more = Math.min(graph.alike[node], to - node) - 1;
            int[] readers = graph.readers[node];
            for (int i = 0; i < readers.length; i += 2) {
                agenda.add(readers[i], readers[i + 1] + more);
            }
            node += more + 1;
        }
    }
}
