package org.sirworkbench.ode;

import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.DoubleUnaryOperator;
import org.sirworkbench.delay.History;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.flat.FlatModel;
import org.sirworkbench.run.Readout;
import org.sirworkbench.run.RunFaults;
import org.sirworkbench.run.RunState;
import org.sirworkbench.run.Segment;
import org.sirworkbench.run.Step;
import org.sirworkbench.run.event.Timeline;
import org.sirworkbench.settings.SolverSettings;
import org.sirworkbench.time.Grid;
import org.sirworkbench.time.TimeSpan;
import org.sirworkbench.work.Cancellation;

/**
 * One run in discrete time. The state holds still for a unit of time, and then every compartment takes its next value.
 */
public final class MapRun implements RunState {
    private final OdeSystem system;
    private final FlatModel flat;
    private final TimeSpan time;
    private final Grid ticks;
    private final Timeline timeline;
    private final Optional<History> history;
    private final double disturbance;
    private final Readout next;
    private int taken;
    private double t;
    private double[] state;
    private boolean ended;

    private MapRun(OdeSystem system, TimeSpan time, Timeline timeline, Optional<History> history, double disturbance) {
        this.system = system;
        this.time = time;
        this.timeline = timeline;
        this.history = history;
        this.disturbance = disturbance;
        flat = system.compiled.flat();
        ticks = new Grid(time.from(), 1);
        next = new Readout(system.compiled, flat.dynamics().next());
    }

    /**
     * @param started the cells with the starting values worked out; taken over
     * @param disturbance the share by which each step changes every fraction, to show what rounding does; as a rule 0
     */
    public static MapRun start(OdeSystem system, TimeSpan time, double[] started, double disturbance) {
        if (time.to() - time.from() > SolverSettings.MAX_STEPS) {
            throw new SirException(
                    Code.LIMIT,
                    time.at(),
                    "this is more than " + SolverSettings.MAX_STEPS + " steps, which is the limit",
                    "shorten the run");
        }
        Timeline timeline = new Timeline(system.events, time, started, DoubleUnaryOperator.identity(), false);
        Optional<History> history = Optional.of(system.compiled)
                .filter(model -> model.flat().dynamics().hasMemory())
                .map(model -> History.start(model, started, time.from(), Double.NaN));
        MapRun run = new MapRun(system, time, timeline, history, disturbance);
        run.t = time.from();
        run.state = timeline.start();
        return run;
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
    public MapRun copy() {
        MapRun copy = new MapRun(
                system, time, timeline.copy(DoubleUnaryOperator.identity()), history.map(History::copy), disturbance);
        copy.taken = taken;
        copy.t = t;
        copy.state = state;
        copy.ended = ended;
        return copy;
    }

    @Override
    public void advanceTo(double until, Consumer<Step> observer) {
        time.since(t).require(until);
        while (!ended) {
            Cancellation.check();
            state = state.clone();
            // Halfway through the step, no rounding of the times can pick the wrong one.
            history.ifPresent(past -> past.recall(ticks.at(taken) + 0.5, state));
            Segment segment = timeline.arrive(t, state).until(Math.min(until, ticks.at(taken + 1)));
            ended = t >= time.to();
            if (t < until || ended) {
                observer.accept(Step.flat(segment, t, ended ? t : segment.stop(), state));
            }
            if (t >= until) {
                return;
            }
            t = segment.stop();
            if (t >= ticks.at(taken + 1)) {
                step(new Segment(segment.cells(), ticks.at(taken++), t));
            }
        }
    }

    private void step(Segment whole) {
        history.ifPresent(past -> past.record(Step.flat(whole, whole.from(), t, state)));
        next.at(whole, whole.from(), state);
        double[] after = state.clone();
        for (int i = 0; i < flat.compartments().size(); i++) {
            after[i] = next.get(i) * (next.get(i) % 1 == 0 ? 1 : 1 + disturbance);
        }
        if (!RightHandSide.isFinite(after)) {
            throw new RunFaults(flat, whole, whole.from(), state)
                    .notANumber(flat.dynamics().next());
        }
        state = after;
    }
}
