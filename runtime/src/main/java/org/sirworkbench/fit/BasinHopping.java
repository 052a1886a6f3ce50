package org.sirworkbench.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.sirworkbench.batch.Design;
import org.sirworkbench.fit.Likelihood.Point;
import org.sirworkbench.mcmc.Warp;

/**
 * One search for the highest peak. It screens a Latin hypercube (McKay, Beckman and Conover 1979) and climbs from its
 * best points, and between those hops from the peaks that it knows (Wales and Doye 1997). The more peaks it meets, the
 * longer it goes on: a date that is estimated makes one between each two rows of the data.
 */
final class BasinHopping {
    /** Peaks this close in log-likelihood are as one. */
    static final double SAME = 1e-2;

    /** Points closer than this, on the unknowns' scales, would climb the same hill. */
    private static final double APART = 0.5;

    private static final int SCREENED_PER_UNKNOWN = 32;

    /** Enough to rank points; the climbs are finer, and the last is at the full tolerance. */
    private static final double SCREENING_TOLERANCE = 1e-3;

    static final double CLIMBING_TOLERANCE = 1e-6;

    /** A bound of 0 says nothing of scale, so some points are spread over this many powers of e above it. */
    private static final double DEPTH = 20;

    /** The share of hops in which one unknown is drawn anew. */
    private static final double ANEW = 0.4;

    /** In standard errors. */
    private static final double FURTHEST_HOP = 6;

    // Climbs in a row that may gain nothing: so many for each peak, up to so many for each unknown.
    private static final int PATIENCE_PER_PEAK = 3;
    private static final int PATIENCE_PER_UNKNOWN = 4;
    private static final int REFINING_PER_UNKNOWN = 12;
    private static final int MOST_CLIMBS_PER_UNKNOWN = 25;

    /** The highest first, and none twice. */
    final List<Point> peaks = new ArrayList<>();

    private final Likelihood climbing;
    private final Problem problem;
    private final int[] free;
    private final UniformRandomProvider random;
    private final Map<Point, double[][]> spreads = new HashMap<>();
    private double startingSd;

    BasinHopping(Likelihood likelihood, UniformRandomProvider random) {
        this.random = random;
        problem = likelihood.problem;
        free = likelihood.free();
        climbing = likelihood.coarse(CLIMBING_TOLERANCE);
    }

    /** Searches everywhere, after climbing from these positions. */
    void explore(List<double[]> starts) {
        List<Point> screened = Arrays.stream(
                        climbing.coarse(SCREENING_TOLERANCE).at(hypercube(), Double.NaN))
                .filter(Point::isPossible)
                .sorted(Comparator.comparingDouble(Point::score).reversed())
                .toList();
        startingSd = screened.isEmpty() ? 0 : screened.get(0).sd();
        starts.forEach(this::climb);
        List<Point> apart = new ArrayList<>();
        for (Point point : screened) {
            if (apart.size() < MOST_CLIMBS_PER_UNKNOWN * free.length / 2
                    && apart.stream().allMatch(other -> point.distance(other) > APART)) {
                apart.add(point);
            }
        }
        search(apart.iterator(), PATIENCE_PER_UNKNOWN);
    }

    /** Only hops from these peaks, and for longer. */
    void refine(List<Point> known) {
        peaks.addAll(known);
        search(Collections.emptyIterator(), REFINING_PER_UNKNOWN);
    }

    /** The sd of least squares at the best point that was screened. */
    double startingSd() {
        return startingSd;
    }

    private void search(Iterator<Point> fresh, int patience) {
        int failures = 0;
        for (int climbs = 0;
                climbs < MOST_CLIMBS_PER_UNKNOWN * free.length
                        && failures
                                < Math.min(
                                        patience * free.length,
                                        free.length + PATIENCE_PER_PEAK * Math.max(0, heights(peaks) - 1))
                        && (fresh.hasNext() || !peaks.isEmpty());
                climbs++) {
            boolean afresh = fresh.hasNext() && (peaks.isEmpty() || climbs < 2 || climbs % 3 == 0);
            failures = climb(afresh ? fresh.next().position() : hop()) ? 0 : failures + 1;
        }
    }

    /** Adds a peak to a list of them, unless it is there. */
    static void keep(List<Point> peaks, Point peak) {
        List<Point> twins = peaks.stream()
                .filter(other -> isSame(peak, other) && peak.distance(other) < APART)
                .toList();
        if (peak.isPossible() && twins.stream().allMatch(twin -> twin.score() < peak.score())) {
            peaks.removeAll(twins);
            peaks.add(peak);
            peaks.sort(Comparator.comparingDouble(Point::score).reversed());
        }
    }

    /** How many heights some peaks have. Points on one flat ridge count once. */
    static int heights(List<Point> peaks) {
        return (int) IntStream.range(0, peaks.size())
                .filter(i -> i == 0 || !isSame(peaks.get(i - 1), peaks.get(i)))
                .count();
    }

    /** Whether neither is the better, as far as climbs can tell. */
    static boolean isSame(Point a, Point b) {
        return a.distance(b) < SAME / 10 || Math.abs(a.score() - b.score()) < SAME;
    }

    /** Returns whether it found the highest peak so far. */
    private boolean climb(double[] start) {
        Point peak = new LocalOptimiser(climbing, start).approach(SAME / 10).best();
        boolean highest = peak.isPossible()
                && (peaks.isEmpty() || (peak.score() > peaks.get(0).score() && !isSame(peak, peaks.get(0))));
        keep(peaks, peak);
        return highest;
    }

    /** A few standard errors from one of the higher peaks, or with one unknown drawn anew. */
    private double[] hop() {
        int rank = 0;
        while (rank + 1 < peaks.size() && random.nextInt(3) == 0) {
            rank++;
        }
        Point from = peaks.get(rank);
        double[] position = from.position().clone();
        if (random.nextDouble() < ANEW) {
            int i = free[random.nextInt(free.length)];
            position[i] = anywhere(i, random.nextDouble());
            return position;
        }
        double[][] spread =
                spreads.computeIfAbsent(from, peak -> new LocalModel(climbing, peak, LocalModel.WIDE).spread());
        double size = Math.exp(random.nextDouble(0, Math.log(FURTHEST_HOP)));
        double[] normal = ZigguratSampler.NormalizedGaussian.of(random)
                .samples(free.length)
                .toArray();
        for (int k = 0; k < free.length; k++) {
            position[free[k]] = Warp.within(position[free[k]] + size * LocalModel.dot(spread[k], normal));
        }
        return position;
    }

    private double anywhere(int unknown, double share) {
        return problem.scales[unknown].position(
                problem.unknowns.get(unknown).range().quantile(share));
    }

    /** And the scenario's own values. */
    private double[][] hypercube() {
        int count = SCREENED_PER_UNKNOWN * free.length;
        double[][] positions = new double[count + 1][problem.names.size()];
        for (int i : free) {
            Unknown.Transform scale = problem.scales[i];
            double[] shares = Design.slices(random, count);
            for (int point = 0; point < count; point++) {
                boolean deep = scale.min() == 0 && random.nextInt(3) == 0;
                positions[point][i] = deep ? -DEPTH * shares[point] * random.nextDouble() : anywhere(i, shares[point]);
            }
            double own = problem.model.inputs().value(problem.names.get(i));
            positions[count][i] = scale.contains(own) ? scale.position(own) : 0;
        }
        Arrays.stream(positions).forEach(climbing.constraint::imposed);
        return positions;
    }
}
