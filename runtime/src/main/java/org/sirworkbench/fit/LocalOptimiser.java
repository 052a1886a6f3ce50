package org.sirworkbench.fit;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.hipparchus.exception.MathRuntimeException;
import org.hipparchus.linear.Array2DRowRealMatrix;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;
import org.hipparchus.optim.InitialGuess;
import org.hipparchus.optim.MaxEval;
import org.hipparchus.optim.SimpleValueChecker;
import org.hipparchus.optim.nonlinear.scalar.GoalType;
import org.hipparchus.optim.nonlinear.scalar.ObjectiveFunction;
import org.hipparchus.optim.nonlinear.scalar.noderiv.NelderMeadSimplex;
import org.hipparchus.optim.nonlinear.scalar.noderiv.SimplexOptimizer;
import org.hipparchus.optim.nonlinear.vector.leastsquares.LeastSquaresBuilder;
import org.hipparchus.optim.nonlinear.vector.leastsquares.LevenbergMarquardtOptimizer;
import org.hipparchus.util.Pair;
import org.sirworkbench.fit.Likelihood.Point;
import org.sirworkbench.work.Cancellation;

/**
 * Climbs to the nearest optimum, with some unknowns held if need be. Levenberg–Marquardt (Moré 1978) on the residuals
 * follows the narrow ridges of epidemic models quickly; Nelder and Mead (1965) on the likelihood itself then finishes
 * and confirms.
 */
final class LocalOptimiser {

    /** The step of a slope, on the unknowns' scales: far above the solver's error. */
    static final double DIFFERENCE = 1e-4;

    /** A faint pull to the middle keeps an unknown with no effect from being thrown to its bound. */
    private static final double PULL = 1e-3;
    /** What is not a square rides on a large residual, whose square has the right slope and almost no curvature. */
    private static final double OFFSET = 1e8;

    private static final double IMPOSSIBLE = 1e100;

    /** A gain in log-likelihood below this changes no printed digit. */
    private static final double SETTLED = 1e-6;

    private static final int MOST_RESTARTS = 8;

    /** With this many unknowns or fewer, rings of points can confirm an optimum. */
    private static final int FEW = 2;

    private final Likelihood likelihood;
    private final int[] free;
    private Point best;
    private boolean converged;

    /** @param held the unknown that keeps its value, or -1 */
    LocalOptimiser(Likelihood likelihood, Point start, int held) {
        this.likelihood = likelihood;
        this.best = start;
        free = IntStream.range(0, start.position().length)
                .filter(i -> i != held)
                .toArray();
    }

    Point best() {
        return best;
    }

    LocalOptimiser approach() {
        boolean mixed = likelihood.squared() > 0 && likelihood.squared() < likelihood.problem.size;
        for (int round = 0; round < (mixed ? 3 : 1) && free.length > 0 && best.isPossible(); round++) {
            leastSquares(best);
        }
        return this;
    }

    /** Returns whether it settled. */
    boolean finish() {
        if (converged && free.length <= FEW && isMaximum()) {
            return true;
        }
        for (int restart = 0; restart < MOST_RESTARTS; restart++) {
            double before = best.score();
            boolean ended = free.length == 0 || !best.isPossible() || simplex(restart == 0 ? 0.003 : 0.1);
            if (ended && !(best.score() - before > 100 * SETTLED)) {
                return true;
            }
            approach();
        }
        return false;
    }

    /** The slope of each residual with respect to each unknown, as rows; zero where a neighbour cannot be solved. */
    static double[][] slopes(Point[] pointAndNeighbours) {
        Point centre = pointAndNeighbours[0];
        double[][] slopes = new double[centre.residuals().length][pointAndNeighbours.length - 1];
        for (int j = 1; j < pointAndNeighbours.length; j++) {
            for (int i = 0; i < slopes.length && pointAndNeighbours[j].isPossible(); i++) {
                slopes[i][j - 1] = (pointAndNeighbours[j].residuals()[i] - centre.residuals()[i]) / DIFFERENCE;
            }
        }
        return slopes;
    }

    /** The point, and one a little way along each free unknown. */
    Point[] around(double[] position, double sd) {
        double[][] positions = new double[free.length + 1][];
        Arrays.setAll(positions, k -> position.clone());
        for (int k = 0; k < free.length; k++) {
            positions[k + 1][free[k]] += DIFFERENCE;
        }
        return likelihood.at(positions, sd);
    }

