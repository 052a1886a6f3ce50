package org.sirworkbench.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.sirworkbench.batch.Design;
import org.sirworkbench.fit.Likelihood.Point;
import org.sirworkbench.stats.RandomStreams;

/**
 * Looks for the best optimum: it screens a Latin hypercube (McKay, Beckman and Conover 1979), and climbs from the best
 * until several climbs agree.
 */
final class MultiStart {
    private static final int SCREENED_PER_UNKNOWN = 64;

    /** Optima this close, in log-likelihood or in position, are one. */
    private static final double SAME = 1e-2;

    /** Starts closer than this, on the unknowns' scales, would climb the same hill. */
    private static final double APART = 0.5;

    /** Enough to rank points; the climbs are finer, and the last is at the full tolerance. */
    private static final double SCREENING_TOLERANCE = 1e-3;

    private static final double CLIMBING_TOLERANCE = 1e-6;
    /** A bound of 0 says nothing of scale, so some points are spread over this many powers of e above it. */
    private static final double DEPTH = 20;

    /** A second climb within this log-likelihood, about one standard error, confirms the first. */
    private static final double AS_GOOD = 0.5;

    /** With residuals this much below a typical start's, there is nothing better to find. */
    private static final double EXACT_FIT = 1e-6;

    /** The ends of the climbs, best first. */
    final List<Point> optima = new ArrayList<>();

    final Point best;
    final boolean settled;
    /** Whether more than one climb reached the best optimum. */
    final boolean confirmed;

    MultiStart(Likelihood likelihood, long seed) {
        int unknowns = likelihood.problem.names.size();
        Likelihood screening = likelihood.coarse(SCREENING_TOLERANCE);
        Likelihood climbing = likelihood.coarse(CLIMBING_TOLERANCE);
        List<Point> screened = Arrays.stream(screening.at(spread(likelihood.problem, seed), Double.NaN))
                .filter(Point::isPossible)
                .sorted(Comparator.comparingDouble(Point::score).reversed())
                .toList();
        if (screened.isEmpty()) {
            throw screening.impossible();
        }
        List<Point> starts = new ArrayList<>();
        for (Point start : screened) {
            if (starts.stream().allMatch(other -> distance(start, other) > APART)) {
                starts.add(start);
                optima.add(new LocalOptimiser(climbing, climbing.at(start.position()), -1)
                        .approach()
                        .best());
                optima.sort(Comparator.comparingDouble(Point::score).reversed());
                if ((agreeing() >= 3 && starts.size() >= 2 * unknowns) || starts.size() >= 12 + 6 * unknowns) {
                    break;
                }
            }
        }
        LocalOptimiser optimiser =
                new LocalOptimiser(likelihood, likelihood.at(optima.get(0).position()), -1).approach();
        settled = optimiser.finish();
        best = optimiser.best();
        if (!best.isPossible()) {
            throw likelihood.impossible();
        }
        confirmed = optima.size() < 2
                || best.score() - optima.get(1).score() < AS_GOOD
                || best.sd() < EXACT_FIT * screened.get(0).sd()
                || reaches(likelihood, optima.get(1));
    }

    private boolean reaches(Likelihood likelihood, Point start) {
        LocalOptimiser optimiser = new LocalOptimiser(likelihood, likelihood.at(start.position()), -1).approach();
        optimiser.finish();
        return best.score() - optimiser.best().score() < AS_GOOD || distance(best, optimiser.best()) < SAME;
    }

    private long agreeing() {
        return optima.stream()
                .filter(point ->
                        optima.get(0).score() - point.score() < SAME || distance(point, optima.get(0)) < SAME / 10)
                .count();
    }

    private static double distance(Point a, Point b) {
        return IntStream.range(0, a.position().length)
                .mapToDouble(i -> Math.abs(a.position()[i] - b.position()[i]))
                .max()
                .orElse(0);
    }

    /** A Latin hypercube, and the scenario's own values. */
    private static double[][] spread(Problem problem, long seed) {
        int count = SCREENED_PER_UNKNOWN * problem.names.size();
        double[][] positions = new double[count + 1][problem.names.size()];
        for (int i = 0; i < problem.names.size(); i++) {
            UniformRandomProvider random = RandomStreams.of(seed, i);
            Unknown.Transform scale = problem.scales[i];
            double[] shares = Design.slices(random, count);
            for (int point = 0; point < count; point++) {
                boolean deep = scale.min() == 0 && random.nextInt(3) == 0;
                positions[point][i] = deep
                        ? -DEPTH * shares[point] * random.nextDouble()
                        : scale.position(problem.unknowns.get(i).range().quantile(shares[point]));
            }
            double own = problem.model.inputs().value(problem.names.get(i));
            positions[count][i] = own > scale.min() && own < scale.max() ? scale.position(own) : 0;
        }
        return positions;
    }
}
