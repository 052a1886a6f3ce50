package org.sirworkbench.stochastic;

import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.sirworkbench.compile.EventLoop;
import org.sirworkbench.work.Cancellation;

/** Gillespie's direct method (1977), for rates that hold still between events. */
final class DirectMethod implements JumpMethod {
    private static final int CHECK_EVERY = 0xFFFF;

    private final double[] clock = new double[4];
    private final JumpProcess process;
    private final UniformRandomProvider random;
    private final ZigguratSampler.Exponential waits;

    DirectMethod(JumpProcess process, UniformRandomProvider random) {
        this.process = process;
        this.random = random;
        waits = ZigguratSampler.Exponential.of(random);
    }

    @Override
    public double advance(double from) {

        boolean triggers = process.timeline.hasTriggers();
        double t = from;
        EventLoop loop = triggers ? null : process.reactions.loop.orElse(null);
        for (int events = 1; ; events++) {
            double stop = process.stop();
            clock[EventLoop.DRAWN] = Double.NaN;
            if (loop != null) {
                t = hurry(loop, t, Math.min(process.wanted, stop));
            }
            double total = process.rates(t);
            double next = !Double.isNaN(clock[EventLoop.DRAWN])
                    ? clock[EventLoop.DRAWN]
                    : total > 0 ? t + waits.sample() / total : stop;
            if (next >= stop) {
                return process.hold(t, stop);
            }
            if (next > process.wanted || triggers) {
                double held = process.hold(t, next);
                if (held < next) {
                    return held;
                }
            }
            t = next;
            process.fire(process.chosen(random.nextDouble() * total), 1, t);
            if (triggers && process.isTriggered(t)) {
                return t;
            }
            if ((events & CHECK_EVERY) == 0 || (loop != null && Double.isNaN(clock[EventLoop.DRAWN]))) {
                Cancellation.check();
                process.requireProgress(t, total);
            }
        }
    }

    /** Lets the generated loop make the events that nobody is waiting to see. Returns the time of the last. */
    private double hurry(EventLoop loop, double t, double limit) {
        clock[EventLoop.NOW] = t;
        clock[EventLoop.LIMIT] = limit;
        clock[EventLoop.DRAINING] = -1;
        loop.run(process.cells, process.firings, clock, random, waits);
        if (clock[EventLoop.DRAINING] >= 0) {
            process.fire((int) clock[EventLoop.DRAINING], 1, clock[EventLoop.NOW]);
        }
        return clock[EventLoop.NOW];
    }
}
