package org.sirworkbench.chart;

import java.awt.Color;
import java.awt.Font;
import java.awt.Graphics2D;
import java.awt.geom.AffineTransform;
import java.awt.geom.Line2D;
import java.awt.geom.Rectangle2D;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.knowm.xchart.AnnotationLine;
import org.knowm.xchart.AnnotationText;
import org.knowm.xchart.XYChart;
import org.knowm.xchart.internal.chartpart.Annotation;
import org.sirworkbench.picture.Palette;
import org.sirworkbench.picture.Pen;
import org.sirworkbench.picture.ShapePen;

/** What lies over the series and under the legend: labelled rules, as XChart's annotations, and arrowheads. */
final class Overlay {
    private static final double GAP = 5;

    private Overlay() {}

    static void paint(Graphics2D g, XYChart chart, ChartPainter view) {
        if (g instanceof XChartPen pen && pen.isMute()) {
            return;
        }
        Graphics2D page = (Graphics2D) g.create();
        page.translate(-view.origin.x, -view.origin.y);
        view.chart.layers().stream()
                .filter(mark -> mark.kind() == Mark.Glyph.ARROWS)
                .forEach(mark -> arrows(page, mark, view));
        page.dispose();
        List<Rectangle2D> taken = new ArrayList<>();
        for (ReferenceLine rule : view.chart.rules) {
            double share = (rule.vertical() ? view.x : view.y).share(rule.value());
            if (share >= 0 && share <= 1) {
                double at = rule.vertical() ? view.across(share) : view.up(share);
                if (view.chart.isHeatMap()) {
                    back(
                            g,
                            view,
                            rule.vertical()
                                    ? new Rectangle2D.Double(at - 1.5, view.plot.y, 3, view.plot.height)
                                    : new Rectangle2D.Double(view.plot.x, at - 1.5, view.plot.width, 3));
                }
                // Annotations take whole pixels, counted from the bottom; the pen is moved to where they belong.
                draw(
                        g,
                        chart,
                        new AnnotationLine(0, rule.vertical(), true),
                        rule.vertical() ? at - view.origin.x : 0,
                        rule.vertical() ? 0 : at - view.origin.y - chart.getHeight());
                if (!rule.label().isBlank()) {
                    Rectangle2D place = place(rule, at, chart.getStyler().getAnnotationTextFont(), view, taken);
                    taken.add(place);
                    if (view.chart.isHeatMap()) {
                        back(
                                g,
                                view,
                                new Rectangle2D.Double(
                                        place.getX() - 3, place.getY(), place.getWidth() + 6, place.getHeight()));
                    }
                    draw(
                            g,
                            chart,
                            new AnnotationText(Plotter.plain(rule.label()), 0, chart.getHeight(), true),
                            place.getCenterX() - view.origin.x,
                            place.getCenterY() - view.origin.y);
                }
            }
        }
    }

    /** Ink cannot be seen on the dark cells of a heat map. */
    private static void back(Graphics2D g, ChartPainter view, Rectangle2D area) {
        g.setColor(Palette.translucent(Color.WHITE, 0.85));
        g.fill(new Rectangle2D.Double(
                area.getX() - view.origin.x, area.getY() - view.origin.y, area.getWidth(), area.getHeight()));
    }

    private static boolean isCrossed(Rectangle2D place, ChartPainter view) {
        return view.chart.layers().stream()
                .filter(Mark::isLine)
                .anyMatch(mark -> IntStream.range(1, mark.x().length)
                        .mapToObj(i -> new Line2D.Double(
                                view.across(view.x.share(mark.x()[i - 1])),
                                view.up(view.scaleOf(mark).share(mark.y()[i - 1])),
                                view.across(view.x.share(mark.x()[i])),
                                view.up(view.scaleOf(mark).share(mark.y()[i]))))
                        .anyMatch(piece ->
                                Double.isFinite(piece.x1 + piece.y1 + piece.x2 + piece.y2) && piece.intersects(place)));
    }

    /**
     * Beside the top or the right end of its rule, or the left if only that is free of curves; and clear of the labels
     * before it.
     */
    private static Rectangle2D place(
            ReferenceLine rule, double at, Font font, ChartPainter view, List<Rectangle2D> taken) {
        Rectangle2D plot = view.plot;
        double width = font.getStringBounds(rule.label(), ShapePen.SMOOTH).getWidth();
        double height = 1.3 * font.getSize2D();
        Rectangle2D.Double place = rule.vertical()
                ? new Rectangle2D.Double(
                        at + GAP + width < plot.getMaxX() ? at + GAP : at - GAP - width,
                        view.up(view.chart.belowStrips()),
                        width,
                        height)
                : new Rectangle2D.Double(
                        plot.getMaxX() - GAP - width,
                        at - height - 2 > plot.getY() - GAP ? at - height - 2 : at,
                        width,
                        height);
        Rectangle2D left = new Rectangle2D.Double(plot.getX() + GAP, place.y, width, height);
        if (!rule.vertical()
                && isCrossed(place, view)
                && !isCrossed(left, view)
                && taken.stream().noneMatch(left::intersects)) {
            return left;
        }
        while (taken.stream().anyMatch(place::intersects)) {
            place.x -= rule.vertical() ? 0 : 3 * GAP;
            place.y += rule.vertical() ? height : 0;
        }
        return place;
    }

    private static void draw(Graphics2D g, XYChart chart, Annotation annotation, double x, double y) {
        AffineTransform before = g.getTransform();
        g.translate(x, y);
        annotation.init(chart);
        annotation.paint(g);
        g.setTransform(before);
    }

    private static void arrows(Graphics2D g, Mark mark, ChartPainter view) {
        g.setColor(mark.colour());
        for (Polyline.Arrowhead arrow : Polyline.of(
                        mark.x(), mark.y(), view.x, view.y, (int) Math.round(view.plot.width), (int)
                                Math.round(view.plot.height))
                .arrows()) {
            double x = view.plot.x + arrow.x();
            double y = view.plot.getMaxY() - arrow.y();
            if (view.plot.contains(x, y)) {
                Pen.arrowhead(g, x + 6 * Math.cos(arrow.angle()), y + 6 * Math.sin(arrow.angle()), arrow.angle(), 13);
            }
        }
    }
}
