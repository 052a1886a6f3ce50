package org.sirworkbench.fit;

import java.util.TreeMap;
import org.hipparchus.analysis.solvers.BrentSolver;
import org.sirworkbench.fit.Likelihood.Point;

/**
 * The profile likelihood of one unknown (Venzon and Moolgavkar 1988): the best that the others can do at each of its
 * values.
 */
final class ProfileLikelihood {
    private static final int MOST_EVALUATIONS = 200;

    /** An impossible point counts as this large a drop, so that the root finder has a number. */
    private static final double FAR_BELOW = 1e3;

    private final Likelihood likelihood;
    private final Point optimum;
    private final int unknown;
    private final double firstStep;
    private final TreeMap<Double, Point> known = new TreeMap<>();

    ProfileLikelihood(Likelihood likelihood, Point optimum, int unknown, double sd) {
        this.likelihood = likelihood;
        this.optimum = optimum;
        this.unknown = unknown;
        firstStep = Math.max(1e-9, Math.min(1, sd));
        known.put(optimum.position()[unknown], optimum);
    }

    /** How far the log-likelihood is below its maximum with the unknown held at a position. */
    double drop(double position) {
        if (!known.containsKey(position)) {
            // It starts from the nearest point on the way out from the optimum.
            double[] start = (position > optimum.position()[unknown]
                            ? known.floorEntry(position)
                            : known.ceilingEntry(position))
                    .getValue()
                    .position()
                    .clone();
            start[unknown] = position;
            LocalOptimiser optimiser = new LocalOptimiser(likelihood, likelihood.at(start), unknown).approach();
            optimiser.finish();
            known.put(position, optimiser.best());
        }
        return Math.min(FAR_BELOW, optimum.score() - known.get(position).score());
    }

    /** Where the drop reaches {@link Fit#CUTOFF} in a direction, -1 or 1; infinite if it does not before the bound. */
    double end(int direction) {
        double inside = optimum.position()[unknown];
        for (double step = firstStep;
                direction * inside < Unknown.FARTHEST;
                step = Math.min(1.6 * step, Math.abs(inside) > 6 ? 4 : 1)) {
            double next = Math.max(-Unknown.FARTHEST, Math.min(Unknown.FARTHEST, inside + direction * step));
            if (drop(next) > Fit.CUTOFF) {
                // The root of the drop is nearly a straight line.
                return new BrentSolver(1e-12, 1e-4 * firstStep, 1e-5)
                        .solve(
                                MOST_EVALUATIONS,
                                z -> Math.sqrt(Math.max(0, drop(z))) - Math.sqrt(Fit.CUTOFF),
                                Math.min(inside, next),
                                Math.max(inside, next));
            }
            inside = next;
        }
        return direction * Double.POSITIVE_INFINITY;
    }

    /** How much better than the optimum the best point on the profile is. */
    double gain() {
        return known.values().stream().mapToDouble(Point::score).max().orElseThrow() - optimum.score();
    }
}
