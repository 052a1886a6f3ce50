package org.sirworkbench.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleConsumer;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.rng.sampling.distribution.AhrensDieterMarsagliaTsangGammaSampler;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;
import org.sirworkbench.diagnostic.Span;
import org.sirworkbench.fit.Likelihood.Point;
import org.sirworkbench.mcmc.Warp;
import org.sirworkbench.observation.Draw;
import org.sirworkbench.stats.RandomStreams;
import org.sirworkbench.table.Column;
import org.sirworkbench.table.Table;
import org.sirworkbench.work.Recipe;
import org.sirworkbench.work.Task;
import org.sirworkbench.work.Workers;

/** The fit of a scenario's equations. */
public final class TrajectoryFit extends Fit {

    private static final int PROFILE_POINTS = 21;

    /** On the logit scale, this is within 1% of the range from a bound. */
    private static final double NEAR_BOUND = 5;

    /** A profile that beats the optimum by this much has not merely polished it. */
    private static final double BETTER = 0.01;

    /** A bound that fits to within this log-likelihood is as good as the optimum. */
    private static final double AS_GOOD = 1e-4;

    private final Likelihood likelihood;
    private final Point best;
    private final List<Point> peaks;

    private final LocalModel shape;
    private final long seed;
    private final Workers workers;
    /** The lower side and the upper. */
    private final Map<String, List<ProfileLikelihood>> profiles = new HashMap<>();

    /** @param seed chooses the starting points */
    public TrajectoryFit(Problem problem, long seed, Workers workers) {
        super(problem);
        this.workers = workers;
        this.seed = seed;
        likelihood = new Likelihood(problem, false);
        MultiStart search = new MultiStart(likelihood, seed, workers);
        peaks = search.peaks;
        best = search.best;
        Arrays.setAll(values, i -> problem.scales[i].value(best.position()[i]));
        problem.impossibleValue(problem.model.predict(List.of(Draw.of(values)))).ifPresent(warnings::add);
        shape = new LocalModel(likelihood, best, LocalModel.DIFFERENCE);
        if (!search.settled || !search.confirmed) {
            warn(
                    Span.NONE,
                    search.settled
                            ? "the fit may not have converged: the likelihood has many peaks, and only one search reached this one"
                            : "the fit did not converge",
                    "narrow the bounds, estimate fewer things, or try another seed: and compare");
        }
        review();
    }

    /**
     * They follow the likelihood across the bounds, which a normal approximation would not on a ridge or near a bound.
     * The sd of least squares has the prior 1/sd, under which its best value may stand in for it while sampling.
     */
    @Override
    public List<Draw> draws(int count, long drawing) {
        Posterior spread = Posterior.ofFit(problem, drawing, workers);
        warnings.addAll(spread.warnings());
        List<Draw> draws = spread.draws(count, drawing);
        if (!problem.estimatesSd()) {
            return draws;
        }
        Point[] points = likelihood.at(
                draws.stream().map(draw -> problem.position(draw.values())).toArray(double[][]::new), Double.NaN);
        double half = likelihood.squared() / 2.0;
        ContinuousSampler precision =
                AhrensDieterMarsagliaTsangGammaSampler.of(RandomStreams.of(drawing, -1), half, 1 / half);
        return IntStream.range(0, count)
                .mapToObj(i -> new Draw(draws.get(i).values(), points[i].sd() / Math.sqrt(precision.sample())))
                .toList();
    }

    @Override
    public double logLikelihood() {
        return best.score();
    }

    @Override
    Bounds bounds(int i) {
        List<ProfileLikelihood> sides = sides(problem.reported.get(i));
        return new Bounds(sides.get(0).end, sides.get(1).end);
    }