    private void leastSquares(Point start) {
        int rows = start.residuals().length + free.length + 1;
        Point[] lowest = {start};
        try {
            new LevenbergMarquardtOptimizer()
                    .withInitialStepBoundFactor(1)
                    .withCostRelativeTolerance(1e-15)
                    .withParameterRelativeTolerance(1e-5)
                    .optimize(new LeastSquaresBuilder()
                            .start(packed(start))
                            .target(new double[rows])
                            .maxEvaluations(30 + 10 * free.length)
                            .maxIterations(Integer.MAX_VALUE)
                            .lazyEvaluation(false)
                            .checker((iteration, previous, current) ->
                                    Math.abs(previous.getChiSquare() - current.getChiSquare())
                                            < 1e-7 * Math.max(1, -lowest[0].score() + lowest[0].rest()))
                            .parameterValidator(x ->
                                    x.map(z -> Math.max(-Unknown.FARTHEST, Math.min(Unknown.FARTHEST, z))))
                            .model(x -> linearised(x.toArray(), start, rows, lowest))
                            .build());
            converged = true;
        } catch (MathRuntimeException outOfEvaluations) {
            converged = false;
            // The best point so far is still a better start for the next method.
            Cancellation.check();
        }
        see(lowest[0].position());
    }

    private Pair<RealVector, RealMatrix> linearised(double[] x, Point start, int rows, Point[] lowest) {
        Point[] points = around(unpacked(x), start.sd());
        double[] residuals = new double[rows];
        double[][] slopes = new double[rows][];
        Arrays.setAll(slopes, row -> new double[x.length]);
        double carried = OFFSET + 2 * (start.rest() - points[0].rest());
        if (!points[0].isPossible() || !(carried > 0)) {
            Arrays.fill(residuals, IMPOSSIBLE);
        } else {
            lowest[0] = points[0].score() > lowest[0].score() ? points[0] : lowest[0];
            int size = points[0].residuals().length;
            System.arraycopy(points[0].residuals(), 0, residuals, 0, size);
            System.arraycopy(slopes(points), 0, slopes, 0, size);
            residuals[rows - 1] = Math.sqrt(carried);
            for (int k = 0; k < x.length; k++) {
                residuals[size + k] = PULL * x[k];
                slopes[size + k][k] = PULL;
                slopes[rows - 1][k] = points[k + 1].isPossible()
                        ? (points[0].rest() - points[k + 1].rest()) / DIFFERENCE / residuals[rows - 1]
                        : 0;
            }
        }
        return new Pair<>(MatrixUtils.createRealVector(residuals), new Array2DRowRealMatrix(slopes, false));
    }

    /** Whether nothing on rings around the best point is higher. One batch costs far less than a simplex. */
    private boolean isMaximum() {
        int directions = 8;
        double[][] rings = new double[3 * directions][];
        for (int i = 0; i < rings.length; i++) {
            int ring = i / directions;
            double[] x = packed(best);
            for (int k = 0; k < x.length; k++) {
                x[k] += 3e-4
                        * Math.pow(10, ring)
                        * Math.cos(2 * Math.PI * (i + ring / 3.0) / directions - k * Math.PI / 2);
            }
            rings[i] = unpacked(x);
        }
        return Arrays.stream(likelihood.at(rings, Double.NaN))
                .allMatch(point -> point.score() < best.score() + SETTLED);
    }

    private boolean simplex(double size) {
        try {
            new SimplexOptimizer(new SimpleValueChecker(1e-13, SETTLED))
                    .optimize(
                            new MaxEval(200 + 300 * free.length),
                            GoalType.MAXIMIZE,
                            new InitialGuess(packed(best)),
                            new NelderMeadSimplex(free.length, size),
                            new ObjectiveFunction(x -> Math.max(-IMPOSSIBLE, see(unpacked(x)))));
            return true;
        } catch (MathRuntimeException outOfEvaluations) {
            return false;
        }
    }

    private double see(double[] position) {
        Point point = likelihood.at(position);
        best = point.score() > best.score() ? point : best;
        return point.score();
    }

    private double[] packed(Point point) {
        return Arrays.stream(free).mapToDouble(i -> point.position()[i]).toArray();
    }

    private double[] unpacked(double[] x) {
        double[] position = best.position().clone();
        for (int k = 0; k < x.length; k++) {
            position[free[k]] = Math.max(-Unknown.FARTHEST, Math.min(Unknown.FARTHEST, x[k]));
        }
        return position;
    }
}
