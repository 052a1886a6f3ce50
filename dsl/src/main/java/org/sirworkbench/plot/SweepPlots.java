package org.sirworkbench.plot;

import java.awt.Color;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.sirworkbench.batch.Design;
import org.sirworkbench.batch.Sensitivity;
import org.sirworkbench.batch.Sweep;
import org.sirworkbench.chart.Axis;
import org.sirworkbench.chart.Chart;
import org.sirworkbench.chart.Mark;
import org.sirworkbench.chart.Panels;
import org.sirworkbench.chart.Style;
import org.sirworkbench.diagnostic.Spelling;
import org.sirworkbench.model.Labels;
import org.sirworkbench.picture.Palette;
import org.sirworkbench.picture.Picture;
import org.sirworkbench.picture.Rounding;
import org.sirworkbench.table.Table;

/** The fitting picture for a sweep: lines, a heat map or a scatter; and bars for a sensitivity analysis. */
public final class SweepPlots {
    private static final int MOST_LINES = 8;
    private static final int MOST_CELLS_ACROSS = 120;
    private static final int SHADES = 64;
    private static final int MOST_DOTS = 3000;

    private SweepPlots() {}

    /** One picture for a measure. */
    public static Picture of(Sweep sweep, Table table, String measure, Style style) {
        Design design = sweep.design();
        Labels labels = Labels.of(sweep.base().scenario());
        double[] values = table.numbers(measure);
        List<Integer> varied = IntStream.range(0, design.names().size())
                .filter(i -> design.levels().isEmpty() || design.levels().get(i) > 1)
                .boxed()
                .toList();
        if (design.levels().isEmpty() || varied.isEmpty() || varied.size() > 2) {
            return scatter(design, labels, table, measure, style);
        }
        int across = varied.stream()
                .max(Comparator.comparingInt(design.levels()::get))
                .orElseThrow();
        int other = varied.stream().filter(i -> i != across).findFirst().orElse(-1);
        Chart chart = other >= 0 && design.levels().get(other) > MOST_LINES
                ? heatMap(design, labels, varied.get(0), varied.get(1), measure, values)
                : lines(design, labels, across, other, measure, values);
        return chart.withData(() -> table).styled(style);
    }

    /** Several measures as dots of one colour, as in a bifurcation diagram. */
    public static Chart points(Table table, String x, Labels labels, List<String> measures) {
        Chart chart = new Chart(
                        Spelling.list(measures) + " against " + words(labels, x),
                        Axis.of(labels.named(x)),
                        Axis.of(measures.size() == 1 ? measures.get(0) : "Value"))
                .withData(() -> table);
        measures.forEach(measure -> chart.add(Mark.dots("", table.numbers(x), table.numbers(measure), Palette.ACCENT)
                .weighing(table.size() * measures.size() > 500 ? 3 : 6)));
        return chart;
    }

    /** First-order and total indices side by side, each with its interval. */
    public static Chart of(Sensitivity sensitivity, String measure) {
        Labels labels = Labels.of(sensitivity.scenario());
        List<String> names = sensitivity.names();
        Chart chart = new Chart(
                        "What drives " + measure,
                        Axis.ofCategories("", names.stream().map(labels::listed).toList()),
                        Axis.of("Share of the variance"))
                .withData(sensitivity::table)
                .described("Bars of the first-order and total Sobol index of each of " + String.join(", ", names)
                        + " for " + measure + ", with 95% intervals.");
        for (int kind = 0; kind < 2; kind++) {
            boolean first = kind == 0;
            double left = first ? -0.36 : 0.02;
            List<Sensitivity.Estimate> estimates = names.stream()
                    .map(name -> sensitivity.of(measure, name))
                    .map(indices -> first ? indices.first() : indices.total())
                    .toList();
            chart.add(Mark.boxes(
                    first ? "Alone (first order)" : "With interactions (total)",
                    IntStream.range(0, 2 * names.size())
                            .mapToDouble(i -> (i >> 1) + left + 0.34 * (i % 2))
                            .toArray(),
                    new double[names.size()],
                    estimates.stream().mapToDouble(Sensitivity.Estimate::value).toArray(),
                    first ? new Color(0x88CCEE) : new Color(0xAA3377)));
            chart.add(Mark.line(
                            "95% interval",
                            IntStream.range(0, 3 * names.size())
                                    .mapToDouble(i -> Math.floorDiv(i, 3) + left + 0.17)
                                    .toArray(),
                            estimates.stream()
                                    .flatMapToDouble(
                                            estimate -> DoubleStream.of(estimate.lower(), estimate.upper(), Double.NaN))
                                    .toArray(),
                            Palette.INK)
                    .weighing(1.5));
        }
        return chart;
    }

    static String words(Labels labels, String name) {
        return labels.find(name).orElse(name);
    }

    private static double[] levels(Design design, int name) {
        return Arrays.stream(design.values()[name]).distinct().sorted().toArray();
    }

