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
import org.sirworkbench.stats.Variates;
import org.sirworkbench.work.Cancellation;

/**
 * One stretch of a stochastic run, as its method works on it. Its compartments live in the frame's cells, where the
 * rates read them.
 */
final class JumpProcess {

    /** Days of work for one run. */
    private static final double MAX_EVENTS = 1e13;

    /** What is left of a compartment is rounding, if it is less than this share of what has just been taken. */
    private static final double ROUNDING = 1e-12;

    final Reactions reactions;
    final Frame frame;
    final double[] cells;
    final double[] firings;
    final Timeline timeline;
    /** Null if no compartment is continuous. */
    final Amounts amounts;

    Segment segment;
    /** The next time at which the observer wants the state. */
    double wanted = Double.NEGATIVE_INFINITY;

    private final double[] times;
    private final BiConsumer<Step, double[]> observer;
    private final StateLayout layout;
    private final StayClocks stays;
    private final Frame shares;
    private final Variates variates;
    private int row;

    /**
     * @param stays null if there is no fixed stay
     * @param firings how often each flow has happened; added to
     */
    JumpProcess(
            Reactions reactions,
            Timeline timeline,
            StayClocks stays,
            Variates variates,
            double[] firings,
            double[] times,
            BiConsumer<Step, double[]> observer) {
        this.reactions = reactions;
        this.timeline = timeline;
        this.stays = stays;
        this.variates = variates;
        this.firings = firings;
        this.times = times;
        this.observer = observer;
        frame = reactions.routine.frame();
        cells = frame.cells();
        layout = reactions.flat.layout();
        shares = stays == null ? null : reactions.stays.shares.get().frame();
        amounts = reactions.amountCells.length == 0 ? null : new Amounts(this);
    }

    void enter(Segment next, double[] state) {
        segment = next;
        next.enter(frame);
        layout.load(state, cells);
        if (amounts != null) {
            amounts.enter(next);
        }
        if (shares != null) {
            next.enter(shares);
        }
    }

    /** How far an exact method may go: to the next stop, or until somebody's fixed stay ends. Events can change it. */
    double stop() {
        return stays == null ? segment.stop() : Math.min(segment.stop(), stays.next());
    }

    /** Gives another frame the time, the compartments and the noise. */
    void share(Frame other) {
        System.arraycopy(cells, 0, other.cells(), 0, StateLayout.cell(layout.compartments()));
        for (int k = 0; k < reactions.noise.terms.size(); k++) {
            int cell = reactions.noise.terms.get(k).cell().index();
            other.cells()[cell] = cells[cell];
        }
    }

    /** A copy of the compartments, then the counts of the named flows. */
    double[] state() {
        double[] state = layout.store(cells, new double[layout.size()]);
        for (int flow = 0; flow < firings.length; flow++) {
            if (reactions.counted[flow] >= 0) {
                state[reactions.counted[flow]] += firings[flow];
            }
        }
        return state;
    }

