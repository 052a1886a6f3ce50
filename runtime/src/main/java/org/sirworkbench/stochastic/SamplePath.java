package org.sirworkbench.stochastic;

import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.apache.commons.rng.RestorableUniformRandomProvider;
import org.sirworkbench.compile.Frame;
import org.sirworkbench.run.RunState;
import org.sirworkbench.run.Segment;
import org.sirworkbench.run.Step;
import org.sirworkbench.run.event.Timeline;
import org.sirworkbench.settings.StochasticSettings;
import org.sirworkbench.stats.RandomStreams;
import org.sirworkbench.time.Grid;
import org.sirworkbench.time.TimeSpan;

/** One stochastic run, as far as it has come. */
public final class SamplePath implements RunState {
    /** An amount this close to a whole number is one. */
    static final double WHOLE = 1e-9;

    private final Reactions reactions;
    private final TimeSpan time;
    private final StochasticSettings chance;
    private final Frame frame;
    private final Timeline timeline;
    private final double[] firings;

    /** Whether each draw is replaced by its mean. */
    private final boolean mean;

    // Moves have a stream of their own, so that two scenarios stay in step for as long as their rates agree.
    private RestorableUniformRandomProvider random;
    private RestorableUniformRandomProvider rounding;

    private double t;
    private double[] state;
    private Segment segment;
    private boolean ended;

    SamplePath(Reactions reactions, TimeSpan time, double[] started, StochasticSettings chance, boolean mean) {
        this.reactions = reactions;
        this.time = time;
        this.chance = chance;
        this.mean = mean;
        frame = reactions.routine.frame();
        timeline = new Timeline(reactions.events, time, started, this::people, true);
        firings = new double[reactions.flows.size()];
        t = time.from();
        state = timeline.start();
    }

    private SamplePath(SamplePath other) {
        reactions = other.reactions;
        time = other.time;
        chance = other.chance;
        mean = other.mean;
        frame = reactions.routine.frame();
        timeline = other.timeline.copy(this::people);
        firings = other.firings.clone();
        random = RandomStreams.copy(other.random);
        rounding = RandomStreams.copy(other.rounding);
        t = other.t;
        state = other.state.clone();
        segment = other.segment;
        ended = other.ended;
    }

    /** From here on it takes the luck of the run with this index, so that copies can part. */
    public SamplePath drawingAs(long index) {
        random = RandomStreams.of(chance.seed(), index);
        rounding = RandomStreams.of(chance.seed(), -1L - index);
        return this;
    }

    /** From here on it draws on a stream that others may share. */
    SamplePath drawingFrom(RestorableUniformRandomProvider stream) {
        random = stream;
        rounding = stream;
        return this;
    }

    /** Makes its starting values whole. */
    SamplePath rounded() {
        for (int i = 0; i < reactions.flat.compartments().size(); i++) {
            state[i] = people(state[i]);
        }
        return this;
    }

    /** From here on these cells hold other values. */
    SamplePath with(int[] changed, double[] values) {
        if (changed.length > 0) {
            timeline.replace(changed, values);
        }
        return this;
    }

    /** The parameters, and what events have done to them so far. Do not change the array. */
    double[] cells() {
        return segment.cells();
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
    public SamplePath copy() {
        return new SamplePath(this);
    }

    @Override
    public void advanceTo(double until) {
        advanceTo(until, new double[0], (step, counts) -> {});
    }

    @Override
    public void advanceTo(double until, Consumer<Step> observer) {
        advanceTo(until, null, (step, counts) -> observer.accept(step));
    }

    /** As {@link Simulator#runCounting}, up to a time. */
    double[] advanceTo(double until, double[] times, BiConsumer<Step, double[]> observer) {
        time.since(t).require(until);
        JumpProcess process = new JumpProcess(reactions, frame, timeline, firings, times, observer);
        JumpMethod method = method(process);
        while (!ended) {
            segment = timeline.arrive(t, state).until(until);
            process.enter(segment, state);
            if (t >= until) {
                ended = t >= time.to();
                if (ended) {
                    process.show(t, t);
                }
                break;
            }
            t = method.advance(t);
            state = process.state();
        }
        return firings;
    }

    private JumpMethod method(JumpProcess process) {
        if (chance.isExact()) {
            return reactions.timed ? new ThinningMethod(process, random, time) : new DirectMethod(process, random);
        }
        Grid grid = new Grid(time.from(), chance.dt());
        return mean ? new EulerMultinomial(process, grid) : new EulerMultinomial(process, random, grid);
    }

    /** Rounds at random, without bias. */
    private double people(double amount) {
        if (mean) {
            return amount;
        }
        return Math.abs(amount - Math.rint(amount)) <= WHOLE
                ? Math.rint(amount)
                : Math.floor(amount + rounding.nextDouble());
    }
}
