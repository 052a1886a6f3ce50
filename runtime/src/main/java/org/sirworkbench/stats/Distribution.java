package org.sirworkbench.stats;

import java.io.Serializable;
import org.hipparchus.distribution.RealDistribution;
import org.hipparchus.distribution.continuous.BetaDistribution;
import org.hipparchus.distribution.continuous.ExponentialDistribution;
import org.hipparchus.distribution.continuous.GammaDistribution;
import org.hipparchus.distribution.continuous.NormalDistribution;
import org.hipparchus.distribution.continuous.UniformRealDistribution;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.SirException;

/** A distribution for sampling or for a prior, which can be cut off at either end. */
@SuppressWarnings("serial")
public final class Distribution implements Serializable {

    /** The accuracy asked of quantiles; Hipparchus's usual 1e-9 is absolute, and too coarse near 0. */
    private static final double EXACT = 1e-300;

    /** With less than this between min and max, quantiles are mostly rounding. */
    private static final double LEAST_MASS = 1e-10;

    private final RealDistribution base;
    /** Whether {@code base} is the distribution of the logarithm. */
    private final boolean ofLog;

    private final double min;
    private final double max;
    private final double below;
    private final double mass;

    private Distribution(RealDistribution base, boolean ofLog, double min, double max) {
        this.base = base;
        this.ofLog = ofLog;
        this.min = Math.max(min, ofLog ? Math.exp(base.getSupportLowerBound()) : base.getSupportLowerBound());
        this.max = Math.min(max, ofLog ? Math.exp(base.getSupportUpperBound()) : base.getSupportUpperBound());
        require(this.min < this.max, "min and max leave nothing of this distribution");
        below = cumulative(this.min);
        mass = cumulative(this.max) - below;
        require(mass > LEAST_MASS, "min and max leave almost nothing of this distribution");
    }

    public static Distribution uniform(double low, double high) {
        require(low < high && Double.isFinite(high - low), "the low end must be below the high end");
        return whole(new UniformRealDistribution(low, high), false);
    }

    public static Distribution logUniform(double low, double high) {
        require(low > 0 && low < high && Double.isFinite(high), "the low end must be above 0 and below the high end");
        return whole(new UniformRealDistribution(Math.log(low), Math.log(high)), true)
                .between(low, high);
    }

    public static Distribution normal(double mean, double sd) {
        require(sd > 0 && Double.isFinite(mean + sd), "sd must be above 0");
        return whole(new NormalDistribution(mean, sd), false);
    }

    public static Distribution logNormal(double meanLog, double sdLog) {
        return whole(normal(meanLog, sdLog).base, true);
    }

    public static Distribution exponential(double rate) {
        require(rate > 0 && Double.isFinite(rate), "rate must be above 0");
        return whole(new ExponentialDistribution(1 / rate), false);
    }

    public static Distribution gamma(double shape, double rate) {
        require(shape > 0 && rate > 0 && Double.isFinite(shape + rate), "shape and rate must be above 0");
        return whole(new GammaDistribution(shape, 1 / rate, EXACT), false);
    }

    public static Distribution beta(double a, double b) {
        require(a > 0 && b > 0 && Double.isFinite(a + b), "both shapes must be above 0");
        return whole(new BetaDistribution(a, b, EXACT), false);
    }

    /** The part of this distribution between two values. */
    public Distribution between(double low, double high) {
        double from = Math.max(min, low);
        double to = Math.min(max, high);
        return new Distribution(base, ofLog, from, to);
    }

    public double min() {
        return min;
    }

    public double max() {
        return max;
    }

    public double quantile(double share) {
        double value = base.inverseCumulativeProbability(Math.min(below + share * mass, Math.nextDown(1.0)));
        return Math.max(min, Math.min(max, ofLog ? Math.exp(value) : value));
    }

    public double logDensity(double value) {
        if (!(value >= min && value <= max)
                || (ofLog && value == 0)
                || (base instanceof BetaDistribution && (value == 0 || value == 1))) {
            return Double.NEGATIVE_INFINITY;
        }
        return (ofLog ? base.logDensity(Math.log(value)) - Math.log(value) : base.logDensity(value)) - Math.log(mass);
    }

    private double cumulative(double value) {
        return value == Double.POSITIVE_INFINITY ? 1 : base.cumulativeProbability(ofLog ? Math.log(value) : value);
    }

    private static Distribution whole(RealDistribution base, boolean ofLog) {
        return new Distribution(base, ofLog, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
    }

    private static void require(boolean holds, String otherwise) {
        if (!holds) {
            throw new SirException(
                    Code.ARGUMENT, "this is no distribution: " + otherwise, "check its numbers and their order");
        }
    }
}
