package org.sirworkbench.ode;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.sirworkbench.delay.History;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.Numbers;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.run.RunState;
import org.sirworkbench.run.Segment;
import org.sirworkbench.run.Step;
import org.sirworkbench.run.Unreached;
import org.sirworkbench.run.event.Timeline;
import org.sirworkbench.settings.SolverSettings;
import org.sirworkbench.time.TimeSpan;
import org.sirworkbench.work.Cancellation;

/** Solves one run: it stops wherever something changes, fires the events, and hands every step to an observer. */
public final class OdeRun implements RunState {

    /** The pace is judged over this many steps: a few milliseconds, and longer than any sharp change. */
    private static final int PACE_WINDOW = 10_000;

    /** As a share of the run. Error control corrects it within a few steps. */
    private static final double FIRST_STEP = 1e-4;

    private final TimeSpan time;
    private final SolverSettings settings;

    private final RightHandSide rhs;
    private final Timeline timeline;
    private final Optional<History> history;
    private final MethodChoice methods;
    private final NegativityCheck negativity;
    private final HiddenSwitches switches;
    private final double looser;
    private final Unreached unreached;
    private Consumer<Step> observer;
    private boolean ended;
    private double t;
    private double[] state;
    private double stepSize;
    private boolean stopped;
    /** The timeline's own stretch, which the past may cut into several. */
    private Segment stretch;

    private int steps;
    private double paceStart;

    private OdeRun(
            OdeSystem system,
            TimeSpan time,
            SolverSettings settings,
            Timeline timeline,
            Optional<History> history,
            double[] largest,
            double looser,
            Unreached unreached) {
        this.looser = looser;
        this.unreached = unreached;
        this.history = history;
        history.ifPresent(timeline::tell);
        this.time = time;
        this.settings = settings;
        this.timeline = timeline;
        rhs = new RightHandSide(system, history);
        methods = new MethodChoice(rhs, settings, time, looser, unreached);
        negativity = new NegativityCheck(system, settings, largest);
        switches = new HiddenSwitches(rhs);
    }

    /** @param started the cells with the starting values worked out; taken over */
    public static OdeRun start(OdeSystem system, TimeSpan time, double[] started, SolverSettings settings) {
        return start(system, time, started, settings, Leeway.NONE);
    }

    public static OdeRun start(
            OdeSystem system, TimeSpan time, double[] started, SolverSettings settings, Leeway leeway) {
        if (settings.isFixedStep() && (time.to() - time.from()) / settings.dt() > SolverSettings.MAX_STEPS) {
            throw new SirException(
                    Code.LIMIT,
                    settings.at(),
                    "this dt would take more than " + SolverSettings.MAX_STEPS + " steps, which is the limit",
                    "use a larger dt, or remove the solver line");
        }
        Timeline timeline =
                new Timeline(system.events, time, started, DoubleUnaryOperator.identity(), !settings.isFixedStep());
        Optional<History> history = Optional.empty();
        if (system.compiled.flat().dynamics().hasMemory()) {
            history = Optional.of(History.start(
                    system.compiled,
                    started,
                    time.from(),
                    settings.relative(leeway.factor() * settings.method().usualTolerance())));
            requireRoom(history.get().shortestLag(), time, settings);
        }
        OdeRun run = new OdeRun(
                system,
                time,
                settings,
                timeline,
                history,
                timeline.start(),
                leeway.factor(),
                new Unreached(leeway.level(), timeline.start()));
        run.stretch = new Segment(started, time.from(), time.from());
        run.t = time.from();
        run.state = timeline.start();
        run.paceStart = time.from();
        run.stepSize = FIRST_STEP * (time.to() - time.from());
        return run;
    }

    private static void requireRoom(double lag, TimeSpan time, SolverSettings settings) {
        if (settings.dt() > lag) {
            throw new SirException(
                    Code.METHOD,
                    settings.at(),
                    "a step cannot be longer than the shortest delay or fixed stay, " + Numbers.brief(lag),
                    "use a smaller dt, or remove the solver line");
        } else if ((time.to() - time.from()) / lag > SolverSettings.MAX_STEPS) {
            throw new SirException(
                    Code.LIMIT,
                    time.at(),
                    "a delay or fixed stay of " + Numbers.brief(lag) + " would take more than "
                            + SolverSettings.MAX_STEPS + " steps, which is the limit",
                    "leave out one that is so short, or shorten the run");
        }
    }

    @Override
    public double time() {
        return t;
    }

    @Override
    public double[] state() {
        return state.clone();
    }

    @Override
    public OdeRun copy() {
        OdeRun copy = new OdeRun(
                rhs.system,
                time,
                settings,
                timeline.copy(DoubleUnaryOperator.identity()),
                history.map(History::copy),
                negativity.largest(),
                looser,
                unreached.copy());
        copy.stretch = stretch;
        copy.stopped = stopped;
        copy.methods.resume(methods);
        copy.t = t;
        copy.state = state;
        copy.ended = ended;
        copy.stepSize = stepSize;
        copy.steps = steps;
        copy.paceStart = paceStart;
        return copy;
    }

