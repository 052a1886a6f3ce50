package org.sirworkbench.filter;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.sirworkbench.batch.Design;
import org.sirworkbench.filter.IteratedFilter.Cooling;
import org.sirworkbench.filter.IteratedFilter.Tether;
import org.sirworkbench.mcmc.StudentT;
import org.sirworkbench.stats.RandomStreams;
import org.sirworkbench.work.StagedProgress;

/**
 * Looks for the highest peak by iterated filtering from starts spread over the ranges. Each start is taken a short way
 * with few particles, and the most promising are then climbed with care. More are added until two climbs agree.
 */
@SuppressWarnings("serial")
public final class IteratedSearch implements Serializable {
    /** The usual number of starts in a round. */
    public static final int STARTS = 12;

    private static final int MOST_ROUNDS = 3;
    private static final int STARTS_PER_CLIMB = 3;
    private static final int SCOUTS = 500;

    /** The last climb of a fit has so many times the particles of the others. */
    private static final int POLISH = 3;

    private static final Cooling SCOUTING = new Cooling(15, 1, 0.1);
    static final Cooling CLIMBING = new Cooling(20, 0.1, 0.005);
    private static final Cooling POLISHING = new Cooling(20, 0.03, 0.002);

    /** The filters that judge where a search has ended, as a share of its passes. */
    private static final double JUDGING = 0.2;

    /** A climb that ends within this log-likelihood of the best, or within the noise, confirms it. */
    private static final double AS_GOOD = 1;

    /** The ends of the climbs, the highest first. */
    public final List<LocalMaximum> optima = new ArrayList<>();

    /** In each climb, and in the last one of a fit. */
    public final int particles;

    public final int finalParticles;

    /** The highest. That of a fit is taken on with more particles, whose swarm drifts less by chance. */
    public final LocalMaximum best;

    private final SearchSpace space;
    private final boolean withPrior;

    /**
     * Where a search ended.
     *
     * @param height from filters with no shaking, with the prior if there is one
     * @param scatter the covariance of the swarm that ended there, which is about half that of the peak
     */
    public record LocalMaximum(double[] position, LogMean height, double[][] scatter) {
        /** The peak as a sampler may begin from it, however narrow the swarm had become. */
        public StudentT shape() {
            double[][] scale = new double[position.length][position.length];
            for (int k = 0; k < scale.length; k++) {
                for (int j = 0; j < scale.length; j++) {
                    scale[k][j] = 4 * scatter[k][j] + (k == j ? CLIMBING.last() * CLIMBING.last() : 0);
                }
            }
            return new StudentT(position, scale);
        }

        double[] written() {
            return Stream.concat(Stream.of(new double[] {height.value(), height.se()}, position), Stream.of(scatter))
                    .flatMapToDouble(Arrays::stream)
                    .toArray();
        }

        static LocalMaximum read(double[] saved, int size) {
            return new LocalMaximum(
                    Arrays.copyOfRange(saved, 2, 2 + size),
                    new LogMean(saved[0], saved[1]),
                    IntStream.rangeClosed(1, size)
                            .mapToObj(k -> Arrays.copyOfRange(saved, 2 + k * size, 2 + (k + 1) * size))
                            .toArray(double[][]::new));
        }
    }

    /** @param withPrior whether the ranges are priors, which count beside the likelihood */
    public IteratedSearch(SearchSpace space, boolean withPrior, int starts, OptionalInt given, Jobs jobs) {
        this.space = space;
        this.withPrior = withPrior;
        LocalMaximum found;
        try (StagedProgress stages = new StagedProgress(jobs.workers().apply(withPrior ? "Finding the peak" : "Fit"))) {
            particles = explore(starts, given, jobs, stages);
            finalParticles = finalParticles(given, particles);
            LocalMaximum top = optima.get(0);
            LocalMaximum end = withPrior || !isPossible(top)
                    ? top
                    : search(
                                    jobs.within(stages, work(1, finalParticles, POLISHING), 0),
                                    "Polishing",
                                    0,
                                    new double[][] {top.position},
                                    finalParticles,
                                    POLISHING)
                            .get(0);
            found = top.height.isAbove(end.height, 0) ? top : end;
        }
        // On this scale a prior falls away towards each bound, which keeps a swarm off it.
        for (int k = 0; k < space.size() && !withPrior && isPossible(found); k++) {
            found = new BoundEscape(space, found, k, particles, jobs).higher();
        }
        best = found;
    }

