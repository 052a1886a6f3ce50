package org.sirworkbench.script.results;

import groovy.transform.Internal;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sirworkbench.analysis.Outbreak;
import org.sirworkbench.analysis.RtSeries;
import org.sirworkbench.chart.Chart;
import org.sirworkbench.chart.Style;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.model.DataTimes;
import org.sirworkbench.model.Labels;
import org.sirworkbench.picture.Palette;
import org.sirworkbench.picture.Picture;
import org.sirworkbench.plot.BandPlots;
import org.sirworkbench.plot.DataPoints;
import org.sirworkbench.plot.NamedRun;
import org.sirworkbench.plot.PhasePlot;
import org.sirworkbench.plot.Stacks;
import org.sirworkbench.plot.TablePlot;
import org.sirworkbench.plot.TimePlot;
import org.sirworkbench.plot.TimeView;
import org.sirworkbench.report.Summary;
import org.sirworkbench.script.Args;
import org.sirworkbench.script.ChartOptions;
import org.sirworkbench.script.Session;
import org.sirworkbench.table.Stacking;
import org.sirworkbench.table.Table;
import org.sirworkbench.table.read.Data;

/** Reads the options of {@code plot} and {@code phase} for runs. */
public final class RunPlots {
    static final List<String> OPTIONS = List.of("show", "right", "time", "by", "data", "columns", "kind");

    private RunPlots() {}

    @Internal
    public static Picture of(List<RunResult> results, Args args, Style style) {
        TimeView view = new TimeView(
                args.names("show"),
                args.names("right"),
                window(results.get(0), args),
                args.text("by"),
                style,
                ChartOptions.isBars(args));
        Stream.concat(view.show().stream(), view.right().stream())
                .filter(name -> results.stream()
                        .noneMatch(result ->
                                RtSeries.isKnown(result.simulation().inputs().flat(), name)))
                .forEach(name -> RtSeries.requireKnown(
                        results.get(0).simulation().inputs().flat(), name));
        if (args.flag("stacked")) {
            Stacks.requireAddable(
                    results.get(0).simulation().inputs().flat(),
                    view.show().stream()
                            .filter(name -> !view.right().contains(name))
                            .toList());
        }
        Optional<Data> data = args.option("data").map(table -> DataResult.of(args, table));
        if (data.isPresent() ? view.by().isPresent() : args.option("columns").isPresent()) {
            throw args.misuse(args.at(), "columns: goes with data:, and data: does not go with by:");
        }
        return asked(results, () -> {
            List<NamedRun> runs = shown(results);
            if (args.option("kind").isPresent() && !view.bars()) {
                return histogram(runs, args, view).styled(style);
            } else if (data.isEmpty()) {
                return TimePlot.of(runs, view);
            }
            Chart chart = TimePlot.chart(runs, view);
            DataTimes.disagreement(data.get(), runs.get(0).scenario()).ifPresent(results.get(0).session::warn);
            DataPoints.of(
                            runs.get(0),
                            view.show().isEmpty() ? TimePlot.usual(runs) : view.show(),
                            data.get(),
                            args.names("columns"),
                            view.right(),
                            view.bars())
                    .forEach(points -> chart.add(points.mark()));
            return chart;
        });
    }

    @Internal
    public static Picture phase(List<RunResult> results, Args args, Style style) {
        List<String> usual = args.option("x").isPresent() && args.option("y").isPresent()
                ? List.of("", "")
                : PhasePlot.usual(results.get(0).simulation());
        String x = args.text("x").orElse(usual.get(0));
        String y = args.text("y").orElse(usual.get(1));
        results.forEach(
                result -> Stream.of(x, y).forEach(result.simulation().inputs().flat()::column));
        List<Double> window = window(results.get(0), args);
        return asked(results, () -> PhasePlot.of(shown(results), x, y, window, style));
    }

    @Internal
    public static List<NamedRun> shown(List<RunResult> results) {
        List<String> names =
                Catalogue.distinct(results.stream().map(Result::title).toList());
        return NamedRun.placed(
                IntStream.range(0, names.size())
                        .mapToObj(i -> results.get(i).shown(names.get(i)))
                        .toList(),
                results.get(0).session.scenarioPlaces);
    }

    /** The rows of some series of runs. */
    @Internal
    public static Table table(List<RunResult> results, List<String> names) {
        results.forEach(result -> names.forEach(
                name -> RtSeries.requireKnown(result.simulation().inputs().flat(), name)));
        return asked(results, () -> {
            List<NamedRun> runs = shown(results);
            return Stacking.of(
                    runs.stream().map(NamedRun::name).toList(),
                    runs.stream()
                            .map(shown ->
                                    shown.tableOf(names.stream().distinct().toList()))
                            .toList());
        });
    }

    /** The picture of a vector or a matrix, under the name of its variable. */
    @Internal
    public static Chart of(GroupsResult groups, Session session) {
        String title = session.variables().entrySet().stream()
                .filter(entry -> groups.equals(entry.getValue()))
                .map(entry -> entry.getKey().toString())
                .findFirst()
                .orElse("");
        return TablePlot.of(title, groups.table);
    }

    /** Works something out from several runs, and passes on the warnings of each. */
    @Internal
    public static <T> T asked(List<RunResult> results, Supplier<T> answer) {
        T made = results.get(0).ask("t", answer);
        results.forEach(RunResult::passWarnings);
        return made;
    }

    private static Chart histogram(List<NamedRun> runs, Args args, TimeView view) {
        if (!args.text("kind").equals(Optional.of("histogram"))
                || runs.stream().anyMatch(shown -> shown.ensemble().isEmpty())) {
            throw new SirException(
                    Code.PICTURE,
                    args.required("kind").at(),
                    "the other kinds of plot are 'bars' and, for stochastic scenarios, 'histogram'",
                    "write: plot outbreaks, kind: 'histogram'");
        }
        Optional<String> name = view.show().stream()
                .findFirst()
                .or(() -> Outbreak.of(runs.get(0).run()).isPresent()
                        ? Optional.empty()
                        : Optional.of(TimePlot.usual(runs).get(0)));
        List<double[]> values = runs.stream()
                .map(shown -> name.map(column -> shown.ensemble()
                                .get()
                                .values(column, shown.run().inputs().time().to()))
                        .orElseGet(shown.ensemble().get()::infections))
                .toList();
        Chart chart = BandPlots.histogram(
                name.isPresent() ? "Final values" : "Final sizes",
                name.map(column -> "Final " + Labels.of(runs.get(0).scenario()).named(column))
                        .orElse(Summary.INFECTIONS),
                "runs",
                runs.stream().map(NamedRun::name).toList(),
                values);
        return runs.size() == 1
                ? chart
                : chart.withMarks(IntStream.range(0, runs.size())
                        .mapToObj(r -> chart.marks()
                                .get(r)
                                .restyled(
                                        runs.get(r).name(),
                                        Palette.scenario(runs.get(r).place().orElse(r))))
                        .toList());
    }

    private static List<Double> window(RunResult result, Args args) {
        return args.option("time")
                .map(range -> args.ends(range).stream()
                        .map(end -> result.time(end.value()))
                        .toList())
                .orElse(List.of());
    }
}
