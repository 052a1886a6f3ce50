package org.sirworkbench.fit;

import java.util.Arrays;
import org.hipparchus.exception.MathRuntimeException;
import org.hipparchus.optim.InitialGuess;
import org.hipparchus.optim.MaxEval;
import org.hipparchus.optim.SimpleValueChecker;
import org.hipparchus.optim.nonlinear.scalar.GoalType;
import org.hipparchus.optim.nonlinear.scalar.ObjectiveFunction;
import org.hipparchus.optim.nonlinear.scalar.noderiv.NelderMeadSimplex;
import org.hipparchus.optim.nonlinear.scalar.noderiv.SimplexOptimizer;
import org.sirworkbench.fit.Likelihood.Point;
import org.sirworkbench.mcmc.Warp;

/**
 * Climbs to the nearest peak. Damped Newton steps on a {@link LocalModel}, several lengths at once, follow the narrow
 * ridges of epidemic models. Where they stall, at a kink, a jump or a wall, Nelder and Mead (1965) finish.
 */
final class LocalOptimiser {
    /** A gain in log-likelihood below this changes no printed digit. */
    static final double SETTLED = 1e-7;

    /** The reaches that are tried together, as multiples of the last that did best. */
    private static final double[] LADDER = {64, 4, 1, 0.25, 1.0 / 16};

    /** On the unknowns' scales. A longer step would throw an unknown far into the flat beside a bound. */
    private static final double LONGEST_STEP = 3;

    private static final double IMPOSSIBLE = 1e100;
    private static final int MOST_RESTARTS = 8;

    private final Likelihood likelihood;
    private final int[] free;
    private Point best;
    private boolean converged;

    LocalOptimiser(Likelihood likelihood, double[] start) {
        this.likelihood = likelihood;
        free = likelihood.free();
        best = likelihood.at(likelihood.constraint.imposed(start.clone()));
    }

    Point best() {
        return best;
    }

    /** Climbs until less than this is left to gain, or no step gains. Differences narrow with the steps. */
    LocalOptimiser approach(double tolerance) {
        return approach(tolerance, LocalModel.WIDE);
    }

    private LocalOptimiser approach(double tolerance, double widest) {
        converged = free.length == 0;
        double reach = 1;
        double difference = widest;
        for (int turn = 0; turn < 40 + 10 * free.length && !converged && best.isPossible(); turn++) {
            LocalModel model = new LocalModel(likelihood, best, difference);
            if (!model.isFinite()) {
                break;
            }
            Point before = best;
            boolean finest = difference <= LocalModel.DIFFERENCE;
            double left = model.gain(model.step(LONGEST_STEP * LADDER[0]));
            reach = advance(model, reach);
            double gain = best.score() - before.score();
            converged = finest && left < tolerance;
            if (finest && gain < tolerance / 10) {
                break;
            }
            reach = gain > 0 ? reach : 1;
            difference = gain < tolerance || left < tolerance
                    ? Math.max(LocalModel.DIFFERENCE, left < tolerance ? 0 : difference / 16)
                    : Math.max(LocalModel.DIFFERENCE, Math.min(difference, best.distance(before) / 4));
        }
        return this;
    }

    /** Climbs as far as the digits go. Returns whether it settled. */
    boolean finish() {
        for (int restart = 0; restart < MOST_RESTARTS; restart++) {
            approach(SETTLED, LocalModel.DIFFERENCE);
            double before = best.score();
            if (!best.isPossible() || (converged && isPeak())) {
                return true;
            }
            if (simplex(restart == 0 ? 0.003 : 0.1) && best.score() - before < 1000 * SETTLED) {
                return true;
            }
        }
        return false;
    }

    /** Takes the best of some steps, and returns its reach. */
    private double advance(LocalModel model, double reach) {
        Point from = best;
        double next = reach;
        for (double centre = reach;
                best.score() <= from.score() && centre > Math.min(reach, 1) * 1e-4;
                centre *= LADDER[LADDER.length - 1] / LADDER[1] / 4) {
            double[][] tried = new double[LADDER.length][];
            for (int rung = 0; rung < tried.length; rung++) {
                double[] step = model.step(centre * LADDER[rung]);
                double longest = Arrays.stream(step).map(Math::abs).max().orElseThrow();
                tried[rung] =
                        moved(from, step, Math.min(1, Math.min(LONGEST_STEP, centre * LADDER[rung] * 4) / longest));
            }
            Point[] points = likelihood.at(tried, Double.NaN);
            for (int rung = 0; rung < points.length; rung++) {
                if (points[rung].score() > best.score()) {
                    best = points[rung];
                    next = Math.min(LONGEST_STEP * LADDER[0], centre * LADDER[rung]);
                }
            }
        }
        return next;
    }

    /** Whether nothing along any axis is higher. It finds what slopes cannot see: a jump, or the way off a bound. */
    private boolean isPeak() {
        double[] distances = {-8, -2, -0.1, -3e-3, 3e-3, 0.1, 2, 8};
        double[][] tried = new double[distances.length * free.length][];
        for (int i = 0; i < tried.length; i++) {
            double[] step = new double[free.length];
            step[i / distances.length] = distances[i % distances.length];
            tried[i] = moved(best, step, 1);
        }
        double before = best.score();
        for (Point point : likelihood.at(tried, Double.NaN)) {
            best = point.score() > best.score() + SETTLED ? point : best;
        }
        return best.score() - before < 10 * SETTLED;
    }

    private boolean simplex(double size) {
        Point from = best;
        try {
            new SimplexOptimizer(new SimpleValueChecker(1e-13, 10 * SETTLED))
                    .optimize(
                            new MaxEval(200 + 300 * free.length),
                            GoalType.MAXIMIZE,
                            new InitialGuess(new double[free.length]),
                            new NelderMeadSimplex(free.length, size),
                            new ObjectiveFunction(step -> {
                                Point point = likelihood.at(moved(from, step, 1));
                                best = point.score() > best.score() ? point : best;
                                return Math.max(-IMPOSSIBLE, point.score());
                            }));
            return true;
        } catch (MathRuntimeException outOfEvaluations) {
            return false;
        }
    }

    private double[] moved(Point from, double[] step, double share) {
        double[] position = from.position().clone();
        for (int k = 0; k < step.length; k++) {
            position[free[k]] = Warp.within(position[free[k]] + share * step[k]);
        }
        return position;
    }
}
