package org.sirworkbench.stats;

import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.PoissonSampler;
import org.hipparchus.special.Gamma;

/** Counts drawn for populations of any size. Commons RNG has no binomial sampler, and its Poisson stops at 2^30. */
public final class CountSamplers {
    private static final double LARGEST_POISSON = 1e9;

    /** Below this, inversion is faster, and rejection is not valid. */
    private static final double SMALL_MEAN = 10;

    private CountSamplers() {}

    public static double poisson(UniformRandomProvider random, double mean) {
        if (mean > LARGEST_POISSON) {
            // A binomial this thin differs from the Poisson by one part in 100,000 of its variance.
            return binomial(random, Math.rint(mean * 1e5), mean / Math.rint(mean * 1e5));
        }
        return mean > 0 ? PoissonSampler.of(random, mean).sample() : 0;
    }

    public static double binomial(UniformRandomProvider random, double trials, double chance) {
        if (chance > 0.5) {
            return trials - binomial(random, trials, 1 - chance);
        }
        if (!(chance > 0) || trials == 0) {
            return 0;
        }
        return trials * chance < SMALL_MEAN ? byInversion(random, trials, chance) : byRejection(random, trials, chance);
    }

    /** How many of those taken from a whole come from one part of it: inversion, outward from the mode. */
    public static double hypergeometric(UniformRandomProvider random, double taken, double part, double whole) {
        double rest = whole - part;
        double least = Math.max(0, taken - rest);
        double most = Math.min(taken, part);
        if (least >= most) {
            return most;
        } else if (taken == 1) {
            return random.nextDouble() * whole < part ? 1 : 0;
        }
        double p = taken / whole;
        double mode = Math.floor((taken + 1) * (part + 1) / (whole + 2));
        double above = Math.exp(LogDensities.binomial(mode, part, p, 1 - p)
                + LogDensities.binomial(taken - mode, rest, p, 1 - p)
                - LogDensities.binomial(taken, whole, p, 1 - p));
        double below = above;
        double left = random.nextDouble() - above;
        for (double away = 1; left >= 0 && above + below > 0; away++) {
            double high = mode + away;
            double low = mode - away;
            above *= high > most ? 0 : (part - high + 1) * (taken - high + 1) / (high * (rest - taken + high));
            below *= low < least ? 0 : (low + 1) * (rest - taken + low + 1) / ((part - low) * (taken - low));
            if (left < above + below) {
                return left < above ? high : low;
            }
            left -= above + below;
        }
        return mode;
    }

    private static double byInversion(UniformRandomProvider random, double n, double p) {
        double mass = Math.exp(n * Math.log1p(-p));
        double left = random.nextDouble();
        int k = 0;
        while (left > mass && k < n && mass > 0) {
            left -= mass;
            k++;
            mass *= (n - k + 1) / k * p / (1 - p);
        }
        return k;
    }

    /** Hörmann's BTRS (The generation of binomial random variates, 1993). */
    private static double byRejection(UniformRandomProvider random, double n, double p) {
        double spread = Math.sqrt(n * p * (1 - p));
        double b = 1.15 + 2.53 * spread;
        double a = -0.0873 + 0.0248 * b + 0.01 * p;
        double mode = Math.floor((n + 1) * p);
        while (true) {
            double u = random.nextDouble() - 0.5;
            double v = random.nextDouble();
            double edge = 0.5 - Math.abs(u);
            double k = Math.floor((2 * a / edge + b) * u + n * p + 0.5);
            if (k >= 0
                    && k <= n
                    && ((edge >= 0.07 && v <= 0.92 - 4.2 / b)
                            || Math.log(v * (2.83 + 5.1 / b) * spread / (a / (edge * edge) + b))
                                    <= logFactorialRatio(mode, k)
                                            + logFactorialRatio(n - mode, n - k)
                                            + (k - mode) * Math.log(p / (1 - p)))) {
                return k;
            }
        }
    }

    /** log(x!/y!), by Stirling's series for large numbers, where a difference of log-gammas would lose its digits. */
    private static double logFactorialRatio(double x, double y) {
        if (Math.min(x, y) < 1000) {
            return Gamma.logGamma(x + 1) - Gamma.logGamma(y + 1);
        }
        return (y + 0.5) * Math.log1p((x - y) / y) + (x - y) * (Math.log(x) - 1) + (1 / x - 1 / y) / 12;
    }
}
