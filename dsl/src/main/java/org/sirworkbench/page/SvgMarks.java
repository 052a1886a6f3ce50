package org.sirworkbench.page;

import java.awt.Color;
import org.sirworkbench.chart.Mark;
import org.sirworkbench.chart.Polyline;
import org.sirworkbench.chart.Scale;
import org.sirworkbench.picture.Palette;

/** Draws the marks of a chart as SVG. */
final class SvgMarks {
    private static final double ARROW = 12;

    private final Markup svg;
    private final int width;
    private final int height;

    /** The size is that of the plot, whose upper left corner is the origin. */
    SvgMarks(Markup svg, int width, int height) {
        this.svg = svg;
        this.width = width;
        this.height = height;
    }

    static String colour(Color colour) {
        return "rgb(" + colour.getRed() + "," + colour.getGreen() + "," + colour.getBlue() + ")";
    }

    void draw(Mark mark, Scale x, Scale y) {
        if (mark.kind() == Mark.Glyph.SHADE) {
            shade(mark, x);
            return;
        }
        Polyline points = Polyline.of(mark.x(), mark.y(), x, y, width, height);
        if (mark.isLine()) {
            stroke(path(points.simplified()), mark, mark.dash());
        } else if (mark.isPoints()) {
            for (int i = 0; i < points.x().length; i++) {
                if (!Double.isNaN(points.y()[i])) {
                    point(mark, points.x()[i], height - points.y()[i], mark.weight());
                }
            }
        } else if (mark.kind() == Mark.Glyph.BAND) {
            fill(path(points.band(Polyline.of(mark.x(), mark.top(), x, y, width, height), height)), mark);
        } else if (mark.kind() == Mark.Glyph.ARROWS) {
            points.arrows().forEach(arrow -> arrowhead(arrow, mark));
        } else {
            throw new IllegalArgumentException("the explorer has no " + mark.kind());
        }
    }

    /** The sample in a legend, which fills this plot. */
    void swatch(Mark mark) {
        double middle = height / 2.0;
        if (mark.isLine()) {
            stroke(path(1, middle, width - 1, middle), mark.weighing(Math.max(1.5, mark.weight())), mark.dash());
        } else if (mark.isRules()) {
            stroke(path(width - 6, 0, width - 6, height), mark, mark.dash());
        } else if (mark.isPoints()) {
            point(mark, width - 6, middle, Math.max(6, mark.weight()));
        } else {
            fill(path(2, 0, width, 0, width, height, 2, height), mark);
        }
    }

    private void shade(Mark mark, Scale x) {
        double top = height * (1 - mark.ceiling());
        double bottom = height * (1 - mark.floor());
        for (int i = 0; i < mark.x().length; i += 2) {
            double from = width * Math.max(0, x.share(mark.x()[i]));
            double to = width * Math.min(1, x.share(mark.x()[i + 1]));
            if (from <= to && mark.isRules()) {
                stroke(path(from, top, from, bottom), mark, mark.dash());
            } else if (from <= to) {
                double right = Math.max(to, from + 1.5);
                fill(path(from, top, right, top, right, bottom, from, bottom), mark);
            }
        }
    }

    private void point(Mark mark, double x, double y, double size) {
        double r = size / 2;
        if (mark.kind() == Mark.Glyph.DOTS) {
            svg.element("circle", "", "cx", x, "cy", y, "r", r, "fill", colour(mark.colour()));
        } else if (mark.kind() == Mark.Glyph.SQUARES) {
            fill(path(x - r, y - r, x + r, y - r, x + r, y + r, x - r, y + r), mark);
        } else {
            fill(path(x - size * 0.6, y, x, y - size * 0.6, x + size * 0.6, y, x, y + size * 0.6), mark);
        }
    }

    private void arrowhead(Polyline.Arrowhead arrow, Mark mark) {
        double dx = ARROW / 2 * Math.cos(arrow.angle());
        double dy = ARROW / 2 * Math.sin(arrow.angle());
        double x = arrow.x();
        double y = height - arrow.y();
        fill(path(x + dx, y + dy, x - dx - 0.8 * dy, y - dy + 0.8 * dx, x - dx + 0.8 * dy, y - dy - 0.8 * dx), mark);
    }

    private void stroke(String path, Mark mark, int dash) {
        StringBuilder dashes = new StringBuilder();
        for (float length : Palette.dashes(dash)) {
            dashes.append((int) length).append(' ');
        }
        svg.element(
                "path",
                "",
                "d",
                path,
                "fill",
                "none",
                "stroke",
                colour(mark.colour()),
                "stroke-width",
                mark.weight(),
                "stroke-dasharray",
                dash == 0 ? "none" : dashes.toString().strip());
    }

    private void fill(String path, Mark mark) {
        // In TeaVM a colour that is given no opacity has none.
        String opacity =
                (mark.colour().getAlpha() == 0 ? 100 : 100 * mark.colour().getAlpha() / 255) + "%";
        svg.element("path", "", "d", path, "fill", colour(mark.colour()), "fill-opacity", opacity);
    }

    private String path(Polyline line) {
        double[] points = new double[2 * line.x().length];
        for (int i = 0; i < line.x().length; i++) {
            points[2 * i] = line.x()[i];
            points[2 * i + 1] = height - line.y()[i];
        }
        return path(points);
    }

    /** @param points x and y in turn; NaN lifts the pen */
    static String path(double... points) {
        StringBuilder path = new StringBuilder();
        boolean down = false;
        for (int i = 0; i < points.length; i += 2) {
            boolean known = !Double.isNaN(points[i] + points[i + 1]);
            if (known) {
                Markup.pixels(path.append(down ? 'L' : 'M'), points[i]);
                Markup.pixels(path.append(' '), points[i + 1]);
            }
            down = known;
        }
        return path.toString();
    }
}
