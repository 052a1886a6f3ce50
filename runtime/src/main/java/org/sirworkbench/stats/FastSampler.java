package org.sirworkbench.stats;

import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;

/** A random stream with the draws that particles need by the million. It allocates nothing. For one thread. */
public class FastSampler {
    private final UniformRandomProvider random;
    private final ZigguratSampler.NormalizedGaussian normal;
    private final ZigguratSampler.Exponential exponential;

    public FastSampler(UniformRandomProvider random) {
        this.random = random;
        normal = ZigguratSampler.NormalizedGaussian.of(random);
        exponential = ZigguratSampler.Exponential.of(random);
    }

    public double uniform() {
        return random.nextDouble();
    }

    public double normal() {
        return normal.sample();
    }

    /** With scale 1, by Marsaglia and Tsang's method. A shape below 1 is reached from the one above it. */
    public double gamma(double shape) {
        double d = (shape < 1 ? shape + 1 : shape) - 1.0 / 3;
        double c = 1 / Math.sqrt(9 * d);
        while (true) {
            double z = normal.sample();
            double root = 1 + c * z;
            double v = root * root * root;
            double u = random.nextDouble();
            if (v > 0 && (u < 1 - 0.0331 * (z * z) * (z * z) || Math.log(u) < z * z / 2 + d * (1 - v + Math.log(v)))) {
                return shape < 1 ? d * v * Math.exp(-exponential.sample() / shape) : d * v;
            }
        }
    }
}