    /** Finds the optima, and returns the number of particles in a climb. */
    private int explore(int starts, OptionalInt given, Jobs jobs, StagedProgress stages) {
        int scouts = given.orElse(SCOUTS);
        int climbs = Math.max(2, starts / STARTS_PER_CLIMB);
        int count = given.orElse(ParticleCount.Aim.SEARCH.least);
        IntToDoubleFunction polishing = each -> withPrior ? 0 : work(1, finalParticles(given, each), POLISHING);
        for (int round = 0; round < MOST_ROUNDS && !isConfirmed(); round++) {
            double[][] origins = origins(starts, RandomStreams.of(jobs.seed(), round));
            double later = work(climbs, count, CLIMBING) + polishing.applyAsDouble(count);
            List<LocalMaximum> scouted = search(
                    jobs.within(stages, work(starts, scouts, SCOUTING), later),
                    "Searching",
                    round,
                    origins,
                    scouts,
                    SCOUTING);
            if (round == 0) {
                count = ParticleCount.of(
                                given,
                                space.model(),
                                space.values(scouted.get(0).position),
                                ParticleCount.Aim.SEARCH,
                                jobs.within(stages, (double) ParticleCount.Aim.SEARCH.trials * count, later))
                        .particles();
            } else if (!isPossible(optima.get(0)) && !isPossible(scouted.get(0))) {
                // A collapse has called for the most particles, and they did not help.
                continue;
            }
            // The best so far climbs again, for it may have been still on its way.
            List<LocalMaximum> earlier = List.copyOf(optima.subList(0, Math.min(1, round)));
            optima.removeAll(earlier);
            double[][] promising = Stream.concat(earlier.stream(), scouted.stream())
                    .limit(climbs)
                    .map(LocalMaximum::position)
                    .toArray(double[][]::new);
            Jobs climbing = jobs.within(stages, work(climbs, count, CLIMBING), polishing.applyAsDouble(count));
            optima.addAll(search(climbing, "Climbing", round, promising, count, CLIMBING));
            optima.sort(highestFirst());
        }
        return count;
    }

    private static boolean isPossible(LocalMaximum end) {
        return Double.isFinite(end.height.value());
    }

    private static int finalParticles(OptionalInt given, int particles) {
        return given.orElse(POLISH * particles);
    }

    /** In passes of one particle through the data. */
    private static double work(int climbs, int particles, Cooling cooling) {
        return (1 + JUDGING) * cooling.passes() * climbs * particles;
    }

    /** Whether two independent climbs reached the greatest height. */
    public boolean isConfirmed() {
        return optima.size() > 1
                && isPossible(optima.get(1))
                && !optima.get(0).height.isAbove(optima.get(1).height, AS_GOOD);
    }

    /** A climb, and then filters to judge where it ended. */
    static LocalMaximum climb(
            SearchSpace space, Tether tether, double[] start, int particles, Cooling cooling, Jobs.JobContext job) {
        IteratedFilter.End end =
                IteratedFilter.climb(space, tether, start, particles, cooling, job.part(0, 1 / (1 + JUDGING)));
        LogMean height = FilterLikelihood.repeated(
                space.model(),
                space.values(end.position()),
                particles,
                (int) Math.ceil(JUDGING * cooling.passes()),
                job.part(1, JUDGING / (1 + JUDGING)));
        return new LocalMaximum(end.position(), height, end.scatter());
    }

    private List<LocalMaximum> search(
            Jobs jobs, String task, int round, double[][] origins, int count, Cooling cooling) {
        return jobs
                .saved(task, round, origins.length, job -> {
                    LocalMaximum end = climb(space, tether(), origins[job.index()], count, cooling, job);
                    double prior = withPrior ? space.logPrior(space.values(end.position)) : 0;
                    return new LocalMaximum(
                                    end.position, new LogMean(end.height.value() + prior, end.height.se()), end.scatter)
                            .written();
                })
                .stream()
                .map(saved -> LocalMaximum.read(saved, space.size()))
                .sorted(highestFirst())
                .toList();
    }

    private Tether tether() {
        return new Tether(
                -1,
                withPrior
                        ? Optional.of(points -> Arrays.stream(points)
                                .mapToDouble(space::logPrior)
                                .toArray())
                        : Optional.empty());
    }

    /** A Latin hypercube. */
    private double[][] origins(int count, UniformRandomProvider random) {
        double[][] origins = new double[count][space.size()];
        for (int k = 0; k < space.size(); k++) {
            double[] shares = Design.slices(random, count);
            for (int i = 0; i < count; i++) {
                origins[i][k] = space.position(k, space.ranges().get(k).quantile(shares[i]));
            }
        }
        return origins;
    }

    private static Comparator<LocalMaximum> highestFirst() {
        return Comparator.comparingDouble(optimum -> -optimum.height.value());
    }
}