    private static Chart lines(Design design, Labels labels, int across, int other, String measure, double[] values) {
        double[] x = design.values()[across];
        Chart chart = new Chart(
                measure + " against " + words(labels, design.names().get(across)),
                Axis.of(labels.named(design.names().get(across))),
                Axis.of(measure));
        double[] levels = other < 0 ? new double[1] : levels(design, other);
        if (other >= 0) {
            labels.find(design.names().get(other)).ifPresent(chart::legendTitled);
        }
        for (int k = 0; k < levels.length; k++) {
            double level = levels[k];
            int[] runs = IntStream.range(0, x.length)
                    .filter(run -> other < 0 || design.values()[other][run] == level)
                    .boxed()
                    .sorted(Comparator.comparingDouble(run -> x[run]))
                    .mapToInt(Integer::intValue)
                    .toArray();
            Mark line = Mark.line(
                            other < 0 ? "" : design.names().get(other) + " = " + Rounding.number(level),
                            Arrays.stream(runs).mapToDouble(run -> x[run]).toArray(),
                            Arrays.stream(runs).mapToDouble(run -> values[run]).toArray(),
                            other < 0 ? Palette.ACCENT : Palette.alternative(k, levels.length))
                    .about(other < 0 ? new String[] {measure} : new String[0]);
            chart.add(line);
            if (runs.length <= 25) {
                chart.add(line.as(Mark.Glyph.DOTS).weighing(7));
            }
        }
        return chart;
    }

    private static Chart heatMap(Design design, Labels labels, int across, int up, String measure, double[] values) {
        double[] xs = thinned(levels(design, across));
        double[] ys = thinned(levels(design, up));
        double[][] grid = new double[ys.length][xs.length];
        for (int run = 0; run < values.length; run++) {
            int column = Arrays.binarySearch(xs, design.values()[across][run]);
            int row = Arrays.binarySearch(ys, design.values()[up][run]);
            if (column >= 0 && row >= 0) {
                grid[row][column] = values[run];
            }
        }
        var range = Arrays.stream(values).filter(Double::isFinite).summaryStatistics();
        double low = range.getCount() == 0 ? 0 : range.getMin();
        double span = range.getMax() > low ? range.getMax() - low : 1;
        DoubleUnaryOperator shade =
                value -> Double.isFinite(value) ? Math.min(SHADES - 1, Math.floor((value - low) / span * SHADES)) : -1;
        Map<Double, List<double[]>> boxes = new TreeMap<>();
        for (int row = 0; row < ys.length; row++) {
            for (int from = 0, to = 1; from < xs.length; from = to++) {
                while (to < xs.length && shade.applyAsDouble(grid[row][to]) == shade.applyAsDouble(grid[row][from])) {
                    to++;
                }
                boxes.computeIfAbsent(shade.applyAsDouble(grid[row][from]), key -> new ArrayList<>())
                        .add(new double[] {edge(xs, from), edge(xs, to), edge(ys, row), edge(ys, row + 1)});
            }
        }
        String x = design.names().get(across);
        String y = design.names().get(up);
        Chart chart = new Chart(
                        measure + " against " + words(labels, x) + " and " + words(labels, y),
                        Axis.of(labels.named(x)).between(xs[0], xs[xs.length - 1]),
                        Axis.of(labels.named(y)).between(ys[0], ys[ys.length - 1]))
                .colourScale(Axis.of(measure).between(low, low + span))
                .described("Heat map of " + measure + ", from " + Rounding.number(low) + " to "
                        + Rounding.number(low + span) + ", over " + x + " and " + y + ".");
        boxes.forEach((level, cells) -> chart.add(Mark.boxes(
                level < 0 ? "No value" : "",
                cells.stream()
                        .flatMapToDouble(cell -> DoubleStream.of(cell[0], cell[1]))
                        .toArray(),
                cells.stream().mapToDouble(cell -> cell[2]).toArray(),
                cells.stream().mapToDouble(cell -> cell[3]).toArray(),
                level < 0 ? Palette.GRID : Palette.ramp((level + 0.5) / SHADES))));
        return chart;
    }

    private static double[] thinned(double[] levels) {
        int count = Math.min(levels.length, MOST_CELLS_ACROSS);
        return IntStream.range(0, count)
                .mapToDouble(k -> levels[(int) ((long) k * (levels.length - 1) / Math.max(1, count - 1))])
                .toArray();
    }

    private static double edge(double[] levels, int index) {
        return (levels[Math.max(0, index - 1)] + levels[Math.min(levels.length - 1, index)]) / 2;
    }

    private static Picture scatter(Design design, Labels labels, Table table, String measure, Style style) {
        double[] values = table.numbers(measure);
        // A stride that is prime to a grid's sizes visits all its levels.
        int[] runs = values.length <= MOST_DOTS
                ? IntStream.range(0, values.length).toArray()
                : LongStream.range(0, MOST_DOTS)
                        .mapToInt(k -> (int) (k * 15_485_863 % values.length))
                        .toArray();
        boolean one = design.names().size() == 1;
        String title = measure + " against "
                + (one ? words(labels, design.names().get(0)) : "each varied name")
                + (runs.length < values.length
                        ? " (" + Rounding.number(runs.length) + " of " + Rounding.number(values.length) + " runs)"
                        : "");
        List<Chart> charts = IntStream.range(0, design.names().size())
                .mapToObj(i -> new Chart(
                                one ? title : "",
                                Axis.of(labels.named(design.names().get(i))),
                                Axis.of(measure))
                        .withData(() -> table)
                        .add(Mark.dots(
                                        "",
                                        Arrays.stream(runs)
                                                .mapToDouble(run -> design.values()[i][run])
                                                .toArray(),
                                        Arrays.stream(runs)
                                                .mapToDouble(run -> values[run])
                                                .toArray(),
                                        Palette.translucent(Palette.ACCENT, 0.5))
                                .weighing(runs.length > 500 ? 3 : 6))
                        .styled(one ? style : style.untitled()))
                .toList();
        return Panels.of(
                style.title().orElse(title),
                "Scatter of " + measure + " against " + String.join(", ", design.names()) + ".",
                charts);
    }
}
