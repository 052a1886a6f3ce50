package org.sirworkbench.ode;

import java.util.Set;
import java.util.function.Consumer;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.sirworkbench.diagnostic.Cancellation;
import org.sirworkbench.diagnostic.Numbers;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.model.Dynamics;
import org.sirworkbench.model.Inputs;
import org.sirworkbench.model.SolverSettings;
import org.sirworkbench.model.TimeSpan;

/** Solves one run: it stops wherever something changes, fires the events, and hands every step to an observer. */
public final class Driver {
    /** The most steps that one run may take. */
    public static final int MAX_STEPS = 10_000_000;

    private static final int PACE_WINDOW = 10_000;
    private static final double FIRST_STEP = 1e-4;

    private final TimeSpan time;
    private final SolverSettings settings;
    private final Consumer<Step> observer;
    private final Field field;
    private final Timeline timeline;
    private final MethodChoice methods;
    private final Drains drains;
    private final HiddenSwitches switches;
    private double t;
    private double[] state;
    private double stepSize;
    private boolean stopped;
    private int steps;
    private double paceStart;

    private Driver(Inputs inputs, SolverSettings settings, Consumer<Step> observer) {
        this.time = inputs.time();
        this.settings = settings;
        this.observer = observer;
        field = new Field(inputs.dynamics());
        timeline = new Timeline(
                inputs.dynamics(), time, inputs.started(), DoubleUnaryOperator.identity(), !settings.isFixedStep());
        methods = new MethodChoice(field, settings, time);
        t = time.from();
        paceStart = t;
        state = timeline.start(field.size() - inputs.dynamics().compartments().size());
        drains = new Drains(inputs.dynamics(), settings, state);
        switches = new HiddenSwitches(field);
        stepSize = FIRST_STEP * (time.to() - t);
    }

    public static void solve(Inputs inputs, SolverSettings settings, Consumer<Step> observer) {
        if (settings.isFixedStep() && (inputs.time().to() - inputs.time().from()) / settings.dt() > MAX_STEPS) {
            throw new SirException(
                    settings.at(),
                    "this dt would take more than " + MAX_STEPS + " steps, which is the limit",
                    "use a larger dt, or remove the solver line");
        }
        new Driver(inputs, settings, observer).run();
    }

    /** The compartments with an outflow that may not stop when they are empty. */
    public static Set<Integer> drainable(Dynamics dynamics) {
        return Drains.exposed(dynamics);
    }

    /** The shortest stretch that an integrator accepts. */
    static double shortest(double t) {
        return Math.max(4096 * Math.ulp(t), 1e-200);
    }

    /** The step below which time no longer moves. */
    static double finest(double t) {
        return Math.max(8 * Math.ulp(t), 1e-200);
    }

    private void run() {
        while (true) {
            state = state.clone();
            Regime regime = timeline.arrive(t, state);
            if (t >= time.to()) {
                observer.accept(Step.flat(regime, t, t, state));
                return;
            }
            field.enter(regime);
            stopped = false;
            while (t < regime.stop() && !stopped) {
                advance(regime);
            }
        }
    }

    private void advance(Regime regime) {
        double[] rates = field.rates(t, state);
        if (!Field.isFinite(rates)) {
            throw field.failure(t, state, 0);
        }
        if (regime.stop() - t > shortest(t)) {
            methods.current().advance(t, state, Math.max(stepSize, shortest(t)), this::accept);
            return;
        }
        double from = t;
        double[] before = state;
        DoubleFunction<double[]> line = at -> IntStream.range(0, before.length)
                .mapToDouble(i -> before[i] + (at - from) * rates[i])
                .toArray();
        accept(new Step(regime, from, regime.stop(), line.apply(regime.stop()), line, Step.Shape.FIXED));
    }

    private boolean accept(Step whole) {
        Cancellation.check();
        if (!Field.isFinite(whole.state(whole.to()))) {
            throw settings.isFixedStep() && Field.isFinite(field.rates(t, state))
                    ? new SirException(
                            settings.at(),
                            "'" + settings.method() + "' blows up at t = " + Numbers.brief(t),
                            "use a smaller dt, or remove this line to let the solver choose its steps")
                    : field.failure(t, state, methods.current().worst());
        }
        double end = switches.betterEnd(whole, methods.current());
        if (!Double.isNaN(end)) {
            stepSize = end - t;
            checkPace();
            return false;
        }
        double trigger = timeline.firstTrigger(whole);
        stopped = !Double.isNaN(trigger);
        Step step = stopped ? whole.until(trigger) : whole;
        drains.check(step);
        if (step.to() > step.from()) {
            observer.accept(step);
        }
        // The last step before a stop is cut short, and says little about the next.
        stepSize = whole.to() < whole.regime().stop()
                ? whole.to() - whole.from()
                : Math.max(stepSize, whole.to() - whole.from());
        t = step.to();
        state = step.state(t);
        checkPace();
        boolean changed = methods.changesAfter(step);
        return !stopped && !changed;
    }

    private void checkPace() {
        if (++steps % PACE_WINDOW == 0 && !settings.isFixedStep()) {
            // A run that has just doubled its elapsed time is speeding up, as over the decades of a stiff decay.
            boolean slow = (time.to() - t) / (t - paceStart) * PACE_WINDOW > MAX_STEPS
                    && t - paceStart < (t - time.from()) / 2;
            if (slow || steps >= MAX_STEPS) {
                throw field.failure(t, state, methods.current().worst());
            }
            paceStart = t;
        }
    }
}
