package org.sirworkbench.observation;

import java.util.Arrays;
import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.AhrensDieterMarsagliaTsangGammaSampler;
import org.apache.commons.rng.sampling.distribution.ChengBetaSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.sirworkbench.stats.CountSamplers;
import org.sirworkbench.stats.LogDensities;

/** How observations scatter about the model. Each method reads its arguments, in order, from a place in an array. */
public enum Family {
    /** A normal likelihood whose one sd, shared by all such series, is estimated. Here that sd is 1. */
    LEAST_SQUARES("leastSquares", "mean", "the mean must be a number"),
    POISSON("poisson", "mean", "the mean must not be negative"),
    /** The variance is mean + mean²/size. */
    NEGATIVE_BINOMIAL("negBinomial", "mean size", "the mean must not be negative, and the size must be above 0"),
    NORMAL("normal", "mean sd", "the sd must be above 0"),
    BINOMIAL("binomial", "size p", "the size must be at least the count, and p from 0 to 1"),
    /** The variance is the binomial's times 1 + (size - 1) rho. */
    BETA_BINOMIAL(
            "betaBinomial",
            "size p rho",
            "the size must be at least the count, p from 0 to 1, and rho from 0 to below 1"),
    LOG_NORMAL("logNormal", "median sdlog", "the median must not be negative, and sdlog must be above 0"),
    ROUNDED_NORMAL("roundedNormal", "mean sd", "the sd must not be negative");

    /** Of any family. */
    public static final int MOST_ARGUMENTS = 3;

    /** A mean or a chance is raised to this, so that an impossible value is very unlikely and a search can climb. */
    private static final double TINY = 1e-150;

    /** The solver can leave a value this far beyond its limit. */
    private static final double ROUNDING = 1e-9;

    /** What rounding adds to a variance. */
    private static final double SHEPPARD = 1.0 / 12;

    private final String word;
    private final String arguments;
    private final String limits;
    private final int arity;

    Family(String word, String arguments, String limits) {
        this.word = word;
        this.arguments = arguments;
        this.limits = limits;
        arity = arguments().size();
    }

    /** Its name in scripts. */
    public String word() {
        return word;
    }

    public List<String> arguments() {
        return List.of(arguments.split(" "));
    }

    /** The number of its arguments. */
    public int arity() {
        return arity;
    }

    /** What {@link #admits} asks, in words. */
    public String limits() {
        return "in " + word + ", " + limits;
    }

    /** Whether its values are whole numbers of 0 or more. */
    public boolean isDiscrete() {
        return this != LEAST_SQUARES && this != NORMAL && this != LOG_NORMAL;
    }

    /** Whether its first argument is a number of trials. */
    public boolean hasTrials() {
        return this == BINOMIAL || this == BETA_BINOMIAL;
    }

    /** Whether these arguments make a distribution. */
    public boolean admits(double[] a, int at) {
        return Double.isFinite(a[at])
                && switch (this) {
                    case LEAST_SQUARES -> true;
                    case POISSON -> a[at] > -ROUNDING;
                    case NEGATIVE_BINOMIAL, LOG_NORMAL -> a[at] > -ROUNDING && a[at + 1] > 0;
                    case NORMAL -> a[at + 1] > 0;
                    case ROUNDED_NORMAL -> a[at + 1] > -ROUNDING;
                    case BINOMIAL -> a[at] > -ROUNDING && a[at + 1] > -ROUNDING && a[at + 1] < 1 + ROUNDING;
                    case BETA_BINOMIAL -> BINOMIAL.admits(a, at) && a[at + 2] >= 0 && a[at + 2] < 1;
                };
    }

    /** Whether a value has no chance at all. Its {@link #logDensity} is then very low, or NaN, but not -infinity. */
    public boolean rulesOut(double value, double[] a, int at) {
        return switch (this) {
            case LEAST_SQUARES, NORMAL -> false;
            case POISSON, NEGATIVE_BINOMIAL, LOG_NORMAL -> value > 0 && a[at] <= TINY;
            case BINOMIAL, BETA_BINOMIAL ->
                exceeds(value, a[at]) || (value > 0 && a[at + 1] <= TINY) || (value < a[at] && a[at + 1] >= 1);
            case ROUNDED_NORMAL -> a[at + 1] <= TINY && value != rounded(a[at]);
        };
    }

