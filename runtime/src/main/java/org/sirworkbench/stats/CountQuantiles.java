package org.sirworkbench.stats;

/**
 * Exact quantiles of binomial and Poisson counts, in a few multiplications. The Cornish–Fisher expansion says between
 * which two whole numbers a quantile lies. Only where it comes too close to one to tell are the probabilities summed.
 */
final class CountQuantiles {
    /** With this mean or more, the expansion's error is within its bound for scores up to the next limit. */
    static final double LEAST_MEAN = 4;

    private static final double FAR = 3.5;

    /** With this mean or more, it is so much farther out. */
    private static final double LARGE_MEAN = 100;

    private static final double FARTHEST = 6;

    /**
     * Times (4 + 2z² + z⁴)/variance, this bounds the error, with a third to spare. It is found and tested on a grid.
     */
    private static final double ERROR = 0.01;

    private static final double NEGLIGIBLE = 1e-17;
    private static final double ROOT_TWO_PI = Math.sqrt(2 * Math.PI);

    final double[] means;

    /** At most a half; 0 for a Poisson count. */
    final double[] chances;

    final double[] scores;

    private final double[] sds;
    private final double[] guesses;
    private final double[] terms;
    private final double[] errors;

    CountQuantiles(int width) {
        means = new double[width];
        chances = new double[width];
        scores = new double[width];
        sds = new double[width];
        guesses = new double[width];
        terms = new double[width];
        errors = new double[width];
    }

    /** For each of the first entries, the least count whose cumulative probability passes that of its normal score. */
    void find(int size, int[] places, double[] into) {
        expand(size);
        correct(size);
        for (int j = 0; j < size; j++) {
            double count = Math.floor(guesses[j] + errors[j]);
            into[places[j]] = count < guesses[j] - errors[j]
                            && count >= 0
                            && (Math.abs(scores[j]) < FAR || (means[j] >= LARGE_MEAN && Math.abs(scores[j]) < FARTHEST))
                    ? count
                    : summed(normalBelow(scores[j]), Math.max(0, count), means[j], chances[j]);
        }
    }

    /** Each loop here and in {@link #correct} is short enough for HotSpot to vectorise. */
    private void expand(int size) {
        for (int j = 0; j < size; j++) {
            sds[j] = Math.sqrt(means[j] * (1 - chances[j]));
        }
        for (int j = 0; j < size; j++) {
            terms[j] = (1 + chances[j] + (0.5 - chances[j]) * (scores[j] * scores[j])) * (1.0 / 3);
        }
        for (int j = 0; j < size; j++) {
            guesses[j] = means[j] + sds[j] * scores[j] + terms[j];
        }
    }

    private void correct(int size) {
        for (int j = 0; j < size; j++) {
            double square = scores[j] * scores[j];
            terms[j] = chances[j] * (1 - chances[j]) * (14 - 2 * square) - 2 - square;
        }
        for (int j = 0; j < size; j++) {
            guesses[j] += terms[j] * scores[j] / (72 * sds[j]);
        }
        for (int j = 0; j < size; j++) {
            double square = scores[j] * scores[j];
            errors[j] = ERROR * (4 + square * (2 + square)) / (sds[j] * sds[j]);
        }
    }

    /** The masses are relative to that of the guess, so that their sum needs no logarithms and loses no digits. */
    private static double summed(double share, double guess, double mean, double p) {
        double trials = p == 0 ? Double.POSITIVE_INFINITY : Math.rint(mean / p);
        double k = Math.min(guess, trials);
        double upTo = 0;
        double term = 1;
        for (double j = k; term > NEGLIGIBLE * upTo; j--) {
            upTo += term;
            term *= j * (1 - p) / (mean - (j - 1) * p);
        }
        double all = upTo;
        term = 1;
        for (double j = k; j < trials && term > NEGLIGIBLE * all; j++) {
            term *= (mean - j * p) / ((j + 1) * (1 - p));
            all += term;
        }
        double mass = 1;
        for (; k > 0 && upTo - mass > share * all && (k > mean || mass > NEGLIGIBLE * all); k--) {
            upTo -= mass;
            mass *= k * (1 - p) / (mean - (k - 1) * p);
        }
        for (; k < trials && upTo <= share * all && (k < mean || mass > NEGLIGIBLE * all); k++) {
            mass *= (mean - k * p) / ((k + 1) * (1 - p));
            upTo += mass;
        }
        return k;
    }

    /** By its Taylor series, which is right to 1e-15 and several times as fast as Hipparchus's erf. */
    private static double normalBelow(double z) {
        double sum = z;
        double term = z;
        for (int odd = 3; Math.abs(term) > NEGLIGIBLE * Math.abs(sum); odd += 2) {
            term *= z * z / odd;
            sum += term;
        }
        return 0.5 + sum * Math.exp(-z * z / 2) / ROOT_TWO_PI;
    }
}
