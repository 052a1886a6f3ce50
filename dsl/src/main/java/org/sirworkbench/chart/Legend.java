package org.sirworkbench.chart;

import java.awt.Font;
import java.awt.Graphics2D;
import java.awt.geom.Line2D;
import java.awt.geom.Rectangle2D;
import java.util.LinkedHashMap;
import java.util.Map;
import org.sirworkbench.picture.Palette;
import org.sirworkbench.picture.Pen;

/** The rows of names above a chart. */
public final class Legend {
    private static final int ROW = 22;
    private static final int SWATCH = 28;
    private static final int GAP = 20;
    private static final int MOST_ROWS = 5;

    /** Where each name stands, for clicking on. */
    public final Map<String, Rectangle2D> places = new LinkedHashMap<>();

    final double bottom;

    private final Chart chart;
    private final Map<String, Mark> entries;
    private final double left;
    private final double top;
    private int leftOut;

    Legend(Chart chart, Graphics2D g, double left, double top, double right) {
        this.chart = chart;
        this.left = left;
        this.top = top;
        entries = chart.legend();
        double x = left
                + (chart.legendTitle.isEmpty()
                        ? 0
                        : Pen.width(g, Pen.BODY.deriveFont(Font.BOLD), chart.legendTitle) + GAP);
        int row = 0;
        for (String name : entries.keySet()) {
            double width = Math.min(SWATCH + 6 + Pen.width(g, Pen.BODY, name), right - left);
            if (x + width > right && x > left) {
                x = left;
                row++;
            }
            if (row < MOST_ROWS) {
                places.put(name, new Rectangle2D.Double(x, top + row * ROW, width, ROW));
            } else {
                leftOut++;
            }
            x += width + GAP;
        }
        bottom = entries.isEmpty() ? top : top + (Math.min(row, MOST_ROWS) + 1) * ROW;
    }

    void paint(Graphics2D g) {
        if (!entries.isEmpty()) {
            Pen.write(g, Pen.BODY.deriveFont(Font.BOLD), Palette.INK, chart.legendTitle, left, top + ROW / 2.0, 0);
        }
        places.forEach((name, place) -> {
            boolean off = chart.hidden.contains(name);
            Mark mark = entries.get(name);
            g.setColor(off ? Palette.GRID : mark.colour());
            swatch(g, mark, place.getX(), place.getCenterY());
            Pen.write(
                    g,
                    Pen.fitted(g, Pen.BODY, name, place.getWidth() - SWATCH - 5),
                    off ? Palette.pale(Palette.MUTED, 0.4) : Palette.INK,
                    name,
                    place.getX() + SWATCH + 6,
                    place.getCenterY(),
                    0);
        });
        if (leftOut > 0) {
            Pen.write(g, Pen.BODY, Palette.MUTED, "and " + leftOut + " more", left, bottom - ROW / 2.0, 0);
        }
    }

    private static void swatch(Graphics2D g, Mark mark, double x, double y) {
        if (mark.isLine()) {
            g.setStroke(Pen.stroke(Math.max(mark.weight(), 1.5), mark.dash()));
            g.draw(new Line2D.Double(x + 1, y, x + SWATCH - 1, y));
        } else if (mark.isRules()) {
            g.setStroke(Pen.stroke(mark.weight(), 2));
            g.draw(new Line2D.Double(x + SWATCH - 8, y - 8, x + SWATCH - 8, y + 8));
        } else if (mark.isPoints()) {
            MarkLayer.marker(mark).paint(g, x + SWATCH - 8, y, (int) Math.max(mark.weight(), 6));
        } else {
            g.fill(new Rectangle2D.Double(x + 4, y - 7, SWATCH - 4, 14));
        }
    }
}
