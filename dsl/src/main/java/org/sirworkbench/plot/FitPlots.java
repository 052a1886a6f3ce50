package org.sirworkbench.plot;

import java.awt.Color;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sirworkbench.chart.Axis;
import org.sirworkbench.chart.Chart;
import org.sirworkbench.chart.Mark;
import org.sirworkbench.chart.Panels;
import org.sirworkbench.chart.ReferenceLine;
import org.sirworkbench.chart.Style;
import org.sirworkbench.filter.FilteredStates;
import org.sirworkbench.fit.Fit;
import org.sirworkbench.fit.Inference;
import org.sirworkbench.fit.Posterior;
import org.sirworkbench.fit.Prediction;
import org.sirworkbench.model.Labels;
import org.sirworkbench.model.Scenario;
import org.sirworkbench.picture.Palette;
import org.sirworkbench.picture.Picture;
import org.sirworkbench.picture.Rounding;
import org.sirworkbench.table.Column;
import org.sirworkbench.table.Stacking;
import org.sirworkbench.table.Table;

/** Pictures of a fit or a posterior. */
public final class FitPlots {
    private static final Color MODEL = new Color(0xAA3377);
    private static final int MOST_IN_TRACE = 1000;

    private FitPlots() {}

    /** The data with the fitted curve and its predictive band. */
    public static Picture curves(String title, Inference result, Style style) {
        Scenario scenario = result.scenario();
        List<Prediction> series = result.predictions();
        boolean filtered = result.filtered().isPresent();
        return panels(
                title,
                filtered
                        ? "The data, the filtered median, and the band in which the rows before each one put 95% of observations."
                        : "The data, the fitted curve, and the band in which 95% of observations should fall.",
                style,
                series.stream()
                        .filter(one -> one.rows().size() > 0)
                        .map(one -> {
                            double[] times = one.rows().numbers("time");
                            return new Chart(one.column(), Axis.ofTime(scenario), Axis.of(one.column()))
                                    .withData(() -> table(series))
                                    .add(Mark.band(
                                            filtered ? "95% of observations, one row ahead" : "95% of observations",
                                            times,
                                            one.rows().numbers("lower"),
                                            one.rows().numbers("upper"),
                                            Palette.translucent(MODEL, 0.18)))
                                    .add(Mark.line(
                                            filtered ? "Filtered" : "Model",
                                            one.curve().numbers("time"),
                                            one.curve().numbers("fitted"),
                                            MODEL))
                                    .add(Mark.dots("Data", times, one.rows().numbers("observed"), Palette.INK)
                                            .weighing(times.length > 100 ? 4 : 8));
                        })
                        .toList());
    }