    @Override
    public void advanceTo(double until, Consumer<Step> listener) {
        time.since(t).require(until);
        observer = listener;
        while (!ended) {
            // Earlier steps, and copies, still refer to the old array.
            state = state.clone();
            Segment segment = arrive().until(until);
            if (t >= until) {
                ended = t >= time.to();
                if (ended) {
                    observer.accept(Step.flat(segment, t, t, state));
                }
                return;
            }
            rhs.enter(segment);
            stopped = false;
            while (t < segment.stop() && !stopped && !isPastDue(segment)) {
                advance(segment);
            }
        }
    }

    private Segment arrive() {
        if (history.isEmpty()) {
            return timeline.arrive(t, state);
        }
        History past = history.get();
        past.arrive(t, state, stretch.cells(), stopped || t >= stretch.stop());
        double[] before = stretch.cells();
        stretch = timeline.arrive(t, state);
        // A trigger may have fired on a value that was just recalled.
        past.arrive(t, state, stretch.cells(), !Arrays.equals(before, stretch.cells()));
        return stretch.until(past.nextStop());
    }

    /** Whether the past has shown a jump that will come back before this stretch ends. */
    private boolean isPastDue(Segment segment) {
        return history.isPresent() && history.get().nextStop() < segment.stop();
    }

    /** The shortest stretch that an integrator accepts. */
    public static double shortest(double t) {
        return Math.max(4096 * Math.ulp(t), 1e-200);
    }

    /** The step below which time no longer moves. */
    static double finest(double t) {
        return Math.max(8 * Math.ulp(t), 1e-200);
    }

    private void advance(Segment segment) {
        double[] rates = rhs.rates(t, state);
        if (!RightHandSide.isFinite(rates)) {
            throw rhs.failure(t, state, 0);
        }
        if (segment.stop() - t > shortest(t)) {
            methods.current().advance(t, state, Math.max(stepSize, shortest(t)), this::accept);
            return;
        }
        double from = t;
        double[] before = state;
        DoubleFunction<double[]> line = at -> IntStream.range(0, before.length)
                .mapToDouble(i -> before[i] + (at - from) * rates[i])
                .toArray();
        accept(new Step(segment, from, segment.stop(), line.apply(segment.stop()), line, Step.Shape.FIXED));
    }

    private boolean accept(Step solved) {
        Cancellation.check();
        Step whole = history.isEmpty() ? solved : history.get().recalling(solved);
        if (!RightHandSide.isFinite(whole.state(whole.to()))) {
            throw settings.isFixedStep() && RightHandSide.isFinite(rhs.rates(t, state))
                    ? new SirException(
                            Code.NOT_A_NUMBER,
                            settings.at(),
                            "'" + settings.method() + "' blows up at t = " + Numbers.brief(t),
                            "use a smaller dt, or remove this line to let the solver choose its steps")
                    : rhs.failure(t, state, methods.current().worst());
        }
        double end = switches.betterEnd(whole, methods.current());
        if (!Double.isNaN(end)) {
            stepSize = end - t;
            checkPace();
            return false;
        }
        double trigger = timeline.firstTrigger(whole);
        stopped = !Double.isNaN(trigger);
        Step step = stopped ? methods.current().cut(whole, trigger) : whole;
        if (stopped && history.isPresent()) {
            step = history.get().recalling(step);
        }
        negativity.check(step);
        if (step.to() > step.from()) {
            observer.accept(step);
        }
        // The last step before a stop is cut short, and says little about the next.
        stepSize = whole.to() < whole.segment().stop()
                ? whole.to() - whole.from()
                : Math.max(stepSize, whole.to() - whole.from());
        t = step.to();
        state = step.state(t);
        unreached.see(state);
        checkPace();
        boolean changed = methods.changesAfter(step);
        if (history.isPresent()) {
            history.get().record(step);
            double[] solvers = state;
            state = history.get().recounted(t, state);
            changed |= !Arrays.equals(state, solvers) || isPastDue(step.segment());
        }
        return !stopped && !changed;
    }

    private void checkPace() {
        if (++steps % PACE_WINDOW == 0 && !settings.isFixedStep()) {
            // A run that has just doubled its elapsed time is speeding up, as over the decades of a stiff decay.
            boolean slow = (time.to() - t) / (t - paceStart) * PACE_WINDOW > SolverSettings.MAX_STEPS
                    && t - paceStart < (t - time.from()) / 2;
            if (slow || steps >= SolverSettings.MAX_STEPS) {
                throw rhs.failure(t, state, methods.current().worst());
            }
            paceStart = t;
        }
    }
}
