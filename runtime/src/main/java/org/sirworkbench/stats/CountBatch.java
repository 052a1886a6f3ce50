package org.sirworkbench.stats;

import java.util.Arrays;

/**
 * Many binomial or Poisson counts at once, each with parameters of its own, by exact inversion. A wrongly guessed
 * branch costs more than a draw, so the draws are sorted by the work they need, and each kind gets loops with none.
 * {@link CountSamplers} is the plain twin. For one thread.
 */
public final class CountBatch {
    /** Up to this chance, ten terms of a series give every digit of log(1 - p). */
    private static final double SERIES_CHANCE = 0.28;

    /** With a mean below 4, the chance of a larger count is below 1e-25. */
    private static final int MOST_OF_FEW = 40;

    private final double[] allMeans;
    private final double[] allChances;

    // The draws with large means, and then those with small ones that are still open.
    private final CountQuantiles many;
    private final int[] manyPlaces;
    private final int[] places;
    private final double[] means;
    private final double[] chances;
    private final double[] left;
    private final double[] mass;
    private final double[] eighths;

    /** @param width the most that are drawn at once */
    public CountBatch(int width) {
        allMeans = new double[width];
        allChances = new double[width];
        many = new CountQuantiles(width);
        manyPlaces = new int[width];
        places = new int[width];
        means = new double[width];
        chances = new double[width];
        left = new double[width];
        mass = new double[width];
        eighths = new double[width];
    }

    /**
     * The chances of events, 1 - exp(-hazard), for hazards up to 1. Ten terms of the series give every digit for an
     * eighth of the hazard, which is then doubled. Each loop is short enough for HotSpot to vectorise.
     */
    public static void chances(double[] hazards, double[] into, int size) {
        for (int i = 0; i < size; i++) {
            double x = hazards[i] * 0.125;
            into[i] = 1.0 / 720 - x * (1.0 / 5040 - x * (1.0 / 40_320 - x * (1.0 / 362_880 - x * (1.0 / 3_628_800))));
        }
        for (int i = 0; i < size; i++) {
            double x = hazards[i] * 0.125;
            into[i] = 1.0 / 2 - x * (1.0 / 6 - x * (1.0 / 24 - x * (1.0 / 120 - x * into[i])));
        }
        for (int i = 0; i < size; i++) {
            double x = hazards[i] * 0.125;
            double eighth = x * (1 - x * into[i]);
            double quarter = eighth * (2 - eighth);
            double half = quarter * (2 - quarter);
            into[i] = half * (2 - half);
        }
    }

    public void binomial(FastSampler random, double[] trials, double[] chance, double[] into, int size) {
        boolean flipped = false;
        for (int i = 0; i < size; i++) {
            double p = chance[i];
            if (p > 0.5) {
                p = 1 - p;
                flipped = true;
            }
            allChances[i] = p;
            allMeans[i] = trials[i] * p;
        }
        draw(random, into, size);
        for (int i = 0; flipped && i < size; i++) {
            into[i] = chance[i] > 0.5 ? trials[i] - into[i] : into[i];
        }
    }

    /** @param factor multiplies each rate to give its mean */
    public void poisson(FastSampler random, double[] rates, double factor, double[] into, int size) {
        Arrays.fill(allChances, 0);
        for (int i = 0; i < size; i++) {
            allMeans[i] = rates[i] * factor;
        }
        draw(random, into, size);
    }

    /**
     * Writes each place at the end of both lists, and lengthens the one to which it belongs. Returns how many are few.
     */
    private int sort(int size) {
        int few = 0;
        for (int i = 0; i < size; i++) {
            places[few] = i;
            manyPlaces[i - few] = i;
            few += isNegative(allMeans[i] - CountQuantiles.LEAST_MEAN);
        }
        return few;
    }

    private void draw(FastSampler random, double[] into, int size) {
        int few = sort(size);
        for (int j = 0; j < size - few; j++) {
            many.means[j] = allMeans[manyPlaces[j]];
            many.chances[j] = allChances[manyPlaces[j]];
            many.scores[j] = random.normal();
        }
        many.find(size - few, manyPlaces, into);
        int open = withoutNone(random, few, into);
        begin(open);
        for (int k = 0; open > 0 && k <= MOST_OF_FEW; k++) {
            open = beyond(k, open, into);
        }
    }

    /** The chance of none is at least 1 - mean, which settles most rare events. Returns how many are still open. */
    private int withoutNone(FastSampler random, int few, double[] into) {
        int open = 0;
        for (int j = 0; j < few; j++) {
            int place = places[j];
            double u = random.uniform();
            into[place] = 0;
            places[open] = place;
            left[open] = u;
            open += isNegative(1 - allMeans[place] - u);
        }
        return open;
    }

    /**
     * Works out the chance of none, and turns means and chances into the two terms of the ratio of one mass to the
     * last.
     */
    private void begin(int open) {
        for (int j = 0; j < open; j++) {
            means[j] = allMeans[places[j]];
            chances[j] = allChances[places[j]];
            eighths[j] = means[j] * hazardPerChance(chances[j]) * 0.125;
        }
        chances(eighths, mass, open);
        for (int j = 0; j < open; j++) {
            double fourth = (1 - mass[j]) * (1 - mass[j]);
            mass[j] = fourth * fourth * (fourth * fourth);
        }
        for (int j = 0; j < open; j++) {
            double perMiss = 1 / (1 - chances[j]);
            means[j] *= perMiss;
            chances[j] *= perMiss;
        }
    }

    /** -log(1 - p)/p, from the series of atanh. */
    private static double hazardPerChance(double p) {
        if (p > SERIES_CHANCE) {
            return -Math.log(1 - p) / p;
        }
        double r = 1 / (2 - p);
        double w = p * r * (p * r);
        double v = w * w;
        return 2
                * r
                * (1
                        + v * (1.0 / 5 + v * (1.0 / 9 + v * (1.0 / 13 + v * (1.0 / 17))))
                        + w * (1.0 / 3 + v * (1.0 / 7 + v * (1.0 / 11 + v * (1.0 / 15 + v * (1.0 / 19))))));
    }

    /** Gives all the open draws a count, and keeps those that must go higher and can. */
    private int beyond(int k, int open, double[] into) {
        double count = k;
        double perNext = 1 / (count + 1);
        int still = 0;
        for (int j = 0; j < open; j++) {
            double rest = left[j] - mass[j];
            double ratio = (means[j] - count * chances[j]) * perNext;
            int goesOn = isNegative(chances[j] * perNext / 2 - ratio) & ~isNegative(rest);
            into[places[j]] = count;
            places[still] = places[j];
            means[still] = means[j];
            chances[still] = chances[j];
            mass[still] = mass[j] * ratio;
            left[still] = rest;
            still += goesOn;
        }
        return still;
    }

    /** 1 or 0, with no branch. */
    private static int isNegative(double x) {
        return (int) (Double.doubleToRawLongBits(x) >>> 63);
    }
}
