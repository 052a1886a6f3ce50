package org.sirworkbench.fit;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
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
import org.sirworkbench.work.Recipe;
import org.sirworkbench.work.Remade;

/** The log-likelihood at positions on the unknowns' scales. For one thread. */
final class Likelihood implements Remade {
    /** The sd of an exact fit by least squares, which keeps its likelihood finite. */
    private static final double LEAST_SD = 1e-150;

    final Problem problem;
    final Constraint constraint;

    private final Predictor predictor;
    private final double tolerance;
    private final boolean withPrior;
    private final List<Series> series;
    /** The number of values that are observed by least squares. */
    private final int squared;

    /**
     * The likelihood at one point.
     *
     * @param residuals one for each observed value, series by series, and then a penalty's; empty at a point that
     *     cannot be solved
     * @param sd the sd of the least-squares series, by which their residuals have been divided
     */
    record Point(double[] position, double[] residuals, double sd, double score) {
        boolean isPossible() {
            return score > Double.NEGATIVE_INFINITY;
        }

        /** The furthest that any unknown is from its position in another point. */
        double distance(Point other) {
            return IntStream.range(0, position.length)
                    .mapToDouble(i -> Math.abs(position[i] - other.position[i]))
                    .max()
                    .orElse(0);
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
        this(problem, withPrior, new Constraint.Free(), BatchSolver.TOLERANCE);
    }

    private Likelihood(Problem problem, boolean withPrior, Constraint constraint, double tolerance) {
        this(problem, withPrior, constraint, tolerance, new Predictor(problem.model, tolerance));
    }

    private Likelihood(
            Problem problem, boolean withPrior, Constraint constraint, double tolerance, Predictor predictor) {
        this.tolerance = tolerance;
        this.problem = problem;
        this.withPrior = withPrior;
        this.constraint = constraint;
        this.predictor = predictor;
        series = problem.model.series();
        squared = series.stream()
                .filter(one -> one.observation().family() == Family.LEAST_SQUARES)
                .mapToInt(Series::size)
                .sum();
    }

    /** The same, for another thread. */
    Likelihood copy() {
        return coarse(BatchSolver.TOLERANCE);
    }

    /** The same, solved more coarsely. */
    Likelihood coarse(double tolerance) {
        return new Likelihood(problem, withPrior, constraint, tolerance);
    }

    @Override
    public Recipe<Likelihood> recipe() {
        return recipe(problem, withPrior, constraint, tolerance);
    }

    private static Recipe<Likelihood> recipe(Problem problem, boolean withPrior, Constraint held, double tolerance) {
        return () -> new Likelihood(problem, withPrior, held, tolerance);
    }

    /** For the same thread. */
    Likelihood under(Constraint other) {
        return new Likelihood(problem, withPrior, other, tolerance, predictor);
    }

    /** The unknowns that are not held. */
    int[] free() {
        return IntStream.range(0, problem.names.size())
                .filter(i -> !constraint.holds(i))
                .toArray();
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
        double[] penalties = new double[positions.length];
        if (constraint instanceof Constraint.Penalty penalty) {
            double[] derived = penalty.quantity().at(values);
            Arrays.setAll(penalties, i -> (derived[i] - penalty.target()) / penalty.width());
        }
        Point[] points = new Point[positions.length];
        for (int i = 0; i < points.length; i++) {
            double own = Double.isNaN(sd) ? bestSd(predictions[i]) : sd;
            double score = score(predictions[i], own) + prior(values[i]) - penalties[i] * penalties[i] / 2;
            points[i] = Double.isFinite(score)
                    ? new Point(positions[i], residuals(predictions[i], own, penalties[i]), own, score)
                    : new Point(positions[i], new double[0], 1, Double.NEGATIVE_INFINITY);
        }
        return points;
    }

    /** The log-posterior at each of some values of the unknowns. Those outside the priors are not solved. */
    double[] logPosterior(double[][] values) {
        double[] scores = Arrays.stream(values).mapToDouble(problem::logPrior).toArray();
        double[][] predictions = predictor.predict(IntStream.range(0, values.length)
                .filter(i -> scores[i] > Double.NEGATIVE_INFINITY)
                .mapToObj(i -> values[i])
                .toArray(double[][]::new));
        for (int i = 0, solved = 0; i < scores.length; i++) {
            if (scores[i] > Double.NEGATIVE_INFINITY) {
                scores[i] += score(predictions[solved], bestSd(predictions[solved++]));
            }
        }
        return scores;
    }

    /** The error for a problem in which no point was possible. */
    SirException impossible() {
        at(new double[problem.names.size()]);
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

    /** On the unknowns' scales. */
    private double prior(double[] values) {
        double prior = withPrior ? problem.logPrior(values) : 0;
        for (int i = 0; withPrior && i < values.length; i++) {
            prior -= problem.scales[i].logSlope(values[i]);
        }
        return prior;
    }

    private double score(double[] predicted, double sd) {
        if (predicted == null) {
            return Double.NEGATIVE_INFINITY;
        }
        double score = 0;
        for (int s = 0; s < series.size(); s++) {
            Family family = series.get(s).observation().family();
            double[] seen = series.get(s).values();
            int at = problem.model.offset(s, 0);
            if (family == Family.LEAST_SQUARES) {
                score += seen.length * LogDensities.normal(0, 0, sd) - squares(s, predicted) / (2 * sd * sd);
            } else {
                score += family.logLikelihood(seen, predicted, at);
            }
        }
        return Double.isFinite(score) ? score : Double.NEGATIVE_INFINITY;
    }

    private double[] residuals(double[] predicted, double sd, double penalty) {
        double[] residuals = new double[problem.size + 1];
        residuals[problem.size] = penalty;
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
            squares += series.get(s).observation().family() == Family.LEAST_SQUARES ? squares(s, predicted) : 0;
        }
        return Math.max(Math.sqrt(squares / squared), LEAST_SD);
    }

    private double squares(int s, double[] predicted) {
        double[] seen = series.get(s).values();
        int first = problem.model.offset(s, 0);
        double sum = 0;
        for (int row = 0; row < seen.length; row++) {
            sum += (seen[row] - predicted[first + row]) * (seen[row] - predicted[first + row]);
        }
        return sum;
    }
}
