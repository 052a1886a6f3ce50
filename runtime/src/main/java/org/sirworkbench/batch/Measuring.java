package org.sirworkbench.batch;

import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.sirworkbench.analysis.Rows;
import org.sirworkbench.analysis.Simulation;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.expr.Expr.Slot;
import org.sirworkbench.model.Dynamics;
import org.sirworkbench.model.Inputs;
import org.sirworkbench.ode.Counts;
import org.sirworkbench.ode.Readout;
import org.sirworkbench.ode.Regime;
import org.sirworkbench.ode.Trajectory;

/** Takes measures from runs, for one thread. */
final class Measuring implements Probe.Sink {
    private final Inputs base;
    private final Design design;
    private final List<Measure> measures;
    private final double[][] results;
    private final Sweep.Faults faults;
    private final Probe probe;
    private final Runs runs;
    private final Readout readout;
    /** For each measure, its place among the probe's times or among its peaks. */
    private final int[] places;

    private final int[][] totals;

    /** Fills {@code results[measure][run]}, which all threads share. */
    Measuring(Inputs base, Design design, List<Measure> measures, double[][] results, Sweep.Faults faults) {
        this.base = base;
        this.design = design;
        this.measures = measures;
        this.results = results;
        this.faults = faults;
        Dynamics dynamics = base.dynamics();
        ToDoubleFunction<Measure> when = measure -> measure.kind() == Measure.Kind.VALUE
                ? measure.argument()
                : base.time().to();
        double[] times = measures.stream()
                .filter(measure -> !measure.isPeak())
                .mapToDouble(when)
                .sorted()
                .distinct()
                .toArray();
        List<Slot> peaks = measures.stream()
                .filter(Measure::isPeak)
                .map(measure -> dynamics.column(measure.of()))
                .distinct()
                .toList();
        probe = new Probe(times, measures.stream().anyMatch(measure -> measure.kind() == Measure.Kind.TOTAL), peaks);
        places = measures.stream()
                .mapToInt(measure -> measure.isPeak()
                        ? peaks.indexOf(dynamics.column(measure.of()))
                        : Arrays.binarySearch(times, when.applyAsDouble(measure)))
                .toArray();
        totals = measures.stream()
                .map(measure ->
                        measure.kind() == Measure.Kind.TOTAL ? Rows.flowPositions(dynamics, measure.of()) : new int[0])
                .toArray(int[][]::new);
        readout = new Readout(
                base.compiled(),
                measures.stream()
                        .map(measure -> measure.kind() == Measure.Kind.LAST || measure.kind() == Measure.Kind.VALUE
                                ? dynamics.column(measure.of())
                                : dynamics.compartments().get(0))
                        .toList());
        runs = new Runs(base, design.names(), probe, Runs.usualWidth());
    }

    void solve(int from, int to) {
        if (measures.stream().noneMatch(Measure::needsWholeRun)) {
            runs.solve(design.values(), from, to, this);
            return;
        }
        for (int run = from; run < to; run++) {
            try {
                Simulation whole = Simulation.of(
                        Trajectory.of(design.inputs(base, run), base.scenario().solver()));
                for (int m = 0; m < results.length; m++) {
                    results[m][run] = measures.get(m).from(whole);
                }
            } catch (SirException fault) {
                failed(run, fault);
            }
        }
    }

    @Override
    public void sample(int run, int time, Regime regime, double[] state) {
        readout.at(regime, probe.times()[time], state);
        for (int m = 0; m < results.length; m++) {
            if (places[m] == time && !measures.get(m).isPeak()) {
                results[m][run] = totals[m].length == 0 ? readout.get(m) : Counts.total(state, totals[m]);
            }
        }
    }

    @Override
    public void peak(int run, int which, double value, double time) {
        for (int m = 0; m < results.length; m++) {
            if (places[m] == which && measures.get(m).isPeak()) {
                results[m][run] = measures.get(m).kind() == Measure.Kind.PEAK ? value : time;
            }
        }
    }

    @Override
    public void failed(int run, SirException fault) {
        for (double[] result : results) {
            result[run] = Double.NaN;
        }
        faults.add(run, fault);
    }
}
