package org.sirworkbench.delay;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleFunction;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.sirworkbench.compile.CompiledModel;
import org.sirworkbench.expr.Expr.Slot;
import org.sirworkbench.flat.Dependence;
import org.sirworkbench.flat.Dynamics;
import org.sirworkbench.flat.Dynamics.FixedStay;
import org.sirworkbench.flat.Dynamics.Lag;
import org.sirworkbench.flat.FlatModel;
import org.sirworkbench.flat.StateLayout;
import org.sirworkbench.run.Readout;
import org.sirworkbench.run.Segment;
import org.sirworkbench.run.Step;
import org.sirworkbench.run.event.Residents;
import org.sirworkbench.settings.SolverMethod;

/**
 * The past of one run. It fills the recalled part of the state, which a solver itself treats as the integrals of the
 * remembered formulas, so that error control watches those too. For one thread.
 *
 * <p>A fixed stay is a delay of its arrivals, thinned by the hazard that they have been through since.
 */
public final class History implements Residents {
    /** What is remembered, and a stay's size, may be off by this many times the solver's tolerance. */
    private static final double SLACK = 10;

    /** No solver has chosen steps for the time before the start, so a past that varies is taken in this many. */
    private static final int PAST_STRETCHES = 32;

    private final CompiledModel compiled;
    private final FlatModel flat;
    private final StateLayout layout;
    private final List<FixedStay> stays;
    private final int plain;
    private final double tolerance;
    private final Readout remembered;
    private final Map<Integer, Integer> stayIn = new HashMap<>();
    private final List<DelayLine> lines;
    private final List<Cohorts> cohorts;
    private final Breakpoints breakpoints;
    /** The most that each stay has held since it was last counted afresh. */
    private final double[] largest;

    private double now;
    private double[] current;

    private History(
            CompiledModel compiled,
            double tolerance,
            List<DelayLine> lines,
            List<Cohorts> cohorts,
            Breakpoints breakpoints) {
        this.compiled = compiled;
        this.tolerance = tolerance;
        this.lines = lines;
        this.cohorts = cohorts;
        this.breakpoints = breakpoints;
        flat = compiled.flat();
        layout = flat.layout();
        stays = flat.dynamics().fixedStays();
        plain = flat.dynamics().lags().size();
        remembered = new Readout(compiled, flat.dynamics().remembered());
        stays.forEach(stay -> stayIn.put(stay.compartment(), stayIn.size()));
        largest = new double[stays.size()];
    }

    /**
     * @param started the cells with the starting values
     * @param rtol the solver's; NaN for fixed steps, whose curves are taken as they are
     */
    public static History start(CompiledModel compiled, double[] started, double t, double rtol) {
        FlatModel flat = compiled.flat();
        Dynamics dynamics = flat.dynamics();
        double[] lags = Stream.concat(
                        dynamics.lags().stream().map(Lag::length),
                        dynamics.fixedStays().stream().map(FixedStay::length))
                .mapToDouble(length -> started[length.index()])
                .toArray();
        List<Slot> recalled = dynamics.recalled();
        int[][] reads = dynamics.remembered().stream()
                .map(source -> flat.reads(List.of(source)))
                .map(read -> IntStream.range(0, lags.length)
                        .filter(i -> read.get(recalled.get(i).index()))
                        .toArray())
                .toArray(int[][]::new);
        History history = new History(
                compiled,
                Double.isNaN(rtol) ? Double.POSITIVE_INFINITY : SLACK * rtol,
                Arrays.stream(lags)
                        .mapToObj(lag -> new DelayLine(lag, List.of(new ChebyshevPiece(t - 1, t, new double[1], 0))))
                        .toList(),
                Stream.generate(Cohorts::new)
                        .limit(dynamics.fixedStays().size())
                        .toList(),
                new Breakpoints(lags, reads));
        for (int i = 0; i < lags.length; i++) {
            history.begin(i, started, t);
        }
        return history;
    }

    public History copy() {
        History copy = new History(
                compiled,
                tolerance,
                lines.stream().map(DelayLine::copy).toList(),
                cohorts.stream().map(Cohorts::copy).toList(),
                breakpoints.copy());
        System.arraycopy(largest, 0, copy.largest, 0, largest.length);
        return copy;
    }

    /** No step may be longer than this, for it would read its own future. */
    public double shortestLag() {
        return lines.stream()
                .mapToDouble(line -> line.lag)
                .filter(lag -> lag > 0)
                .min()
                .orElse(Double.POSITIVE_INFINITY);
    }

    /** The next time at which the past makes something jump. */
    public double nextStop() {
        return cohorts.stream().mapToDouble(Cohorts::next).reduce(breakpoints.next(), Math::min);
    }

    /**
     * Brings the state up to a stop, before any event there: cohorts end their stays, and the past is recalled.
     *
     * @param cells the parameters
     * @param sudden whether the run stopped for a reason of its own
     */
    public void arrive(double t, double[] state, double[] cells, boolean sudden) {
        now = t;
        current = state;
        recall(t, state);
        boolean released = false;
        for (int s = 0; s < stays.size(); s++) {
            if (cohorts.get(s).next() <= t) {
                release(s, cells);
                released = true;
            }
        }
        if (sudden || released) {
            breakpoints.jump(t);
        }
        breakpoints.pass(t);
        System.arraycopy(recounted(t, state), 0, state, 0, state.length);
    }

