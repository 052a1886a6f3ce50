package org.sirworkbench.fit;

import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sirworkbench.batch.BatchSolver;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.Diagnostic;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.diagnostic.Span;

/** The log-likelihood at positions on the unknowns' scales. For one thread. */
final class Likelihood {
    final Problem problem;

    private final Predictor predictor;
    private final boolean withPrior;
    /** The peak of each Poisson observation depends on the data alone. */
    private final double fixedPeaks;

    /**
     * The likelihood at one point.
     *
     * @param residuals one for each observed value, series by series; empty at a point that cannot be solved
     * @param rest what the score is beyond minus half the sum of their squares
     * @param sd the sd of the least-squares series, by which their residuals have been divided
     */
    record Point(double[] position, double[] residuals, double rest, double sd, double score) {
        boolean isPossible() {
            return score > Double.NEGATIVE_INFINITY;
        }
    }

    /** @param withPrior whether to score the log-posterior on the unknowns' scales instead */
    Likelihood(Problem problem, boolean withPrior) {
        this(problem, withPrior, BatchSolver.TOLERANCE);
    }

    private Likelihood(Problem problem, boolean withPrior, double tolerance) {
        this.problem = problem;
        this.withPrior = withPrior;
        predictor = new Predictor(problem, problem.times, problem.intervalStarts(problem.times), tolerance);
        fixedPeaks = IntStream.range(0, problem.observed.length)
                .filter(o -> problem.observations.get(o).family() == Family.POISSON)
                .mapToDouble(o -> Arrays.stream(problem.observed[o])
                        .filter(value -> !Double.isNaN(value))
                        .map(value -> Family.POISSON.peak(value, 1))
                        .sum())
                .sum();
    }

    /** The same, solved more coarsely: for finding the way, never for a result. */
    Likelihood coarse(double tolerance) {
        return new Likelihood(problem, withPrior, tolerance);
    }

    Point at(double[] position) {
        return at(new double[][] {position}, Double.NaN)[0];
    }

    /** @param sd the sd to hold the least-squares series to; NaN for each point's best */
    Point[] at(double[][] positions, double sd) {
        double[][] values = new double[positions.length][];
        Arrays.setAll(values, i -> problem.values(positions[i]));
        double[][] predictions = predictor.predict(values);
        Point[] points = new Point[positions.length];
        Arrays.setAll(points, i -> point(positions[i], values[i], predictions[i], sd));
        return points;
    }

    /** The error for a problem in which no point was possible. */
    SirException impossible() {
        return predictor
                .fault()
                .map(fault -> new SirException(Stream.concat(
                                fault.diagnostics().stream(),
                                Stream.of(Diagnostic.error(
                                        Code.NO_FIT,
                                        Span.NONE,
                                        "no values that were tried could be solved",
                                        "mend that fault, or narrow the ranges")))
                        .toList()))
                .orElseGet(() -> new SirException(
                        Code.NO_FIT,
                        problem.observations.get(0).at(),
                        "no values that were tried make the data possible",
                        "a mean must not be negative, and an sd or size must be above 0"));
    }

    private Point point(double[] position, double[] values, double[] predicted, double givenSd) {
        Point impossible = new Point(position, new double[0], 0, 1, Double.NEGATIVE_INFINITY);
        if (predicted == null) {
            return impossible;
        }
        double[] residuals = new double[problem.size];
        boolean[] free = new boolean[problem.size];
        double rest = fixedPeaks;
        int at = 0;
        for (int o = 0, output = 0;
                o < problem.observed.length;
                output += problem.observations.get(o++).arguments().size()) {
            Observation observation = problem.observations.get(o);
            Family family = observation.family();
            for (int row = 0; row < problem.times.length; row++) {
                double value = problem.observed[o][row];
                if (!Double.isNaN(value)) {
                    int cell = row * predictor.outputs() + output;
                    double spread = observation.arguments().size() > 1 ? predicted[cell + 1] : 1;
                    free[at] = family == Family.LEAST_SQUARES;
                    residuals[at++] = family.residual(value, predicted[cell], spread);
                    rest += observation.arguments().size() > 1 ? family.peak(value, spread) : 0;
                }
            }
        }
        double sd = Double.isNaN(givenSd) ? bestSd(residuals, free) : givenSd;
        double peak = Family.NORMAL.peak(0, sd);
        double squares = 0;
        for (int i = 0; i < residuals.length; i++) {
            residuals[i] /= free[i] ? sd : 1;
            rest += free[i] ? peak : 0;
            squares += residuals[i] * residuals[i];
        }
        for (int i = 0; withPrior && i < values.length; i++) {
            rest += problem.unknowns.get(i).range().logDensity(values[i]) + problem.scales[i].logSlope(position[i]);
        }
        return Double.isFinite(rest - squares)
                ? new Point(position, residuals, rest, sd, rest - squares / 2)
                : impossible;
    }

    private static double bestSd(double[] residuals, boolean[] free) {
        double squares = 0;
        int count = 0;
        for (int i = 0; i < residuals.length; i++) {
            squares += free[i] ? residuals[i] * residuals[i] : 0;
            count += free[i] ? 1 : 0;
        }
        return count == 0 ? 1 : Math.max(Math.sqrt(squares / count), 1e-150);
    }
}