    /** Works out the rates at a time and returns their sum. */
    double rates(double t) {
        cells[0] = segment.inside(t);
        frame.run();
        double total = 0;
        for (int flow = 0; flow < reactions.cells.length; flow++) {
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
        for (; flow < reactions.cells.length - 1 && left >= frame.output(flow); flow++) {
            left -= frame.output(flow);
        }
        // Rounding can carry the point past the last flow that has a rate.
        while (frame.output(flow) == 0) {
            flow--;
        }
        return flow;
    }

    void fire(int flow, double count, double t) {
        move(flow, count, t);
        if (stays != null) {
            tellStays(flow, count, t, -1);
            tellStays(flow, count, t, 1);
        }
    }

    /** Fires each event some number of times at once. Nobody who arrives now can be among those who leave. */
    void fireAll(double[] counts, double t) {
        for (int flow = 0; flow < counts.length; flow++) {
            move(flow, counts[flow], t);
        }
        for (int sign = -1; stays != null && sign <= 1; sign += 2) {
            for (int flow = 0; flow < counts.length; flow++) {
                tellStays(flow, counts[flow], t, sign);
            }
        }
    }

    private void move(int flow, double count, double t) {
        firings[flow] += count;
        move(reactions, cells, flow, count, t);
    }

    /** Changes the compartments among some cells as a flow does. */
    static void move(Reactions reactions, double[] cells, int flow, double count, double t) {
        int[] changed = reactions.cells[flow];
        double[] changes = reactions.amounts[flow];
        for (int i = 0; i < changed.length; i++) {
            double change = count * changes[i];
            cells[changed[i]] += change;
            if (cells[changed[i]] <= -1) {
                throw reactions.drained(flow, changed[i], t);
            } else if (cells[changed[i]] < -ROUNDING * change) {
                // Mean paths and diffusions have fractions, and rounding in them.
                cells[changed[i]] = 0;
            }
        }
    }

    /** @param sign 1 for those whom the flow brings, and -1 for those whom it takes */
    private void tellStays(int flow, double count, double t, int sign) {
        for (int i = 0; i < reactions.cells[flow].length; i++) {
            if (sign * reactions.amounts[flow][i] > 0) {
                stays.changed(reactions.cells[flow][i], count * reactions.amounts[flow][i], t, variates);
            }
        }
    }

    /** Sends on those whose fixed stay is over, each by one of its exits. */
    void release(double t) {
        while (stays != null && stays.next() <= t) {
            cells[StateLayout.TIME] = segment.inside(t);
            share(shares);
            shares.run();
            int output = 0;
            for (int stay = 0; stay < reactions.stays.exits.length; stay++) {
                int[] exits = reactions.stays.exits[stay];
                double leaving = stays.take(stay, t);
                double rest = 1;
                for (int k = 0; k < exits.length; k++) {
                    double share = shares.output(output++);
                    double count =
                            k == exits.length - 1 ? leaving : variates.binomial(leaving, Exits.share(share, rest));
                    move(exits[k], count, t);
                    tellStays(exits[k], count, t, 1);
                    leaving -= count;
                    rest -= share;
                }
            }
        }
    }

    /**
     * Adds white noise. It stops at 0 in what cannot be negative.
     *
     * @param rate a place among the derivatives, and after them the flows
     */
    void shake(int rate, double change, double t) {
        if (rate >= layout.compartments()) {
            firings[rate - layout.compartments()] += change;
            return;
        }
        int cell = StateLayout.cell(rate);
        boolean signed = reactions.kinds.isAmount(rate) && !reactions.flat.hasFlows(rate);
        double kept = signed ? change : Math.max(change, -cells[cell]);
        cells[cell] += kept;
        if (stays != null) {
            stays.changed(cell, kept, t, variates);
        }
    }

    /**
     * Lets the people stand from one time to another, while any amounts follow the curve that they have planned.
     * Returns the later time, or an earlier one at which a trigger turns true.
     */
    double hold(double from, double to) {
        double until = to;
        if (timeline.watchesTime() || (amounts != null && timeline.hasTriggers())) {
            double trigger = timeline.firstTrigger(step(from, to));
            until = Double.isNaN(trigger) ? to : trigger;
        }
        if (until > wanted && until > from) {
            Cancellation.check();
            observer.accept(step(from, until), firings);
            while (times != null && row < times.length && times[row] < until) {
                row++;
            }
            wanted = times == null ? wanted : row < times.length ? times[row] : Double.POSITIVE_INFINITY;
        }
        if (amounts != null) {
            amounts.moveTo(until);
        }
        return until;
    }

    private Step step(double from, double to) {
        return amounts == null ? Step.flat(segment, from, to, state()) : amounts.step(to);
    }

    /** Hands the observer the last state. */
    void end(double t) {
        observer.accept(Step.flat(segment, t, t, state()), firings);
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
