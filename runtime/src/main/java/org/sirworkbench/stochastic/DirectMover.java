package org.sirworkbench.stochastic;

import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.sirworkbench.diagnostic.Cancellation;

/** Gillespie's direct method (1977), for rates that hold still between events. */
final class DirectMover implements Mover {
    private static final int CHECK_EVERY = 0xFFFF;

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
        for (int events = 1; ; events++) {
            double total = walk.rates(t);
            double next = total > 0 ? t + waits.sample() / total : stop;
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
            if ((events & CHECK_EVERY) == 0) {
                Cancellation.check();
                walk.requireProgress(t, total);
            }
        }
    }
}
