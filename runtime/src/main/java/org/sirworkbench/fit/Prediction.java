package org.sirworkbench.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.sirworkbench.stats.RandomStreams;
import org.sirworkbench.stats.RunningSummary;
import org.sirworkbench.table.Column;
import org.sirworkbench.table.Table;

/**
 * One series of data beside what the model makes of it.
 *
 * @param rows time, observed, fitted, lower, upper and residual for each row of the data. The band holds 95% of
 *     observations; the residual is the signed root of the deviance, so that about 95% lie between -2 and 2
 * @param curve time and fitted, at many more times
 */
public record Prediction(String column, Table rows, Table curve) {
    private static final int CURVE_POINTS = 240;
    private static final int DRAWS = 4000;
    private static final int DRAWS_IN_ALL = 2_000_000;

    /** @param points the estimate, or draws from the posterior, whose median is then the curve */
    static List<Prediction> of(Problem problem, double[][] points, double sd, long seed) {
        double[] times = problem.times;
        double[] starts = problem.intervalStarts(times);
        double gap = problem.counts
                ? RunningSummary.of(IntStream.range(0, times.length)
                                .mapToDouble(row -> times[row] - starts[row])
                                .toArray())
                        .quantile(0.5)
                : 0;
        double from = Math.max(times[0], problem.base.time().from() + gap);
        double to = times[times.length - 1];
        double[] fine = to > from
                ? IntStream.rangeClosed(0, CURVE_POINTS)
                        .mapToDouble(k -> to - (to - from) * (CURVE_POINTS - k) / CURVE_POINTS)
                        .toArray()
                : new double[] {to};
        Predictor predictor = new Predictor(problem, times, starts);
        List<double[]> atRows = Arrays.stream(predictor.predict(points))
                .filter(Objects::nonNull)
                .toList();
        List<double[]> onCurve = Arrays.stream(new Predictor(
                                problem,
                                fine,
                                Arrays.stream(fine).map(t -> t - gap).toArray())
                        .predict(points))
                .filter(Objects::nonNull)
                .toList();
        if (atRows.isEmpty()) {
            throw predictor.fault().orElseThrow();
        }
        List<Prediction> predictions = new ArrayList<>();
        int output = 0;
        for (Observation observation : problem.observations) {
            Series series = new Series(observation, output, predictor.outputs(), sd);
            predictions.add(new Prediction(
                    observation.column(),
                    series.rows(
                            times, problem.observed[predictions.size()], atRows, RandomStreams.of(seed, -1 - output)),
                    new Table(List.of(
                            Column.of("time", fine), Column.of("fitted", series.medians(onCurve, fine.length, 0))))));
            output += observation.arguments().size();
        }
        return predictions;
    }

    private record Series(Observation observation, int output, int stride, double sd) {
        double argument(double[] predicted, int row, int which) {
            return which < observation.arguments().size()
                    ? predicted[row * stride + output + which]
                    : observation.family() == Family.LEAST_SQUARES ? sd : 1;
        }

        double[] medians(List<double[]> predicted, int rows, int which) {
            return IntStream.range(0, rows)
                    .mapToDouble(row -> RunningSummary.of(predicted.stream()
                                    .mapToDouble(point -> argument(point, row, which))
                                    .toArray())
                            .quantile(0.5))
                    .toArray();
        }

        Table rows(double[] times, double[] observed, List<double[]> predicted, UniformRandomProvider random) {
            double[] fitted = medians(predicted, times.length, 0);
            double[] spreads = medians(predicted, times.length, 1);
            int draws = Math.max(100, Math.min(DRAWS, DRAWS_IN_ALL / times.length));
            double[][] band = new double[2][times.length];
            for (int row = 0; row < times.length; row++) {
                int at = row;
                RunningSummary spread = RunningSummary.of(IntStream.range(0, Double.isNaN(observed[row]) ? 0 : draws)
                        .mapToObj(k -> predicted.get(k % predicted.size()))
                        .mapToDouble(point ->
                                observation.family().draw(random, argument(point, at, 0), argument(point, at, 1)))
                        .toArray());
                band[0][row] = spread.quantile(0.025);
                band[1][row] = spread.quantile(0.975);
            }
            double[] residuals = IntStream.range(0, times.length)
                    .mapToDouble(row -> observation.family().residual(observed[row], fitted[row], spreads[row]))
                    .toArray();
            return new Table(List.of(
                            Column.of("time", times),
                            Column.of("observed", observed),
                            Column.of("fitted", fitted),
                            Column.of("lower", band[0]),
                            Column.of("upper", band[1]),
                            Column.of("residual", residuals)))
                    .rows(IntStream.range(0, times.length)
                            .filter(row -> !Double.isNaN(observed[row]))
                            .toArray());
        }
    }
}
