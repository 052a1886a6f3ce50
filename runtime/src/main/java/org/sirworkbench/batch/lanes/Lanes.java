package org.sirworkbench.batch.lanes;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.run.Segment;
import org.sirworkbench.run.event.Timeline;
import org.sirworkbench.settings.SolverMethod;
import org.sirworkbench.settings.SolverSettings;
import org.sirworkbench.time.TimeSpan;
import org.sirworkbench.work.Cancellation;
import org.sirworkbench.work.Lazy;

/**
 * The batch kernel: many runs side by side, each lane with its own time and step size. A lane that finishes takes the
 * next run. No lane's numbers depend on its neighbours, so results are the same however runs are shared out.
 */
public final class Lanes {
    /** Measured: fewer lanes spend their time entering loops, and more no longer fit the processor's cache. */
    public static final int WIDTH = 256;

    /** A narrower batch would spend its time entering the stiff method's many loops. */
    private static final int FEWEST_STIFF = 20;

    /** As a share of the run. */
    private static final double FIRST_STEP = 2e-3;

    /** The pace is judged after this many attempts; a power of two. */
    private static final int PACE_WINDOW = 512;
    /** A run that needs more steps than this is probably stiff. */
    private static final int MOST_STEPS = 400_000;
    /** Peaks are found from a change in slope, so no step may hold many turns. */
    private static final int FEWEST_STEPS_FOR_PEAKS = 16;

    /** With more rows than this, most lanes need their curve at most steps. */
    private static final int FEW_SAMPLES = 8;

    private static final long ONE_BITS = Double.doubleToRawLongBits(1);

    /** With the rough logarithm below, this comes to the usual 0.9 (Hairer, Nørsett and Wanner I, II.4). */
    private static final double SAFETY = 0.88;

    /** One bad estimate may not shrink the step by more than this. */
    private static final double LEAST_GROWTH = 0.2;

    /** A step below this share of t barely moves it, so the ordinary driver takes the run. */
    private static final double FINEST_STEP = 1e-14;

    /** While a chain fills, values below this share of the smallest are not followed. */
    private static final double WARMING = 1e-8;

    private final TimeSpan time;
    private final SolverSettings settings;
    private final Probe probe;

    private final LaneArrays stages;
    private final LanePeaks peaks;
    private final LaneRows rows;
    private final LaneGuard guard;
    private final LaneStart starts;
    private final LaneConstants rates;
    private final Optional<LaneConstants> jacobian;
    private final boolean isStiff;
    private final Lazy<Optional<Lanes>> stiffLanes;
    private final double span;
    private final double longest;
    private final double absolute;
    private final double relative;
    private final Lane[] lanes;
    /** The time from which a lane needs more than its next step: a sample, a stop, or a change of tolerance. */
    private final double[] attention;

    private final int[] attempts;
    private final double[] state;
    private final double[] coefficients;
    private Probe.Sink sink;
    private RowBlock states;
    private IntConsumer fallback;
    private double[][] values;
    private int next;
    private int[] queue;
    private IntStream.Builder tooSlow;

    /** What a lane keeps outside the arrays. */
    static final class Lane {
        int run = -1;
        double[] cells;
        Timeline timeline;
        Segment segment;
        double warmUntil;
        double paceStart;
    }

    /**
     * @param defaults the cells that hold the start time and the parameters
     * @param varied for each number that differs between runs, the cells that it sets
     */
    public Lanes(
            LaneModel model,
            TimeSpan time,
            double[] defaults,
            int[][] varied,
            Probe probe,
            int width,
            double usualTolerance) {
        this(model, Optional.empty(), time, defaults, varied, probe, width, usualTolerance);
    }

    private Lanes(
            LaneModel model,
            Optional<LaneModel.Stiff> stiff,
            TimeSpan time,
            double[] defaults,
            int[][] varied,
            Probe probe,
            int width,
            double usualTolerance) {
        isStiff = stiff.isPresent();
        stiffLanes = new Lazy<>(() -> isStiff || width < FEWEST_STIFF
                ? Optional.empty()
                : model.stiff
                        .get()
                        .map(method -> new Lanes(
                                model, Optional.of(method), time, defaults, varied, probe, width, usualTolerance)));
        this.time = time;
        this.probe = probe;
        settings = model.events.compiled().flat().setup().solver();
        relative = settings.relative(usualTolerance);
        absolute = settings.absolute();

        LaneStep step = stiff.map(LaneModel.Stiff::step).orElse(model.step);
        stages = new LaneArrays(model, step, width, relative);
        peaks = new LanePeaks(model, probe.peaks().size(), width, relative);
        rows = new LaneRows(stages, probe.times(), model.size, width);
        guard = new LaneGuard(model, width);
        starts = new LaneStart(model, time, defaults, varied);
        rates = new LaneConstants(model.rates, stages, step.ofRates(0));
        jacobian = stiff.map(method -> new LaneConstants(method.jacobian(), stages, step.ofJacobian(0)));
        span = time.to() - time.from();
        longest = span / (probe.peaks().isEmpty() && model.hidden.isEmpty() ? 1 : FEWEST_STEPS_FOR_PEAKS);
        lanes = Stream.generate(Lane::new).limit(width).toArray(Lane[]::new);
        attention = new double[width];
        attempts = new int[width];
        state = new double[model.size];
        coefficients = new double[5 * model.size];
    }

