package org.sirworkbench.plot;

import java.awt.Color;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.sirworkbench.batch.Design;
import org.sirworkbench.batch.Outcome;
import org.sirworkbench.batch.RunSpread;
import org.sirworkbench.batch.Sweep;
import org.sirworkbench.chart.Axis;
import org.sirworkbench.chart.Chart;
import org.sirworkbench.chart.Mark;
import org.sirworkbench.chart.Panels;
import org.sirworkbench.chart.Style;
import org.sirworkbench.model.Labels;
import org.sirworkbench.picture.Palette;
import org.sirworkbench.picture.Picture;
import org.sirworkbench.picture.Rounding;
import org.sirworkbench.table.Column;
import org.sirworkbench.table.Table;

/** A measure of a stochastic sweep, with its spread. */
public final class SpreadPlots {
    private static final int MOST_LINES = 4;
    private static final int MOST_DOTS = 3000;

    private final Sweep sweep;
    private final Design points;
    private final Table table;
    private final String measure;
    private final int index;

    private SpreadPlots(Sweep sweep, Table table, String measure) {
        this.sweep = sweep;
        this.table = table;
        this.measure = measure;
        points = sweep.design();
        table.numbers(measure);
        index = sweep.measures().stream().map(Outcome::name).toList().indexOf(measure);
    }

    /** Bands along one name of a grid, or a few such; otherwise the runs as dots, or a heat map of their means. */
    public static Picture of(Sweep sweep, Table table, String measure, Style style) {
        SpreadPlots plots = new SpreadPlots(sweep, table, measure);
        List<Integer> levels = sweep.design().levels();
        List<Integer> varied = IntStream.range(0, levels.size())
                .filter(i -> levels.get(i) > 1)
                .boxed()
                .sorted(Comparator.comparing(levels::get).reversed())
                .toList();
        boolean two = varied.size() == 2;
        if (plots.index >= 0 && (varied.size() == 1 || (two && levels.get(varied.get(1)) <= MOST_LINES))) {
            return plots.bands(varied.get(0), two ? varied.get(1) : -1).styled(style);
        } else if (!sweep.listsRuns()) {
            return SweepPlots.of(sweep, table, measure, style);
        }
        return two && plots.index >= 0 ? plots.means(style) : plots.dots(style);
    }

    private Chart chart(String title, int across) {
        return new Chart(
                        title,
                        Axis.of(Labels.of(sweep.base().scenario())
                                .named(points.names().get(across))),
                        Axis.of(measure))
                .withData(() -> table);
    }

    private RunSpread spread(int point) {
        return sweep.spread(index, point * sweep.runsPerPoint(), (point + 1) * sweep.runsPerPoint());
    }

    private Chart bands(int across, int other) {
        boolean runs = sweep.listsRuns();
        String drawn = runs ? "median and 95% of " : "± 2 standard errors, from ";
        Chart chart = chart(
                measure + " against " + points.names().get(across) + " (" + drawn
                        + Rounding.number(sweep.runsPerPoint()) + " runs)",
                across);
        double[] levels = other < 0
                ? new double[1]
                : Arrays.stream(points.values()[other]).distinct().sorted().toArray();
        for (int k = 0; k < levels.length; k++) {
            double level = levels[k];
            List<Integer> along = IntStream.range(0, points.size())
                    .filter(point -> other < 0 || points.values()[other][point] == level)
                    .boxed()
                    .sorted(Comparator.comparingDouble(point -> points.values()[across][point]))
                    .toList();
            double[] x = along.stream()
                    .mapToDouble(point -> points.values()[across][point])
                    .toArray();
            DoubleFunction<double[]> edge = edges(along);
            Color colour = other < 0 ? Palette.ACCENT : Palette.alternative(k, levels.length);
            String name =
                    other >= 0 ? points.names().get(other) + " = " + Rounding.number(level) : runs ? "Median" : "";
            addBand(chart, other < 0 && runs ? "95% of runs" : name, x, edge, Palette.translucent(colour, 0.18));
            chart.add(Mark.line(name, x, edge.apply(0), colour));
            if (other < 0 && runs) {
                chart.add(Mark.line(
                                "Mean",
                                x,
                                along.stream()
                                        .mapToDouble(point -> spread(point).mean())
                                        .toArray(),
                                Palette.INK)
                        .weighing(1.5)
                        .dashed(1));
                chart.add(dots("Runs", across, 0.25));
            }
        }
        return chart;
    }

    /** Over each stretch in which both edges are known. */
    private static void addBand(Chart chart, String name, double[] x, DoubleFunction<double[]> edge, Color colour) {
        double[] low = edge.apply(-1);
        double[] high = edge.apply(1);
        int from = 0;
        for (int to = 0; to <= x.length; to++) {
            if (to == x.length || Double.isNaN(low[to] + high[to])) {
                if (to > from) {
                    chart.add(Mark.band(
                            name,
                            Arrays.copyOfRange(x, from, to),
                            Arrays.copyOfRange(low, from, to),
                            Arrays.copyOfRange(high, from, to),
                            colour));
                }
                from = to + 1;
            }
        }
    }

    /** The lower edge for -1, the centre for 0 and the upper edge for 1. */
    private DoubleFunction<double[]> edges(List<Integer> along) {
        if (sweep.listsRuns()) {
            List<RunSpread> spreads = along.stream().map(this::spread).toList();
            return side -> spreads.stream()
                    .mapToDouble(spread -> spread.quantile(0.5 + 0.475 * side))
                    .toArray();
        }
        double[] values = table.numbers(measure);
        double[] errors = sweep.errors(index);
        return side -> along.stream()
                .mapToDouble(point -> values[point] + (side == 0 ? 0 : 2 * side * errors[point]))
                .toArray();
    }

    private Picture means(Style style) {
        String name = "mean of " + measure;
        List<Column<?>> columns = new ArrayList<>();
        IntStream.range(0, points.names().size())
                .forEach(i -> columns.add(Column.of(points.names().get(i), points.values()[i])));
        columns.add(Column.of(
                name,
                IntStream.range(0, points.size())
                        .mapToDouble(point -> spread(point).mean())
                        .toArray()));
        return SweepPlots.of(sweep, new Table(columns), name, style);
    }

    private Picture dots(Style style) {
        boolean one = points.names().size() == 1;
        String title = measure + " against " + (one ? points.names().get(0) : "each varied name")
                + (table.size() > MOST_DOTS
                        ? " (" + Rounding.number(MOST_DOTS) + " of " + Rounding.number(table.size()) + " runs)"
                        : "");
        return Panels.of(
                style.title().orElse(title),
                "Scatter of " + title + ".",
                IntStream.range(0, points.names().size())
                        .mapToObj(i ->
                                chart(one ? title : "", i).add(dots("", i, 0.5)).styled(one ? style : style.untitled()))
                        .toList());
    }

    /** Some of the runs, evenly spaced through the table. */
    private Mark dots(String name, int across, double opacity) {
        int count = Math.min(MOST_DOTS, table.size());
        Function<String, double[]> some = column -> {
            double[] all = table.numbers(column);
            return LongStream.range(0, count)
                    .mapToDouble(k -> all[(int) (k * all.length / count)])
                    .toArray();
        };
        return Mark.dots(
                        name,
                        some.apply(points.names().get(across)),
                        some.apply(measure),
                        Palette.translucent(Palette.ACCENT, opacity))
                .weighing(3.5);
    }
}
