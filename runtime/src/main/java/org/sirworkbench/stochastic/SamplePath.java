package org.sirworkbench.stochastic;

import java.util.Arrays;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.apache.commons.rng.RestorableUniformRandomProvider;
import org.apache.commons.rng.UniformRandomProvider;
import org.sirworkbench.flat.Dynamics.FixedStay;
import org.sirworkbench.flat.StateLayout;
import org.sirworkbench.incremental.DependencyGraph;
import org.sirworkbench.run.RunState;
import org.sirworkbench.run.Segment;
import org.sirworkbench.run.Step;
import org.sirworkbench.run.event.Residents;
import org.sirworkbench.run.event.Timeline;
import org.sirworkbench.settings.StochasticSettings;
import org.sirworkbench.stats.RandomStreams;
import org.sirworkbench.stats.Variates;
import org.sirworkbench.time.TimeSpan;

/** One stochastic run, as far as it has come. */
public final class SamplePath implements RunState {
    /** An amount this close to a whole number is one. */
    static final double WHOLE = 1e-9;

    private static final double[] NO_TIMES = {};

    private final Reactions reactions;
    private final TimeSpan time;
    private final StochasticSettings chance;
    private final Timeline timeline;
    private final double[] firings;

    /** Null under the exact method, unless time is discrete. */
    private final StepGrid grid;

    /** Null if there is no fixed stay. */
    private final StayClocks stays;

    // Moves have a stream of their own, so that two scenarios stay in step for as long as their rates agree. Both are
    // null while each draw is replaced by its mean.
    private RestorableUniformRandomProvider random;
    private RestorableUniformRandomProvider rounding;

    private double t;
    private double[] state;
    private boolean begun;
    private boolean ended;

    /** In discrete time, the step whose draws are in the cells. */
    private double drawnFor = Double.NaN;

    /** Until it is given a stream, each draw is replaced by its mean. */
    SamplePath(Reactions reactions, TimeSpan time, double[] started, StochasticSettings chance) {
        this.reactions = reactions;
        this.time = time;
        this.chance = chance;
        timeline = new Timeline(reactions.events, time, started, this::people, true);
        firings = new double[reactions.flows.size()];
        boolean discrete = reactions.flat.dynamics().isDiscrete();
        grid = discrete || !chance.isExact() ? new StepGrid(time.from(), discrete ? 1 : chance.dt()) : null;
        stays = reactions.stays.stays.isEmpty() ? null : new StayClocks(reactions.stays, started, grid);
        t = time.from();
        state = timeline.start();
        listen();
    }

