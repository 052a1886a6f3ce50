package org.sirworkbench.batch;

import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.sirworkbench.analysis.Inputs;
import org.sirworkbench.batch.lanes.Lanes;
import org.sirworkbench.batch.lanes.Probe;
import org.sirworkbench.batch.lanes.RowBlock;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.run.Step;
import org.sirworkbench.run.observe.PeakFinder;

/**
 * Solves many runs of one scenario that differ in some numbers: side by side where it can, and else through the
 * ordinary driver. For one thread.
 */
public final class BatchSolver {
    /** The relative tolerance of the lanes, unless the scenario sets one. */
    public static final double TOLERANCE = 1e-8;

    private final Inputs base;
    private final List<String> names;
    private final Probe probe;
    private final Optional<Lanes> lanes;

    /** @param width the most runs that go side by side; 0 sends all to the ordinary driver */
    public BatchSolver(Inputs base, List<String> names, Probe probe, int width) {
        this(base, names, probe, width, TOLERANCE);
    }

    public BatchSolver(Inputs base, List<String> names, Probe probe, int width, double tolerance) {
        this.base = base;
        this.names = names;
        this.probe = probe;
        lanes = width == 0
                ? Optional.empty()
                : base.prepared()
                        .lanes()
                        .serving(probe)
                        .map(model -> new Lanes(
                                model,
                                base.time(),
                                base.cells(),
                                names.stream().map(base::cellsSetBy).toArray(int[][]::new),
                                probe,
                                width,
                                tolerance));
    }

    /** The number of lanes that is fastest for a long batch. */
    public static int usualWidth() {
        return Lanes.WIDTH;
    }

    /** One run's inputs, where {@code values[name][run]} is its number for each name. */
    public static Inputs inputs(Inputs base, List<String> names, double[][] values, int run) {
        Inputs inputs = base;
        for (int i = 0; i < values.length; i++) {
            inputs = inputs.with(names.get(i), values[i][run]);
        }
        return inputs;
    }

    /**
     * Solves the runs from one index up to another, where {@code values[name][run]} is a run's number for each name.
     */
    public void solve(double[][] values, int from, int to, Probe.Sink sink) {
        solve(values, from, to, sink, null);
    }

    /** @param states where states may be written directly, instead of being handed to the sink; or null */
    void solve(double[][] values, int from, int to, Probe.Sink sink, RowBlock states) {
        if (lanes.isPresent()) {
            lanes.get().solve(values, from, to, sink, states, run -> alone(values, run, sink));
        } else {
            IntStream.range(from, to).forEach(run -> alone(values, run, sink));
        }
    }

    private void alone(double[][] values, int run, Probe.Sink sink) {
        follow(
                base,
                probe,
                run,
                sink,
                observer ->
                        inputs(base, names, values, run).solve(base.scenario().solver(), observer));
    }

    /** Takes what a probe wants from the steps of one run. */
    static void follow(Inputs base, Probe probe, int run, Probe.Sink sink, Consumer<Consumer<Step>> steps) {
        List<PeakFinder> peaks = probe.peaks().stream()
                .map(slot -> new PeakFinder(base.compiled(), slot))
                .toList();
        double[] times = probe.times();
        int[] next = {0};
        try {
            steps.accept(step -> {
                for (; next[0] < times.length && step.covers(times[next[0]]); next[0]++) {
                    sink.sample(run, next[0], step.segment(), step.state(times[next[0]]));
                }
                peaks.forEach(peak -> peak.accept(step));
            });
            for (int i = 0; i < peaks.size(); i++) {
                sink.peak(
                        run, i, peaks.get(i).peak().value(), peaks.get(i).peak().time());
            }
        } catch (SirException fault) {
            sink.failed(run, fault);
        }
    }
}
