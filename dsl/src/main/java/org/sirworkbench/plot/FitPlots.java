package org.sirworkbench.plot;

import java.awt.Color;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sirworkbench.chart.Axis;
import org.sirworkbench.chart.Chart;
import org.sirworkbench.chart.Mark;
import org.sirworkbench.chart.Panels;
import org.sirworkbench.chart.Style;
import org.sirworkbench.fit.Fit;
import org.sirworkbench.fit.Posterior;
import org.sirworkbench.fit.Prediction;
import org.sirworkbench.model.Scenario;
import org.sirworkbench.picture.Palette;
import org.sirworkbench.picture.Picture;
import org.sirworkbench.table.Column;
import org.sirworkbench.table.Stacking;
import org.sirworkbench.table.Table;

/** Pictures of a fit or a posterior. */
public final class FitPlots {
    private static final Color MODEL = new Color(0xAA3377);
    private static final int MOST_IN_TRACE = 1000;

    private FitPlots() {}

    /** The data with the fitted curve and its predictive band. */
    public static Picture curves(String title, Scenario scenario, List<Prediction> series, Style style) {
        return panels(
                title,
                "The data, the fitted curve, and the band in which 95% of observations should fall.",
                style,
                series.stream()
                        .filter(one -> one.rows().size() > 0)
                        .map(one -> {
                            double[] times = one.rows().numbers("time");
                            return new Chart(one.column(), Axis.ofTime(scenario), Axis.of(one.column()))
                                    .withData(() -> table(series))
                                    .add(Mark.band(
                                            "95% of observations",
                                            times,
                                            one.rows().numbers("lower"),
                                            one.rows().numbers("upper"),
                                            Palette.translucent(MODEL, 0.18)))
                                    .add(Mark.line(
                                            "Model",
                                            one.curve().numbers("time"),
                                            one.curve().numbers("fitted"),
                                            MODEL))
                                    .add(Mark.dots("Data", times, one.rows().numbers("observed"), Palette.INK)
                                            .weighing(times.length > 100 ? 4 : 8));
                        })
                        .toList());
    }

    public static Picture residuals(Scenario scenario, List<Prediction> series, Style style) {
        return panels(
                "Residuals",
                "Deviance residuals over time. A good fit leaves no pattern, and about 95% between -2 and 2.",
                style,
                series.stream()
                        .filter(one -> one.rows().size() > 0)
                        .map(one -> {
                            double[] times = one.rows().numbers("time");
                            double[] ends = {times[0], times[times.length - 1]};
                            return new Chart(one.column(), Axis.ofTime(scenario), Axis.of("Deviance residual"))
                                    .withData(() -> table(series))
                                    .add(Mark.band(
                                            "Where 95% should lie",
                                            ends,
                                            new double[] {-2, -2},
                                            new double[] {2, 2},
                                            Palette.translucent(Palette.MUTED, 0.1)))
                                    .add(Mark.line("", ends, new double[2], Palette.MUTED)
                                            .weighing(1))
                                    .add(Mark.dots("", times, one.rows().numbers("residual"), Palette.INK)
                                            .weighing(times.length > 100 ? 4 : 8));
                        })
                        .toList());
    }

    public static Picture profiles(Fit fit, Style style) {
        List<String> names = fit.unknowns();
        return panels(
                "Profile likelihoods",
                "How the log-likelihood falls as each estimate is moved and the others are fitted again. The dashed line marks the 95% interval.",
                style,
                names.stream()
                        .map(name -> {
                            Table profile = fit.profile(name);
                            return new Chart(
                                            "",
                                            Axis.of(name),
                                            Axis.of("Fall in log-likelihood").between(0, 2.2 * Fit.CUTOFF))
                                    .withData(() -> Stacking.keyed(
                                            Column.ofText("parameter", names),
                                            names.stream().map(fit::profile).toList()))
                                    .add(Mark.line("", profile.numbers("value"), profile.numbers("drop"), MODEL))
                                    .add(Mark.line(
                                                    "",
                                                    new double[] {
                                                        fit.interval(name).lower(),
                                                        fit.interval(name).upper()
                                                    },
                                                    new double[] {Fit.CUTOFF, Fit.CUTOFF},
                                                    Palette.INK)
                                            .weighing(1.2)
                                            .dashed(4));
                        })
                        .toList());
    }

    public static Picture traces(Posterior posterior, Style style) {
        return panels(
                "Traces of the chains",
                "Each chain's draws in order. Chains that have converged overlap and show no trend.",
                style,
                drawable(posterior)
                        .map(name -> {
                            Chart chart = new Chart("", Axis.of("Draw"), Axis.of(name)).withData(posterior::table);
                            List<double[]> chains = posterior.draws(name);
                            for (int chain = 0; chain < chains.size(); chain++) {
                                double[] draws = chains.get(chain);
                                int[] shown = IntStream.range(0, draws.length)
                                        .filter(i -> i % (draws.length * chains.size() / MOST_IN_TRACE + 1) == 0)
                                        .toArray();
                                chart.add(Mark.line(
                                                "",
                                                Arrays.stream(shown)
                                                        .asDoubleStream()
                                                        .toArray(),
                                                Arrays.stream(shown)
                                                        .mapToDouble(i -> draws[i])
                                                        .toArray(),
                                                Palette.alternative(chain, chains.size()))
                                        .weighing(0.8));
                            }
                            return chart;
                        })
                        .toList());
    }

    public static Picture marginals(Posterior posterior, Style style) {
        return panels(
                "Posterior distributions",
                "A histogram of the draws of each unknown.",
                style,
                drawable(posterior)
                        .map(name -> BandPlots.histogram(
                                        "",
                                        name,
                                        "draws",
                                        List.of(name),
                                        List.of(posterior.draws(name).stream()
                                                .flatMapToDouble(Arrays::stream)
                                                .toArray()))
                                .withData(posterior::table))
                        .toList());
    }

    /** A derived quantity that is not always a number has been warned of. */
    private static Stream<String> drawable(Posterior posterior) {
        return posterior.names().stream()
                .filter(name -> Double.isFinite(posterior.spread(name).mean()));
    }

    /** The rows of every series, one under another. */
    public static Table table(List<Prediction> series) {
        return Stacking.keyed(
                Column.ofText("series", series.stream().map(Prediction::column).toList()),
                series.stream().map(Prediction::rows).toList());
    }

    private static Picture panels(String title, String description, Style style, List<Chart> charts) {
        String heading = style.title().orElse(title);
        charts.forEach(chart ->
                chart.described(description).styled(charts.size() == 1 ? style.titled(heading) : style.untitled()));
        return Panels.of(heading, description, charts);
    }
}