    private SamplePath(
            SamplePath other, RestorableUniformRandomProvider random, RestorableUniformRandomProvider rounding) {
        reactions = other.reactions;
        time = other.time;
        chance = other.chance;
        timeline = other.timeline.copy(this::people);
        firings = other.firings.clone();
        grid = other.grid;
        stays = other.stays == null ? null : new StayClocks(other.stays);
        this.random = random;
        this.rounding = rounding;
        t = other.t;
        state = other.state.clone();
        begun = other.begun;
        ended = other.ended;
        drawnFor = other.drawnFor;
        listen();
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

    /** Makes its starting values whole, if its method needs that. */
    SamplePath rounded() {
        for (int i = 0; i < reactions.flat.compartments().size(); i++) {
            state[i] = reactions.kinds.isAmount(i) ? state[i] : people(state[i]);
        }
        return this;
    }

    /**
     * From here on these cells hold other values.
     *
     * @param timing whether they may move the run's stops
     */
    void replace(int[] changed, double[] values, boolean timing) {
        timeline.replace(changed, values, timing);
    }

    /** Forgets the draws of the step that is about to be taken, which nothing has seen, so that copies part at once. */
    void redraw() {
        drawnFor = grid != null && grid.before(t) == t ? Double.NaN : drawnFor;
    }

    /** The parameters, and what events and draws have done so far. Do not change the array. */
    double[] cells() {
        return timeline.cells();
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
        return new SamplePath(this, RandomStreams.copy(random), RandomStreams.copy(rounding));
    }

    /** A copy that draws on the same streams. */
    SamplePath twin() {
        return new SamplePath(this, random, rounding);
    }

    @Override
    public void advanceTo(double until) {
        advanceTo(until, NO_TIMES, (step, counts) -> {});
    }

    @Override
    public void advanceTo(double until, Consumer<Step> observer) {
        advanceTo(until, null, (step, counts) -> observer.accept(step));
    }

    /** As {@link Simulator#runCounting}, up to a time. */
    double[] advanceTo(double until, double[] times, BiConsumer<Step, double[]> observer) {
        time.since(t).require(until);
        Variates variates = variates(random);
        JumpProcess process = new JumpProcess(reactions, timeline, stays, variates, firings, times, observer);
        JumpMethod method = method(process, variates);
        for (boolean arrived = begun; !ended; arrived = false) {
            if (!begun) {
                begin(variates);
            }
            double[] before = timeline.cells();
            Segment segment = arrived ? timeline.stretch(t) : timeline.arrive(t, state);
            if (method instanceof DiscreteMethod steps) {
                segment = withDraws(steps, segment, !Arrays.equals(before, segment.cells()));
            }
            process.enter(segment.until(until), state);
            if (t >= until) {
                ended = t >= time.to();
                if (ended) {
                    process.end(t);
                }
                break;
            }
            t = method.advance(t);
            process.release(t);
            state = process.state();
        }
        return firings;
    }

    /** Those in a fixed stay at the start have just come. */
    private void begin(Variates variates) {
        begun = true;
        for (FixedStay stay : reactions.stays.stays) {
            stays.changed(StateLayout.cell(stay.compartment()), state[stay.compartment()], t, variates);
        }
    }

    /** @param changed whether an event has just fired, which the step's draws must follow */
    private Segment withDraws(DiscreteMethod steps, Segment segment, boolean changed) {
        if (reactions.flat.dynamics().random().isEmpty() || (!changed && drawnFor == grid.before(t))) {
            return segment;
        }
        drawnFor = grid.before(t);
        int[] cells = reactions.draws.get().cells();
        timeline.replace(cells, steps.draw(segment, t, state), reactions.movesStops(cells));
        return timeline.stretch(t);
    }

    private JumpMethod method(JumpProcess process, Variates variates) {
        if (reactions.flat.dynamics().isDiscrete()) {
            return new DiscreteMethod(process, variates, grid);
        } else if (!chance.isExact()) {
            return new FixedStepMethod(process, variates, grid, chance.method() == StochasticSettings.Method.DIFFUSION);
        } else if (process.amounts != null) {
            return new HybridMethod(process, random);
        } else if (reactions.timed) {
            return new ThinningMethod(process, random, time);
        }
        DependencyGraph graph = reactions.graph().orElse(null);
        return graph == null ? new DirectMethod(process, random) : new GraphMethod(process, random, graph);
    }

    private static Variates variates(UniformRandomProvider stream) {
        return stream == null ? Variates.MEANS : Variates.of(stream);
    }

    private void listen() {
        timeline.tell(new Residents() {
            @Override
            public void left(int compartment, double moved, double held) {
                came(compartment, -moved);
            }

            @Override
            public void came(int compartment, double moved) {
                if (stays != null) {
                    stays.changed(StateLayout.cell(compartment), moved, t, variates(rounding));
                }
            }

            @Override
            public double among(double taken, double part, double whole) {
                return variates(rounding).hypergeometric(taken, part, whole);
            }
        });
    }

    private double people(double amount) {
        return rounding != null && reactions.countsWhole(chance) ? whole(amount, rounding) : amount;
    }

    /** Rounds at random, without bias. */
    static double whole(double amount, UniformRandomProvider random) {
        return Math.abs(amount - Math.rint(amount)) <= WHOLE
                ? Math.rint(amount)
                : Math.floor(amount + random.nextDouble());
    }
}
