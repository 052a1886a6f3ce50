package org.sirworkbench.chart;

import java.awt.Dimension;
import java.awt.Graphics2D;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.picture.Picture;
import org.sirworkbench.table.Table;

/**
 * Several small charts under one title.
 *
 * @param shared whether they have one scale of values
 */
public record Panels(
        String title, String description, List<Chart> charts, Supplier<Optional<Table>> table, boolean shared)
        implements Picture {
    /** The most panels that can be read on one page. */
    public static final int MOST = 36;

    /** The least width of a panel whose ticks can be read. */
    static final int NARROWEST = 210;

    public Panels(String title, String description, List<Chart> charts, Supplier<Optional<Table>> table) {
        this(title, description, charts, table, false);
    }

    /** One chart stands alone. */
    public static Picture of(String title, String description, List<Chart> charts) {
        if (charts.size() > MOST) {
            throw new SirException(
                    Code.LIMIT,
                    "this would make " + charts.size() + " panels; the limit is " + MOST,
                    "choose what to draw with show: […]");
        }
        return charts.size() == 1 ? charts.get(0) : new Panels(title, description, charts, charts.get(0)::data);
    }

    /** The charts that a picture is made of. */
    public static List<Chart> chartsOf(Picture picture) {
        return picture instanceof Chart chart
                ? List.of(chart)
                : picture instanceof Panels panels ? panels.charts : List.of();
    }

    /** The same, on one scale of values or each on its own. */
    public static Picture sharing(Picture picture, boolean shared) {
        return picture instanceof Panels it
                ? new Panels(it.title, it.description, it.charts, it.table, shared)
                : picture;
    }

    /**
     * Widens the y axes of each to those of all. A heat map has no axis of values, and log axes share among themselves.
     */
    public static void shareScales(List<Chart> charts) {
        for (boolean log : new boolean[] {false, true}) {
            List<Chart> alike = charts.stream()
                    .filter(chart -> !chart.isHeatMap() && chart.y.log() == log)
                    .toList();
            if (!alike.isEmpty()) {
                share(alike);
            }
        }
    }

    private static void share(List<Chart> charts) {
        for (boolean second : new boolean[] {false, true}) {
            Chart all = charts.get(0)
                    .copy()
                    .withMarks(charts.stream()
                            .flatMap(chart -> chart.marks.stream())
                            .toList());
            all.limited(
                    charts.stream()
                            .mapToDouble(chart -> chart.y.low())
                            .filter(end -> !Double.isNaN(end))
                            .min()
                            .orElse(Double.NaN),
                    charts.stream()
                            .mapToDouble(chart -> chart.y.high())
                            .filter(end -> !Double.isNaN(end))
                            .max()
                            .orElse(Double.NaN));
            all.x = all.x.between(Double.NaN, Double.NaN);
            charts.stream().skip(1).forEach(chart -> all.rules.addAll(chart.rules));
            Scale scale = Scale.ofY(
                    all,
                    second,
                    Scale.ofX(
                            charts.stream().allMatch(chart -> chart.x.equals(charts.get(0).x))
                                            && !Double.isNaN(charts.get(0).x.low())
                                    ? charts.get(0)
                                    : all));
            for (Chart chart : charts) {
                if (second) {
                    chart.second = chart.second.between(scale.value(0), scale.value(1));
                } else {
                    chart.limited(scale.value(0), scale.value(1));
                }
            }
        }
    }

    @Override
    public Dimension size() {
        int columns = columns(Integer.MAX_VALUE);
        int width = columns == 1 ? Chart.SIZE.width : columns == 2 ? 900 : 340 * columns;
        return new Dimension(width, heightAt(width));
    }

    @Override
    public boolean reflows() {
        return true;
    }

    @Override
    public int heightAt(int width) {
        int columns = columns(width);
        int rows = (charts.size() - 1) / columns + 1;
        double across = (double) width / columns;
        return PanelGrid.headed(title)
                + Legend.heightAt(charts.get(0), width, columns)
                + rows * (int) Math.max(200, Math.min(310, across * (rows == 1 ? 0.88 : 0.7)));
    }

    @Override
    public void paint(Graphics2D g, int width, int height) {
        PanelGrid grid = new PanelGrid(g, width, height, title);
        int columns = columns(width);
        List<Chart> drawn =
                charts.stream().map(chart -> chart.legend().keySet()).distinct().count() == 1
                        ? grid.withOneLegend(charts, columns)
                        : charts.stream().map(Chart::copy).toList();
        if (shared) {
            shareScales(drawn);
        }
        grid.nameAxes(drawn);
        grid.paint(
                drawn,
                columns,
                IntStream.generate(() -> 1)
                        .limit((charts.size() - 1) / columns + 1)
                        .toArray(),
                false);
    }

    @Override
    public String words() {
        return charts.stream().map(Chart::words).collect(Collectors.joining(" ", title, ""));
    }

    @Override
    public Optional<Table> data() {
        return table.get();
    }

    private int columns(int width) {
        int count = charts.size();
        return Math.max(1, Math.min(width / NARROWEST, count <= 2 ? count : count == 4 ? 2 : count <= 9 ? 3 : 4));
    }
}
