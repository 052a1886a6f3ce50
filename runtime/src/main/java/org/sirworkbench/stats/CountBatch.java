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

    /** By place. A chance above a half is turned into that of the opposite outcome. */
    private final double[] allMeans;

    private final double[] allChances;

    /** Minus the logarithm of the chance of none, where it is known without taking one. */
    private final double[] allExponents;

    private final int[] flipped;
    private int flips;

    // The draws with large means, and then those with small ones that are still open.
    private final CountQuantiles many;
    private final int[] manyPlaces;
    private final int[] places;
    private final double[] means;
    private final double[] chances;
    private final double[] left;
    private final double[] mass;
    private final double[] eighths;
    private final double[] odd;

    /** @param width the most that are drawn at once */
    public CountBatch(int width) {
        many = new CountQuantiles(width);
        allMeans = many.means;
        allChances = many.chances;
        allExponents = new double[width];
        flipped = new int[width];
        manyPlaces = new int[width];
        places = new int[width];
        means = new double[width];
        chances = new double[width];
        left = new double[width];
        mass = new double[width];
        eighths = new double[width];
        odd = new double[width];
    }

    /**
     * How many of those who are held leave, each with the chance 1 - exp(-hazard).
     *
     * @return whether any chance was above a half
     */
    public boolean leaving(FastSampler random, double[] held, double[] hazards, double[] into, int size) {
        chances(hazards, allChances, size);
        multiply(held, allChances, allMeans, size);
        multiply(held, hazards, allExponents, size);
        flips = 0;
        int few = 0;
        for (int i = 0; i < size; i++) {
            if (!(allChances[i] <= 0.5)) {
                flip(i, held[i], Math.exp(-hazards[i]));
                allExponents[i] = allMeans[i] * hazardPerChance(allChances[i]);
            }
            few = sort(i, few);
        }
        draw(random, allExponents, few, into, size);
        return flipBack(held, into);
    }

    /**
     * A chance above 1 counts as 1.
     *
     * @return whether any chance was above a half
     */
    public boolean binomial(FastSampler random, double[] trials, double[] chance, double[] into, int size) {
        System.arraycopy(chance, 0, allChances, 0, size);
        multiply(trials, allChances, allMeans, size);
        flips = 0;
        int few = 0;
        for (int i = 0; i < size; i++) {
            if (!(allChances[i] <= 0.5)) {
                flip(i, trials[i], chance[i] < 1 ? 1 - chance[i] : 0);
            }
            few = sort(i, few);
        }
        draw(random, null, few, into, size);
        return flipBack(trials, into);
    }

    /** @param factor multiplies each rate to give its mean */
    public void poisson(FastSampler random, double[] rates, double factor, double[] into, int size) {
        Arrays.fill(allChances, 0, size, 0);
        int few = 0;
        for (int i = 0; i < size; i++) {
            allMeans[i] = rates[i] * factor;
            few = sort(i, few);
        }
        draw(random, allMeans, few, into, size);
    }

    /**
     * The chances of events, 1 - exp(-hazard), by the Padé approximant of degree 7. It has every digit for hazards up
     * to 1, and is above a half or NaN for all others. Each loop is short enough for HotSpot to vectorise.
     */
    void chances(double[] hazards, double[] into, int size) {
        for (int i = 0; i < size; i++) {
            double w = hazards[i] * hazards[i];
            odd[i] = 8_648_640 + w * (277_200 + w * (1512 + w));
        }
        for (int i = 0; i < size; i++) {
            double w = hazards[i] * hazards[i];
            into[i] = 17_297_280 + w * (1_995_840 + w * (25_200 + w * 56));
        }
        for (int i = 0; i < size; i++) {
            double part = odd[i] * hazards[i];
            into[i] = (part + part) / (into[i] + part);
        }
    }

    private static void multiply(double[] a, double[] b, double[] into, int size) {
        for (int i = 0; i < size; i++) {
            into[i] = a[i] * b[i];
        }
    }

    private void flip(int place, double trials, double opposite) {
        flipped[flips++] = place;
        allChances[place] = opposite;
        allMeans[place] = trials * opposite;
    }

    private boolean flipBack(double[] trials, double[] into) {
        for (int j = 0; j < flips; j++) {
            into[flipped[j]] = trials[flipped[j]] - into[flipped[j]];
        }
        return flips > 0;
    }

    /** Writes a place at the end of both lists, and lengthens the one to which it belongs. Returns how many are few. */
    private int sort(int place, int few) {
        places[few] = place;
        manyPlaces[place - few] = place;
        return few + isNegative(allMeans[place] - CountQuantiles.LEAST_MEAN);
    }

    /** @param exponents as {@link #allExponents}; null if they are not known */
    private void draw(FastSampler random, double[] exponents, int few, double[] into, int size) {
        if (few < size) {
            many.find(random, manyPlaces, size - few, into);
        }
        int open = withoutNone(random, few, into);
        begin(open, exponents);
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
    private void begin(int open, double[] exponents) {
        for (int j = 0; j < open; j++) {
            means[j] = allMeans[places[j]];
            chances[j] = allChances[places[j]];
            eighths[j] = (exponents == null ? means[j] * hazardPerChance(chances[j]) : exponents[places[j]]) * 0.125;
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
