package org.sirworkbench.batch;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleConsumer;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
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
import org.sirworkbench.work.Cancellation;
import org.sirworkbench.work.Task;
import org.sirworkbench.work.Workers;

/** Takes measures from runs, for one thread. */
final class MeasureReader implements Probe.Sink, Workers.Worker<MeasureReader.MeasuredRange> {
    private final Inputs base;
    private final Design design;
    private final List<Measure> all;

    private final Probe probe;
    private final double tolerance;
    private final boolean keepsRuns;
    private final Readout readout;

    /** The measures that the probe takes. */
    private final List<Measure> measures;

    /** For each of those, its place among the probe's times or among its peaks. */
    private final int[] places;

    private final int[][] totals;
    private BatchSolver runs;

    // Of the range in hand: its first run, its results, those of them that the probe fills, and its faults.
    private int first;
    private double[][] results;
    private double[][] probed;
    private FailedRuns faults;

    /** Takes these measures from the runs of a design. */
    record MeasureTask(Inputs base, Design design, List<Measure> measures, double tolerance)
            implements Task<MeasuredRange> {
        @Override
        public Workers.Worker<MeasuredRange> worker(DoubleConsumer progress) {
            return new MeasureReader(base, design, measures, tolerance);
        }
    }

    /** The values are by measure and then run. In them and in the faults, the run {@code from} is 0. */
    record MeasuredRange(int from, double[][] values, FailedRuns faults) {}

    MeasureReader(Inputs base, Design design, List<Measure> all, double tolerance) {
        this.base = base;
        this.design = design;
        this.all = all;
        this.tolerance = tolerance;
        keepsRuns = all.stream().anyMatch(measure -> measure.needsWholeRun(base));
        measures =
                all.stream().filter(measure -> !keepsRuns && measure.isProbed()).toList();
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
    }

    @Override
    public MeasuredRange work(int from, int to) {
        first = from;
        results = new double[all.size()][to - from];
        probed = IntStream.range(0, all.size())
                .filter(m -> measures.contains(all.get(m)))
                .mapToObj(m -> results[m])
                .toArray(double[][]::new);
        faults = new FailedRuns();
        solve(from, to);
        return new MeasuredRange(from, results, faults);
    }

    private void solve(int from, int to) {
        if (design.isRandom()) {
            RandomRuns random = new RandomRuns(base, design);
            IntStream.range(from, to).forEach(run -> attempt(run, () -> simulate(random, run)));
            return;
        }
        if (!measures.isEmpty()) {
            if (runs == null) {
                runs = new BatchSolver(
                        base, design.names(), probe, Math.min(design.size(), BatchSolver.usualWidth()), tolerance);
            }
            runs.solve(design.values(), from, to, this);
        }
        if (measures.size() < all.size()) {
            IntStream.range(from, to)
                    .forEach(run -> attempt(run, () -> {
                        Simulation whole = Simulation.of(Trajectory.of(
                                design.inputs(base, run), base.scenario().solver()));
                        fillRest(run, measure -> measure.from(whole));
                    }));
        }
    }

    private void simulate(RandomRuns random, int run) {
        if (keepsRuns) {
            Simulation whole = random.whole(run);
            fillRest(run, measure -> measure.from(measure.isOfEquations() ? random.equations(run) : whole));
            return;
        }
        Map<Measure, ExtinctionWatch> watches = new HashMap<>();
        all.stream()
                .filter(measure -> measure.kind() == Measure.Type.EXTINCTION_TIME)
                .forEach(measure -> watches.put(measure, new ExtinctionWatch(base, measure.of())));
        if (!measures.isEmpty() || !watches.isEmpty()) {
            random.follow(run, probe, this, watches.values());
        }
        attempt(
                run,
                () -> fillRest(
                        run,
                        measure -> measure.isOfEquations()
                                ? measure.from(random.equations(run))
                                : watches.get(measure).time()));
    }

    private void fillRest(int run, ToDoubleFunction<Measure> take) {
        for (int m = 0; m < results.length; m++) {
            if (!measures.contains(all.get(m))) {
                results[m][run - first] = take.applyAsDouble(all.get(m));
            }
        }
    }

    /** Does nothing more for a run that has failed. */
    private void attempt(int run, Runnable work) {
        Cancellation.check();
        try {
            if (!faults.has(run - first)) {
                work.run();
            }
        } catch (SirException fault) {
            failed(run, fault);
        }
    }

    @Override
    public void sample(int run, int time, Segment segment, double[] state) {
        readout.at(segment, probe.times()[time], state);
        for (int m = 0; m < probed.length; m++) {
            if (places[m] == time && !measures.get(m).isPeak()) {
                probed[m][run - first] = totals[m].length == 0 ? readout.get(m) : FlowCounter.total(state, totals[m]);
            }
        }
    }

    @Override
    public void peak(int run, int which, double value, double time) {
        for (int m = 0; m < probed.length; m++) {
            if (places[m] == which && measures.get(m).isPeak()) {
                probed[m][run - first] = measures.get(m).kind() == Measure.Type.PEAK ? value : time;
            }
        }
    }

    @Override
    public void failed(int run, SirException fault) {
        for (double[] result : results) {
            result[run - first] = Double.NaN;
        }
        faults.add(run - first, fault);
    }
}
