package org.sirworkbench.chart;

import java.awt.Dimension;
import java.awt.Font;
import java.awt.Graphics2D;
import java.awt.Rectangle;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import org.sirworkbench.picture.Palette;
import org.sirworkbench.picture.Pen;
import org.sirworkbench.picture.Picture;

/** Draws pictures in rows under one title, with their plots in line, and one legend where theirs are alike. */
final class PanelGrid {
    /** The room for a panel's letter. */
    static final int CORNER = 22;

    private static final int TITLE_ROW = 24;

    private final Graphics2D g;
    private final Rectangle area;

    PanelGrid(Graphics2D g, int width, int height, String title) {
        this.g = g;
        area = new Rectangle(width, height);
        Pen.begin(g, width, height);
        Font font = width < ChartPainter.NARROW ? Pen.TITLE.deriveFont(15f) : Pen.TITLE;
        List<String> lines = Pen.wrapped(g, font, title, width - 2 * Plotter.EDGE);
        for (int i = 0; i < lines.size(); i++) {
            Pen.write(g, font, Palette.INK, lines.get(i), Plotter.EDGE, (i + 1.0) * TITLE_ROW, 0);
        }
        take(lines.isEmpty() ? 0 : 16 + lines.size() * TITLE_ROW, 0, 0, 0);
    }

    /** The height of a title of one line. */
    static int headed(String title) {
        return title.isBlank() ? 0 : 16 + TITLE_ROW;
    }

    /** Draws a legend for all, and returns the charts without theirs. One inside a plot stays in the first. */
    List<Chart> withOneLegend(List<Chart> charts, int columns) {
        Chart first = charts.get(0);
        LegendPlace place = Legend.place(first, area.width, area.height, columns);
        if (place == LegendPlace.RIGHT) {
            Legend legend = new Legend(first, g, area.width / 3.0, true);
            take(0, 0, 0, legend.width);
            legend.paint(
                    g, Plotter.of(first), area.getMaxX(), Math.max(area.y, area.getCenterY() - legend.height / 2.0));
        } else if (place == LegendPlace.TOP || place == LegendPlace.BOTTOM) {
            Legend legend = new Legend(first, g, area.width - 2 * Plotter.EDGE, false);
            int gap = legend.height == 0 || (place == LegendPlace.TOP && area.y > 0) ? 0 : 6;
            legend.paint(
                    g,
                    Plotter.of(first),
                    Plotter.EDGE,
                    place == LegendPlace.TOP ? area.y + gap : area.getMaxY() - legend.height - gap);
            take(
                    place == LegendPlace.TOP ? legend.height + gap : 0,
                    0,
                    place == LegendPlace.TOP ? 0 : legend.height + gap,
                    0);
        }
        List<Chart> bare = charts.stream().map(Chart::copy).toList();
        bare.stream().skip(place.isInside() ? 1 : 0).forEach(chart -> chart.legendAt(LegendPlace.NONE));
        return bare;
    }

    /** Names an axis once, where all the charts call it the same, and takes the name from them. */
    void nameAxes(List<Chart> charts) {
        String across = common(charts, chart -> chart.x.label());
        String up = common(charts, chart -> chart.y.label());
        String right = common(charts, chart -> chart.second.label());
        int row = Math.round(1.6f * Pen.LABEL.getSize2D());
        take(0, up.isEmpty() ? 0 : row, across.isEmpty() ? 0 : row + 2, right.isEmpty() ? 0 : row);
        Pen.write(
                g,
                Pen.fitted(g, Pen.LABEL, across, area.width),
                Palette.INK,
                across,
                area.getCenterX() + row,
                area.getMaxY() + 8,
                0.5);
        Pen.writeUp(g, Pen.LABEL, up, Plotter.EDGE + 2, area.getCenterY(), area.height);
        Pen.writeUp(g, Pen.LABEL, right, area.getMaxX() + 9, area.getCenterY(), area.height);
        for (Chart chart : charts) {
            chart.second = right.isEmpty() ? chart.second : chart.second.labelled("");
            chart.x = across.isEmpty() ? chart.x : chart.x.labelled("");
            chart.y = up.isEmpty() ? chart.y : chart.y.labelled("");
        }
    }

    /** @param heights those that the rows would like, in proportion to which they share the room */
    void paint(List<? extends Picture> pictures, int columns, int[] heights, boolean lettered) {
        int across = area.width / columns;
        double stretch = area.getHeight() / Arrays.stream(heights).sum();
        int corner = lettered ? CORNER : 0;
        List<Graphics2D> cells = new ArrayList<>();
        Map<Integer, ChartPainter> painters = new TreeMap<>();
        for (int i = 0; i < pictures.size(); i++) {
            int down = (int) (stretch * heights[i / columns]);
            Graphics2D cell = (Graphics2D) g.create(
                    area.x + i % columns * across,
                    area.y
                            + (int) (stretch
                                    * Arrays.stream(heights, 0, i / columns).sum()),
                    across,
                    down);
            cells.add(cell);
            if (pictures.get(i) instanceof Chart chart) {
                painters.put(i, new ChartPainter(chart, cell, across, down, corner));
            } else {
                fit(pictures.get(i), cell, new Rectangle(corner + 8, 0, across - corner - 8, down));
            }
        }
        painters.forEach((i, one) -> painters.forEach((k, other) -> {
            if (i / columns == k / columns) {
                one.margins.top = Math.max(one.margins.top, other.margins.top);
                one.margins.bottom = Math.max(one.margins.bottom, other.margins.bottom);
            }
        }));
        painters.values().forEach(ChartPainter::breakUprightTitle);
        painters.forEach((i, one) -> painters.forEach((k, other) -> {
            if (i % columns == k % columns) {
                one.margins.left = Math.max(one.margins.left, other.margins.left);
                one.margins.right = Math.max(one.margins.right, other.margins.right);
            }
        }));
        painters.values().forEach(ChartPainter::paint);
        for (int i = 0; i < cells.size(); i++) {
            Pen.write(
                    cells.get(i),
                    Pen.TITLE,
                    Palette.INK,
                    lettered ? String.valueOf((char) ('A' + i)) : "",
                    Plotter.EDGE - 4,
                    Plotter.EDGE + TITLE_ROW / 2.0 - 1,
                    0);
            cells.get(i).dispose();
        }
    }

    /** What has one layout is set in the type of the charts, or smaller if it must be. */
    static double scale(Picture picture, double width) {
        return Math.min(Pen.LABEL.getSize2D() / picture.typeSize(), width / picture.size().width);
    }

    private static void fit(Picture picture, Graphics2D cell, Rectangle room) {
        Graphics2D inner = (Graphics2D) cell.create();
        Dimension size = picture.reflows() ? room.getSize() : picture.size();
        double scale = picture.reflows() ? 1 : Math.min(scale(picture, room.width), room.getHeight() / size.height);
        inner.translate(room.getCenterX() - scale * size.width / 2, room.getCenterY() - scale * size.height / 2);
        inner.scale(scale, scale);
        picture.paint(inner, size.width, size.height);
        inner.dispose();
    }

    private static String common(List<Chart> charts, Function<Chart, String> label) {
        return charts.stream().map(label).distinct().count() == 1 ? label.apply(charts.get(0)) : "";
    }

    private void take(int top, int left, int bottom, int right) {
        area.setBounds(area.x + left, area.y + top, area.width - left - right, area.height - top - bottom);
    }
}
