package org.sirworkbench.stochastic;

import java.util.function.BiConsumer;
import org.sirworkbench.compile.Frame;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.Numbers;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.flat.StateLayout;
import org.sirworkbench.run.Segment;
import org.sirworkbench.run.Step;
import org.sirworkbench.run.event.Timeline;
import org.sirworkbench.work.Cancellation;

/**
 * One stretch of a stochastic run, as its method works on it. Its compartments live in the frame's cells, where the
 * rates read them.
 */
final class JumpProcess {

    /** Days of work for one run. */
    private static final double MAX_EVENTS = 1e13;

    final Reactions reactions;
    final Frame frame;
    final double[] cells;
    final double[] firings;
    final Timeline timeline;
    Segment segment;
    /** The next time at which the observer wants the state. */
    double wanted = Double.NEGATIVE_INFINITY;

    private final double[] times;
    private final BiConsumer<Step, double[]> observer;
    private final StateLayout layout;
    private int row;

    /** @param firings how often each flow has happened; added to */
    JumpProcess(
            Reactions reactions,
            Frame frame,
            Timeline timeline,
            double[] firings,
            double[] times,
            BiConsumer<Step, double[]> observer) {
        this.reactions = reactions;
        this.frame = frame;
        this.timeline = timeline;
        this.times = times;
        this.observer = observer;
        cells = frame.cells();
        this.firings = firings;
        layout = reactions.flat.layout();
    }

    void enter(Segment next, double[] state) {
        segment = next;
        next.enter(frame);
        layout.load(state, cells);
    }

    /** A copy of the compartments, then the counts of the named flows. */
    double[] state() {
        double[] state = layout.store(cells, new double[layout.size()]);
        for (int flow = 0; flow < firings.length; flow++) {
            if (reactions.counted[flow] >= 0) {
                state[reactions.counted[flow]] = firings[flow];
            }
        }
        return state;
    }

    /** Works out the rates at a time and returns their sum. */
    double rates(double t) {
        cells[0] = segment.inside(t);
        frame.run();
        double total = 0;
        for (int flow = 0; flow < firings.length; flow++) {
            double rate = frame.output(flow);
            if (!(rate >= 0 && rate < Double.POSITIVE_INFINITY)) {
                throw reactions.badRate(flow, segment, t, state(), rate);
            }
            total += rate;
        }
        return total;
    }

    /** The flow in whose share of the total rate a point falls. */
    int chosen(double point) {
        double left = point;
        int flow = 0;
        for (; flow < firings.length - 1 && left >= frame.output(flow); flow++) {
            left -= frame.output(flow);
        }
        // Rounding can carry the point past the last flow that has a rate.
        while (frame.output(flow) == 0) {
            flow--;
        }
        return flow;
    }

    void fire(int flow, double count, double t) {
        firings[flow] += count;
        int[] changed = reactions.cells[flow];
        double[] amounts = reactions.amounts[flow];
        for (int i = 0; i < changed.length; i++) {
            cells[changed[i]] += count * amounts[i];
            if (cells[changed[i]] <= -1) {
                throw reactions.drained(flow, changed[i], t);
            } else if (cells[changed[i]] < 0) {
                // Only a mean path has fractions, and rounding in them.
                cells[changed[i]] = 0;
            }
        }
    }

    /**
     * Lets the state stand from one time to another. Returns the later time, or an earlier one at which a trigger turns
     * true.
     */
    double hold(double from, double to) {
        double until = to;
        if (timeline.watchesTime()) {
            double trigger = timeline.firstTrigger(Step.flat(segment, from, to, state()));
            until = Double.isNaN(trigger) ? to : trigger;
        }
        if (until > wanted && until > from) {
            Cancellation.check();
            show(from, until);
            while (times != null && row < times.length && times[row] < until) {
                row++;
            }
            wanted = times == null ? wanted : row < times.length ? times[row] : Double.POSITIVE_INFINITY;
        }
        return until;
    }

    /** Hands the observer the present state. */
    void show(double from, double to) {
        observer.accept(Step.flat(segment, from, to, state()), firings);
    }

    /** Throws if events have become so frequent that the run would never end. */
    void requireProgress(double t, double rate) {
        if (rate * (segment.stop() - t) > MAX_EVENTS) {
            throw new SirException(
                    Code.LIMIT,
                    reactions.flat.setup().at(),
                    "at t = " + Numbers.brief(t) + " events come so fast that this run would pass the limit of "
                            + Numbers.brief(MAX_EVENTS),
                    "look for growth with nothing to limit it, or use method: 'binomial'");
        }
    }

    boolean isTriggered(double t) {
        return timeline.hasTriggers() && timeline.isTriggered(segment, t, state());
    }
}
