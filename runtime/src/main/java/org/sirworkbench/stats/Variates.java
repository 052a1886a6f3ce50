package org.sirworkbench.stats;

import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.AhrensDieterMarsagliaTsangGammaSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;

/** The draws that one run makes. */
public interface Variates {
    /** Gives the mean in place of each draw. */
    Variates MEANS = new Variates() {};

    /** A fraction of a trial succeeds or fails as one piece. */
    default double binomial(double trials, double chance) {
        return trials > 0 ? trials * chance : 0;
    }

    default double poisson(double mean) {
        return mean;
    }

    /** A standard one. */
    default double normal() {
        return 0;
    }

    /** A gamma variate with mean 1. */
    default double gamma(double variance) {
        return 1;
    }

    /** How many of those taken from a whole come from one part of it. Fractions of people are taken in proportion. */
    default double hypergeometric(double taken, double part, double whole) {
        return taken >= whole ? part : taken * (part / whole);
    }

    static Variates of(UniformRandomProvider random) {
        return new Variates() {
            private final ZigguratSampler.NormalizedGaussian normal = ZigguratSampler.NormalizedGaussian.of(random);

            @Override
            public double binomial(double trials, double chance) {
                double whole = Math.floor(trials);
                return CountSamplers.binomial(random, whole, chance)
                        + (trials > whole && random.nextDouble() < chance ? trials - whole : 0);
            }

            @Override
            public double poisson(double mean) {
                return CountSamplers.poisson(random, mean);
            }

            @Override
            public double normal() {
                return normal.sample();
            }

            @Override
            public double gamma(double variance) {
                return Double.isFinite(1 / variance)
                        ? AhrensDieterMarsagliaTsangGammaSampler.of(random, 1 / variance, variance)
                                .sample()
                        : 1;
            }

            @Override
            public double hypergeometric(double taken, double part, double whole) {
                return taken % 1 == 0 && part % 1 == 0 && whole % 1 == 0
                        ? CountSamplers.hypergeometric(random, taken, part, whole)
                        : MEANS.hypergeometric(taken, part, whole);
            }
        };
    }
}
