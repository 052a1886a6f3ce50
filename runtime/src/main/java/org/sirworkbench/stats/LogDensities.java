package org.sirworkbench.stats;

import java.util.stream.IntStream;
import org.hipparchus.special.Erf;

/**
 * Log-probabilities of counts, in Loader's saddle-point form (Fast and accurate computation of binomial probabilities,
 * 2000): a peak, less half the deviance. It keeps its digits where differences of log-gammas lose them, takes sizes
 * that are not whole, and needs no object for each mean. Means and chances must be above 0.
 */
public final class LogDensities {
    private static final double LOG_TWO_PI = Math.log(2 * Math.PI);

    /** From here on, six terms of Stirling's series give every digit. */
    private static final int SERIES = 10;

    private static final double[] SMALL_WHOLE =
            IntStream.range(0, SERIES).mapToDouble(LogDensities::shifted).toArray();

    /** Beyond this many sds erfc underflows, and its asymptotic series gives ten digits. */
    private static final double FAR_TAIL = 30;

    private LogDensities() {}

    /**
     * The upper tail of the standard normal over its density, from a table of Taylor series. Hipparchus's erfc is a
     * continued fraction, too slow to work out for every particle.
     */
    private static final class MillsRatio {
        private static final int PER_UNIT = 8;
        private static final int TERMS = 10;
        private static final double[][] SERIES_AT = IntStream.rangeClosed(0, (int) (FAR_TAIL * PER_UNIT))
                .mapToObj(k -> series((double) k / PER_UNIT))
                .toArray(double[][]::new);

        static double at(double z) {
            int nearest = (int) (z * PER_UNIT + 0.5);
            double[] terms = SERIES_AT[nearest];
            double gap = z - (double) nearest / PER_UNIT;
            double sum = 0;
            for (int n = TERMS - 1; n >= 0; n--) {
                sum = sum * gap + terms[n];
            }
            return sum;
        }

        /** The ratio R obeys R' = zR - 1. */
        private static double[] series(double z) {
            double[] terms = new double[TERMS];
            terms[0] = Erf.erfc(z / Math.sqrt(2)) / 2 / Math.exp(normal(z, 0, 1));
            for (int n = 1; n < TERMS; n++) {
                terms[n] = (z * terms[n - 1] + (n == 1 ? -1 : terms[n - 2])) / n;
            }
            return terms;
        }
    }

    public static double normal(double value, double mean, double sd) {
        double z = (value - mean) / sd;
        return -(z * z + LOG_TWO_PI) / 2 - Math.log(sd);
    }

    public static double poisson(double count, double mean) {
        return poissonPeak(count) - poissonDeviance(count, mean) / 2;
    }

    /** The log-probability of a count that is its own mean. */
    public static double poissonPeak(double count) {
        return count == 0 ? 0 : -(LOG_TWO_PI + Math.log(count)) / 2 - stirlingError(count);
    }

    public static double poissonDeviance(double count, double mean) {
        return 2 * ((count == 0 ? 0 : count * Math.log(count / mean)) + mean - count);
    }

    /** The variance is mean + mean²/size. */
    public static double negativeBinomial(double count, double mean, double size) {
        return negativeBinomial(count, mean, size, stirlingError(size));
    }

    /** @param ofSize the {@link #stirlingError} of the size, which a series of counts mostly shares */
    public static double negativeBinomial(double count, double mean, double size, double ofSize) {
        return negativeBinomialPeak(count, size, ofSize) - negativeBinomialDeviance(count, mean, size) / 2;
    }

    /** The log-probability of a count that is its own mean. */
    public static double negativeBinomialPeak(double count, double size, double ofSize) {
        return count == 0
                ? 0
                : stirlingError(count + size)
                        - ofSize
                        - stirlingError(count)
                        - (LOG_TWO_PI + Math.log(count * (1 + count / size))) / 2;
    }

    public static double negativeBinomialDeviance(double count, double mean, double size) {
        double own = count == 0 ? 0 : count * Math.log(count / mean);
        return 2 * (own - (count + size) * logRatio(count + size, mean + size, count - mean));
    }

    /** @param q 1 - p, which the caller may know better than a subtraction does */
    public static double binomial(double count, double size, double p, double q) {
        double rest = size - count;
        double peak = count == 0 || rest == 0
                ? 0
                : stirlingError(size)
                        - stirlingError(count)
                        - stirlingError(rest)
                        - (LOG_TWO_PI + Math.log(count * rest / size)) / 2;
        return peak - binomialDeviance(count, size, p, q) / 2;
    }

    public static double binomialDeviance(double count, double size, double p, double q) {
        return poissonDeviance(count, size * p) + poissonDeviance(size - count, size * q);
    }

    /** A binomial whose chance is drawn from beta(a, b). */
    public static double betaBinomial(double count, double size, double a, double b) {
        return logRising(size - count + 1, count)
                - logRising(1, count)
                + logRising(a, count)
                + logRising(b, size - count)
                - logRising(a + b, size);
    }

    /** A normal value rounded to a whole number, with all that is below zero put at zero. */
    public static double roundedNormal(double count, double mean, double sd) {
        if (count == 0) {
            return logUpperTail((mean - 0.5) / sd);
        }
        double near = logUpperTail((Math.abs(count - mean) - 0.5) / sd);
        double far = logUpperTail((Math.abs(count - mean) + 0.5) / sd);
        return near + Math.log(-Math.expm1(far - near));
    }

    /** The standard normal's distribution function. */
    static double normalBelow(double z) {
        double tail = Math.abs(z) < FAR_TAIL ? MillsRatio.at(Math.abs(z)) * Math.exp(-(z * z + LOG_TWO_PI) / 2) : 0;
        return z < 0 ? tail : 1 - tail;
    }

    private static double logUpperTail(double z) {
        if (z < 0) {
            return Math.log(1 - Math.exp(logUpperTail(-z)));
        } else if (z < FAR_TAIL) {
            return Math.log(MillsRatio.at(z)) - (z * z + LOG_TWO_PI) / 2;
        }
        double w = 1 / (z * z);
        return normal(z, 0, 1) + Math.log((1 - w * (1 - 3 * w * (1 - 5 * w))) / z);
    }

    /** The logarithm of Γ(a + n)/Γ(a). */
    private static double logRising(double a, double n) {
        return n == 0
                ? 0
                : (a - 0.5) * logRatio(a + n, a, n)
                        + n * (Math.log(a + n) - 1)
                        + stirlingError(a + n)
                        - stirlingError(a);
    }

    /** The logarithm of a/b, given a - b exactly. Kahan's correction does the work of log1p, which is slow in Java. */
    private static double logRatio(double a, double b, double difference) {
        double ratio = a / b;
        return ratio == 1 ? difference / b : Math.log(ratio) * (difference / b / (ratio - 1));
    }

    /** What Stirling's formula leaves out of log Γ(x). */
    public static double stirlingError(double x) {
        if (x < SERIES) {
            return x == (int) x ? SMALL_WHOLE[(int) x] : shifted(x);
        }
        double r = 1 / x;
        double w = r * r;
        return r
                * (1.0 / 12
                        - w * (1.0 / 360 - w * (1.0 / 1260 - w * (1.0 / 1680 - w * (1.0 / 1188 - w * 691 / 360_360)))));
    }

    private static double shifted(double x) {
        double product = 1;
        double large = x + 1;
        for (; large < SERIES; large++) {
            product *= large;
        }
        return stirlingError(large)
                + (large - 0.5) * Math.log(large)
                - (large - x)
                - Math.log(product)
                - (x + 0.5) * Math.log(x);
    }
}
