package org.sirworkbench.fit;

import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.AhrensDieterMarsagliaTsangGammaSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.hipparchus.special.Gamma;
import org.sirworkbench.stats.CountSamplers;

/**
 * How observations scatter about the model. Each log-likelihood is split as {@code peak - residual²/2}, where the peak
 * is its value if the mean were the observation, so that a least-squares method can climb it.
 */
public enum Family {
    /** A normal likelihood whose one sd, shared by all such series, is estimated. */
    LEAST_SQUARES("leastSquares", List.of("mean")),
    POISSON("poisson", List.of("mean")),
    /** The variance is mean + mean²/size. */
    NEGATIVE_BINOMIAL("negBinomial", List.of("mean", "size")),
    NORMAL("normal", List.of("mean", "sd"));

    private static final double LOG_TWO_PI = Math.log(2 * Math.PI);

    /** A mean is raised to this, so that an impossible count is very unlikely and the search can still climb. */
    private static final double TINY = 1e-300;
    /** Above this size, log-gamma differences lose their digits and a series takes over. */
    private static final double LARGE_SIZE = 1e7;

    /** The solver can leave a mean this far below zero. */
    private static final double ROUNDING = 1e-9;

    private final String word;
    private final String arguments;

    Family(String word, List<String> arguments) {
        this.word = word;
        this.arguments = String.join(" ", arguments);
    }

    /** Its name in scripts. */
    public String word() {
        return word;
    }

    /** The names of its arguments: the mean, and its spread if it has one. */
    public List<String> arguments() {
        return List.of(arguments.split(" "));
    }

    boolean counts() {
        return this == POISSON || this == NEGATIVE_BINOMIAL;
    }

    /** The signed root of the deviance; NaN if the mean or the spread is impossible. */
    double residual(double observed, double mean, double spread) {
        if (!counts()) {
            return spread > 0 ? (observed - mean) / spread : Double.NaN;
        }
        if (!(mean > -ROUNDING && spread > 0)) {
            return Double.NaN;
        }
        double mu = Math.max(mean, TINY);
        double own = observed == 0 ? 0 : observed * Math.log(observed / mu);
        double half = own
                - (this == POISSON ? observed - mu : (observed + spread) * Math.log1p((observed - mu) / (mu + spread)));
        return Math.copySign(Math.sqrt(2 * Math.max(0, half)), observed - mu);
    }

    double peak(double observed, double spread) {
        if (!counts()) {
            return -LOG_TWO_PI / 2 - Math.log(spread);
        }
        double poisson = observed == 0 ? 0 : observed * Math.log(observed) - observed - Gamma.logGamma(observed + 1);
        if (this == POISSON || observed == 0 || spread > LARGE_SIZE) {
            return poisson - (this == POISSON ? 0 : Math.log1p(observed / spread) / 2);
        }
        return Gamma.logGamma(observed + spread)
                - Gamma.logGamma(spread)
                - Gamma.logGamma(observed + 1)
                - spread * Math.log1p(observed / spread)
                - observed * Math.log1p(spread / observed);
    }

    double draw(UniformRandomProvider random, double mean, double spread) {
        return switch (this) {
            case POISSON -> CountSamplers.poisson(random, mean);
            case NEGATIVE_BINOMIAL ->
                mean > 0
                        ? CountSamplers.poisson(
                                random,
                                AhrensDieterMarsagliaTsangGammaSampler.of(random, spread, mean / spread)
                                        .sample())
                        : 0;
            default ->
                mean + spread * ZigguratSampler.NormalizedGaussian.of(random).sample();
        };
    }
}
