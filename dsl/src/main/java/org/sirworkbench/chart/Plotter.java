package org.sirworkbench.chart;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.geom.Rectangle2D;
import java.util.Locale;
import org.knowm.xchart.internal.chartpart.AxesChart;
import org.knowm.xchart.style.AxesChartStyler;
import org.knowm.xchart.style.Styler;
import org.sirworkbench.picture.Palette;
import org.sirworkbench.picture.Pen;

/** XChart's chart for one of ours. It can be drawn at any size, and for any view of the same marks. */
interface Plotter {
    /** The room round a chart. */
    int EDGE = 14;

    /** Ticks at the very ends of an axis are dropped unless they lie a hair inside it. */
    double WHOLE_PLOT = 0.9999;

    /** The usual room for each tick along the x axis. */
    int TICK_ROOM = 108;

    static Plotter of(Chart chart) {
        return chart.tailored.orElseGet(() -> chart.isMatrix() ? new MatrixChart(chart) : new MarkChart(chart));
    }

    AxesChart<? extends AxesChartStyler, ?> xchart();

    /** Returns where the plot came to lie. */
    Rectangle2D draw(XChartPen pen, ChartPainter view, int width, int height);

    /** The colour of a heat map, from its lowest value at 0 to its highest at 1. */
    Color ramp(double share);

    /** Takes into our chart what a user has changed in the series. */
    void readInto(Chart chart);

    /** XChart cannot lay out control characters, and would take what lies between dollar signs for TeX. */
    static String plain(String text) {
        return text.replaceAll("\\p{Cntrl}", " ") + (text.endsWith("$") ? " " : "");
    }

    /** Gives a styler the one look of all pictures. */
    static void dress(AxesChartStyler styler) {
        styler.setChartBackgroundColor(Color.WHITE)
                .setPlotBackgroundColor(Palette.CLEAR)
                .setPlotBorderVisible(false)
                .setPlotContentSize(WHOLE_PLOT)
                .setChartPadding(EDGE)
                .setChartFontColor(Palette.INK)
                .setChartTitleFont(Pen.TITLE)
                .setChartTitleBoxVisible(false)
                .setLegendFont(Pen.BODY)
                .setLegendPadding(8)
                .setLegendSeriesLineLength(28)
                .setLegendBorderColor(Palette.CLEAR)
                .setLegendBackgroundColor(Palette.translucent(Color.WHITE, 0.85))
                .setAnnotationTextFont(Pen.BODY)
                .setAnnotationTextFontColor(Palette.INK)
                .setAnnotationLineColor(Palette.INK)
                .setAnnotationLineStroke(Pen.stroke(1.2, 4))
                .setLocale(Locale.ENGLISH);
        styler.setAxisTitleFont(Pen.LABEL)
                .setAxisTitlePadding(12)
                .setAxisTickLabelsFont(Pen.BODY)
                .setAxisTickLabelsColor(Palette.MUTED)
                .setAxisTickMarksColor(Palette.MUTED)
                .setYAxisTickMarksColor(Palette.CLEAR)
                .setAxisTickMarksStroke(new BasicStroke(1))
                .setAxisTickMarkLength(5)
                .setAxisTickPadding(5)
                .setPlotMargin(0)
                .setPlotTicksMarksVisible(false)
                .setPlotGridVerticalLinesVisible(false)
                .setPlotGridLinesColor(Palette.GRID)
                .setPlotGridLinesStroke(new BasicStroke(1, BasicStroke.CAP_BUTT, BasicStroke.JOIN_BEVEL))
                .setXAxisTickMarkSpacingHint(TICK_ROOM)
                .setYAxisTickMarkSpacingHint(68);
        styler.setYAxisLabelAlignment(AxesChartStyler.TextAlignment.Right);
        styler.setYAxisGroupPosition(1, Styler.YAxisPosition.Right);
    }
}