    @Override
    public Profile profile(String name) {
        Unknown.Transform scale = problem.scales[index(name)];
        Bounds bounds = interval(name);
        double margin = (bounds.upper() - bounds.lower()) / 5;
        double from = Math.max((bounds.lower() + scale.min()) / 2, bounds.lower() - margin);
        double to = Math.min((bounds.upper() + scale.max()) / 2, bounds.upper() + margin);
        double[] points = DoubleStream.concat(
                        DoubleStream.of(estimate(name), bounds.lower(), bounds.upper()),
                        IntStream.range(0, PROFILE_POINTS)
                                .mapToDouble(k -> Math.min(to, from + (to - from) * k / (PROFILE_POINTS - 1))))
                .sorted()
                .toArray();
        return new Profile(
                new Table(List.of(
                        Column.of("value", points),
                        Column.of(
                                "drop",
                                Arrays.stream(points)
                                        .map(value -> sides(name)
                                                .get(value < estimate(name) ? 0 : 1)
                                                .dropAt(value))
                                        .toArray()))),
                Optional.empty(),
                CUTOFF);
    }

    @Override
    public List<Prediction> predictions() {
        return Prediction.of(problem, List.of(new Draw(values, best.sd())), seed);
    }

    private List<ProfileLikelihood> sides(String name) {
        return profiles.computeIfAbsent(name, key -> {
            int i = index(name);
            List<ProfileLikelihood> sides = new ArrayList<>();
            workers.spread(2, 1, new ProfileSides(axis(i), best, peaks, seed), sides::add);
            sides.forEach(side -> review(side, i));
            return sides;
        });
    }

    /** The lower side of a profile, and then the upper. */
    private record ProfileSides(Recipe<ProfileAxis> axis, Point best, List<Point> peaks, long seed)
            implements Task<ProfileLikelihood> {
        @Override
        public Workers.Worker<ProfileLikelihood> worker(DoubleConsumer progress) {
            return (side, end) -> new ProfileLikelihood(axis.get(), best, peaks, 2 * side - 1, seed);
        }
    }

    private Recipe<ProfileAxis> axis(int i) {
        Recipe<Likelihood> own = likelihood.recipe();
        double[][] spread = shape.spread();
        if (i < values.length) {
            return () -> new ProfileAxis.OfUnknown(own.get(), i, Math.sqrt(LocalModel.dot(spread[i], spread[i])));
        }
        // How far the quantity moves with a standard error in each direction.
        double[][] points = new double[2 * values.length + 1][];
        Arrays.setAll(
                points,
                k -> problem.values(IntStream.range(0, values.length)
                        .mapToDouble(
                                j -> best.position()[j] + (k == 0 ? 0 : (k % 2 - 0.5) * 2 * spread[j][(k - 1) / 2]))
                        .toArray()));
        DerivedQuantity quantity = problem.derived.get(i - values.length);
        double[] moved = quantity.at(points);
        double squares = Arrays.stream(moved)
                .filter(Double::isFinite)
                .map(value -> (value - moved[0]) * (value - moved[0]))
                .sum();
        return () -> new ProfileAxis.OfDerived(own.get(), quantity, moved[0], squares > 0 ? Math.sqrt(squares / 2) : 1);
    }

    private void review(ProfileLikelihood side, int i) {
        String name = problem.reported.get(i);
        if (side.bounded) {
            warnOfOpenInterval(i);
        }
        if (!side.confirmed) {
            warn(
                    problem.placeOf(i),
                    "the interval of '" + name + "' may be too short: each search at its end found a higher ridge",
                    "narrow the bounds, estimate fewer things, or use posterior");
        }
        if (side.highest().score() - best.score() > BETTER) {
            warnOfBetterOptimum(i);
        }
    }

    private void review() {
        Identifiability information = new Identifiability(shape);
        List<Integer> inside = new ArrayList<>();
        for (int i = 0; i < values.length; i++) {

            double[] edge = best.position().clone();
            edge[i] = Math.copySign(Warp.FARTHEST, edge[i]);
            double[] middle = best.position().clone();
            middle[i] = 0;
            if (Math.abs(best.position()[i]) > NEAR_BOUND
                    && likelihood.at(edge).score() > best.score() - AS_GOOD
                    && likelihood.at(middle).score() < best.score() - LocalOptimiser.SETTLED) {
                putOnBound(i, edge[i]);
            } else if (information.hasNoEffect(i)) {
                warnOfNoEffect(i);
            } else {
                inside.add(i);
            }
        }
        warnOfConfounding(
                information.confounded(inside),
                names -> "the data cannot tell " + names
                        + " apart: they are not identifiable, and other values fit just as well");
        warnings.addAll(problem.runWarnings(values));
    }
}