    public static Picture residuals(Inference result, Style style) {
        Scenario scenario = result.scenario();
        List<Prediction> series = result.predictions();
        String kind = result.filtered().isPresent() ? "Forecast residual" : "Deviance residual";
        return panels(
                "Residuals",
                kind + "s over time. A good fit leaves no pattern, and about 95% between -2 and 2.",
                style,
                series.stream()
                        .filter(one -> one.rows().size() > 0)
                        .map(one -> {
                            double[] times = one.rows().numbers("time");
                            double[] ends = {times[0], times[times.length - 1]};
                            return new Chart(one.column(), Axis.ofTime(scenario), Axis.of(kind))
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

    /** What is observed, with the data, and then each compartment and output, as the filter has them. */
    public static Picture states(Inference result, Style style) {
        Scenario scenario = result.scenario();
        FilteredStates states = result.filtered().orElseThrow().states();
        Table table = states.table();
        Stream<Chart> observed = result.predictions().stream()
                .filter(one -> one.rows().size() > 0)
                .map(one -> banded(one.column(), scenario, one.curve(), "fitted", "")
                        .add(Mark.dots(
                                        "Data",
                                        one.rows().numbers("time"),
                                        one.rows().numbers("observed"),
                                        Palette.INK)
                                .weighing(one.rows().size() > 100 ? 3 : 6)));
        // With the same entries in every legend, the panels share one.
        Stream<Chart> hidden = states.names.stream()
                .filter(name -> !name.contains("["))
                .map(name -> banded(
                                Labels.of(scenario).find(name).orElse(name),
                                scenario,
                                table,
                                name + "_median",
                                name + "_")
                        .add(Mark.dots("Data", new double[0], new double[0], Palette.INK)));
        return panels(
                "Filtered states",
                "What the data up to each row say of the state then: its median, and the band that holds it with a chance of 95%.",
                style,
                Stream.concat(observed, hidden)
                        .limit(Panels.MOST)
                        .map(chart -> chart.withData(() -> table))
                        .toList());
    }

    /** How well the filter did at each row. */
    public static Picture filter(Inference result, Style style) {
        List<Prediction> series = result.predictions().stream()
                .filter(one -> one.rows().size() > 0)
                .toList();
        Axis time = Axis.ofTime(result.scenario());
        int particles = result.filtered().orElseThrow().particles();
        Chart sizes = new Chart(
                "", time, Axis.of("Effective sample size").logarithmic(true).between(1, particles));
        Chart parts = new Chart("", time, Axis.of("Conditional log-likelihood"));
        Map<String, Color> colours =
                Palette.ofNames(series.stream().map(Prediction::column).toList());
        for (Prediction one : series) {
            String name = series.size() == 1 ? "" : one.column();
            Color colour = series.size() == 1 ? MODEL : colours.get(name);
            double[] times = one.rows().numbers("time");
            double[] logs = one.rows().numbers("logLikelihood");
            Map.of(sizes, one.rows().numbers("ess"), parts, logs).forEach((chart, values) -> {
                chart.add(Mark.line(name, times, values, colour));
                chart.add(Mark.dots("", times, values, colour).weighing(times.length > 100 ? 2 : 6));
                IntStream.range(0, times.length)
                        .filter(row -> logs[row] == Double.NEGATIVE_INFINITY)
                        .forEach(row -> chart.add(new ReferenceLine("Collapsed", times[row], true)));
            });
        }
        return panels(
                "The filter, with " + Rounding.number(particles) + " particles",
                "How many particles carry the weight at each row, and that row's part of the log-likelihood. Dips mark rows that the model did not expect.",
                style,
                List.of(sizes.withData(() -> table(series)), parts.withData(() -> table(series))));
    }

    public static Picture profiles(Fit fit, Style style) {
        List<String> names = fit.unknowns();
        return panels(
                "Profile likelihoods",
                "How the log-likelihood falls as each estimate is moved and the others are fitted again. The dashed line marks the 95% interval.",
                style,
                names.stream()
                        .map(name -> {
                            Fit.Profile profile = fit.profile(name);
                            Chart chart = new Chart(
                                            "",
                                            Axis.of(Labels.of(fit.scenario()).named(name)),
                                            Axis.of("Fall in log-likelihood").between(0, 2.2 * profile.cutoff()))
                                    .withData(() -> Stacking.keyed(
                                            Column.ofText("parameter", names),
                                            names.stream()
                                                    .map(one -> fit.profile(one).curve())
                                                    .toList()))
                                    .add(Mark.line(
                                            "",
                                            profile.curve().numbers("value"),
                                            profile.curve().numbers("drop"),
                                            MODEL))
                                    .add(Mark.line(
                                                    "",
                                                    new double[] {
                                                        fit.interval(name).lower(),
                                                        fit.interval(name).upper()
                                                    },
                                                    new double[] {profile.cutoff(), profile.cutoff()},
                                                    Palette.INK)
                                            .weighing(1.2)
                                            .dashed(4));
                            profile.points()
                                    .ifPresent(points -> chart.downTo(Math.min(
                                                    0,
                                                    Arrays.stream(points.numbers("drop"))
                                                            .min()
                                                            .orElse(0)))
                                            .add(Mark.dots(
                                                            "",
                                                            points.numbers("value"),
                                                            points.numbers("drop"),
                                                            Palette.INK)
                                                    .weighing(5)));
                            return chart;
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
                            Chart chart = new Chart(
                                            "",
                                            Axis.of("Draw"),
                                            Axis.of(Labels.of(posterior.scenario())
                                                    .named(name)))
                                    .withData(posterior::table);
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
                                        Labels.of(posterior.scenario()).named(name),
                                        "draws",
                                        List.of(name),
                                        List.of(posterior.draws(name).stream()
                                                .flatMapToDouble(Arrays::stream)
                                                .toArray()))
                                .withData(posterior::table))
                        .toList());
    }

    private static Chart banded(String label, Scenario scenario, Table table, String median, String prefix) {
        double[] times = table.numbers("time");
        return new Chart(label, Axis.ofTime(scenario), Axis.of(""))
                .add(Mark.band(
                        "95%",
                        times,
                        table.numbers(prefix + "q025"),
                        table.numbers(prefix + "q975"),
                        Palette.translucent(MODEL, 0.18)))
                .add(Mark.line("Median", times, table.numbers(median), MODEL));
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