    @Override
    public void left(int compartment, double moved, double held) {
        Integer s = stayIn.get(compartment);
        if (s != null && moved > 0) {
            double logFactor = Math.log(Math.max(0, (held - moved) / held));
            lines.get(plain + s).scale(logFactor);
            cohorts.get(s).scale(logFactor);
        }
    }

    @Override
    public void came(int compartment, double moved) {
        Integer s = stayIn.get(compartment);
        if (s != null) {
            cohorts.get(s).add(now + lines.get(plain + s).lag, moved, hazard(plain + s, current));
        }
    }

    /** Fills the recalled part of a state, and returns the state. */
    public double[] recall(double t, double[] state) {
        return recall(lines, t, state);
    }

    /** How fast a recalled value changes with time alone. */
    public double slope(int recalled, double t, double[] state) {
        return lines.get(recalled).slope(t, hazard(recalled, state));
    }

    /** A solver's step, with the recalled values in its states. It keeps what it needs, and holds for ever. */
    public Step recalling(Step step) {
        Segment segment = step.segment();
        List<DelayLine> part =
                lines.stream().map(line -> line.between(step.from(), step.to())).toList();
        return step.changed((t, state) -> recall(part, segment.inside(t), state.clone()));
    }

    /** Remembers a step that has been taken, as {@link #recalling} gave it. */
    public void record(Step step) {
        double[][] last = new double[1][];
        double[] at = {Double.NaN};
        DoubleFunction<double[]> state = t -> {
            last[0] = t == at[0] ? last[0] : step.state(t);
            at[0] = t;
            return last[0];
        };
        Recorder recorder = new Recorder(
                lines,
                t -> {
                    remembered.at(step.segment(), t, state.apply(t));
                    return each(remembered::get);
                },
                t -> each(line -> hazard(line, state.apply(t))),
                breakpoints::jump,
                tolerance);
        if (step.shape() == Step.Shape.FLAT) {
            recorder.hold(step.from(), step.to());
        } else {
            recorder.record(step.from(), step.to());
        }
        lines.forEach(line -> line.pass(step.to()));
    }

    /**
     * Arrivals less departures keeps the errors of the peak for ever, which swamp a stay as it empties. So one that has
     * halved is counted afresh from its arrivals. Returns the state itself if that changes nothing.
     */
    public double[] recounted(double t, double[] state) {
        double[] fresh = state;
        for (int s = 0; s < stays.size(); s++) {
            int compartment = stays.get(s).compartment();
            largest[s] = Math.max(largest[s], state[compartment]);
            if (state[compartment] < largest[s] / 2) {
                double hazard = hazard(plain + s, state);
                double held = Math.max(
                        0,
                        lines.get(plain + s).pending(t, hazard) + cohorts.get(s).pending(hazard));
                largest[s] = held;
                if (state[compartment] < 0 || Math.abs(state[compartment] - held) > tolerance * held) {
                    fresh = fresh.clone();
                    fresh[compartment] = held;
                }
            }
        }
        return fresh;
    }

    private void begin(int i, double[] started, double t) {
        DelayLine line = lines.get(i);
        if (i >= plain) {
            line.add(t - line.lag, t, new double[1], 0);
            cohorts.get(i - plain)
                    .add(
                            t + line.lag,
                            started[StateLayout.cell(stays.get(i - plain).compartment())],
                            0);
            return;
        }
        Slot before = flat.dynamics().lags().get(i).before();
        Readout past = new Readout(compiled, List.of(before));
        Segment segment = new Segment(started, t - line.lag, t);
        double[] state = layout.compartmentsOf(started);
        Supplier<Recorder> recorder = () -> new Recorder(
                List.of(line),
                time -> new double[] {past.at(segment, time, state).get(0)},
                time -> new double[1],
                (time, only) -> breakpoints.jump(time, i),
                Math.min(tolerance, SLACK * SolverMethod.AUTO.usualTolerance()));
        if (flat.dependence(before) == Dependence.CONSTANT) {
            recorder.get().hold(t - line.lag, t);
        } else if (flat.dynamics().isDiscrete()) {
            LongStream.range(0, (long) line.lag)
                    .forEach(k -> recorder.get().hold(t - line.lag + k, t - line.lag + k + 1));
        } else {
            IntStream.range(0, PAST_STRETCHES)
                    .forEach(k -> recorder.get()
                            .record(
                                    t - line.lag * (PAST_STRETCHES - k) / PAST_STRETCHES,
                                    t - line.lag * (PAST_STRETCHES - k - 1) / PAST_STRETCHES));
        }
    }

    private void release(int s, double[] parameters) {
        FixedStay stay = stays.get(s);
        double people = cohorts.get(s).release(now, hazard(plain + s, current));
        new Departure(flat, stay, parameters, now, people).apply(current, this);
    }

    private double[] recall(List<DelayLine> from, double t, double[] state) {
        for (int i = 0; i < from.size(); i++) {
            state[layout.firstRecalled() + i] = from.get(i).value(t, hazard(i, state));
        }
        return state;
    }

    private double hazard(int line, double[] state) {
        return line < plain ? 0 : state[layout.firstHazard() + line - plain];
    }

    private double[] each(IntToDoubleFunction ofLine) {
        double[] values = new double[lines.size()];
        Arrays.setAll(values, ofLine);
        return values;
    }
}
