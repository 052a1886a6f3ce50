package org.sirworkbench.batch;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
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
    private final double[] times;
    private final Sweep.Faults faults;
    private final Runs runs;
    private final Readout readout;
    /** For a named flow, where its running totals are; else empty. */
    private final int[][] totals;

    /** Whether a row is simply the state. */
    private final boolean plain;

    private double[][] rows;
    private int first;

    RowSampling(Inputs base, Design design, List<String> names, double[] times, Sweep.Faults faults) {
        this.design = design;
        this.times = times;
        this.faults = faults;
        Dynamics dynamics = base.dynamics();
        totals = names.stream()
                .map(name -> Counts.positions(dynamics, dynamics.column(name)))
                .toArray(int[][]::new);
        plain = names.stream().map(dynamics::column).toList().equals(dynamics.compartments());
        readout = new Readout(
                dynamics,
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

    /** For each run that did not fail, its values row by row. */
    List<double[]> solve(int from, int to) {
        first = from;
        rows = new double[to - from][times.length * totals.length];
        runs.solve(design.values(), from, to, this);
        List<double[]> solved = Arrays.stream(rows).filter(Objects::nonNull).toList();
        for (int i = 0; i < totals.length; i++) {
            for (double[] run : totals[i].length > 0 ? solved : List.<double[]>of()) {
                for (int at = run.length - totals.length + i; at >= totals.length; at -= totals.length) {
                    run[at] -= run[at - totals.length];
                }
            }
        }
        return solved;
    }

    @Override
    public void sample(int run, int time, Regime regime, double[] state) {
        readout.at(regime, times[time], state);
        double[] row = rows[run - first];
        for (int i = 0; i < totals.length; i++) {
            row[time * totals.length + i] = totals[i].length == 0 ? readout.get(i) : Counts.total(state, totals[i]);
        }
    }

    @Override
    public double[] states(int run) {
        return plain ? rows[run - first] : null;
    }

    @Override
    public void failed(int run, SirException fault) {
        rows[run - first] = null;
        faults.add(run, fault);
    }
}
