package org.sirworkbench.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.sirworkbench.diagnostic.Diagnostic;
import org.sirworkbench.diagnostic.Numbers;
import org.sirworkbench.filter.FilterLikelihood;
import org.sirworkbench.filter.IteratedSearch.LocalMaximum;
import org.sirworkbench.filter.Jobs;
import org.sirworkbench.filter.ParticleCount;
import org.sirworkbench.filter.StateSpaceModel;
import org.sirworkbench.mcmc.PopulationSampler;
import org.sirworkbench.mcmc.StudentT;
import org.sirworkbench.mcmc.Warp;
import org.sirworkbench.stats.RandomStreams;
import org.sirworkbench.work.Recipe;

/**
 * Particle marginal Metropolis–Hastings: the usual sampler, on a likelihood that a filter estimates without bias. Its
 * draws follow the exact posterior, whatever the number of particles.
 */
final class ParticleChains {
    /** Filters have no lanes to fill, and few walkers warm up sooner. */
    private static final int WALKERS = 32;

    /** A peak this far below the highest holds none of the posterior. */
    private static final double NEGLIGIBLE = 10;

    /** With a larger variance of the log-likelihood, a chain sticks wherever its filter was lucky. */
    private static final double STICKY = 3;

    final int particles;
    final List<Diagnostic> warnings = new ArrayList<>();

    private final Problem problem;
    private final StateSpaceModel model;
    private final List<StudentT> landmarks;
    private final Jobs jobs;

    /**
     * @param optima the highest first
     * @param given the number of particles, if the script gave one
     */
    ParticleChains(Problem problem, List<LocalMaximum> optima, OptionalInt given, Jobs jobs) {
        this.problem = problem;
        this.jobs = jobs;
        model = problem.space().model();
        LocalMaximum best = optima.get(0);
        double[] peak = problem.values(best.position());
        ParticleCount count = ParticleCount.of(given, model, peak, ParticleCount.Aim.SAMPLING, jobs);
        particles = count.particles();
        FilterLikelihood there = new FilterLikelihood(model, peak, particles, FilterLikelihood.REPLICATES, jobs);
        there.requirePossible();
        there.faultWarning().ifPresent(warnings::add);
        if (count.variance() > STICKY) {
            warnings.add(there.doubt("the chains may stick, for the log-likelihood has a variance of "
                    + Numbers.rounded(count.variance(), 2) + " and should have one near 1"));
        }
        landmarks = optima.stream()
                .filter(optimum -> !best.height().isAbove(optimum.height(), NEGLIGIBLE))
                .map(LocalMaximum::shape)
                .toList();
    }

    /** By unknown, then chain, then draw. */
    List<List<double[]>> sample(List<List<Warp>> warps, int chains, int draws) {
        List<List<double[]>> all = new PopulationSampler(
                        densities(problem, particles, jobs.seed()),
                        warps,
                        landmarks,
                        chains,
                        WALKERS,
                        jobs.seed(),
                        jobs.workers().apply("Posterior"))
                .sample(draws);
        IntStream.range(0, all.size())
                .forEach(i -> all.get(i).forEach(chain -> Arrays.setAll(chain, k -> model.taken(i, chain[k]))));
        return all;
    }

    private static Recipe<PopulationSampler.Density> densities(Problem problem, int particles, long seed) {
        return () -> points -> Arrays.stream(points)
                .mapToDouble(values -> logPosterior(problem, values, particles, seed))
                .toArray();
    }

    /** No point is proposed twice, so luck that is drawn from its digits is fresh each time, on any thread. */
    private static double logPosterior(Problem problem, double[] values, int particles, long seed) {
        double prior = problem.logPrior(values);
        long luck = seed;
        for (double value : values) {
            luck = RandomStreams.of(luck, Double.doubleToLongBits(value)).nextLong();
        }
        return prior == Double.NEGATIVE_INFINITY
                ? prior
                : prior + FilterLikelihood.once(problem.space().model(), values, particles, luck);
    }
}
