package org.sirworkbench.fit;

import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.hipparchus.analysis.solvers.BrentSolver;
import org.sirworkbench.fit.Likelihood.Point;
import org.sirworkbench.mcmc.Warp;
import org.sirworkbench.stats.RandomStreams;

/**
 * One side of a profile likelihood (Venzon and Moolgavkar 1988): the best that the unknowns can do at each value of a
 * quantity. It is followed outward by climbs, each from the last. A climb can fail, or keep to a lower ridge, so the
 * end is not believed until a fresh search there finds nothing higher.
 */
@SuppressWarnings("serial")
final class ProfileLikelihood implements Serializable {
    private static final int MOST_EVALUATIONS = 200;

    /** After so many ends that a search has overturned, the next is taken, and doubted. */
    private static final int MOST_ENDS = 12;

    /** An impossible point counts as this large a drop, so that the root finder has a number. */
    private static final double FAR_BELOW = 1e3;

    /** The value at which the drop reaches {@link Fit#CUTOFF}, or else the furthest that the bounds allow. */
    final double end;

    final boolean bounded;
    final boolean confirmed;

    private final ProfileAxis axis;
    private final Point optimum;
    private final int direction;
    /** By their distance along the axis, outward. */
    private final TreeMap<Double, Point> known = new TreeMap<>();

    /**
     * @param peaks the other peaks that are known
     * @param direction -1 or 1
     */
    ProfileLikelihood(ProfileAxis axis, Point optimum, List<Point> peaks, int direction, long seed) {
        this.axis = axis;
        this.optimum = optimum;
        this.direction = direction;
        double inside = direction * axis.position(optimum);
        known.put(inside, optimum);
        // The interval spans every peak that is high enough, though the profile may dip between them.
        for (Point peak : peaks) {
            if (optimum.score() - peak.score() < Fit.CUTOFF
                    && direction * axis.position(peak) > inside + LocalModel.DIFFERENCE) {
                inside = direction * axis.position(peak);
                known.put(inside, peak);
            }
        }
        double crossing = crossing(inside);
        int ends = 0;
        while (ends < MOST_ENDS && Double.isFinite(crossing) && isOverturned(crossing, seed + ends)) {
            crossing = crossing(crossing);
            ends++;
        }
        confirmed = ends < MOST_ENDS;
        bounded = Double.isInfinite(crossing);
        end = bounded ? axis.limit(direction, known.values()) : axis.value(known.get(crossing));
    }

    /** How far the log-likelihood is below its maximum at a value on this side. */
    double dropAt(double value) {
        return drop(Math.max(known.firstKey(), direction * axis.position(value)));
    }

    /** The highest point on the way, which should be no higher than the optimum. */
    Point highest() {
        return known.values().stream()
                .reduce((a, b) -> b.score() > a.score() ? b : a)
                .orElseThrow();
    }

    private double drop(double distance) {
        if (!known.containsKey(distance)) {
            Map.Entry<Double, Point> inner = known.floorEntry(distance);
            while (!inner.getValue().isPossible()) {
                inner = known.lowerEntry(inner.getKey());
            }
            known.put(
                    distance, axis.climb(direction * distance, inner.getValue().position()));
        }
        return Math.min(FAR_BELOW, optimum.score() - known.get(distance).score());
    }

    /** The next distance at which the drop reaches the cutoff; infinite if it does not before the bound. */
    private double crossing(double from) {
        double inside = from;
        for (double step = axis.firstStep();
                inside < Warp.FARTHEST;
                step = Math.min(1.6 * step, Math.abs(inside) > 6 ? 4 : 1)) {
            double next = Warp.within(inside + step);
            if (drop(next) > Fit.CUTOFF) {
                // The root of the drop is nearly a straight line.
                double root = new BrentSolver(1e-12, 1e-8 * axis.firstStep(), 1e-5)
                        .solve(
                                MOST_EVALUATIONS,
                                z -> Math.sqrt(Math.max(0, drop(z))) - Math.sqrt(Fit.CUTOFF),
                                inside,
                                next);
                drop(root);
                return root;
            } else if (!axis.reaches(direction * next, known.get(next))) {
                break;
            }
            inside = next;
        }
        return Double.POSITIVE_INFINITY;
    }

    /** Whether the profile is in truth above the cutoff at a crossing. What lies beyond it is then forgotten. */
    private boolean isOverturned(double crossing, long seed) {
        List<double[]> starts = List.of(known.get(crossing).position(), optimum.position());
        BasinHopping search = new BasinHopping(axis.heldAt(direction * crossing), RandomStreams.of(seed, direction));
        search.explore(starts);
        if (search.peaks.isEmpty()) {
            return false;
        }
        Point found = axis.climb(direction * crossing, search.peaks.get(0).position());
        if (found.score()
                < Math.max(known.get(crossing).score(), optimum.score() - Fit.CUTOFF) + BasinHopping.SAME / 10) {
            return false;
        }
        known.tailMap(crossing).clear();
        known.put(crossing, found);
        return true;
    }
}
