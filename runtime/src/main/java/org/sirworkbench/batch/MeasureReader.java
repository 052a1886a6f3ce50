package org.sirworkbench.batch;

import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.sirworkbench.analysis.Inputs;
import org.sirworkbench.analysis.Rows;
import org.sirworkbench.analysis.Simulation;
import org.sirworkbench.analysis.Trajectory;
import org.sirworkbench.batch.lanes.Probe;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.expr.Expr.Slot;
import org.sirworkbench.flat.FlatModel;
import org.sirworkbench.run.Readout;
import org.sirworkbench.run.Segment;
import org.sirworkbench.run.observe.FlowCounter;

/** Takes measures from runs, for one thread. */
final class MeasureReader implements Probe.Sink {
    private final Inputs base;
    private final Design design;
    private final List<Measure> measures;
    private final double[][] results;
    private final Sweep.FailedRuns faults;
    private final Probe probe;
    private final BatchSolver runs;
    private final Readout readout;
    /** For each measure, its place among the probe's times or among its peaks. */
    private final int[] places;

    private final int[][] totals;

    /** Fills {@code results[measure][run]}, which all threads share. */
    MeasureReader(Inputs base, Design design, List<Measure> measures, double[][] results, Sweep.FailedRuns faults) {
        this.base = base;
        this.design = design;
        this.measures = measures;
        this.results = results;
        this.faults = faults;
        FlatModel flat = base.flat();
        ToDoubleFunction<Measure> when = measure -> measure.kind() == Measure.Type.VALUE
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
                .map(measure -> flat.column(measure.of()))
                .distinct()
                .toList();
        probe = new Probe(times, measures.stream().anyMatch(measure -> measure.kind() == Measure.Type.TOTAL), peaks);
        places = measures.stream()
                .mapToInt(measure -> measure.isPeak()
                        ? peaks.indexOf(flat.column(measure.of()))
                        : Arrays.binarySearch(times, when.applyAsDouble(measure)))
                .toArray();
        totals = measures.stream()
                .map(measure ->
                        measure.kind() == Measure.Type.TOTAL ? Rows.flowPositions(flat, measure.of()) : new int[0])
                .toArray(int[][]::new);
        readout = new Readout(
                base.compiled(),
                measures.stream()
                        .map(measure -> measure.kind() == Measure.Type.LAST || measure.kind() == Measure.Type.VALUE
                                ? flat.column(measure.of())
                                : flat.compartments().get(0))
                        .toList());
        runs = new BatchSolver(base, design.names(), probe, Math.min(design.size(), BatchSolver.usualWidth()));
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
    public void sample(int run, int time, Segment segment, double[] state) {
        readout.at(segment, probe.times()[time], state);
        for (int m = 0; m < results.length; m++) {
            if (places[m] == time && !measures.get(m).isPeak()) {
                results[m][run] = totals[m].length == 0 ? readout.get(m) : FlowCounter.total(state, totals[m]);
            }
        }
    }

    @Override
    public void peak(int run, int which, double value, double time) {
        for (int m = 0; m < results.length; m++) {
            if (places[m] == which && measures.get(m).isPeak()) {
                results[m][run] = measures.get(m).kind() == Measure.Type.PEAK ? value : time;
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
