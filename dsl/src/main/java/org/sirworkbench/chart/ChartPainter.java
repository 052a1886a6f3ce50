package org.sirworkbench.chart;

import java.awt.Color;
import java.awt.Dimension;
import java.awt.Font;
import java.awt.Graphics2D;
import java.awt.Insets;
import java.awt.font.FontRenderContext;
import java.awt.geom.Point2D;
import java.awt.geom.Rectangle2D;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import org.knowm.xchart.internal.chartpart.AxesChart;
import org.knowm.xchart.style.AxesChartStyler;
import org.knowm.xchart.style.Styler.LegendPosition;
import org.sirworkbench.picture.Palette;
import org.sirworkbench.picture.Pen;

/** Lays a chart out at one size, and has XChart draw it between its title, legend and colour bar. */
public final class ChartPainter {
    private static final int COLOUR_BAR = 16;
    private static final int BAR_GAP = 12;
    private static final int SMALLEST_PLOT = 40;
    /** How much longer than its axis a title may be. */
    private static final int OVERHANG = 30;

    private static final double CELL_OVERLAP = 0.6;

    /** In a chart narrower than this the title is smaller, and starts at the edge. */
    static final int NARROW = 500;

    /** Where the values lie. It is settled once the chart is painted. */
    public final Rectangle2D.Double plot = new Rectangle2D.Double();

    /** Where each name of the legend stands, for clicking on. */
    public final Map<String, Rectangle2D> names = new LinkedHashMap<>();

    public final Scale x;
    final Chart chart;
    final Scale y;
    final Scale second;
    final Plotter plotter;

    /** The room round the plot. Panels widen it, to line their plots up. */
    final Insets margins = new Insets(0, 0, 0, 0);

    /** The upper left corner of what XChart draws. */
    final Point2D.Double origin = new Point2D.Double();

    private final Graphics2D g;
    private final int width;
    private final int height;
    private final AxesChartStyler styler;
    private final Lettering lettering = new Lettering();

    /** The plot that the ticks were chosen for. */
    private final Rectangle2D room = new Rectangle2D.Double();

    /** XChart's plot, which holds ours and any margin that the user has asked for. */
    private final Rectangle2D.Double frame = new Rectangle2D.Double();

    /** The room that XChart takes to the left of its plot, above it, to the right and below. */
    private final double[] taken = {60, 20, 20, 60};

    private final LegendPosition position;
    private final Font titleFont;
    private final List<String> title;
    private final Legend legend;
    private final int indent;

    /** The y axis's title in two lines; empty while it fits in the one that XChart writes. */
    private List<String> upright = List.of();

    private int padding;
    private AxisPainter below;
    private AxisPainter beside;

    public ChartPainter(Chart chart, Graphics2D g, int width, int height) {
        this(chart, g, width, height, 0);
    }

    /** @param corner room to keep free for a letter, before the title */
    ChartPainter(Chart chart, Graphics2D g, int width, int height, int corner) {
        this.chart = chart;
        this.g = g;
        this.width = width;
        this.height = height;
        plotter = Plotter.of(chart);
        styler = plotter.xchart().getStyler();
        x = Scale.ofX(chart);
        y = Scale.ofY(chart, false, x);
        second = chart.colours
                .map(axis -> Scale.of(axis, DoubleStream.empty(), false))
                .orElseGet(() -> Scale.ofY(chart, true, x));
        boolean listed =
                chart.legendPlace != LegendPlace.NONE && !chart.legend().isEmpty();
        position = listed && !chart.isHeatMap() ? columnPlace() : null;

        int edge = styler.getChartPadding();
        margins.set(50, 70, 60, 30);
        layOut();
        margins.left = (int) Math.ceil(taken[0]) - padding + edge;
        indent = Math.max(edge + corner, width < NARROW ? 0 : margins.left);
        Font font = styler.getChartTitleFont();
        titleFont = width < NARROW ? font.deriveFont(font.getSize2D() * 5 / 6) : font;
        title = Pen.wrapped(g, titleFont, styler.isChartTitleVisible() ? chart.title() : "", width - indent - edge);
        legend = new Legend(chart, g, listed && position == null ? width - indent - edge : 0, false);
        boolean above = chart.legendPlace != LegendPlace.BOTTOM;
        margins.top = Math.max(headed() + (above ? legend.height : 0), corner == 0 ? 0 : edge + corner) + 10;
        margins.bottom = (int) Math.ceil(taken[3]) - padding + edge + (above ? 0 : legend.height);
        margins.right = (int) Math.ceil(Math.max(taken[2] + overrun(), hasRightAxis() ? rightRoom() + edge : 0));
        breakUprightTitle();
    }

