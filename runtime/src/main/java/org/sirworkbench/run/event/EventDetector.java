package org.sirworkbench.run.event;

import java.util.Arrays;
import java.util.List;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.expr.Interval;
import org.sirworkbench.flat.Event;
import org.sirworkbench.run.Enclosure;
import org.sirworkbench.run.Readout;
import org.sirworkbench.run.Segment;
import org.sirworkbench.run.Step;
import org.sirworkbench.run.StepSplitter;
import org.sirworkbench.time.TimeSpan;

/** Watches the conditions of a run's {@code when} events. */
final class EventDetector {

    /** A burst of firings within this share of the run is endless. */
    private static final double BURST_SHARE = 1e-5;
    /** Rounding makes a condition flicker at a crossing. One that is false for less than this share of t never was. */
    private static final double FLICKER = 1e-11;

    private final List<Event> events;
    private final Readout conditions;
    private final List<Expr> tests;
    private final StepSplitter splitter;
    private final Enclosure enclosure;
    private final boolean[] held;
    private final double[] falseSince;
    private final double span;

    private double lastJump = Double.NaN;
    private int fired;
    private double burstStart = Double.NEGATIVE_INFINITY;

    EventDetector(EventPlan plan, TimeSpan time) {
        events = plan.triggers;
        tests = plan.conditions;
        conditions = new Readout(plan.compiled(), tests);
        splitter = new StepSplitter(plan.compiled(), plan.features);
        enclosure = events.isEmpty() ? null : new Enclosure(plan.compiled().flat(), tests);
        held = new boolean[events.size()];
        falseSince = new double[held.length];
        jumped(time.from());
        span = time.to() - time.from();
    }

    /** Takes on what another has seen so far. */
    void resume(EventDetector other) {
        System.arraycopy(other.held, 0, held, 0, held.length);
        System.arraycopy(other.falseSince, 0, falseSince, 0, held.length);
        lastJump = other.lastJump;
        fired = other.fired;
        burstStart = other.burstStart;
    }

    boolean isEmpty() {
        return events.isEmpty();
    }

    /** The first time in a step at which a condition turns true, or NaN. */
    double firstIn(Step step) {
        double[] found = {Double.NaN};
        splitter.visit(step, step.from(), step.to(), new StepSplitter.Visitor() {
            @Override
            public boolean piece(double from, double to) {
                return isQuiet(from) && isQuiet(to);
            }

            @Override
            public boolean isOfInterest(double from, double to) {
                enclosure.over(step, from, to);
                return !tests.stream().map(enclosure::of).allMatch(Interval::isPoint);
            }

            private boolean isQuiet(double t) {
                // The start was judged on the true state, which the curve gives only to within rounding.
                found[0] = t > step.from() && turnedTrue(step.segment(), t, step.state(t)) >= 0 ? t : Double.NaN;
                return Double.isNaN(found[0]);
            }
        });
        return found[0];
    }

    /** Hears that an event has changed the state, after which any change in a condition is real. */
    void jumped(double t) {
        lastJump = t;
        Arrays.fill(falseSince, Double.NEGATIVE_INFINITY);
    }

    /** The first event whose condition has turned true, or -1. It rearms those whose condition no longer holds. */
    int turnedTrue(Segment segment, double t, double[] state) {
        conditions.at(segment, t, state);
        int first = -1;
        for (int i = held.length - 1; i >= 0; i--) {
            if (conditions.get(i) == 0) {
                falseSince[i] = held[i] && t != lastJump ? t : falseSince[i];
                held[i] = false;
            } else if (!held[i] && !Double.isNaN(conditions.get(i))) {
                held[i] = t - falseSince[i] < FLICKER * Math.abs(t);
                first = held[i] ? first : i;
            }
        }
        return first;
    }

    /** Notes that an event fires now, and returns it. */
    Event fire(int event, double t) {
        held[event] = true;

        if (++fired % Timeline.BURST == 0) {
            if (t - burstStart < BURST_SHARE * span || fired > Timeline.MAX_EVENTS) {
                throw Timeline.endless(events.get(event), t);
            }
            burstStart = t;
        }
        return events.get(event);
    }
}
