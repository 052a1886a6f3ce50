package org.sirworkbench.batch;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.model.Dynamics;
import org.sirworkbench.model.Inputs;
import org.sirworkbench.ode.Counts;
import org.sirworkbench.ode.Readout;
import org.sirworkbench.ode.Regime;

/** Takes the rows of runs, for one thread. */
final class RowSampling implements Probe.Sink {
    private final Design design;
    private final int[] order;
    private final Bands bands;
    private final double[] times;
    private final Sweep.Faults faults;
    private final Runs runs;
    private final Readout readout;
    /** For a named flow, where its running totals are; else empty. */
    private final int[][] totals;

    /** Whether a row is simply the state. */
    private final boolean plain;

    private RowBlock block;
    private int first;

    RowSampling(Inputs base, Design design, int[] order, Bands bands, Sweep.Faults faults) {
        this.design = design;
        this.order = order;
        this.bands = bands;
        times = bands.times();
        List<String> names = bands.names();
        this.faults = faults;
        Dynamics dynamics = base.dynamics();
        totals = names.stream()
                .map(name -> Counts.positions(dynamics, dynamics.column(name)))
                .toArray(int[][]::new);
        plain = names.stream().map(dynamics::column).toList().equals(dynamics.compartments());
        readout = new Readout(
                base.compiled(),
                IntStream.range(0, totals.length)
                        .mapToObj(i ->
                                totals[i].length > 0 ? dynamics.compartments().get(0) : dynamics.column(names.get(i)))
                        .toList());
        runs = new Runs(
                base,
                design.names(),
                new Probe(times, Arrays.stream(totals).anyMatch(positions -> positions.length > 0), List.of()),
                Runs.usualWidth());
    }

    /** Solves the runs at these places in the order. */
    RowBlock solve(int from, int to) {
        first = from;
        block = bands.block(to - from);
        double[][] values = Arrays.stream(design.values())
                .map(all -> Arrays.stream(order, from, to)
                        .mapToDouble(run -> all[run])
                        .toArray())
                .toArray(double[][]::new);
        runs.solve(values, 0, to - from, this, plain ? block : null);
        for (int cell = times.length * totals.length - 1; cell >= totals.length; cell--) {
            if (totals[cell % totals.length].length > 0) {
                block.difference(cell, totals.length);
            }
        }
        return block;
    }

    @Override
    public void sample(int run, int time, Regime regime, double[] state) {
        readout.at(regime, times[time], state);
        for (int i = 0; i < totals.length; i++) {
            block.set(
                    run,
                    time * totals.length + i,
                    totals[i].length == 0 ? readout.get(i) : Counts.total(state, totals[i]));
        }
    }

    @Override
    public void failed(int run, SirException fault) {
        block.drop(run);
        faults.add(order[first + run], fault);
    }
}