    /** Makes room for a second line of the y axis's title, if one line is too long for the plot between its margins. */
    void breakUprightTitle() {
        Font font = styler.getAxisTitleFont();
        if (upright.isEmpty()
                && styler.isYAxisTitleVisible()
                && Pen.width(g, font, chart.y.label()) > height - margins.top - margins.bottom + OVERHANG) {
            upright = Pen.halved(g, font, chart.y.label());
            margins.left += (upright.size() - 1) * uprightRow();
        }
    }

    private int uprightRow() {
        return Math.round(1.2f * styler.getAxisTitleFont().getSize2D());
    }

    public void paint() {
        Pen.begin(g, width, height);
        if (!styler.getChartBackgroundColor().equals(Color.WHITE)) {
            g.setColor(styler.getChartBackgroundColor());
            g.fillRect(0, 0, width, height);
        }
        // The ticks depend on the room, and the room on the ticks.
        Dimension size = layOut();
        if (!size.equals(needed())) {
            size = layOut();
        }
        synchronized (plotter) {
            paintAxes();
            Graphics2D moved = (Graphics2D) g.create();
            moved.translate(origin.x, origin.y);
            XChartPen pen = new XChartPen(
                    moved,
                    lettering,
                    styler.getPlotMargin() == 0 ? frame.getMaxY() - origin.y : Double.NaN,
                    chart.isHeatMap() ? CELL_OVERLAP : 0);
            draw(pen, size);
            moved.dispose();
            chart.legend().keySet().stream()
                    .filter(name -> position != null && pen.labels.containsKey(name))
                    .forEach(name -> {
                        Rectangle2D label = pen.labels.get(name);
                        names.put(
                                name,
                                new Rectangle2D.Double(
                                        origin.x + label.getX(),
                                        origin.y + label.getY(),
                                        label.getWidth(),
                                        label.getHeight()));
                    });
        }
        double left = width < NARROW ? indent : Math.min(indent, frame.x);
        for (int i = 0; i < title.size(); i++) {
            Pen.write(
                    g,
                    titleFont,
                    styler.getChartTitleFontColor(),
                    title.get(i),
                    left,
                    styler.getChartPadding() + (i + 0.5) * titleRow(),
                    0);
        }
        names.putAll(legend.paint(
                g,
                plotter,
                left,
                chart.legendPlace == LegendPlace.BOTTOM
                        ? height - legend.height - styler.getChartPadding() / 2.0
                        : headed()));
    }

    Scale scaleOf(Mark mark) {
        return mark.secondAxis() ? second : y;
    }

    double across(double share) {
        return plot.x + share * plot.width;
    }

    double up(double share) {
        return plot.getMaxY() - share * plot.height;
    }

    boolean hasSecondAxis() {
        return chart.visible().stream().anyMatch(Mark::secondAxis);
    }

    /** The font as XChart must have it, for its labels to stay text. */
    Font watched(Font font) {
        return lettering.watching(Pen.face(g, font));
    }

    /** Where XChart is to draw the legend. Null for our own rows, which also stand in for a column that has no room. */
    private LegendPosition columnPlace() {
        LegendPosition asked = chart.tailored.isPresent() && styler.getLegendPosition() != null
                ? styler.getLegendPosition()
                : chart.legendPlace.inXChart();

        return Legend.place(chart, width, height, 1) == chart.legendPlace ? asked : null;
    }

