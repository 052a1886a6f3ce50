package org.sirworkbench.script;

import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sirworkbench.chart.PhasePlot;
import org.sirworkbench.chart.Picture;
import org.sirworkbench.chart.Shown;
import org.sirworkbench.chart.Style;
import org.sirworkbench.chart.TimePlot;
import org.sirworkbench.chart.TimeView;

/** Reads the options of {@code plot} and {@code phase} for runs. */
final class RunPlots {
    static final List<String> OPTIONS = List.of("show", "right", "time", "by");

    private RunPlots() {}

    static Picture of(List<RunResult> results, Args args, Style style) {
        TimeView view = new TimeView(
                args.names("show"), args.names("right"), window(results.get(0), args), args.text("by"), style);
        Stream.concat(view.show().stream(), view.right().stream())
                .filter(name -> results.stream()
                        .allMatch(result -> result.simulation()
                                .inputs()
                                .dynamics()
                                .find(name)
                                .isEmpty()))
                .forEach(results.get(0).simulation().inputs().dynamics()::column);
        return asked(results, () -> TimePlot.of(shown(results), view));
    }

    static Picture phase(List<RunResult> results, Args args, Style style) {
        List<String> usual = args.option("x").isPresent() && args.option("y").isPresent()
                ? List.of("", "")
                : PhasePlot.usual(results.get(0).simulation());
        String x = args.text("x").orElse(usual.get(0));
        String y = args.text("y").orElse(usual.get(1));
        results.forEach(
                result -> Stream.of(x, y).forEach(result.simulation().inputs().dynamics()::column));
        List<Double> window = window(results.get(0), args);
        return asked(results, () -> PhasePlot.of(shown(results), x, y, window, style));
    }

    static List<Shown> shown(List<RunResult> results) {
        List<String> names =
                Catalogue.distinct(results.stream().map(Result::title).toList());
        return IntStream.range(0, names.size())
                .mapToObj(i -> new Shown(names.get(i), results.get(i).simulation()))
                .toList();
    }

    /** Works something out from several runs, and passes on the warnings of each. */
    static <T> T asked(List<RunResult> results, Supplier<T> answer) {
        T made = results.get(0).ask("t", answer);
        results.forEach(RunResult::passWarnings);
        return made;
    }

    private static List<Double> window(RunResult result, Args args) {
        return args.option("time")
                .map(range -> args.ends(range).stream()
                        .map(end -> result.time(end.value()))
                        .toList())
                .orElse(List.of());
    }
}
