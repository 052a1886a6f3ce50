package org.sirworkbench.chart;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Font;
import java.awt.Graphics2D;
import java.awt.Rectangle;
import java.awt.geom.Line2D;
import java.awt.geom.Path2D;
import java.awt.geom.Rectangle2D;
import java.util.List;
import java.util.stream.DoubleStream;
import org.sirworkbench.picture.Palette;
import org.sirworkbench.picture.Pen;

/** Lays a chart out at one size and draws it. */
public final class ChartPainter {
    private static final int EDGE = 14;
    private static final int TITLE_ROW = 24;
    private static final int LABEL_ROW = 24;
    private static final int COLOUR_BAR = 16;

    final Chart chart;
    public final Rectangle plot;
    public final Scale x;
    final Scale y;
    final Scale second;
    public final Legend legend;

    private final Graphics2D g;
    private final int width;
    private final int height;
    private final List<String> title;
    private final Font titleFont;
    private final List<Ticks.Tick> leftTicks;
    /** Those of the second axis or the colour bar. */
    private final List<Ticks.Tick> rightTicks;

    public ChartPainter(Chart chart, Graphics2D g, int width, int height) {
        this.chart = chart;
        this.g = g;
        this.width = width;
        this.height = height;
        Pen.begin(g, width, height);
        x = Scale.ofX(chart);
        y = Scale.ofY(chart, false, x);
        second = chart.colours
                .map(axis -> Scale.of(axis, DoubleStream.empty(), false))
                .orElseGet(() -> Scale.ofY(chart, true, x));
        int rows = Math.max(3, height / 65);
        leftTicks = Ticks.of(y, rows);
        rightTicks = chart.colours.isPresent() || chart.visible().stream().anyMatch(Mark::secondAxis)
                ? Ticks.of(second, rows)
                : List.of();
        int left = EDGE + (chart.y.label().isEmpty() ? 0 : LABEL_ROW) + widest(leftTicks) + 8;
        int right = width
                - EDGE
                - (rightTicks.isEmpty()
                        ? 16
                        : LABEL_ROW + widest(rightTicks) + 8 + (chart.colours.isPresent() ? COLOUR_BAR + 12 : 0));
        titleFont = width < 500 ? Pen.TITLE.deriveFont(15f) : Pen.TITLE;
        title = Pen.wrapped(g, titleFont, chart.title(), width - left - EDGE);
        legend = new Legend(chart, g, left, EDGE + title.size() * TITLE_ROW + (title.isEmpty() ? 0 : 4), width - EDGE);
        int top = (int) legend.bottom + 10;
        plot = new Rectangle(
                left,
                top,
                Math.max(20, right - left),
                Math.max(20, height - top - EDGE - 22 - (chart.x.label().isEmpty() ? 0 : LABEL_ROW)));
    }

