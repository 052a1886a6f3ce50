package org.sirworkbench.stochastic;

import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.sirworkbench.work.Cancellation;

/**
 * Exact simulation beside continuous amounts: a piecewise deterministic process. The next event comes when the integral
 * of the total rate, along the amounts' curve, reaches an exponential draw.
 */
final class HybridMethod implements JumpMethod {
    private final JumpProcess process;
    private final UniformRandomProvider random;
    private final ZigguratSampler.Exponential waits;

    HybridMethod(JumpProcess process, UniformRandomProvider random) {
        this.process = process;
        this.random = random;
        waits = ZigguratSampler.Exponential.of(random);
    }

    @Override
    public double advance(double from) {
        Amounts amounts = process.amounts;
        double t = from;
        double wait = waits.sample();
        while (t < process.stop()) {
            Cancellation.check();
            process.requireProgress(t, process.rates(t));
            double planned = amounts.plan(t, process.stop());
            boolean happens = amounts.hazard() > wait;
            double next = happens ? amounts.whenHazardIs(wait) : planned;
            wait = happens ? waits.sample() : wait - amounts.hazard();
            t = process.hold(t, next);
            double total = happens && t == next ? process.rates(t) : 0;
            if (total > 0) {
                process.fire(process.chosen(random.nextDouble() * total), 1, t);
            }
            if (t < next || process.isTriggered(t)) {
                break;
            }
        }
        return t;
    }
}
