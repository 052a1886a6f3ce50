package org.sirworkbench.batch;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.sirworkbench.analysis.Inputs;
import org.sirworkbench.batch.lanes.Probe;
import org.sirworkbench.batch.lanes.RowBlock;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.flat.FlatModel;
import org.sirworkbench.run.Readout;
import org.sirworkbench.run.Segment;
import org.sirworkbench.run.observe.FlowCounter;
import org.sirworkbench.work.Lazy;

/** Takes the rows of runs, for one thread. */
final class RowSampling implements Probe.Sink {
    private final Design design;
    private final int[] order;

    private final double[] times;

    private final Inputs base;
    private final Probe probe;
    private final Lazy<BatchSolver> runs;
    private final Readout readout;
    /** For a named flow, where its running totals are; else empty. */
    private final int[][] totals;

    /** Whether a row is simply the state. */
    private final boolean plain;

    private RowBlock block;
    private int first;
    private FailedRuns faults;

    /** The runs of a design, in this order. */
    record SweptRows(Inputs base, Design design, int[] order, List<String> names)
            implements BandTask.RowSource<FailedRuns> {
        @Override
        public BandTask.RowFiller<FailedRuns> filler() {
            return new RowSampling(base, design, order, names)::solve;
        }
    }

    private RowSampling(Inputs base, Design design, int[] order, List<String> names) {
        this.design = design;
        this.order = order;
        times = base.time().rows();
        FlatModel flat = base.flat();
        totals = names.stream()
                .map(name -> FlowCounter.positions(flat, flat.column(name)))
                .toArray(int[][]::new);
        plain = names.stream().map(flat::column).toList().equals(flat.compartments());
        readout = new Readout(
                base.compiled(),
                IntStream.range(0, totals.length)
                        .mapToObj(
                                i -> totals[i].length > 0 ? flat.compartments().get(0) : flat.column(names.get(i)))
                        .toList());
        this.base = base;
        probe = new Probe(times, Arrays.stream(totals).anyMatch(positions -> positions.length > 0), List.of());
        runs = new Lazy<>(() -> new BatchSolver(base, design.names(), probe, BatchSolver.usualWidth()));
    }

    /** Solves the runs at these places in the order. */
    private FailedRuns solve(RowBlock into, int from, int to) {
        first = from;
        block = into;
        faults = new FailedRuns();
        Design chosen = design.select(Arrays.copyOfRange(order, from, to));
        if (chosen.isRandom()) {
            RandomRuns random = new RandomRuns(base, chosen);
            IntStream.range(0, to - from).forEach(run -> random.follow(run, probe, this, List.of()));
        } else {
            runs.get().solve(chosen.values(), 0, to - from, this, plain ? block : null);
        }
        for (int cell = times.length * totals.length - 1; cell >= totals.length; cell--) {
            if (totals[cell % totals.length].length > 0) {
                block.difference(cell, totals.length);
            }
        }
        return faults;
    }

    @Override
    public void sample(int run, int time, Segment segment, double[] state) {
        readout.at(segment, times[time], state);
        for (int i = 0; i < totals.length; i++) {
            block.set(
                    run,
                    time * totals.length + i,
                    totals[i].length == 0 ? readout.get(i) : FlowCounter.total(state, totals[i]));
        }
    }

    @Override
    public void failed(int run, SirException fault) {
        block.drop(run);
        faults.add(order[first + run], fault);
    }
}