    /** With all its constants; NaN if the arguments are not admitted, or a count is above its size. */
    public double logDensity(double value, double[] a, int at) {
        if (!admits(a, at) || (hasTrials() && exceeds(value, a[at]))) {
            return Double.NaN;
        }
        return switch (this) {
            case LEAST_SQUARES -> LogDensities.normal(value, a[at], 1);
            case POISSON -> LogDensities.poisson(value, positive(a[at]));
            case NEGATIVE_BINOMIAL -> LogDensities.negativeBinomial(value, positive(a[at]), a[at + 1]);
            case NORMAL -> LogDensities.normal(value, a[at], a[at + 1]);
            case BINOMIAL ->
                LogDensities.binomial(value, Math.max(value, a[at]), positive(a[at + 1]), positive(1 - a[at + 1]));
            case BETA_BINOMIAL ->
                a[at + 2] <= TINY
                        ? BINOMIAL.logDensity(value, a, at)
                        : LogDensities.betaBinomial(
                                value,
                                Math.max(value, a[at]),
                                shape(a[at + 1], a[at + 2]),
                                shape(1 - a[at + 1], a[at + 2]));
            case LOG_NORMAL ->
                LogDensities.normal(Math.log(value), Math.log(positive(a[at])), a[at + 1]) - Math.log(value);
            case ROUNDED_NORMAL ->
                a[at + 1] <= TINY
                        ? Math.abs(value - rounded(a[at])) * Math.log(TINY)
                        : LogDensities.roundedNormal(value, a[at], a[at + 1]);
        };
    }

    /** The sum of {@link #logDensity} over some values, whose arguments follow one another. */
    public double logLikelihood(double[] values, double[] a, int first) {
        double sum = 0;
        double size = Double.NaN;
        double ofSize = Double.NaN;
        for (int row = 0, at = first; row < values.length; row++, at += arity) {
            if (this == NEGATIVE_BINOMIAL && admits(a, at)) {
                ofSize = a[at + 1] == size ? ofSize : LogDensities.stirlingError(a[at + 1]);
                size = a[at + 1];
                sum += LogDensities.negativeBinomial(values[row], positive(a[at]), size, ofSize);
            } else {
                sum += logDensity(values[row], a, at);
            }
        }
        return sum;
    }

    /**
     * Adds the log-density of one value to each particle's log-weight, or -infinity where the value has no chance.
     *
     * @param arguments from {@code first} on, by argument and then by particle
     * @param floored whether a value with no chance gets a very low weight instead, by which a search can climb
     * @param a room for one particle's arguments
     * @return a particle whose arguments are not admitted, and which now has no weight; -1 if there is none
     */
    public int weigh(
            double value,
            double[][] arguments,
            int first,
            int particles,
            boolean floored,
            double[] a,
            double[] logWeights) {
        int refused = -1;
        double density = Double.NaN;
        double peak = Double.NaN;
        double peakSize = Double.NaN;
        Arrays.fill(a, Double.NaN);
        for (int i = 0; i < particles; i++) {
            // Neighbours are often copies of one ancestor, or have all died out.
            boolean same = true;
            for (int k = 0; k < arity; k++) {
                same &= a[k] == arguments[first + k][i];
                a[k] = arguments[first + k][i];
            }
            if (same) {
                logWeights[i] += density;
                continue;
            }
            if (!admits(a, 0)) {
                refused = i;
                density = Double.NEGATIVE_INFINITY;
            } else if (!floored && rulesOut(value, a, 0)) {
                density = Double.NEGATIVE_INFINITY;
            } else if (this == POISSON) {
                peak = Double.isNaN(peak) ? LogDensities.poissonPeak(value) : peak;
                density = peak - LogDensities.poissonDeviance(value, positive(a[0])) / 2;
            } else if (this == NEGATIVE_BINOMIAL) {
                peak = a[1] == peakSize
                        ? peak
                        : LogDensities.negativeBinomialPeak(value, a[1], LogDensities.stirlingError(a[1]));
                peakSize = a[1];
                density = peak - LogDensities.negativeBinomialDeviance(value, positive(a[0]), a[1]) / 2;
            } else {
                density =
                        hasTrials() && exceeds(value, a[0]) ? (value - a[0]) * Math.log(TINY) : logDensity(value, a, 0);
            }
            // An infinite sd or size is admitted, and may give no number.
            density = Double.isNaN(density) ? Double.NEGATIVE_INFINITY : density;
            logWeights[i] += density;
        }
        return refused;
    }

