package org.sirworkbench.filter;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.sirworkbench.mcmc.Warp;
import org.sirworkbench.stats.RandomStreams;

/**
 * Climbs a likelihood by IF2 (Ionides, Nguyen, Atchadé, Stoev and King 2015): each particle carries values of its own,
 * which are shaken less and less as they are filtered through the data again and again.
 *
 * <p>All values are shaken at the start of a pass, and those that act during the run after each row too. The shake at
 * the start also takes the shape of the swarm itself, so it finds its own scale and follows ridges.
 */
final class IteratedFilter {
    /** The variance of the shake that has the swarm's shape, as a share of the swarm's. */
    private static final double SHAPED = 1;

    /** The last part of the passes, in which that shake is smaller, and whose means are averaged. */
    private static final double SETTLING = 0.3;

    /** No value is shaken by much more than this, on its scale, however little the data say of it. */
    private static final double WIDEST = 1;

    private final SearchSpace space;
    private final StateSpaceModel model;
    private final Tether tether;
    private final ZigguratSampler.NormalizedGaussian normal;
    private final UniformRandomProvider random;

    /** By unknown, then particle. */
    private final double[][] positions;

    private final double[][] values;
    private double[] spare;

    /**
     * @param first with {@code last}, the sd of a whole pass's shaking on the unknowns' scales, which falls
     *     geometrically
     */
    record Cooling(int passes, double first, double last) {}

    /**
     * What steers a climb besides the data.
     *
     * @param held an unknown that keeps its starting value, or -1
     * @param logWeights from the values of each particle
     */
    record Tether(int held, Optional<Function<double[][], double[]>> logWeights) {}

    /** @param scatter the covariance of the swarm's positions, over the later passes */
    record End(double[] position, double[][] scatter) {}

    private IteratedFilter(SearchSpace space, Tether tether, double[] start, int particles, long seed) {
        this.space = space;
        this.tether = tether;
        model = space.model();
        random = RandomStreams.of(seed, -1);
        normal = ZigguratSampler.NormalizedGaussian.of(random);
        positions = new double[start.length][particles];
        values = new double[start.length][particles];
        spare = new double[particles];
        for (int k = 0; k < start.length; k++) {
            Arrays.fill(positions[k], start[k]);
        }
    }

    static End climb(
            SearchSpace space, Tether tether, double[] start, int particles, Cooling cooling, Jobs.JobContext job) {
        IteratedFilter swarm = new IteratedFilter(space, tether, start, particles, job.seed());
        int size = start.length;
        int settling = (int) Math.ceil(SETTLING * cooling.passes);
        double[] end = new double[size];
        double[][] scatter = new double[size][size];
        for (int pass = 0; pass < cooling.passes; pass++) {
            int left = cooling.passes - pass;
            double sd = cooling.first * Math.pow(cooling.last / cooling.first, pass / (cooling.passes - 1.0));
            swarm.pass(sd, left <= settling ? SHAPED * SETTLING : SHAPED, job.part(pass, 1.0 / cooling.passes));
            double[] mean = swarm.mean();
            for (int k = 0; k < size && left <= 2 * settling; k++) {
                end[k] += left <= settling ? mean[k] / settling : 0;
                for (int j = 0; j < size; j++) {
                    scatter[k][j] += swarm.covariance(k, j, mean) / (2 * settling);
                }
            }
        }
        return new End(end, scatter);
    }

    private void pass(double sd, double shaped, Jobs.JobContext job) {
        shakeAlongSwarm(shaped);
        int[] walking = IntStream.range(0, positions.length)
                .filter(k -> k != tether.held && !model.actsOnlyAtStart(k))
                .toArray();
        double step = sd / Math.sqrt(model.times());
        for (int k = 0; k < positions.length; k++) {
            shake(k, k == tether.held ? 0 : sd);
        }
        ParticleFilter filter = new ParticleFilter(
                model, model.start(values, job.seed(), job.threads()), ParticleFilter.PassKind.SEARCH, job.seed());
        tether.logWeights.ifPresent(weights -> filter.tilt(weights.apply(byParticle())));
        while (filter.hasNext()) {
            filter.next();
            if (filter.resampled()) {
                inherit(filter.ancestors);
                for (int i = 0; i < walking.length && filter.hasNext(); i++) {
                    shake(walking[i], step);
                    model.set(filter.particles, walking[i], values[walking[i]]);
                }
            }
            job.progress().accept(1.0 / model.times());
        }
    }

    private void shake(int k, double sd) {
        Warp scale = space.scales().get(k);
        double[] own = positions[k];
        for (int i = 0; i < own.length; i++) {
            own[i] = Warp.within(own[i] + sd * normal.sample());
            values[k][i] = scale.value(own[i]);
        }
    }

    /** The difference of two particles has twice the swarm's covariance. */
    private void shakeAlongSwarm(double share) {
        double[] mean = mean();
        double[][] before = Arrays.stream(positions).map(double[]::clone).toArray(double[][]::new);
        double[] reach = IntStream.range(0, mean.length)
                .mapToDouble(k -> Math.sqrt(share / 2) * Math.min(1, WIDEST / Math.sqrt(covariance(k, k, mean))))
                .toArray();
        for (int i = 0; i < spare.length; i++) {
            int one = random.nextInt(spare.length);
            int other = random.nextInt(spare.length);
            double length = normal.sample();
            for (int k = 0; k < reach.length; k++) {
                positions[k][i] += length * reach[k] * (before[k][one] - before[k][other]);
            }
        }
    }

    private void inherit(int[] ancestors) {
        for (int k = 0; k < positions.length; k++) {
            double[] from = positions[k];
            for (int i = 0; i < ancestors.length; i++) {
                spare[i] = from[ancestors[i]];
            }
            positions[k] = spare;
            spare = from;
        }
    }

    private double[][] byParticle() {
        double[][] points = new double[spare.length][values.length];
        for (int i = 0; i < points.length; i++) {
            for (int k = 0; k < values.length; k++) {
                points[i][k] = values[k][i];
            }
        }
        return points;
    }

    private double[] mean() {
        return Arrays.stream(positions)
                .mapToDouble(own -> Arrays.stream(own).sum() / own.length)
                .toArray();
    }

    private double covariance(int k, int j, double[] mean) {
        double sum = 0;
        for (int i = 0; i < spare.length; i++) {
            sum += (positions[k][i] - mean[k]) * (positions[j][i] - mean[j]);
        }
        return sum / spare.length;
    }
}