    /** @param others solves a run that turns out not to suit the lanes, or to be at fault */
    public void solve(double[][] numbers, int from, int to, Probe.Sink results, RowBlock block, IntConsumer others) {
        int[] all = IntStream.range(from, to).toArray();
        int[] slow = settings.method() == SolverMethod.STIFF ? all : solve(numbers, all, results, block, others);
        if (slow.length > 0 && stiffLanes.get().isPresent()) {
            slow = stiffLanes.get().get().solve(numbers, slow, results, block, others);
        }
        Arrays.stream(slow).forEach(others);
    }

    /** Returns the runs whose steps were too short. */
    private int[] solve(double[][] numbers, int[] runs, Probe.Sink results, RowBlock block, IntConsumer others) {
        tooSlow = IntStream.builder();
        states = probe.times().length > FEW_SAMPLES ? block : null;
        values = numbers;
        next = 0;
        queue = runs;
        sink = results;
        fallback = others;
        int active = Math.min(lanes.length, runs.length);
        for (int l = 0; l < active; l++) {
            refill(l);
        }
        while (true) {
            stages.advance();
            peaks.advance();
            guard.advance();
            while (active > 0 && lanes[active - 1].run < 0) {
                active--;
            }
            if (active == 0) {
                return tooSlow.build().sorted().toArray();
            }
            Cancellation.check();
            stages.attempt(active);
            if (probe.times().length > FEW_SAMPLES) {
                stages.prepareCurves(active);
            }
            guard.judge(stages, active);
            if (states != null) {
                rows.write(states, active);
            }
            peaks.evaluate(stages, attention, active);
            control(active);
        }
    }

    /** Whatever goes on in a lane leaves its next starting state in {@code stages.after}. */
    private void control(int n) {
        double[] t = stages.t;
        double[] h = stages.h;
        double[] error = stages.error;
        double share = 1.0 / state.length;
        for (int l = 0; l < n; l++) {
            double squared = error[l] * share;
            double to = t[l] + h[l];
            double step = h[l] * growth(squared);
            if ((++attempts[l] & (PACE_WINDOW - 1)) != 0
                    && squared <= 1
                    && to + 1.01 * step < attention[l]
                    && step < longest) {
                t[l] = to;
                h[l] = step;
            } else if (lanes[l].run >= 0) {
                attend(l, squared <= 1, step);
            }
        }
    }

    /**
     * About 0.9 times the error to the power -1/5, from the bits of its square; Math.pow would cost more than the step.
     */
    private static double growth(double squared) {
        long bits = Double.doubleToRawLongBits(squared + 1e-9) & Long.MAX_VALUE;
        double growth = SAFETY * Double.longBitsToDouble(ONE_BITS - ((bits - ONE_BITS) >> 10) * 102);
        return growth > LEAST_GROWTH ? growth : LEAST_GROWTH;
    }

    private void attend(int l, boolean accepted, double proposed) {
        Lane lane = lanes[l];
        double from = stages.t[l];
        double stop = lane.segment.stop();
        double to = !accepted ? from : stages.h[l] == stop - from ? stop : from + stages.h[l];
        if (accepted) {
            read(l, from, to);
        } else {
            for (int i = 0; i < state.length; i++) {
                stages.after[i][l] = stages.before[i][l];
                stages.endRates()[i][l] = stages.k[0][i][l];
            }
            if (isStiff && from == lane.segment.from()) {
                // Most of a stiff run's changes may be over in a tiny share of its time.
                lane.warmUntil = lesser(lane.warmUntil, from + proposed / FIRST_STEP);
            }
            peaks.undo(l);
            guard.undo(l);
        }
        if (to >= stop) {
            for (int i = 0; i < state.length; i++) {
                state[i] = stages.after[i][l];
            }
            peaks.see(l, lane.segment, to, state);
            if (!arrive(l, to, Math.max(proposed, stages.h[l]))) {
                refill(l);
            }
        } else if (isTooSlow(l, to, proposed)) {
            tooSlow.add(lane.run);
            refill(l);
        } else {
            aim(l, to, proposed);
        }
    }

