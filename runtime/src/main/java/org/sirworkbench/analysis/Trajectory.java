package org.sirworkbench.analysis;

import java.lang.ref.SoftReference;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.sirworkbench.compile.CompiledModel;
import org.sirworkbench.flat.FlatModel;
import org.sirworkbench.run.Step;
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

    private final Inputs inputs;
    private final Consumer<Consumer<Step>> source;
    private SoftReference<List<Step>> kept = new SoftReference<>(null);
    private Step last;
    private int steps;

    /** @param source makes the run and hands over its steps, the same each time */
    public Trajectory(Inputs inputs, Consumer<Consumer<Step>> source) {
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
        TimeSpan time = inputs.time();
        return new Trajectory(inputs, observer -> {
            try (Progress.Meter meter = progress.over(time.to() - time.from())) {
                inputs.solve(settings, observer.andThen(step -> meter.accept(step.to() - time.from())));
            }
        });
    }

    /** Hands every step to the observer, and returns the observer. */
    public synchronized <O extends Consumer<Step>> O replay(O observer) {
        List<Step> known = kept.get();
        if (known != null) {
            known.forEach(observer);
            return observer;
        }
        long room = MOST_BYTES
                / (BYTES_PER_STEP
                        + (long) BYTES_PER_VALUE
                                * (flat().compartments().size()
                                        + flat().counted().size()));
        List<Step> made = new ArrayList<>();
        Step[] latest = new Step[1];
        steps = 0;
        source.accept(step -> {
            observer.accept(step);
            latest[0] = step;
            if (++steps <= room) {
                made.add(step);
            } else {
                made.clear();
            }
        });
        last = latest[0];
        kept = new SoftReference<>(made.isEmpty() ? null : made);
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
