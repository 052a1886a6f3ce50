package org.sirworkbench.run.event;

import java.util.List;
import java.util.function.Consumer;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.expr.Evaluator;
import org.sirworkbench.flat.Event;
import org.sirworkbench.flat.FlatModel;
import org.sirworkbench.time.Grid;
import org.sirworkbench.time.TimeSpan;

/** The times of a run's {@code at} and {@code every} events. */
final class EventQueue {
    private final List<Event> events;
    private final double[] next;
    private final Grid[] repeats;
    private final long[] counts;

    EventQueue(FlatModel flat, double[] cells, TimeSpan time) {
        events = flat.events();
        next = new double[events.size()];
        repeats = new Grid[next.length];
        counts = new long[next.length];
        for (int i = 0; i < next.length; i++) {
            Event event = events.get(i);
            next[i] = event.isTriggered()
                    ? Double.POSITIVE_INFINITY
                    : Grid.tidy(Evaluator.value(event.timing().get(0), cells));
            if (event.timing().size() > 1 && Double.isFinite(next[i])) {
                repeat(i, Evaluator.value(event.timing().get(1), cells), time);
            }
            while (next[i] < time.from()) {
                advance(i);
            }
        }
    }

    EventQueue(EventQueue other) {
        events = other.events;
        next = other.next.clone();
        repeats = other.repeats;
        counts = other.counts.clone();
    }

    /** The time of the next event, or infinity. */
    double next() {
        double first = Double.POSITIVE_INFINITY;
        for (double time : next) {
            first = Math.min(first, time);
        }
        return first;
    }

    /** Hands over the events due by {@code t}, in script order. */
    void due(double t, Consumer<Event> fire) {
        for (int i = 0; i < next.length; i++) {
            if (next[i] <= t) {
                fire.accept(events.get(i));
                advance(i);
            }
        }
    }

    private void repeat(int event, double period, TimeSpan time) {
        if ((time.to() - next[event]) / period > Timeline.MAX_EVENTS) {
            throw new SirException(
                    Code.LIMIT,
                    events.get(event).at(),
                    "this would happen more than " + Timeline.MAX_EVENTS + " times, which is the limit",
                    "use a longer period, or a flow for a steady movement");
        }
        repeats[event] = new Grid(next[event], period);
    }

    private void advance(int event) {
        next[event] = repeats[event] == null ? Double.POSITIVE_INFINITY : repeats[event].at(++counts[event]);
    }
}
