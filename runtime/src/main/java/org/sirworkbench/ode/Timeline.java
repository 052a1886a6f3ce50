package org.sirworkbench.ode;

import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.sirworkbench.diagnostic.Diagnostic;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.model.Dynamics;
import org.sirworkbench.model.Event;
import org.sirworkbench.model.TimeSpan;
import org.sirworkbench.model.ValueChecks;

/**
 * The stops and events of one run, whatever moves the state between them. At one time, {@code at} and {@code every}
 * fire first, in script order; then each {@code when} that has turned true, in script order.
 */
public final class Timeline {
    /** The most times that one event may happen in a run. */
    public static final int MAX_EVENTS = 1_000_000;

    private final Dynamics dynamics;
    private final Switches switches;
    private final Agenda agenda;
    private final Triggers triggers;
    private final DoubleUnaryOperator people;
    private final int compartments;
    private double[] memory;

    /**
     * @param started the cells with the starting values worked out; taken over
     * @param people turns the amount of a move into the number that moves
     * @param pulses whether to stop at the centres of smooth pulses too, as a method that chooses its steps must
     */
    public Timeline(Dynamics dynamics, TimeSpan time, double[] started, DoubleUnaryOperator people, boolean pulses) {
        List<Diagnostic> faults = ValueChecks.faults(dynamics, started);
        if (!faults.isEmpty()) {
            throw new SirException(faults);
        }
        this.dynamics = dynamics;
        this.memory = started;
        this.people = people;
        compartments = dynamics.compartments().size();
        switches = new Switches(dynamics, time.to(), pulses);
        switches.reset(memory);
        agenda = new Agenda(dynamics, memory, time);
        triggers = new Triggers(dynamics, time);
    }

    /** The state at the start, before any event: the compartments, then room for the counts. */
    public double[] start(int counts) {
        double[] state = new double[compartments + counts];
        System.arraycopy(memory, 1, state, 0, compartments);
        return state;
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

    /** Whether a run has nothing to stop for, and no times to check. */
    public static boolean isPlain(Dynamics dynamics) {
        SwitchList switches = SwitchList.of(dynamics);
        return dynamics.events().isEmpty() && switches.jumpsAndPulses.isEmpty() && switches.curves.isEmpty();
    }

    /** Whether a condition can turn true while the state stands still, as {@code I > t} can. */
    public boolean watchesTime() {
        return triggers.watchesTime();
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
        System.arraycopy(state, 0, memory, 1, compartments);
        Effects.of(dynamics).apply(event, memory, people);
        System.arraycopy(memory, 1, state, 0, compartments);
        switches.reset(memory);
        triggers.jumped(t);
    }
}