    /** XChart leaves a legend room by letters of whole pixels, and ours may be wider. */
    private double overrun() {
        FontRenderContext whole = new FontRenderContext(null, true, false);
        Font font = Pen.face(g, styler.getLegendFont());
        return position != LegendPosition.OutsideE
                ? 0
                : chart.legend().keySet().stream()
                        .mapToDouble(name -> Pen.width(g, font, name)
                                - font.getStringBounds(name, whole).getWidth())
                        .reduce(0, Math::max);
    }

    private boolean hasRightAxis() {
        return chart.isHeatMap() || hasSecondAxis();
    }

    private int titleRow() {
        return Math.round(styler.getChartTitleFont().getSize2D() * 4 / 3);
    }

    private int headed() {
        return title.isEmpty()
                ? styler.getChartPadding() - 1
                : styler.getChartPadding() + title.size() * titleRow() + 4;
    }

    private Dimension needed() {
        return new Dimension(
                (int) Math.round(Math.max(SMALLEST_PLOT, width - margins.left - margins.right) + taken[0] + taken[2]),
                (int) Math.round(Math.max(SMALLEST_PLOT, height - margins.top - margins.bottom) + taken[1] + taken[3]));
    }

    /** Has XChart lay itself out round a plot within the margins, and returns the size that it was given. */
    private Dimension layOut() {
        Dimension size = needed();
        room.setRect(margins.left, margins.top, size.width - taken[0] - taken[2], size.height - taken[1] - taken[3]);
        Rectangle2D inner;
        synchronized (plotter) {
            below = new AxisPainter(g, styler, x, true, room, false);
            beside = new AxisPainter(g, styler, y, false, room, false);
            inner = draw(new XChartPen(null, lettering, Double.NaN, 0), size);
        }
        taken[0] = inner.getX();
        taken[1] = inner.getY();
        taken[2] = size.width - inner.getMaxX();
        taken[3] = size.height - inner.getMaxY();
        origin.setLocation(margins.left - inner.getX(), margins.top - inner.getY());
        frame.setRect(margins.left, margins.top, inner.getWidth(), inner.getHeight());
        double share = styler.getPlotContentSize();
        plot.setFrameFromCenter(
                frame.getCenterX(),
                frame.getCenterY(),
                frame.getCenterX() + share * frame.width / 2,
                frame.getCenterY() + share * frame.height / 2);
        return size;
    }

