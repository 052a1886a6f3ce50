package org.sirworkbench.stochastic;

import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.sirworkbench.compile.EventLoop;
import org.sirworkbench.diagnostic.Cancellation;

/** Gillespie's direct method (1977), for rates that hold still between events. */
final class DirectMover implements Mover {
    private static final int CHECK_EVERY = 0xFFFF;

    private final double[] clock = new double[4];
    private final Walk walk;
    private final UniformRandomProvider random;
    private final ZigguratSampler.Exponential waits;

    DirectMover(Walk walk, UniformRandomProvider random) {
        this.walk = walk;
        this.random = random;
        waits = ZigguratSampler.Exponential.of(random);
    }

    @Override
    public double advance(double from) {
        double stop = walk.regime.stop();
        boolean triggers = walk.timeline.hasTriggers();
        double t = from;
        EventLoop loop = triggers ? null : walk.reactions.loop.orElse(null);
        for (int events = 1; ; events++) {
            clock[EventLoop.DRAWN] = Double.NaN;
            if (loop != null) {
                t = hurry(loop, t, Math.min(walk.wanted, stop));
            }
            double total = walk.rates(t);
            double next = !Double.isNaN(clock[EventLoop.DRAWN])
                    ? clock[EventLoop.DRAWN]
                    : total > 0 ? t + waits.sample() / total : stop;
            if (next >= stop) {
                return walk.hold(t, stop);
            }
            if (next > walk.wanted || triggers) {
                double held = walk.hold(t, next);
                if (held < next) {
                    return held;
                }
            }
            t = next;
            walk.fire(walk.chosen(random.nextDouble() * total), 1, t);
            if (triggers && walk.isTriggered(t)) {
                return t;
            }
            if ((events & CHECK_EVERY) == 0 || (loop != null && Double.isNaN(clock[EventLoop.DRAWN]))) {
                Cancellation.check();
                walk.requireProgress(t, total);
            }
        }
    }

    /** Lets the generated loop make the events that nobody is waiting to see. Returns the time of the last. */
    private double hurry(EventLoop loop, double t, double limit) {
        clock[EventLoop.NOW] = t;
        clock[EventLoop.LIMIT] = limit;
        clock[EventLoop.DRAINING] = -1;
        loop.run(walk.cells, walk.firings, clock, random, waits);
        if (clock[EventLoop.DRAINING] >= 0) {
            walk.fire((int) clock[EventLoop.DRAINING], 1, clock[EventLoop.NOW]);
        }
        return clock[EventLoop.NOW];
    }
}
