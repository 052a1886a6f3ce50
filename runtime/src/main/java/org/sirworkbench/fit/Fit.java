package org.sirworkbench.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.rng.sampling.distribution.AhrensDieterMarsagliaTsangGammaSampler;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.Diagnostic;
import org.sirworkbench.diagnostic.Numbers;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.diagnostic.Span;
import org.sirworkbench.diagnostic.Spelling;
import org.sirworkbench.fit.Likelihood.Point;
import org.sirworkbench.model.Scenario;
import org.sirworkbench.observation.Draw;
import org.sirworkbench.stats.RandomStreams;
import org.sirworkbench.table.Column;
import org.sirworkbench.table.Table;
import org.sirworkbench.work.Workers;

/** The maximum-likelihood fit of a {@link Problem}. */
public final class Fit implements Inference {
    /** Half the 95% point of chi-squared with one degree of freedom. */
    public static final double CUTOFF = 1.920729410347062;

    private static final int PROFILE_POINTS = 21;

    /** On the logit scale, this is within 1% of the range from a bound. */
    private static final double NEAR_BOUND = 5;

    /** A profile that beats the optimum by this much has not merely polished it. */
    private static final double BETTER = 0.01;

    /** A bound that fits to within this log-likelihood is as good as the optimum. */
    private static final double AS_GOOD = 1e-4;

    private final Problem problem;
    private final Likelihood likelihood;
    private final Point best;
    private final List<Point> peaks;
    private final double[] values;
    private final LocalModel shape;
    private final long seed;
    private final Workers workers;
    /** The lower side and the upper. */
    private final Map<String, List<ProfileLikelihood>> profiles = new HashMap<>();

    private final Set<Diagnostic> warnings = new LinkedHashSet<>();

    /** A 95% interval. */
    public record Bounds(double lower, double upper) {
        @Override
        public String toString() {
            return Numbers.brief(lower) + " to " + Numbers.brief(upper);
        }
    }

