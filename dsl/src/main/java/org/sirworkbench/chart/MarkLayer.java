package org.sirworkbench.chart;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.Rectangle;
import java.awt.RenderingHints;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.knowm.xchart.XYChart;
import org.knowm.xchart.XYSeries;
import org.knowm.xchart.style.XYStyler;
import org.knowm.xchart.style.lines.SeriesLines;
import org.knowm.xchart.style.markers.Marker;
import org.knowm.xchart.style.markers.SeriesMarkers;
import org.sirworkbench.picture.Palette;
import org.sirworkbench.picture.Pen;

/**
 * Draws curves, bands and points with XChart. Axes and legends are not left to it: it labels every decade of a log axis
 * however many there are, and turns text into outlines that a report's reader cannot search or copy.
 */
final class MarkLayer {
    private static final Color CLEAR = new Color(0, 0, 0, 0);
    /** Room around the plot for a line or point that lies on its edge. */
    private static final int BLEED = 5;

    private final Rectangle plot;
    private XYChart chart;
    private int markerSize;

    MarkLayer(Rectangle plot) {
        this.plot = plot;
    }

    static Marker marker(Mark mark) {
        return mark.kind() == Mark.Glyph.SQUARES
                ? SeriesMarkers.SQUARE
                : mark.kind() == Mark.Glyph.DIAMONDS ? SeriesMarkers.DIAMOND : SeriesMarkers.CIRCLE;
    }

    private Polyline pixels(double[] x, double[] y, Scale across, Scale up) {
        return Polyline.of(x, y, across, up, plot.width, plot.height);
    }

    void add(Graphics2D g, Mark mark, Scale across, Scale up) {
        Polyline points = pixels(mark.x(), mark.y(), across, up);
        if (mark.kind() == Mark.Glyph.BAND) {
            series(points.band(pixels(mark.x(), mark.top(), across, up), plot.height))
                    .ifPresent(series -> {
                        series.setXYSeriesRenderStyle(XYSeries.XYSeriesRenderStyle.PolygonArea)
                                .setLineStyle(SeriesLines.NONE);
                        series.setFillColor(mark.colour());
                    });
        } else if (mark.isLine()) {
            Polyline line = points.simplified();
            // Square ends are drawn several times faster than round ones, and on a screen look the same.
            boolean hurried = g.getRenderingHint(RenderingHints.KEY_RENDERING) == RenderingHints.VALUE_RENDER_SPEED;
            BasicStroke stroke = hurried ? new BasicStroke((float) mark.weight()) : Pen.stroke(mark.weight(), 0);
            series(mark.dash() == 0 ? line : line.dashed(Palette.dashes(mark.dash())))
                    .ifPresent(series -> series.setLineStyle(stroke).setLineColor(mark.colour()));
        } else {
            // One XChart has one size of marker.
            if (markerSize != 0 && markerSize != (int) mark.weight()) {
                paint(g);
            }
            markerSize = (int) mark.weight();
            series(distinct(points))
                    .ifPresent(series -> series.setXYSeriesRenderStyle(XYSeries.XYSeriesRenderStyle.Scatter)
                            .setMarker(marker(mark))
                            .setMarkerColor(mark.colour()));
        }
    }

    /** Draws what has been added since it last did. */
    void paint(Graphics2D g) {
        if (chart != null) {
            chart.getStyler().setMarkerSize(markerSize);
            Graphics2D inner =
                    (Graphics2D) g.create(plot.x - BLEED, plot.y - BLEED, chart.getWidth(), chart.getHeight());
            chart.paint(inner, chart.getWidth(), chart.getHeight());
            inner.dispose();
            chart = null;
        }
    }

    /** Points that fall on one pixel are drawn once, so that a million of them make a small picture. */
    private Polyline distinct(Polyline points) {
        Set<Long> taken = new HashSet<>();
        double cell = points.x().length > 20_000 ? Math.max(1, markerSize / 2.0) : 0.5;
        int[] kept = IntStream.range(0, points.x().length)
                .filter(i -> points.x()[i] >= -1
                        && points.x()[i] <= plot.width + 1
                        && Double.isFinite(points.y()[i])
                        && taken.add(Math.round(points.x()[i] / cell) * 100_000 + Math.round(points.y()[i] / cell)))
                .toArray();
        return new Polyline(
                Arrays.stream(kept).mapToDouble(i -> points.x()[i]).toArray(),
                Arrays.stream(kept).mapToDouble(i -> points.y()[i]).toArray());
    }

    private Optional<XYSeries> series(Polyline points) {
        if (Arrays.stream(points.y()).noneMatch(Double::isFinite)) {
            return Optional.empty();
        }
        if (chart == null) {
            chart = blank();
        }
        XYSeries series = chart.addSeries(
                "series " + chart.getSeriesCollection().size(),
                Arrays.stream(points.x()).map(x -> Double.isNaN(x) ? 0 : x).toArray(),
                points.y());
        series.setMarker(SeriesMarkers.NONE);
        return Optional.of(series);
    }

    private XYChart blank() {
        XYChart blank = new XYChart(plot.width + 2 * BLEED, plot.height + 2 * BLEED);
        XYStyler style = blank.getStyler();
        style.setChartBackgroundColor(CLEAR)
                .setPlotBackgroundColor(CLEAR)
                .setPlotBorderVisible(false)
                .setChartPadding(0);
        style.setLegendVisible(false).setChartTitleVisible(false).setPlotContentSize(1);
        style.setAxisTicksVisible(false)
                .setAxisTitlesVisible(false)
                .setPlotGridLinesVisible(false)
                .setPlotTicksMarksVisible(false)
                .setPlotMargin(0);
        // XChart works out ticks even when it hides them, unless there is no room for one.
        style.setXAxisTickMarkSpacingHint(Short.MAX_VALUE).setYAxisTickMarkSpacingHint(Short.MAX_VALUE);
        style.setXAxisMin((double) -BLEED)
                .setXAxisMax((double) plot.width + BLEED)
                .setYAxisMin((double) -BLEED)
                .setYAxisMax((double) plot.height + BLEED);
        return blank;
    }
}
