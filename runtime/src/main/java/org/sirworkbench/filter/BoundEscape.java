package org.sirworkbench.filter;

import java.util.Arrays;
import java.util.Comparator;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sirworkbench.filter.IteratedFilter.Tether;
import org.sirworkbench.filter.IteratedSearch.LocalMaximum;
import org.sirworkbench.mcmc.Warp;

/**
 * On the scale without ends, the last sliver of a range is an endless plain. Shaking costs a swarm nothing there, so it
 * settles on the plain even if a peak nearby is a little higher. Climbs that are held at the plain's edge find that
 * peak.
 */
public final class BoundEscape {
    /**
     * On the logit scale, this is within 8% of the range from a bound. A swarm comes no nearer while it gains so
     * little.
     */
    public static final double NEAR_BOUND = 2.5;

    /** The plain lasts while the log-likelihood is within this of the swarm's. */
    private static final double LEVEL = 1;

    private static final int FILTERS = 4;
    private static final int CLIMBS = 4;

    /** From one climb to the next, the distance from the bound halves. */
    private static final double SPACING = Math.log(2);

    /** How often the spacing is then halved, about the best of them. */
    private static final int REFINEMENTS = 2;

    private final SearchSpace space;
    private final LocalMaximum end;
    private final int unknown;
    private final int particles;
    private final Jobs jobs;

    /** @param end where the search ended */
    BoundEscape(SearchSpace space, LocalMaximum end, int unknown, int particles, Jobs jobs) {
        this.space = space;
        this.end = end;
        this.unknown = unknown;
        this.particles = particles;
        this.jobs = jobs;
    }

    /** A point that is clearly higher, with the unknown further from its bound; or else the same one. */
    LocalMaximum higher() {
        double own = end.position()[unknown];
        double side = Math.signum(own);
        if (Math.abs(own) <= NEAR_BOUND || !isLevel(side * Warp.FARTHEST)) {
            return end;
        }
        int edge = IntStream.range(0, (int) Math.abs(own))
                .filter(steps -> isLevel(side * steps))
                .findFirst()
                .orElse((int) Math.abs(own));
        LocalMaximum best = highest(
                end,
                0,
                IntStream.range(0, CLIMBS)
                        .mapToDouble(k -> side * (edge + SPACING * k))
                        .toArray());
        if (!best.height().isAbove(end.height(), 0)) {
            return end;
        }
        for (int round = 1; round <= REFINEMENTS; round++) {
            double at = best.position()[unknown];
            double gap = Math.scalb(SPACING, -round);
            best = highest(best, round, at - gap, at + gap);
        }
        // A held swarm has no spread in this unknown.
        return new LocalMaximum(best.position(), best.height(), end.scatter());
    }

    /** Of a point, and of the climbs from it with the unknown held at each of these positions. */
    private LocalMaximum highest(LocalMaximum from, int round, double... held) {
        double[][] starts = Arrays.stream(held).mapToObj(at -> moved(from, at)).toArray(double[][]::new);
        return Stream.concat(Stream.of(from), climbs(space, unknown, starts, particles, round, jobs))
                .max(Comparator.comparingDouble(point -> point.height().value()))
                .orElseThrow();
    }

    /** Static, so that a job takes to a cluster only what it needs. */
    private static Stream<LocalMaximum> climbs(
            SearchSpace space, int held, double[][] starts, int particles, int round, Jobs jobs) {
        return jobs
                .saved(
                        "Looking inside the bounds",
                        held * (1 + REFINEMENTS) + round,
                        starts.length,
                        job -> IteratedSearch.climb(
                                        space,
                                        new Tether(held, Optional.empty()),
                                        starts[job.index()],
                                        particles,
                                        IteratedSearch.CLIMBING,
                                        job)
                                .written())
                .stream()
                .map(saved -> LocalMaximum.read(saved, space.size()));
    }

    private boolean isLevel(double at) {
        return !end.height()
                .isAbove(
                        new FilterLikelihood(space.model(), space.values(moved(end, at)), particles, FILTERS, jobs)
                                .estimate,
                        LEVEL);
    }

    private double[] moved(LocalMaximum from, double to) {
        double[] moved = from.position().clone();
        moved[unknown] = to;
        return moved;
    }
}
