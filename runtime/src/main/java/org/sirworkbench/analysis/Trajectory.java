package org.sirworkbench.analysis;

import java.lang.ref.SoftReference;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.sirworkbench.compile.CompiledModel;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.Diagnostic;
import org.sirworkbench.diagnostic.Numbers;
import org.sirworkbench.expr.Expr.Slot;
import org.sirworkbench.flat.FlatModel;
import org.sirworkbench.ode.Leeway;
import org.sirworkbench.run.Readout;
import org.sirworkbench.run.Step;
import org.sirworkbench.settings.SolverMethod;
import org.sirworkbench.settings.SolverSettings;
import org.sirworkbench.time.TimeSpan;
import org.sirworkbench.work.Progress;

/**
 * One run, as steps that can be gone through any number of times. They are kept while they fit in memory; otherwise the
 * run is simply made again, which gives the same steps.
 */
public final class Trajectory {
    private static final long MOST_BYTES = 64L << 20;
    private static final int BYTES_PER_STEP = 700;
    private static final int BYTES_PER_VALUE = 170;

    /** From this many values in the state, steps are {@linkplain StepMerger merged}, and may take more memory. */
    private static final int LARGE = 200;

    private static final long MOST_BYTES_MERGED = 2L << 30;

    private final Inputs inputs;
    private final Optional<UnaryOperator<Consumer<Step>>> merger;
    private final Consumer<Consumer<Step>> source;
    private SoftReference<List<Step>> kept = new SoftReference<>(null);
    private Step last;
    private int steps;
    private int solverSteps;
    private double level;

    /** @param source makes the run and hands over its steps, the same each time */
    public Trajectory(Inputs inputs, Consumer<Consumer<Step>> source) {
        this(inputs, source, Optional.empty());
    }

    private Trajectory(Inputs inputs, Consumer<Consumer<Step>> source, Optional<UnaryOperator<Consumer<Step>>> merger) {
        this.merger = merger;
        this.inputs = inputs;
        this.source = source;
    }

    /** The solution of the equations. Nothing is solved until it is asked for. */
    public static Trajectory of(Inputs inputs, SolverSettings settings) {
        return of(inputs, settings, Progress.NONE);
    }

    public Inputs inputs() {
        return inputs;
    }

    public CompiledModel compiled() {
        return inputs.compiled();
    }

    public FlatModel flat() {
        return inputs.flat();
    }

    /** As {@link #of}, telling how far the solver has come. */
    public static Trajectory of(Inputs inputs, SolverSettings settings, Progress progress) {
        return of(inputs, settings, Leeway.NONE, progress);
    }

    static Trajectory of(Inputs inputs, SolverSettings settings, Leeway leeway, Progress progress) {
        boolean merges = inputs.flat().layout().size() >= LARGE
                && !settings.isFixedStep()
                && !inputs.flat().dynamics().isDiscrete();
        double relative = settings.relative(SolverMethod.BDF.usualTolerance());
        Trajectory run = new Trajectory(
                inputs,
                observer -> solve(inputs, settings, leeway, progress, observer),
                merges
                        ? Optional.of(observer -> new StepMerger(relative, settings, leeway.level(), observer))
                        : Optional.empty());
        run.level = leeway.level();
        return run;
    }

    /** Makes a run that is not kept. */
    static void solve(
            Inputs inputs, SolverSettings settings, Leeway leeway, Progress progress, Consumer<Step> observer) {
        TimeSpan time = inputs.time();
        try (Progress.Meter meter = progress.over(time.to() - time.from())) {
            inputs.solve(settings, leeway, observer.andThen(step -> meter.accept(step.to() - time.from())));
        }
    }

    /** Hands every step to the observer, and returns the observer. */
    public synchronized <O extends Consumer<Step>> O replay(O observer) {
        List<Step> known = kept.get();
        if (known != null) {
            known.forEach(observer);
            return observer;
        }
        long size = flat().layout().size();
        long room = merger.isPresent()
                ? MOST_BYTES_MERGED / (size * Double.BYTES * StepMerger.DEGREE)
                : MOST_BYTES / (BYTES_PER_STEP + BYTES_PER_VALUE * size);
        // Held softly from the start, so that a small heap gives them up and the run goes on.
        SoftReference<List<Step>> made = new SoftReference<>(new ArrayList<>());
        Step[] latest = new Step[1];
        steps = 0;
        solverSteps = 0;
        Consumer<Step> keeper = step -> {
            observer.accept(step);
            latest[0] = step;
            List<Step> soFar = made.get();
            if (++steps > room) {
                made.clear();
            } else if (soFar != null) {
                soFar.add(step);
            }
        };
        source.accept(
                merger.map(merging -> merging.apply(keeper)).orElse(keeper).andThen(step -> solverSteps++));
        last = latest[0];
        kept = made;
        return observer;
    }

    /** The step of no length that holds the final state. */
    public synchronized Step last() {
        if (last == null) {
            replay(step -> {});
        }
        return last;
    }

    public synchronized int stepCount() {
        last();
        return steps;
    }

    /** A warning if a value comes from before its cell was first large enough to be followed. */
    Optional<Diagnostic> unfollowed(Slot slot, double t, double value) {
        if (unfollowed(slot.name(), value).isEmpty()) {
            return Optional.empty();
        }
        Readout readout = new Readout(compiled(), List.of(slot));
        boolean[] reached = {false};
        replay(step -> reached[0] |=
                step.from() <= t && Math.abs(readout.at(step, step.from()).get(0)) >= level);
        return reached[0] ? Optional.empty() : unfollowed(slot.name(), value);
    }

    /** The same for a value that is the largest so far, as a peak or a total is. */
    Optional<Diagnostic> unfollowed(String name, double largest) {
        return largest == 0 || !(Math.abs(largest) < level)
                ? Optional.empty()
                : Optional.of(Diagnostic.warning(
                        Code.INACCURATE,
                        inputs.scenario().at(),
                        name + " has not yet reached " + Numbers.brief(level)
                                + ", and in so large a model the digits of such a value are not followed",
                        "take it as 0; or, at a cost in time, write: solver 'auto', atol: 0"));
    }

    /** The number of steps before any were merged. */
    synchronized int solverSteps() {
        last();
        return solverSteps;
    }

    /** The step to which a time belongs. */
    public synchronized Step stepAt(double t) {
        List<Step> known = kept.get();
        if (known == null) {
            Step[] found = new Step[1];
            replay(step -> found[0] = found[0] == null && step.covers(t) ? step : found[0]);
            return found[0];
        }
        int low = 0;
        int high = known.size() - 1;
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (known.get(middle).covers(t)) {
                high = middle;
            } else {
                low = middle + 1;
            }
        }
        return known.get(low);
    }
}