    public void paint() {
        for (int i = 0; i < title.size(); i++) {
            Pen.write(g, titleFont, Palette.INK, title.get(i), plot.x, EDGE + (i + 0.5) * TITLE_ROW, 0);
        }
        legend.paint(g);
        axes();
        MarkLayer layer = new MarkLayer(plot);
        for (Mark mark : chart.layers()) {
            switch (mark.kind()) {
                case SHADE -> shade(mark);
                case BOXES -> boxes(mark);
                case ARROWS -> arrows(mark, Polyline.of(mark.x(), mark.y(), x, y, plot.width, plot.height));
                default -> layer.add(g, mark, x, scaleOf(mark));
            }
        }
        layer.paint(g);
        chart.colours.ifPresent(axis -> colourBar());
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

    private int widest(List<Ticks.Tick> ticks) {
        return Ticks.widest(ticks, label -> Pen.width(g, Pen.BODY, label));
    }

    private void axes() {
        for (Ticks.Tick tick : leftTicks) {
            rule(Palette.GRID, plot.x, up(tick.share()), plot.getMaxX(), up(tick.share()));
            Pen.write(g, Pen.BODY, Palette.MUTED, tick.label(), plot.x - 8, up(tick.share()), 1);
        }
        double rightEdge = plot.getMaxX() + 8 + (chart.colours.isPresent() ? COLOUR_BAR + 12 : 0);
        rightTicks.forEach(tick -> Pen.write(g, Pen.BODY, Palette.MUTED, tick.label(), rightEdge, up(tick.share()), 0));
        List<Ticks.Tick> ticks = Ticks.across(x, plot.width, label -> Pen.width(g, Pen.BODY, label));
        for (Ticks.Tick tick : ticks) {
            double at = across(tick.share());
            rule(Palette.MUTED, at, plot.getMaxY(), at, plot.getMaxY() + 5);
            double half = Pen.width(g, Pen.BODY, tick.label()) / 2;
            Pen.write(
                    g,
                    Pen.fitted(g, Pen.BODY, tick.label(), 1.2 * plot.width / Ticks.labelled(ticks)),
                    Palette.MUTED,
                    tick.label(),
                    Math.min(at, width - half - 2),
                    plot.getMaxY() + 16,
                    0.5);
        }
        rule(Palette.MUTED, plot.x, plot.getMaxY(), plot.getMaxX(), plot.getMaxY());
        Pen.write(
                g,
                Pen.fitted(g, Pen.LABEL, chart.x.label(), plot.width),
                Palette.INK,
                chart.x.label(),
                plot.getCenterX(),
                height - EDGE - 8,
                0.5);
        Pen.writeUp(g, Pen.LABEL, chart.y.label(), EDGE + 7, plot.getCenterY(), plot.height + 40);
        if (!rightTicks.isEmpty()) {
            Pen.writeUp(g, Pen.LABEL, second.axis().label(), width - EDGE - 7, plot.getCenterY(), plot.height + 40);
        }
    }

    private void rule(Color colour, double x1, double y1, double x2, double y2) {
        g.setColor(colour);
        g.setStroke(new BasicStroke(1));
        g.draw(new Line2D.Double(x1, y1, x2, y2));
    }

    private void shade(Mark mark) {
        g.setColor(mark.colour());
        g.setStroke(Pen.stroke(mark.weight(), 2));
        for (int i = 0; i < mark.x().length; i += 2) {
            double from = across(Math.max(0, x.share(mark.x()[i])));
            double to = across(Math.min(1, x.share(mark.x()[i + 1])));
            if (mark.isRules() && from <= to) {
                g.draw(new Line2D.Double(from, plot.y, from, plot.getMaxY()));
            } else if (from <= to) {
                g.fill(new Rectangle2D.Double(from, plot.y, Math.max(to - from, 1.5), plot.height));
            }
        }
    }

    /** Heat-map cells overlap a little, or smoothing would show the seams. */
    private void boxes(Mark mark) {
        double overlap = chart.colours.isPresent() ? 0.6 : 0;
        Path2D all = new Path2D.Double();
        for (int i = 0; i < mark.y().length; i++) {
            double base = Double.isNaN(y.share(mark.y()[i])) ? 0 : y.share(mark.y()[i]);
            Rectangle2D box = new Rectangle2D.Double();
            box.setFrameFromDiagonal(
                    across(x.share(mark.x()[2 * i])),
                    up(base) + overlap,
                    across(x.share(mark.x()[2 * i + 1])) + overlap,
                    up(y.share(mark.top()[i])));
            if (box.intersects(plot)) {
                all.append(box.createIntersection(plot), false);
            }
        }
        g.setColor(mark.colour());
        g.fill(all);
    }

    private void arrows(Mark mark, Polyline line) {
        g.setColor(mark.colour());
        for (Polyline.Arrowhead arrow : line.arrows()) {
            double atX = plot.x + arrow.x();
            double atY = plot.getMaxY() - arrow.y();
            if (plot.contains(atX, atY)) {
                Pen.arrowhead(
                        g, atX + 6 * Math.cos(arrow.angle()), atY + 6 * Math.sin(arrow.angle()), arrow.angle(), 13);
            }
        }
    }

    private void colourBar() {
        int steps = 48;
        for (int i = 0; i < steps; i++) {
            g.setColor(Palette.ramp((i + 0.5) / steps));
            g.fill(new Rectangle2D.Double(
                    plot.getMaxX() + 12,
                    up((i + 1.0) / steps),
                    COLOUR_BAR,
                    (double) plot.height / steps + (i == 0 ? 0 : 0.6)));
        }
    }
}
