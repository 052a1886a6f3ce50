package org.sirworkbench.fit;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.sirworkbench.observation.Draw;
import org.sirworkbench.observation.Predictive;
import org.sirworkbench.observation.Series;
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

    /** @param draws the estimate, or draws from the posterior, whose median is then the curve */
    static List<Prediction> of(Problem problem, List<Draw> draws, long seed) {
        List<Series> series = problem.model.series();
        Predictive atRows = problem.model.predict(draws);
        Predictive onCurve = problem.predict(
                problem.scenario(),
                IntStream.range(0, series.size())
                        .mapToObj(s -> finely(
                                series.get(s),
                                problem.model.counts(s),
                                problem.scenario().time().from()))
                        .toList(),
                draws);
        return IntStream.range(0, series.size())
                .mapToObj(s -> new Prediction(
                        series.get(s).observation().column(),
                        rows(atRows, s, RandomStreams.of(seed, -1 - s)),
                        new Table(List.of(
                                Column.of("time", onCurve.series().get(s).times()),
                                Column.of("fitted", medians(onCurve, s, onCurve::centre))))))
                .toList();
    }

    /** A count on the curve is over the usual interval. What reads another column is known only at the rows. */
    private static Series finely(Series series, boolean counts, double start) {
        if (series.size() == 0 || !series.columns().isEmpty()) {
            return series;
        }
        double[] times = series.times();
        double gap = counts
                ? summary(times.length, row -> times[row] - series.starts()[row])
                        .quantile(0.5)
                : 0;
        double from = Math.max(times[0], start + gap);
        double to = times[times.length - 1];
        double[] fine = IntStream.rangeClosed(to > from ? 0 : CURVE_POINTS, CURVE_POINTS)
                .mapToDouble(k -> to - (to - from) * (CURVE_POINTS - k) / CURVE_POINTS)
                .toArray();
        return series.at(fine, Arrays.stream(fine).map(t -> t - gap).toArray());
    }

    private static Table rows(Predictive predictive, int s, UniformRandomProvider random) {
        Series series = predictive.series().get(s);
        int draws = Math.max(100, Math.min(DRAWS, DRAWS_IN_ALL / Math.max(1, series.size())));
        double[][] band = new double[2][series.size()];
        for (int row = 0; row < series.size(); row++) {
            int at = row;
            RunningSummary spread = summary(draws, k -> predictive.draw(random, s, at, k % predictive.size()));
            band[0][row] = spread.quantile(0.025);
            band[1][row] = spread.quantile(0.975);
        }
        return new Table(List.of(
                Column.of("time", series.times()),
                Column.of("observed", series.values()),
                Column.of("fitted", medians(predictive, s, predictive::centre)),
                Column.of("lower", band[0]),
                Column.of("upper", band[1]),
                Column.of("residual", medians(predictive, s, predictive::residual))));
    }

    @FunctionalInterface
    private interface RowValue {
        double of(int series, int row, int draw);
    }

    private static double[] medians(Predictive predictive, int s, RowValue figure) {
        return IntStream.range(0, predictive.series().get(s).size())
                .mapToDouble(row -> summary(predictive.size(), draw -> figure.of(s, row, draw))
                        .quantile(0.5))
                .toArray();
    }

    private static RunningSummary summary(int count, IntToDoubleFunction value) {
        return RunningSummary.of(IntStream.range(0, count).mapToDouble(value).toArray());
    }
}
