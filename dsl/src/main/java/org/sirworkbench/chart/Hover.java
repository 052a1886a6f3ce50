package org.sirworkbench.chart;

import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.Shape;
import java.awt.geom.Ellipse2D;
import java.awt.geom.Line2D;
import java.awt.geom.RoundRectangle2D;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.sirworkbench.picture.Palette;
import org.sirworkbench.picture.Pen;
import org.sirworkbench.picture.Rounding;
import org.sirworkbench.time.Calendar;

/** The values under the pointer. */
public final class Hover {
    private static final int ROW = 19;
    private static final int MOST_ROWS = 14;

    /** As a share of a line: a pixel or two. */
    private static final double NEAR = 0.002;

    private static final int MINUTES_A_DAY = 24 * 60;

    private Hover() {}

    /** The named lines that have a value at x. */
    public static List<Mark> lines(Chart chart, double x) {
        return chart.visible().stream()
                .filter(mark ->
                        mark.kind() == Mark.Glyph.LINE && !mark.name().isEmpty() && !Double.isNaN(valueAt(mark, x)))
                .limit(MOST_ROWS)
                .toList();
    }

    /** The nearest x at which every line has a point, if one is close by, so that the values are true ones. */
    public static double snapped(Chart chart, double x) {
        List<Mark> lines = lines(chart, x);
        if (lines.isEmpty()) {
            return x;
        }
        double[] first = lines.get(0).x();
        double reach = NEAR * (first[first.length - 1] - first[0]);
        return Arrays.stream(first)
                .filter(at -> Math.abs(at - x) <= reach)
                .filter(at -> lines.stream().allMatch(line -> Arrays.binarySearch(line.x(), at) >= 0))
                .reduce((a, b) -> Math.abs(a - x) <= Math.abs(b - x) ? a : b)
                .orElse(x);
    }

    public static String heading(Chart chart, double x) {
        return chart.x
                .calendar()
                .map(calendar -> moment(calendar, x))
                .orElse(chart.x.label() + ": " + Rounding.number(x));
    }

    /** With the date alone, a value from late in the day would be taken for that of the table's row. */
    private static String moment(Calendar calendar, double t) {
        LocalDate date = calendar.date(t);
        long minutes = Math.round((t - calendar.time(date)) * calendar.daysPerUnit() * MINUTES_A_DAY);
        return date.atStartOfDay().plusMinutes(minutes).toString().replace('T', ' ');
    }

    public static void paint(Graphics2D g, ChartPainter drawn, int pointer) {
        double x = snapped(drawn.chart, drawn.x.value((pointer - drawn.plot.x) / drawn.plot.width));
        List<Mark> lines = lines(drawn.chart, x);
        if (lines.isEmpty()) {
            return;
        }
        List<String> rows = new ArrayList<>(List.of(heading(drawn.chart, x)));
        g.setColor(Palette.MUTED);
        g.setStroke(Pen.stroke(1, 0));
        g.draw(new Line2D.Double(pointer, drawn.plot.y, pointer, drawn.plot.getMaxY()));
        for (Mark line : lines) {
            rows.add(line.name() + ": " + Rounding.number(valueAt(line, x)));
            g.setColor(line.colour());
            g.fill(new Ellipse2D.Double(
                    pointer - 4, drawn.up(drawn.scaleOf(line).share(valueAt(line, x))) - 4, 8, 8));
        }
        double width = 30
                + rows.stream()
                        .mapToDouble(row -> Pen.width(g, Pen.BODY, row))
                        .max()
                        .orElse(0);
        double left = pointer + 12 + width < drawn.plot.getMaxX() ? pointer + 12 : pointer - 12 - width;
        Shape box = new RoundRectangle2D.Double(left, drawn.plot.y + 6, width, rows.size() * ROW + 10, 8, 8);
        g.setColor(Palette.translucent(Color.WHITE, 0.94));
        g.fill(box);
        g.setColor(Palette.pale(Palette.MUTED, 0.5));
        g.draw(box);
        for (int i = 0; i < rows.size(); i++) {
            double y = drawn.plot.y + 11 + (i + 0.5) * ROW;
            Pen.write(g, Pen.BODY, i == 0 ? Palette.MUTED : Palette.INK, rows.get(i), left + (i == 0 ? 8 : 22), y, 0);
            if (i > 0) {
                g.setColor(lines.get(i - 1).colour());
                g.fill(new Ellipse2D.Double(left + 8, y - 4, 8, 8));
            }
        }
    }

    /** NaN outside the line, and for one that doubles back, as in a phase plane. */
    public static double valueAt(Mark line, double x) {
        double value = Double.NaN;
        for (int i = 1; i < line.x().length; i++) {
            double from = line.x()[i - 1];
            double to = line.x()[i];
            if (to < from) {
                return Double.NaN;
            } else if (from <= x && x <= to && to > from) {
                value = line.y()[i - 1] + (x - from) / (to - from) * (line.y()[i] - line.y()[i - 1]);
            }
        }
        return value;
    }
}