    /** @param seed chooses the starting points */
    public Fit(Problem problem, long seed, Workers workers) {
        this.problem = problem;
        this.workers = workers;
        this.seed = seed;
        likelihood = new Likelihood(problem, false);
        MultiStart search = new MultiStart(likelihood, seed, workers);
        peaks = search.peaks;
        best = search.best;
        warnings.addAll(problem.warnings);
        values = problem.values(best.position());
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

    /** Throws if a problem cannot be fitted. */
    public static void check(Problem problem) {
        problem.requireUnknowns();
    }

    @Override
    public Problem problem() {
        return problem;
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

    /** The names that were estimated, and not derived. */
    public List<String> unknowns() {
        return problem.names;
    }

    /** Of the unknowns, and then of what is derived. */
    public Map<String, Double> estimates() {
        Map<String, Double> estimates = new LinkedHashMap<>();
        problem.reported.forEach(name -> estimates.put(name, estimate(name)));
        return estimates;
    }

    public double estimate(String name) {
        int i = index(name);
        if (i < values.length) {
            return values[i];
        }
        double derived = problem.derived.get(i - values.length).at(new double[][] {values})[0];
        if (!Double.isFinite(derived)) {
            warn(
                    problem.placeOf(i),
                    "'" + name + "' is not a number at the estimates",
                    "look for a division by zero, or a measure that this run does not have");
        }
        return derived;
    }

    /** With its constants. For least squares, that of a normal distribution with the best sd. */
    public double logLikelihood() {
        return best.score();
    }

    /** Least squares counts its sd as one more parameter. */
    public double aic() {
        return 2 * (values.length + (problem.estimatesSd() ? 1 : 0)) - 2 * logLikelihood();
    }

    /** The number of values that were fitted. */
    public int observations() {
        return problem.size;
    }

    @Override
    public Scenario scenario() {
        return problem.fitted(values);
    }

    /** The 95% profile-likelihood interval. */
    public Bounds interval(String name) {
        if (!Double.isFinite(estimate(name))) {
            return new Bounds(Double.NaN, Double.NaN);
        }
        return new Bounds(sides(name).get(0).end, sides(name).get(1).end);
    }

    /** Values of an unknown across its interval and a little beyond, and the drop in log-likelihood at each. */
    public Table profile(String name) {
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
        return new Table(List.of(
                Column.of("value", points),
                Column.of(
                        "drop",
                        Arrays.stream(points)
                                .map(value -> sides(name)
                                        .get(value < estimate(name) ? 0 : 1)
                                        .dropAt(value))
                                .toArray())));
    }

    @Override
    public List<Prediction> predictions() {
        return Prediction.of(problem, List.of(new Draw(values, best.sd())), seed);
    }

    @Override
    public List<Diagnostic> warnings() {
        return List.copyOf(warnings);
    }

    private int index(String name) {
        if (!problem.reported.contains(name)) {
            throw new SirException(
                    Code.NO_SUCH_RESULT,
                    "'" + name + "' was not estimated",
                    Spelling.suggest(name, problem.reported, "the estimates are"));
        }
        return problem.reported.indexOf(name);
    }

    private List<ProfileLikelihood> sides(String name) {
        return profiles.computeIfAbsent(name, key -> {
            int i = index(name);
            List<ProfileLikelihood> sides = new ArrayList<>();
            workers.<ProfileLikelihood>run(
                    2,
                    1,
                    () -> (side, end) -> new ProfileLikelihood(axis(i), best, peaks, 2 * side - 1, seed),
                    sides::add);
            sides.forEach(side -> review(side, i));
            return sides;
        });
    }

    private ProfileAxis axis(int i) {
        double[][] spread = shape.spread();
        if (i < values.length) {
            return new ProfileAxis.OfUnknown(likelihood.copy(), i, Math.sqrt(LocalModel.dot(spread[i], spread[i])));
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
        return new ProfileAxis.OfDerived(
                likelihood.copy(), quantity, moved[0], squares > 0 ? Math.sqrt(squares / 2) : 1);
    }

    private void review(ProfileLikelihood side, int i) {
        String name = problem.reported.get(i);
        if (side.bounded) {
            warn(
                    problem.placeOf(i),
                    "the interval of '" + name + "' reaches its bound, so the data do not limit it on that side",
                    i < values.length
                            ? "that end is the bound you gave, not a finding"
                            : "that end is as far as its formula goes within the bounds you gave, not a finding");
        }
        if (!side.confirmed) {
            warn(
                    problem.placeOf(i),
                    "the interval of '" + name + "' may be too short: each search at its end found a higher ridge",
                    "narrow the bounds, estimate fewer things, or use posterior");
        }
        if (side.highest().score() - best.score() > BETTER) {
            warn(
                    Span.NONE,
                    "the fit did not converge: the profile of '" + name + "' found a better optimum",
                    "narrow the bounds, or try another seed:");
        }
    }

    private void review() {
        Identifiability information = new Identifiability(shape);
        List<Integer> inside = new ArrayList<>();
        for (int i = 0; i < values.length; i++) {
            Unknown unknown = problem.unknowns.get(i);
            double[] edge = best.position().clone();
            edge[i] = Math.copySign(Unknown.FARTHEST, edge[i]);
            double[] middle = best.position().clone();
            middle[i] = 0;
            if (Math.abs(best.position()[i]) > NEAR_BOUND
                    && likelihood.at(edge).score() > best.score() - AS_GOOD
                    && likelihood.at(middle).score() < best.score() - LocalOptimiser.SETTLED) {
                values[i] = problem.scales[i].value(edge[i] * Double.POSITIVE_INFINITY);
                warn(
                        unknown.at(),
                        "the estimate of '" + unknown.name() + "' is on its bound, " + Numbers.brief(values[i]),
                        "the best value may lie beyond it; widen the bounds if that makes sense");
            } else if (information.hasNoEffect(i)) {
                warn(
                        unknown.at(),
                        "the data cannot tell anything about '" + unknown.name()
                                + "': it has no effect on what is observed, so it is not identifiable",
                        "give it a fixed value instead");
            } else {
                inside.add(i);
            }
        }
        List<Integer> confounded = information.confounded(inside);
        if (!confounded.isEmpty()) {
            warn(
                    problem.unknowns.get(confounded.get(0)).at(),
                    "the data cannot tell "
                            + confounded.stream()
                                    .map(i -> "'" + problem.names.get(i) + "'")
                                    .collect(Collectors.joining(" and "))
                            + " apart: they are not identifiable, and other values fit just as well",
                    "fix one of them, or observe something more");
        }
        warnings.addAll(problem.runWarnings(values));
    }

    private void warn(Span at, String message, String remedy) {
        warnings.add(Diagnostic.warning(Code.FIT_DOUBT, at, message, remedy));
    }
}
