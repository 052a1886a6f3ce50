package org.sirworkbench.fit;

import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.diagnostic.Span;
import org.sirworkbench.mcmc.Warp;
import org.sirworkbench.stats.Distribution;

/**
 * A parameter or starting value to be estimated. It is searched on a scale without ends, on which a step near either of
 * its bounds is a ratio, so that a rate of 1e-6 and a population of 1e6 are equally easy.
 *
 * @param range for a fit, flat between the bounds; for a posterior, the prior
 */
public record Unknown(String name, Distribution range, Span at) {

    /** An unknown between two bounds. */
    public static Unknown between(String name, double low, double high, Span at) {
        if (!(low < high && Double.isFinite(high - low))) {
            throw new SirException(
                    Code.FIT,
                    at,
                    "the bounds of '" + name + "' are empty or backward",
                    "write the lower bound first, as in 0.1..10");
        }
        return new Unknown(
                name,
                low > 0 && high >= 10 * low ? Distribution.logUniform(low, high) : Distribution.uniform(low, high),
                at);
    }

    /** The scale, with what it needs worked out once. */
    Transform scale() {
        double middle = range.quantile(0.5);
        if (Double.isFinite(range.min()) && Double.isInfinite(range.max())) {
            // The median of a vague gamma prior is next to nothing, and far below any value that the data could favour.
            middle = Math.max(middle, range.min() + (range.quantile(0.9999) - range.min()) / 1000);
        }
        return new Transform(range.min(), range.max(), middle, range.quantile(0.75) - range.quantile(0.25));
    }

    /** Converts between a value and its position on the scale without ends. The two rise together. */
    record Transform(double min, double max, double middle, double width) implements Warp {
        @Override
        public double value(double position) {
            if (Double.isFinite(max - min)) {
                return position < 0
                        ? min + (max - min) / (1 + Math.exp(-position))
                        : max - (max - min) / (1 + Math.exp(position));
            }
            return Double.isFinite(min)
                    ? min + (middle - min) * Math.exp(position)
                    : Double.isFinite(max) ? max - (max - middle) * Math.exp(-position) : middle + width * position;
        }

        @Override
        public double warped(double value) {
            if (Double.isFinite(max - min)) {
                return Math.log((value - min) / (max - value));
            }
            return Double.isFinite(min)
                    ? Math.log((value - min) / (middle - min))
                    : Double.isFinite(max) ? Math.log((max - middle) / (max - value)) : (value - middle) / width;
        }

        @Override
        public double logSlope(double value) {
            if (Double.isFinite(max - min)) {
                return -Math.log((value - min) / (max - min) * (max - value));
            }
            return -Math.log(Double.isFinite(min) ? value - min : Double.isFinite(max) ? max - value : width);
        }

        /** As {@link #warped}, but finite on a bound. */
        double position(double value) {
            return Warp.within(warped(value));
        }

        /** Whether a value is between the bounds, and not on one. */
        boolean contains(double value) {
            return value > min && value < max;
        }
    }
}
