package org.sirworkbench.run.event;

import java.util.function.Consumer;
import java.util.function.DoubleUnaryOperator;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.Numbers;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.flat.Event;
import org.sirworkbench.flat.FlatModel;
import org.sirworkbench.flat.InputChecks;
import org.sirworkbench.flat.StateLayout;
import org.sirworkbench.run.Segment;
import org.sirworkbench.run.Step;
import org.sirworkbench.time.TimeSpan;

/**
 * The stops and events of one run, whatever moves the state between them. At one time, {@code at} and {@code every}
 * fire first, in script order; then each {@code when} that has turned true, in script order.
 */
public final class Timeline {
    /** The most times that one event may happen in a run. */
    public static final int MAX_EVENTS = 1_000_000;

    /** So many firings of triggers in next to no time are endless. */
    public static final int BURST = 1000;

    private final EventPlan plan;
    private final TimeSpan time;
    private final boolean pulses;

    private final EventQueue queue;
    private final EventDetector triggers;
    private final DoubleUnaryOperator people;
    private final StateLayout layout;
    private Residents residents = Residents.NONE;
    /** Whether the invariants have been checked for the present parameters. */
    private boolean arrived;

    private double[] cells;

    /** Made when it is first needed, for most copies stop before the next switch. */
    private SwitchLocator switches;

    private double nextSwitch = Double.NEGATIVE_INFINITY;

    /**
     * @param started the cells with the starting values worked out; taken over
     * @param people turns the amount of a move into the number that moves
     * @param pulses whether to stop at the centres of smooth pulses too, as a method that chooses its steps must
     */
    public Timeline(EventPlan plan, TimeSpan time, double[] started, DoubleUnaryOperator people, boolean pulses) {
        this(plan, time, started, people, pulses, queue(plan.compiled().flat(), time, started));
    }

    private Timeline(
            EventPlan plan,
            TimeSpan time,
            double[] cells,
            DoubleUnaryOperator people,
            boolean pulses,
            EventQueue queue) {
        this.plan = plan;
        this.time = time;
        this.cells = cells;
        this.people = people;
        this.pulses = pulses;
        this.queue = queue;
        layout = plan.compiled().flat().layout();
        triggers = plan.triggers.isEmpty() ? null : new EventDetector(plan, time);
    }

    private static EventQueue queue(FlatModel flat, TimeSpan time, double[] started) {
        InputChecks.require(flat, started);
        return new EventQueue(flat, started, time);
    }

    /** One that has come as far as this, and goes on by itself. */
    public Timeline copy(DoubleUnaryOperator itsPeople) {
        Timeline copy = new Timeline(plan, time, cells, itsPeople, pulses, new EventQueue(queue));
        if (hasTriggers()) {
            copy.triggers.resume(triggers);
        }
        copy.arrived = arrived;
        copy.nextSwitch = nextSwitch;
        return copy;
    }

    /**
     * Goes on with other values in these cells. The times of {@code at} and {@code every} stay as they were.
     *
     * @param timing whether the switches on time may read them
     */
    public void replace(int[] changed, double[] values, boolean timing) {
        cells = cells.clone();
        for (int i = 0; i < changed.length; i++) {
            cells[changed[i]] = values[i];
        }
        arrived = false;
        if (timing) {
            forgetSwitches();
        }
    }

    /**
     * The parameters and the effects of events so far. An event or a replacement makes a new array; do not change it.
     */
    public double[] cells() {
        return cells;
    }

    /** The stretch that begins at a time, when all that is due then has been fired. */
    public Segment stretch(double t) {
        if (nextSwitch <= t) {
            if (switches == null) {
                switches = new SwitchLocator(plan, time.to(), pulses);
                switches.reset(cells);
            }
            nextSwitch = switches.after(t);
        }
        return new Segment(cells, t, Math.min(queue.next(), nextSwitch));
    }

    private void forgetSwitches() {
        switches = null;
        nextSwitch = Double.NEGATIVE_INFINITY;
    }

    /** From now on tells these of what events do. A copy tells nobody until it is asked to. */
    public void tell(Residents listener) {
        residents = listener;
    }

    /** The state at the start, before any event. */
    public double[] start() {
        return layout.store(cells, new double[layout.size()]);
    }

    /** Fires all that is due at {@code t}, changing {@code state}, and returns the stretch that begins there. */
    public Segment arrive(double t, double[] state) {
        if (queue.next() <= t) {
            queue.due(t, event -> fire(event, t, state));
        }
        while (hasTriggers()) {
            int event = triggers.turnedTrue(new Segment(cells, t, t), t, state);
            if (event < 0) {
                break;
            }
            fire(triggers.fire(event, t), t, state);
        }
        plan.requireInvariants(cells, t, state, !arrived);
        arrived = true;
        return stretch(t);
    }

    /** As {@link #arrive}, for many runs with the same stops and no triggers: the caller fires the events. */
    public Segment pass(double t, Consumer<Event> due) {
        queue.due(t, due);
        return stretch(t);
    }

    /** The error for a trigger in such a burst. */
    public static SirException endless(Event trigger, double t) {
        return new SirException(
                Code.STALLED,
                trigger.at(),
                "this trigger fires endlessly near t = " + Numbers.brief(t)
                        + ": what follows it makes its condition true again at once",
                "leave a gap between the levels that switch on and off, as in when(I > 500) and when(I < 400)");
    }

    /** Whether a condition can turn true while the state stands still, as {@code I > t} can. */
    public boolean watchesTime() {
        return plan.timed;
    }

    public boolean hasTriggers() {
        return triggers != null;
    }

    /** Whether a condition has turned true after a jump in the state. */
    public boolean isTriggered(Segment segment, double t, double[] state) {
        triggers.jumped(t);
        return triggers.turnedTrue(segment, t, state) >= 0;
    }

    /** The first time in a step at which a condition turns true, or NaN. */
    public double firstTrigger(Step step) {
        return hasTriggers() ? triggers.firstIn(step) : Double.NaN;
    }

    private void fire(Event event, double t, double[] state) {
        // Earlier steps still refer to the old array.
        cells = cells.clone();
        cells[0] = t;
        layout.load(state, cells);
        plan.effects.apply(event, cells, people, residents);
        layout.store(cells, state);
        forgetSwitches();
        if (hasTriggers()) {
            triggers.jumped(t);
        }
    }
}
