package org.sirworkbench.plot;

import java.awt.Color;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.sirworkbench.analysis.Inputs;
import org.sirworkbench.analysis.RtSeries;
import org.sirworkbench.analysis.Simulation;
import org.sirworkbench.batch.Bands;
import org.sirworkbench.batch.Ensemble;
import org.sirworkbench.chart.Axis;
import org.sirworkbench.chart.Chart;
import org.sirworkbench.chart.Mark;
import org.sirworkbench.flat.FlatModel;
import org.sirworkbench.picture.Palette;
import org.sirworkbench.picture.Rounding;
import org.sirworkbench.run.observe.CurveTracer;
import org.sirworkbench.stats.RunningSummary;
import org.sirworkbench.table.Column;
import org.sirworkbench.table.Table;
import org.sirworkbench.time.TimeSpan;

/** Pictures of many runs: their median and bands, and the histogram of their outcomes. */
public final class BandPlots {
    private static final int RUNS_DRAWN = 5;
    private static final int STRIPS = 300;
    private static final int BINS = 40;

    private BandPlots() {}

    /** The trajectories of a sweep. */
    public static Chart of(String title, Inputs inputs, Bands bands, List<String> names) {
        Chart chart = new Chart(
                        title + ": median with 50% and 95% bands",
                        Axis.ofTime(inputs.scenario())
                                .between(inputs.time().from(), inputs.time().to()),
                        Axis.of(TimePlot.quantity(names, inputs)))
                .withData(bands::table)
                .described("The median of " + String.join(", ", names)
                        + " over time, with bands that hold half and 95% of the runs.");
        Map<String, Color> colours = NamedRun.colours(List.of(inputs.scenario()), names);
        names.forEach(name -> marks(
                        inputs,
                        name,
                        statistic -> bands.column(name, statistic),
                        inputs.prepared().legend(name),
                        colours.get(name),
                        false)
                .forEach(mark -> chart.add(mark.about(name))));
        return chart;
    }

    /**
     * The marks for one name of a stochastic scenario.
     *
     * @param alone whether nothing else is drawn, so that there is room for single runs and for a legend of the parts
     */
    static List<Mark> ofEnsemble(NamedRun shown, String name, Mark solved, boolean alone) {
        Ensemble ensemble = shown.ensemble().orElseThrow();
        Inputs inputs = shown.run().inputs();
        Function<ToDoubleFunction<RunningSummary>, double[]> rows = RtSeries.isMeant(shown.flat(), name)
                ? new RtBands(ensemble)::column
                : statistic -> ensemble.bands(List.of(name)).column(name, statistic);
        String[] subjects = solved.subjects().toArray(String[]::new);
        List<Mark> bands = marks(inputs, name, rows, solved.name(), solved.colour(), alone).stream()
                .map(mark -> mark.about(subjects))
                .toList();
        List<Mark> marks = new ArrayList<>(bands.subList(0, 2));
        for (int run = 0; alone && run < Math.min(RUNS_DRAWN, ensemble.chance().runs()); run++) {
            CurveTracer.Points curve = path(ensemble.run(run), name);
            marks.add(Mark.line("Single runs", curve.times(), curve.values(), Palette.pale(Palette.MUTED, 0.3))
                    .weighing(0.8));
        }
        marks.add(bands.get(2));
        marks.add(solved.restyled("Equations", alone ? Palette.INK : solved.colour())
                .about(alone ? new String[0] : subjects)
                .weighing(1.5)
                .dashed(1));
        return marks;
    }

    /** The median among the marks {@linkplain #ofEnsemble of an ensemble}, or the only mark. */
    static Mark middle(List<Mark> marks) {
        return marks.get(Math.max(0, marks.size() - 2));
    }

    /** One histogram for each set of values, on the same bins. */
    public static Chart histogram(
            String title, String label, String counted, List<String> names, List<double[]> values) {
        var range = values.stream()
                .flatMapToDouble(Arrays::stream)
                .filter(Double::isFinite)
                .summaryStatistics();
        boolean whole = values.stream().flatMapToDouble(Arrays::stream).allMatch(value -> value == Math.rint(value));
        double width = whole
                ? Math.ceil((range.getMax() - range.getMin() + 1) / BINS)
                : Math.max((range.getMax() - range.getMin()) / BINS * (1 + 1e-9), Double.MIN_NORMAL);
        double start = range.getMin() - (whole ? 0.5 : 0);
        int bins = (int) ((range.getMax() - start) / width) + 1;
        Chart chart = new Chart(title, Axis.of(label), Axis.of("Share of " + counted + " (%)"))
                .described("Histogram of " + label + ", from " + Rounding.number(range.getMin()) + " to "
                        + Rounding.number(range.getMax()) + ".");
        List<Column<?>> columns = new ArrayList<>(List.of(Column.of(
                "from",
                IntStream.range(0, bins).mapToDouble(bin -> start + bin * width).toArray())));
        for (int k = 0; k < values.size(); k++) {
            double[] shares = new double[bins];
            double each = 100.0 / values.get(k).length;
            Arrays.stream(values.get(k))
                    .filter(Double::isFinite)
                    .forEach(value -> shares[(int) ((value - start) / width)] += each);
            int series = k;
            double[] edges = IntStream.range(0, 2 * bins)
                    .mapToDouble(i -> start + width * ((i >> 1) + 0.04 + 0.92 * (series + i % 2) / values.size()))
                    .toArray();
            chart.add(Mark.boxes(
                            values.size() == 1 ? "" : names.get(k),
                            edges,
                            new double[bins],
                            shares,
                            values.size() == 1 ? Palette.ACCENT : Palette.scenario(k))
                    .about(names.get(k)));
            columns.add(Column.of(names.get(k) + " (%)", shares));
        }
        return chart.withData(() -> new Table(columns));
    }

    private static CurveTracer.Points path(Simulation run, String name) {
        FlatModel flat = run.inputs().flat();
        TimeSpan time = run.inputs().time();
        return RtSeries.isMeant(flat, name)
                ? new RtSeries(run).curve(time.from(), time.to(), STRIPS)
                : run.trajectory()
                        .replay(new CurveTracer(
                                run.inputs().compiled(), List.of(flat.column(name)), time.from(), time.to(), STRIPS))
                        .curves()
                        .get(0);
    }

    /** The wide band, the narrow band and the median. A named flow's rows become its mean rate over each gap. */
    private static List<Mark> marks(
            Inputs inputs,
            String name,
            Function<ToDoubleFunction<RunningSummary>, double[]> column,
            String entry,
            Color colour,
            boolean alone) {
        double[] times = inputs.time().rows();
        boolean flow = DrawnName.isFlow(inputs.flat(), name);
        UnaryOperator<double[]> drawn = rows -> flow
                ? IntStream.range(1, times.length)
                        .mapToDouble(row -> rows[row] / (times[row] - times[row - 1]))
                        .toArray()
                : rows;
        double[] x = flow
                ? IntStream.range(1, times.length)
                        .mapToDouble(row -> (times[row] + times[row - 1]) / 2)
                        .toArray()
                : times;
        List<double[]> q = Bands.SHARES.stream()
                .map(share -> drawn.apply(column.apply(spread -> spread.quantile(share))))
                .toList();
        return List.of(
                Mark.band(alone ? "95% of runs" : entry, x, q.get(0), q.get(4), Palette.translucent(colour, 0.15)),
                Mark.band(alone ? "50% of runs" : entry, x, q.get(1), q.get(3), Palette.translucent(colour, 0.28)),
                Mark.line(alone ? "Median" : entry, x, q.get(2), colour));
    }
}