    /** How far a value is from the centre, in about its sds: the signed root of the deviance, or close to it. */
    public double residual(double value, double[] a, int at) {
        double gap = value - centre(a, at);
        return switch (this) {
            case LEAST_SQUARES -> gap;
            case POISSON -> root(LogDensities.poissonDeviance(value, positive(a[at])), gap);
            case NEGATIVE_BINOMIAL ->
                root(LogDensities.negativeBinomialDeviance(value, positive(a[at]), a[at + 1]), gap);
            case NORMAL -> gap / a[at + 1];
            case BINOMIAL ->
                root(
                        LogDensities.binomialDeviance(
                                value, Math.max(value, a[at]), positive(a[at + 1]), positive(1 - a[at + 1])),
                        gap);
            case BETA_BINOMIAL -> BINOMIAL.residual(value, a, at) / Math.sqrt(1 + Math.max(0, a[at] - 1) * a[at + 2]);
            case LOG_NORMAL -> Math.log(value / positive(a[at])) / a[at + 1];
            case ROUNDED_NORMAL -> (value == 0 ? Math.min(0, gap) : gap) / Math.sqrt(a[at + 1] * a[at + 1] + SHEPPARD);
        };
    }

    /** What is drawn as the model's curve: the mean, or the median if that is what was given. */
    public double centre(double[] a, int at) {
        return hasTrials() ? a[at] * a[at + 1] : a[at];
    }

    /** The arguments must be admitted. A number of trials is rounded. */
    public double draw(UniformRandomProvider random, double[] a, int at) {
        return switch (this) {
            case LEAST_SQUARES -> a[at] + normal(random);
            case POISSON -> CountSamplers.poisson(random, a[at]);
            case NEGATIVE_BINOMIAL ->
                CountSamplers.poisson(
                        random,
                        AhrensDieterMarsagliaTsangGammaSampler.of(random, a[at + 1], positive(a[at]) / a[at + 1])
                                .sample());
            case NORMAL -> a[at] + a[at + 1] * normal(random);
            case BINOMIAL -> CountSamplers.binomial(random, rounded(a[at]), a[at + 1]);
            case BETA_BINOMIAL ->
                a[at + 2] <= TINY || a[at + 1] <= TINY || a[at + 1] >= 1
                        ? BINOMIAL.draw(random, a, at)
                        : CountSamplers.binomial(
                                random,
                                rounded(a[at]),
                                ChengBetaSampler.of(
                                                random, shape(a[at + 1], a[at + 2]), shape(1 - a[at + 1], a[at + 2]))
                                        .sample());
            case LOG_NORMAL -> Math.max(0, a[at]) * Math.exp(a[at + 1] * normal(random));
            case ROUNDED_NORMAL -> rounded(a[at] + a[at + 1] * normal(random));
        };
    }

    private static boolean exceeds(double count, double size) {
        return count > size * (1 + ROUNDING) + ROUNDING;
    }

    private static double positive(double value) {
        return value > TINY ? value : TINY;
    }

    private static double rounded(double value) {
        return Math.max(0, Math.rint(value));
    }

    /** One shape of the beta distribution with this mean and correlation. */
    private static double shape(double p, double rho) {
        return positive(p) * (1 - rho) / rho;
    }

    private static double root(double deviance, double sign) {
        return Math.copySign(Math.sqrt(Math.max(0, deviance)), sign);
    }

    private static double normal(UniformRandomProvider random) {
        return ZigguratSampler.NormalizedGaussian.of(random).sample();
    }
}