    private boolean isTooSlow(int l, double t, double step) {
        if (step < FINEST_STEP * Math.max(Math.abs(t), isStiff ? FINEST_STEP * span : span / 1000)) {
            return true;
        }

        if ((attempts[l] & (PACE_WINDOW - 1)) != 0) {
            return false;
        }
        double covered = t - lanes[l].paceStart;
        lanes[l].paceStart = t;
        // A run that has just doubled its elapsed time is speeding up, as over the decades of a stiff decay.
        boolean quickening = isStiff && covered > (t - time.from()) / 2;
        return !quickening && attempts[l] + (time.to() - t) / covered * PACE_WINDOW > MOST_STEPS;
    }

    private void read(int l, double from, double to) {
        Lane lane = lanes[l];
        double[] times = probe.times();
        boolean turning = peaks.isTurning(l);
        if (turning || (rows.next[l] < times.length && times[rows.next[l]] < to)) {
            stages.curve(l, coefficients);
            double perTime = 1 / stages.h[l];
            for (; rows.next[l] < times.length && times[rows.next[l]] < to; rows.next[l]++) {
                double share = (times[rows.next[l]] - from) * perTime;
                DormandPrince.interpolate(coefficients, share, state);
                sink.sample(lane.run, rows.next[l], lane.segment, state);
            }
            if (turning) {
                peaks.refine(l, lane.segment, from, stages.h[l], coefficients, state);
            }
        }
    }

    private void aim(int l, double t, double step) {
        Lane lane = lanes[l];
        double stop = lane.segment.stop();
        double size = lesser(step, longest * 0.999);
        stages.t[l] = t;
        stages.h[l] = t + 1.01 * size >= stop ? stop - t : size;
        if (t >= lane.warmUntil) {
            stages.floor[l] = absolute;
        }
        double sample = states == null && rows.next[l] < probe.times().length ? probe.times()[rows.next[l]] : stop;
        attention[l] = lesser(lesser(stop, sample), stages.floor[l] == absolute ? stop : lane.warmUntil);
        peaks.remember(l, attention[l]);
    }

    private void refill(int l) {
        Lane lane = lanes[l];
        while (next < queue.length) {
            lane.run = queue[next++];
            rows.runs[l] = lane.run;
            rows.next[l] = 0;
            lane.paceStart = time.from();
            attempts[l] = 0;
            peaks.reset(l);
            if (!starts.begin(lane, values, state)) {
                fallback.accept(lane.run);
            } else if (arrive(l, time.from(), FIRST_STEP * span)) {
                return;
            }
        }
        // An idle lane takes steps of no length, and is passed over.
        lane.run = -1;
        rows.runs[l] = -1;
        stages.h[l] = 0;
        attention[l] = Double.POSITIVE_INFINITY;
        peaks.remember(l, attention[l]);
    }

    /** Fires what is due and starts the next stretch from {@link #state}. Returns false if the run is over. */
    private boolean arrive(int l, double t, double step) {
        try {
            if (starts.arrive(lanes[l], t, state)) {
                return enter(l, t, step);
            }
        } catch (SirException expected) {
            // The ordinary driver meets the same fault, and reports it.
        }
        fallback.accept(lanes[l].run);
        return false;
    }

    private boolean enter(int l, double t, double step) {
        Lane lane = lanes[l];
        peaks.enter(l, lane.segment, t, state);
        for (; rows.next[l] < probe.times().length && probe.times()[rows.next[l]] <= t; rows.next[l]++) {
            sink.sample(lane.run, rows.next[l], lane.segment, state);
        }
        if (t >= time.to()) {
            peaks.report(l, lane.run, sink);
            return false;
        }
        guard.enter(l, lane.segment, t, state);
        rates.enter(l, lane.segment);
        rates.frame.run(t, state);
        jacobian.ifPresent(slopes -> slopes.enter(l, lane.segment));
        double smallest = 1;
        for (int i = 0; i < state.length; i++) {
            stages.after[i][l] = state[i];
            stages.endRates()[i][l] = rates.frame.output(i);
            smallest = state[i] == 0 ? smallest : Math.min(smallest, Math.abs(state[i]));
        }
        // No step is relatively accurate for the end of a chain that is filling from empty, so at first it is let off.
        stages.floor[l] = Math.max(absolute, WARMING * relative * smallest);
        lane.warmUntil = t + FIRST_STEP * span;
        stages.latest[l] = lane.segment.inside(lane.segment.stop());
        aim(l, t, step);
        return true;
    }

    /** Math.min takes care over NaN and signed zeros, at a cost that shows here. */
    private static double lesser(double a, double b) {
        return a < b ? a : b;
    }
}
