package org.sirworkbench.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.DoubleStream;
import org.sirworkbench.diagnostic.Span;
import org.sirworkbench.filter.BoundEscape;
import org.sirworkbench.filter.FilterLikelihood;
import org.sirworkbench.filter.FilterProfile;
import org.sirworkbench.filter.IteratedSearch;
import org.sirworkbench.filter.IteratedSearch.LocalMaximum;
import org.sirworkbench.filter.Jobs;
import org.sirworkbench.filter.LogMean;
import org.sirworkbench.filter.SearchSpace;
import org.sirworkbench.mcmc.Warp;
import org.sirworkbench.observation.Draw;

/** The fit of a stochastic scenario, by iterated filtering. */
public final class FilteredFit extends Fit {
    /** A profile whose top is this much higher, beyond the noise, has found what the search did not. */
    private static final double BETTER = 1;

    /** Enough to show whether a change of value changes anything. */
    private static final int FEW_PARTICLES = 200;

    private final SearchSpace space;
    private final OptionalInt given;
    private final Jobs jobs;
    private final int particles;
    private final LocalMaximum best;
    private final Filtered filtered;
    private final Map<Integer, FilterProfile> profiles = new HashMap<>();

    /** @param given the number of particles, if the script gave one */
    public FilteredFit(Problem problem, int starts, OptionalInt given, Jobs jobs) {
        super(problem);
        this.given = given;
        this.jobs = jobs;
        space = problem.space();
        IteratedSearch search = new IteratedSearch(space, false, starts, given, jobs);
        particles = search.particles;
        LocalMaximum end = search.best;
        double[] position = end.position();
        Arrays.setAll(values, i -> space.model().taken(i, problem.scales[i].value(position[i])));
        boolean possible = Double.isFinite(end.height().value());
        if (possible) {
            review(position);
        }
        // The filters that chose the best of the climbs were lucky, so fresh ones give its height.
        filtered = Filtered.at(
                problem, values, possible ? search.finalParticles : particles, FilterLikelihood.REPLICATES, jobs);
        FilterLikelihood likelihood = filtered.likelihood();
        jobs.checkpoint().finish();
        likelihood.requirePossible();
        warnings.addAll(likelihood.warnings());
        best = new LocalMaximum(position, likelihood.estimate, end.scatter());
        if (!search.isConfirmed()) {
            warn(
                    Span.NONE,
                    "the fit may not have converged: only one of its searches reached this peak",
                    "narrow the bounds, give more starts: or particles:, or try another seed: and compare");
        }
    }

    @Override
    public Optional<Filtered> filtered() {
        return Optional.of(filtered);
    }

    @Override
    public double logLikelihood() {
        return best.height().value();
    }

    @Override
    public List<Prediction> predictions() {
        return filtered.predictions();
    }

    /** They follow the likelihood across the bounds, by particle MCMC. */
    @Override
    public List<Draw> draws(int count, long seed) {
        Posterior spread = Posterior.ofFit(problem, best, given, new Jobs(jobs.workers(), seed));
        warnings.addAll(spread.warnings());
        return spread.draws(count, seed);
    }

    @Override
    public Profile profile(String name) {
        FilterProfile profile = profile(index(name));
        return new Profile(profile.curve, Optional.of(profile.points), profile.cutoff);
    }

    @Override
    Bounds bounds(int i) {
        double estimate = estimate(problem.reported.get(i));
        return new Bounds(Math.min(estimate, profile(i).lower), Math.max(estimate, profile(i).upper));
    }

    private FilterProfile profile(int i) {
        return profiles.computeIfAbsent(i, key -> {
            String name = problem.reported.get(i);
            FilterProfile profile = new FilterProfile(
                    space,
                    name,
                    i < values.length
                            ? new FilterProfile.Profiled.Estimated(i)
                            : new FilterProfile.Profiled.Derived(problem.derived.get(i - values.length)::at),
                    best,
                    particles,
                    jobs);
            jobs.checkpoint().finish();
            if (profile.bounded) {
                warnOfOpenInterval(i);
            }
            if (profile.open) {
                warn(
                        problem.placeOf(i),
                        "the interval of '" + name
                                + "' may be too short: its profile had not fallen far enough where the search for it ended",
                        "give more particles:, narrow the bounds, or use posterior");
            }
            if (profile.top - logLikelihood() > BETTER + 2 * best.height().se()) {
                warnOfBetterOptimum(i);
            }
            return profile;
        });
    }

    private void review(double[] position) {
        List<Integer> acting = new ArrayList<>();
        // A swarm slides along a ridge until it meets a bound, where slopes vanish. So they are taken further in.
        double[] inside = position.clone();
        for (int i = 0; i < values.length; i++) {
            if (hasNoEffect(i)) {
                warnOfNoEffect(i);
                continue;
            }
            acting.add(i);
            if (Math.abs(position[i]) > BoundEscape.NEAR_BOUND && isBestOnBound(i, position[i])) {
                putOnBound(i, position[i]);
                inside[i] = Math.copySign(BoundEscape.NEAR_BOUND, position[i]);
            }
        }
        Likelihood equations = new Likelihood(problem, false);
        Likelihood.Point there = equations.at(inside);
        if (there.isPossible()) {
            Identifiability information = new Identifiability(new LocalModel(equations, there, LocalModel.DIFFERENCE));
            acting.removeIf(information::hasNoEffect);
            warnOfConfounding(
                    information.confounded(acting),
                    names -> "the data can hardly tell " + names
                            + " apart: in the equations they are not identifiable, and other values fit just as well");
        }
    }

    /** With the same luck, filters agree to the last digit only if what differs between them does nothing. */
    private boolean hasNoEffect(int i) {
        double own = FilterLikelihood.once(space.model(), values, FEW_PARTICLES, jobs.seed());
        return Double.isFinite(own)
                && DoubleStream.of(0.01, 0.5, 0.99)
                        .map(problem.unknowns.get(i).range()::quantile)
                        .allMatch(value ->
                                FilterLikelihood.once(space.model(), with(i, value), FEW_PARTICLES, jobs.seed())
                                        == own);
    }

    private boolean isBestOnBound(int i, double position) {
        LogMean own = height(values);
        LogMean edge = height(with(i, problem.scales[i].value(Math.copySign(Warp.FARTHEST, position))));
        return !own.isAbove(edge, 0) && own.isAbove(height(with(i, problem.scales[i].value(0))), 0);
    }

    private LogMean height(double[] at) {
        return new FilterLikelihood(space.model(), at, particles, FilterLikelihood.REPLICATES, jobs).estimate;
    }

    private double[] with(int i, double value) {
        double[] changed = values.clone();
        changed[i] = value;
        return changed;
    }
}
