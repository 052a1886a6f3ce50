package org.sirworkbench.filter;

import java.util.Arrays;
import java.util.OptionalInt;
import org.sirworkbench.stats.RunningSummary;

/**
 * A number of particles, chosen by trial filters. The variance of the log-likelihood falls about in proportion to it.
 *
 * @param variance that of one filter's log-likelihood, as far as the trials tell; NaN if there were none
 */
public record ParticleCount(int particles, double variance) {
    /** The most that a script may ask for. */
    public static final int LIMIT = 10_000_000;

    /** The most that are chosen, and the most times the rows of the data. */
    private static final int MOST = 50_000;

    private static final int MOST_WORK = 4_000_000;

    /** A variance from few particles says little of that from many, so they grow by no more than this at a time. */
    private static final double GROWTH = 8;

    /** What the particles are for. */
    public enum Aim {
        /** Ten such filters have a standard error below 0.1. */
        LIKELIHOOD(0.05, 2000, 10),
        /** Iterated filtering. */
        SEARCH(0.5, 1000, 10),
        /** Particle MCMC, which wastes least near a variance of 1. */
        SAMPLING(1, 32, 32);

        private final double variance;
        final int least;
        final int trials;

        Aim(double variance, int least, int trials) {
            this.variance = variance;
            this.least = least;
            this.trials = trials;
        }
    }

    /** The script's number if it gave one, and otherwise the fewest that meet the aim at these values. */
    public static ParticleCount of(OptionalInt given, StateSpaceModel model, double[] values, Aim aim, Jobs jobs) {
        if (given.isPresent() && aim != Aim.SAMPLING) {
            return new ParticleCount(given.getAsInt(), Double.NaN);
        }
        int most = Math.max(aim.least, Math.min(MOST, MOST_WORK / model.times()));
        int count = given.orElse(aim.least);
        while (true) {
            int tried = count;
            double[] logs = jobs
                    .saved("Choosing the particles", tried, aim.trials, job ->
                            new double[] {FilterLikelihood.once(model, values, tried, job)})
                    .stream()
                    .mapToDouble(log -> log[0])
                    .toArray();
            double variance = Arrays.stream(logs).allMatch(Double::isFinite)
                    ? Math.pow(RunningSummary.of(logs).sd(), 2)
                    : Double.POSITIVE_INFINITY;
            if (given.isPresent()) {
                return new ParticleCount(tried, variance);
            }
            double needed = variance / aim.variance;
            count = (int) Math.max(aim.least, Math.min(most, Math.ceil(tried * Math.min(GROWTH, needed))));
            if (needed < 2 || count == most) {
                return new ParticleCount(count, variance * tried / count);
            }
        }
    }
}
