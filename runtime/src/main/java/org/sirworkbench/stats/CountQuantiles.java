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

    final double[] means;

    /** At most a half; 0 for a Poisson count. */
    final double[] chances;

    private final double[] scores;
    private final double[] sds;
    private final double[] guesses;
    private final double[] terms;
    private final double[] errors;
    private final double[] margins;

    CountQuantiles(int width) {
        means = new double[width];
        chances = new double[width];
        scores = new double[width];
        sds = new double[width];
        guesses = new double[width];
        terms = new double[width];
        errors = new double[width];
        margins = new double[width];
    }

    /**
     * At some places, the least count whose cumulative probability passes that of a normal draw. The expansion is
     * worked out at those between them too, which costs less than packing them together and leaves nonsense there.
     *
     * @param places rising, and at least one
     */
    void find(FastSampler random, int[] places, int size, double[] into) {
        for (int k = 0; k < size; k++) {
            scores[places[k]] = random.normal();
        }
        int span = places[size - 1] + 1;
        expand(span);
        correct(span);
        round(span, into);
        for (int k = 0; k < size; k++) {
            int j = places[k];
            if (!(margins[j] > 0 && Math.abs(scores[j]) < FAR && into[j] >= 0)) {
                settle(j, into);
            }
        }
    }

    private void settle(int j, double[] into) {
        if (!(margins[j] > 0 && means[j] >= LARGE_MEAN && Math.abs(scores[j]) < FARTHEST)) {
            into[j] = summed(LogDensities.normalBelow(scores[j]), Math.max(0, into[j]), means[j], chances[j]);
        }
    }

    /** A count is sure if it has a margin: the guess lies above it, and below the next, by more than its error. */
    private void round(int size, double[] counts) {
        for (int j = 0; j < size; j++) {
            counts[j] = Math.floor(guesses[j] + errors[j]);
        }
        for (int j = 0; j < size; j++) {
            margins[j] = guesses[j] - errors[j] - counts[j];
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
}
