package org.sirworkbench.chart;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Font;
import java.awt.Graphics2D;
import java.awt.geom.Line2D;
import java.awt.geom.Rectangle2D;
import java.util.LinkedHashMap;
import java.util.Map;
import org.knowm.xchart.XYSeries;
import org.knowm.xchart.XYSeries.XYSeriesRenderStyle;
import org.knowm.xchart.style.lines.SeriesLines;
import org.sirworkbench.picture.Palette;
import org.sirworkbench.picture.Pen;

/** The names above or below a chart, in rows that wrap; XChart's own legend has one row, and no place above. */
final class Legend {
    private static final int SWATCH = 28;
    private static final int GAP = 20;
    private static final int MOST_ROWS = 8;
    private static final double SPACING = 22.0 / 14;

    /** About what an axis takes with its words, and the least that a plot beside a legend needs. */
    private static final int AXIS_ROOM = 80;

    final int width;
    final int height;

    private final Chart chart;

    private final Font font;
    private final double row;
    private final Map<String, Mark> entries;
    private final Map<String, Rectangle2D> places = new LinkedHashMap<>();

    /**
     * @param room how wide it may be; 0 for no legend
     * @param column whether each name has a row of its own
     */
    Legend(Chart chart, Graphics2D g, double room, boolean column) {
        this.chart = chart;

        font = chart.tailored
                .map(plotter -> plotter.xchart().getStyler().getLegendFont())
                .orElse(Pen.BODY);
        row = SPACING * font.getSize2D();
        entries = room <= 0 ? Map.of() : chart.legend();
        double x = chart.legendTitle.isEmpty() ? 0 : Pen.width(g, font.deriveFont(Font.BOLD), chart.legendTitle) + GAP;
        double widest = x;
        int line = 0;
        for (String name : entries.keySet()) {
            double needed = Math.min(SWATCH + 6 + Pen.width(g, font, name), room);
            if (x > 0 && (column || x + needed > room)) {
                x = 0;
                line++;
            }
            if (line < MOST_ROWS || column) {
                places.put(name, new Rectangle2D.Double(x, line * row, needed, row));
            }
            x += needed + GAP;
            widest = Math.max(widest, x);
        }
        width = entries.isEmpty() ? 0 : (int) widest;
        height = entries.isEmpty() ? 0 : (int) ((column ? line + 1 : Math.min(line, MOST_ROWS) + 1) * row);
    }

    /**
     * Where a chart's legend stands on a page of this size: on top, if there is no room for the column that it asks
     * for.
     *
     * @param columns how many plots stand side by side on the page
     */
    static LegendPlace place(Chart chart, int width, int height, int columns) {
        LegendPlace asked = chart.legendPlace;
        if (asked.inXChart() == null) {
            return asked;
        }
        Legend column = measured(chart, width, true);
        boolean fits = asked.isInside()
                ? column.width <= width - AXIS_ROOM && column.height <= height - AXIS_ROOM
                : column.width <= width - (columns == 1 ? 2 * AXIS_ROOM : columns * Panels.NARROWEST)
                        && column.height <= height;
        return fits ? asked : LegendPlace.TOP;
    }

    /** The height that a chart's legend takes from a page of this width. */
    static int heightAt(Chart chart, int width, int columns) {
        LegendPlace place = place(chart, width, Chart.LOWEST, columns);
        return place == LegendPlace.TOP || place == LegendPlace.BOTTOM
                ? measured(chart, width - 2 * Plotter.EDGE, false).height
                : 0;
    }

    private static Legend measured(Chart chart, double room, boolean column) {
        return new Legend(chart, new XChartPen(null, new Lettering(), Double.NaN, 0), room, column);
    }

    /** Returns where each name stands. */
    Map<String, Rectangle2D> paint(Graphics2D g, Plotter plotter, double left, double top) {
        Color ink = plotter.xchart().getStyler().getChartFontColor();
        if (!entries.isEmpty()) {
            Pen.write(g, font.deriveFont(Font.BOLD), ink, chart.legendTitle, left, top + row / 2, 0);
        }
        Map<String, Rectangle2D> painted = new LinkedHashMap<>();
        places.forEach((name, place) -> {
            Rectangle2D at = new Rectangle2D.Double(left + place.getX(), top + place.getY(), place.getWidth(), row);
            boolean off = chart.hidden.contains(name);
            swatch(g, plotter, entries.get(name), off, at.getX(), at.getCenterY());
            Pen.write(
                    g,
                    Pen.fitted(g, font, name, at.getWidth() - SWATCH - 5),
                    off ? Palette.pale(Palette.MUTED, 0.4) : ink,
                    name,
                    at.getX() + SWATCH + 6,
                    at.getCenterY(),
                    0);
            painted.put(name, at);
        });
        if (places.size() < entries.size()) {
            Pen.write(
                    g,
                    font,
                    Palette.MUTED,
                    "and " + (entries.size() - places.size()) + " more",
                    left,
                    top + height - row / 2,
                    0);
        }
        return painted;
    }

    /** From XChart's series, which a user may have changed. */
    private static void swatch(Graphics2D g, Plotter plotter, Mark mark, boolean off, double x, double y) {
        XYSeries series = ((MarkChart) plotter).of(mark);
        boolean scatter = MarkChart.isScatter(series);
        if (series.getXYSeriesRenderStyle().orElseThrow() == XYSeriesRenderStyle.PolygonArea) {
            g.setColor(off ? Palette.GRID : series.getFillColor());
            g.fill(new Rectangle2D.Double(x + 4, y - 7, SWATCH - 4, 14));
        } else if (!scatter
                && series.getLineStyle().getLineWidth() > 0
                && !SeriesLines.NONE.equals(series.getLineStyle())) {
            BasicStroke line = series.getLineStyle();
            g.setColor(off ? Palette.GRID : series.getLineColor());
            g.setStroke(new BasicStroke(
                    Math.max(line.getLineWidth(), 1.5f),
                    line.getEndCap(),
                    line.getLineJoin(),
                    line.getMiterLimit(),
                    line.getDashArray(),
                    0));
            g.draw(
                    mark.isRules()
                            ? new Line2D.Double(x + SWATCH - 8, y - 8, x + SWATCH - 8, y + 8)
                            : new Line2D.Double(x + 1, y, x + SWATCH - 1, y));
        }
        g.setColor(off ? Palette.GRID : series.getMarkerColor());
        series.getMarker()
                .paint(
                        g,
                        scatter ? x + SWATCH - 8 : x + SWATCH / 2.0,
                        y,
                        plotter.xchart().getStyler().getMarkerSize());
    }
}