    private Rectangle2D draw(XChartPen pen, Dimension size) {
        AxesChart<?, ?> xchart = plotter.xchart();
        xchart.setXAxisTitle(Plotter.plain(chart.x.label()));
        xchart.setYAxisGroupTitle(0, Plotter.plain(chart.y.label()));
        xchart.setYAxisGroupTitle(1, Plotter.plain(chart.second.label()));
        styler.setXAxisLogarithmic(x.axis().log()).setXAxisMin(x.value(0)).setXAxisMax(x.value(1));
        styler.setYAxisLogarithmic(y.axis().log()).setYAxisMin(0, y.value(0)).setYAxisMax(0, y.value(1));
        styler.setYAxisMin(1, second.value(0)).setYAxisMax(1, second.value(1));
        try (Loan loan = new Loan()) {
            // XChart drops a label that would pass its edge.
            boolean outside = position == LegendPosition.OutsideE || position == LegendPosition.OutsideS;
            padding = Math.max(styler.getChartPadding(), outside || hasRightAxis() ? 0 : (int) below.overhang() + 10);
            Font label = Pen.fitted(g, styler.getAxisTitleFont(), chart.x.label(), room.getWidth() + OVERHANG);
            if (!upright.isEmpty()) {
                loan.set(
                        () -> styler.getYAxisGroupTitleColor(0),
                        colour -> styler.setYAxisGroupTitleColor(0, colour),
                        Palette.CLEAR);
            }
            below.lend(loan, room, value -> Ticks.label(x, value));
            beside.lend(loan, room, value -> Ticks.label(y, value));
            AxisPainter.hide(loan, styler, 1);
            loan.set(
                    () -> styler.getYAxisGroupTitleColor(1),
                    colour -> styler.setYAxisGroupTitleColor(1, colour),
                    Palette.CLEAR);
            loan.set(styler::getChartPadding, styler::setChartPadding, padding);
            loan.set(styler::isChartTitleVisible, styler::setChartTitleVisible, false);
            loan.set(styler::getChartBackgroundColor, styler::setChartBackgroundColor, Palette.CLEAR);
            loan.set(styler::getPlotBackgroundColor, styler::setPlotBackgroundColor, Palette.CLEAR);
            loan.set(styler::isLegendVisible, styler::setLegendVisible, position != null);
            if (position != null) {
                loan.set(styler::getLegendPosition, styler::setLegendPosition, position);
            }
            loan.set(styler::getAxisTitleFont, styler::setAxisTitleFont, watched(label));
            loan.set(
                    styler::getAxisTickLabelsFont,
                    styler::setAxisTickLabelsFont,
                    watched(styler.getAxisTickLabelsFont()));
            loan.set(styler::getLegendFont, styler::setLegendFont, watched(styler.getLegendFont()));
            loan.set(
                    styler::getAnnotationTextFont,
                    styler::setAnnotationTextFont,
                    watched(styler.getAnnotationTextFont()));
            loan.set(
                    styler::getAnnotationTextPanelFont,
                    styler::setAnnotationTextPanelFont,
                    watched(styler.getAnnotationTextPanelFont()));
            return plotter.draw(pen, this, size.width, size.height);
        }
    }

    /** All that XChart has only left room for. */
    private void paintAxes() {
        if (styler.getPlotBackgroundColor().getAlpha() > 0) {
            g.setColor(styler.getPlotBackgroundColor());
            g.fill(frame);
        }
        for (int i = 0; i < upright.size(); i++) {
            Pen.writeUp(
                    g,
                    styler.getAxisTitleFont(),
                    upright.get(i),
                    origin.x + padding + (i + 1.4 - upright.size()) * uprightRow(),
                    plot.getCenterY(),
                    plot.height + OVERHANG);
        }
        if (beside.own) {
            beside.paintBeside(plot, frame.x - styler.getPlotMargin(), false);
        }
        if (below.own) {
            below.paintBelow(plot, width);
        }
        if (hasRightAxis()) {
            rightAxis().paintBeside(plot, frame.getMaxX() + (chart.isHeatMap() ? BAR_GAP + COLOUR_BAR - 3 : 0), true);
            Font font = styler.getAxisTitleFont();
            Pen.writeUp(
                    g,
                    font,
                    styler.isYAxisTitleVisible() ? second.axis().label() : "",
                    frame.getMaxX() + rightRoom() - font.getSize2D() / 2,
                    plot.getCenterY(),
                    plot.height + 40);
        }
        int steps = chart.isHeatMap() ? 48 : 0;
        for (int i = 0; i < steps; i++) {
            g.setColor(plotter.ramp((i + 0.5) / steps));
            g.fill(new Rectangle2D.Double(
                    frame.getMaxX() + BAR_GAP,
                    up((i + 1.0) / steps),
                    COLOUR_BAR,
                    plot.height / steps + (i == 0 ? 0 : CELL_OVERLAP)));
        }
    }

    private AxisPainter rightAxis() {
        return new AxisPainter(g, styler, second, false, room, true);
    }

    private double rightRoom() {
        return (chart.isHeatMap() ? BAR_GAP + COLOUR_BAR : 0)
                + styler.getAxisTickMarkLength()
                + styler.getAxisTickPadding()
                + rightAxis().widest()
                + (second.axis().label().isEmpty()
                        ? 0
                        : 1.6 * styler.getAxisTitleFont().getSize2D());
    }
}
