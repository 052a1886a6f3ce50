package org.sirworkbench.stochastic;

import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.sirworkbench.compile.Frame;
import org.sirworkbench.compile.Routine;
import org.sirworkbench.flat.StateLayout;
import org.sirworkbench.incremental.DependencyGraph;
import org.sirworkbench.incremental.Follower;
import org.sirworkbench.incremental.SumTree;
import org.sirworkbench.work.Cancellation;

/**
 * The direct method for a large model, in which an event costs only what it changes: a dependency graph says which
 * rates and conditions to work out again, and a sum tree chooses the event. It makes the same draws as
 * {@link DirectMethod}, and so the same run but for rounding.
 */
final class GraphMethod implements JumpMethod {
    private static final int TRIAL_EVENTS = 32;
    private static final int CHECK_EVERY = 0x3FF;

    private final JumpProcess process;
    private final UniformRandomProvider random;
    private final ZigguratSampler.Exponential waits;
    private final Follower rates;
    private final SumTree tree;
    private boolean negative;

    /** Null unless there are triggers, all of which wait for the state alone. */
    private final Follower conditions;

    private final Frame tested;
    private boolean turned;

    GraphMethod(JumpProcess process, UniformRandomProvider random, DependencyGraph graph) {
        this.process = process;
        this.random = random;
        waits = ZigguratSampler.Exponential.of(random);
        tree = new SumTree(process.reactions.rates.size());
        rates = new Follower(graph, process.cells, this::take);
        Routine tests = process.reactions.conditions.get().orElse(null);
        tested = tests == null ? null : tests.lenientFrame();
        conditions = tests == null
                ? null
                : new Follower(tests.graph().orElseThrow(), tested.cells(), (from, to) -> turned = true);
    }

    /** How many values an event works out, on average, from these cells with one more in each compartment. */
    static double workPerEvent(Reactions reactions, DependencyGraph graph, double[] started) {
        Frame frame = reactions.routine.lenientFrame();
        frame.enter(started, started[StateLayout.TIME]);
        double[] cells = frame.cells();
        reactions.flat.compartments().forEach(compartment -> cells[compartment.index()]++);
        Follower trial = new Follower(graph, cells, (from, to) -> {});
        trial.restart();
        for (int k = 0; k < TRIAL_EVENTS; k++) {
            int flow = (int) ((long) k * reactions.cells.length / TRIAL_EVENTS);
            for (int i = 0; i < reactions.cells[flow].length; i++) {
                cells[reactions.cells[flow][i]] += reactions.amounts[flow][i];
                trial.changed(reactions.cells[flow][i]);
            }
            trial.update();
        }
        return (double) trial.work() / TRIAL_EVENTS;
    }

    @Override
    public double advance(double from) {
        restart(from);
        boolean watched = process.timeline.watchesTime();
        double t = from;
        for (int events = 1; ; events++) {
            double stop = process.stop();
            double total = total(t);
            double next = total > 0 ? t + waits.sample() / total : stop;
            if (next >= stop) {
                return process.hold(t, stop);
            }
            if (next > process.wanted || watched) {
                double held = process.hold(t, next);
                if (held < next) {
                    return held;
                }
            }
            t = next;
            fire(tree.find(random.nextDouble() * total), t);
            if (isTriggered(t)) {
                return t;
            }
            if ((events & CHECK_EVERY) == 0) {
                Cancellation.check();
                process.requireProgress(t, total);
            }
        }
    }

    /** Starts a stretch, before which anything may have changed. */
    private void restart(double t) {
        process.cells[StateLayout.TIME] = process.segment.inside(t);
        rates.restart();
        if (conditions != null) {
            process.segment.enter(tested);
            process.share(tested);
            conditions.restart();
            turned = true;
        }
    }

    private void fire(int flow, double t) {
        process.fire(flow, 1, t);
        for (int cell : process.reactions.cells[flow]) {
            rates.changed(cell);
            if (conditions != null) {
                tested.cells()[cell] = process.cells[cell];
                conditions.changed(cell);
            }
        }
    }

    /** The sum of the rates, as {@link JumpProcess#rates} gives it. */
    private double total(double t) {
        rates.update();
        if (negative || !(tree.total() < Double.POSITIVE_INFINITY)) {
            // This explains the fault, unless it was one of rounding.
            process.rates(t);
            negative = false;
            take(0, process.reactions.rates.size());
        }
        return tree.total();
    }

    /** Whether the last event has turned a condition true. The timeline is asked only if one has changed. */
    private boolean isTriggered(double t) {
        if (conditions != null) {
            conditions.update();
            if (!turned) {
                return false;
            }
            // Changes are then judged from what the timeline has seen, whose sums are rounded in another order.
            tested.run();
            turned = false;
        }
        return process.isTriggered(t);
    }

    private void take(int from, int to) {
        negative |= rates.outputs(from, to, tree.leaves());
        tree.changed(from, to);
    }
}
