package org.sirworkbench.ode;

import java.util.function.DoubleUnaryOperator;
import org.sirworkbench.model.Dynamics;
import org.sirworkbench.model.Event;
import org.sirworkbench.model.InputChecks;
import org.sirworkbench.model.StateLayout;
import org.sirworkbench.model.TimeSpan;

/**
 * The stops and events of one run, whatever moves the state between them. At one time, {@code at} and {@code every}
 * fire first, in script order; then each {@code when} that has turned true, in script order.
 */
public final class Timeline {
    /** The most times that one event may happen in a run. */
    public static final int MAX_EVENTS = 1_000_000;

    private final EventPlan plan;
    private final TimeSpan time;
    private final boolean pulses;
    private final Switches switches;
    private final Agenda agenda;
    private final Triggers triggers;
    private final DoubleUnaryOperator people;
    private final StateLayout layout;
    private double[] memory;

    /**
     * @param started the cells with the starting values worked out; taken over
     * @param people turns the amount of a move into the number that moves
     * @param pulses whether to stop at the centres of smooth pulses too, as a method that chooses its steps must
     */
    public Timeline(EventPlan plan, TimeSpan time, double[] started, DoubleUnaryOperator people, boolean pulses) {
        this(plan, time, started, people, pulses, agenda(plan.compiled().dynamics(), time, started));
    }

    private Timeline(
            EventPlan plan, TimeSpan time, double[] memory, DoubleUnaryOperator people, boolean pulses, Agenda agenda) {
        this.plan = plan;
        this.time = time;
        this.memory = memory;
        this.people = people;
        this.pulses = pulses;
        this.agenda = agenda;
        layout = plan.compiled().dynamics().layout();
        switches = new Switches(plan, time.to(), pulses);
        switches.reset(memory);
        triggers = new Triggers(plan, time);
    }

    private static Agenda agenda(Dynamics dynamics, TimeSpan time, double[] started) {
        InputChecks.require(dynamics, started);
        return new Agenda(dynamics, started, time);
    }

    /** One that has come as far as this, and goes on by itself. */
    public Timeline copy(DoubleUnaryOperator itsPeople) {
        Timeline copy = new Timeline(plan, time, memory, itsPeople, pulses, new Agenda(agenda));
        copy.triggers.resume(triggers);
        return copy;
    }

    /** The state at the start, before any event. */
    public double[] start() {
        return layout.store(memory, new double[layout.size()]);
    }

    /** Fires all that is due at {@code t}, changing {@code state}, and returns the stretch that begins there. */
    public Regime arrive(double t, double[] state) {
        if (agenda.next() <= t) {
            agenda.due(t, event -> fire(event, t, state));
        }
        while (hasTriggers()) {
            int event = triggers.turnedTrue(new Regime(memory, t, t), t, state);
            if (event < 0) {
                break;
            }
            fire(triggers.fire(event, t), t, state);
        }
        return new Regime(memory, t, Math.min(agenda.next(), switches.after(t)));
    }

    /** Whether a condition can turn true while the state stands still, as {@code I > t} can. */
    public boolean watchesTime() {
        return plan.timed;
    }

    public boolean hasTriggers() {
        return !triggers.isEmpty();
    }

    /** Whether a condition has turned true after a jump in the state. */
    public boolean isTriggered(Regime regime, double t, double[] state) {
        triggers.jumped(t);
        return triggers.turnedTrue(regime, t, state) >= 0;
    }

    /** The first time in a step at which a condition turns true, or NaN. */
    public double firstTrigger(Step step) {
        return hasTriggers() ? triggers.firstIn(step) : Double.NaN;
    }

    private void fire(Event event, double t, double[] state) {
        // Earlier steps still refer to the old array.
        memory = memory.clone();
        memory[0] = t;
        layout.load(state, memory);
        plan.effects.apply(event, memory, people);
        layout.store(memory, state);
        switches.reset(memory);
        triggers.jumped(t);
    }
}
