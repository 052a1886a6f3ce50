package org.sirworkbench.fit;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.sirworkbench.batch.BatchSolver;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.Diagnostic;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.diagnostic.Span;
import org.sirworkbench.observation.Family;
import org.sirworkbench.observation.Predictor;
import org.sirworkbench.observation.Series;
import org.sirworkbench.stats.LogDensities;

/** The log-likelihood at positions on the unknowns' scales. For one thread. */
final class Likelihood {
    /** The sd of an exact fit by least squares, which keeps its likelihood finite. */
    private static final double LEAST_SD = 1e-150;

    final Problem problem;

    private final Predictor predictor;
    private final boolean withPrior;
    private final List<Series> series;
    /** The number of values that are observed by least squares. */
    private final int squared;

    /**
     * The likelihood at one point.
     *
     * @param residuals one for each observed value, series by series; empty at a point that cannot be solved
     * @param sd the sd of the least-squares series, by which their residuals have been divided
     */
    record Point(double[] position, double[] residuals, double sd, double score) {
        boolean isPossible() {
            return score > Double.NEGATIVE_INFINITY;
        }

        /** What the score is beyond minus half the sum of the squares of the residuals. */
        double rest() {
            double squares = 0;
            for (double residual : residuals) {
                squares += residual * residual;
            }
            return score + squares / 2;
        }
    }

    /** @param withPrior whether to score the log-posterior on the unknowns' scales instead */
    Likelihood(Problem problem, boolean withPrior) {
        this(problem, withPrior, BatchSolver.TOLERANCE);
    }

    Likelihood(Problem problem, boolean withPrior, double tolerance) {
        this.problem = problem;
        this.withPrior = withPrior;
        predictor = new Predictor(problem.model, tolerance);
        series = problem.model.series();
        squared = series.stream()
                .filter(one -> one.observation().family() == Family.LEAST_SQUARES)
                .mapToInt(Series::size)
                .sum();
    }

    /** The same, solved more coarsely: for finding the way, never for a result. */
    Likelihood coarse(double tolerance) {
        return new Likelihood(problem, withPrior, tolerance);
    }

    /** The number of values that are observed by least squares. */
    int squared() {
        return squared;
    }

    Point at(double[] position) {
        return at(new double[][] {position}, Double.NaN)[0];
    }

    /** @param sd the sd to hold the least-squares series to; NaN for each point's best */
    Point[] at(double[][] positions, double sd) {
        double[][] values = values(positions);
        double[][] predictions = predictor.predict(values);
        Point[] points = new Point[positions.length];
        for (int i = 0; i < points.length; i++) {
            double own = Double.isNaN(sd) ? bestSd(predictions[i]) : sd;
            double score = score(positions[i], values[i], predictions[i], own);
            points[i] = new Point(
                    positions[i],
                    score > Double.NEGATIVE_INFINITY ? residuals(predictions[i], own) : new double[0],
                    own,
                    score);
        }
        return points;
    }

    /** The scores alone, which cost less. */
    double[] scores(double[][] positions) {
        double[][] values = values(positions);
        double[][] predictions = predictor.predict(values);
        double[] scores = new double[positions.length];
        Arrays.setAll(scores, i -> score(positions[i], values[i], predictions[i], bestSd(predictions[i])));
        return scores;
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
                        series.get(0).observation().at(),
                        "no values that were tried make the data possible",
                        series.stream()
                                .map(one -> one.observation().family().limits())
                                .distinct()
                                .collect(Collectors.joining("\n"))));
    }

    private double[][] values(double[][] positions) {
        double[][] values = new double[positions.length][];
        Arrays.setAll(values, i -> problem.values(positions[i]));
        return values;
    }

    private double score(double[] position, double[] values, double[] predicted, double sd) {
        if (predicted == null) {
            return Double.NEGATIVE_INFINITY;
        }
        double score = 0;
        for (int s = 0; s < series.size(); s++) {
            Family family = series.get(s).observation().family();
            double[] seen = series.get(s).values();
            for (int row = 0; row < seen.length; row++) {
                int at = problem.model.offset(s, row);
                score += family == Family.LEAST_SQUARES
                        ? LogDensities.normal(seen[row], predicted[at], sd)
                        : family.logDensity(seen[row], predicted, at);
            }
        }
        for (int i = 0; withPrior && i < values.length; i++) {
            score += problem.unknowns.get(i).range().logDensity(values[i]) + problem.scales[i].logSlope(position[i]);
        }
        return Double.isFinite(score) ? score : Double.NEGATIVE_INFINITY;
    }

    private double[] residuals(double[] predicted, double sd) {
        double[] residuals = new double[problem.size];
        for (int s = 0, i = 0; s < series.size(); s++) {
            Family family = series.get(s).observation().family();
            double[] seen = series.get(s).values();
            for (int row = 0; row < seen.length; row++) {
                residuals[i++] = family.residual(seen[row], predicted, problem.model.offset(s, row))
                        / (family == Family.LEAST_SQUARES ? sd : 1);
            }
        }
        return residuals;
    }

    private double bestSd(double[] predicted) {
        if (squared == 0 || predicted == null) {
            return 1;
        }
        double squares = 0;
        for (int s = 0; s < series.size(); s++) {
            double[] seen = series.get(s).values();
            for (int row = 0;
                    row < seen.length && series.get(s).observation().family() == Family.LEAST_SQUARES;
                    row++) {
                double gap = seen[row] - predicted[problem.model.offset(s, row)];
                squares += gap * gap;
            }
        }
        return Math.max(Math.sqrt(squares / squared), LEAST_SD);
    }
}
