package org.sirworkbench.chart;

import java.awt.Color;
import java.util.List;
import java.util.stream.IntStream;

/**
 * One thing drawn on a chart.
 *
 * @param name its entry in the legend; empty for none. Marks of one name are shown and hidden together
 * @param y for a band or boxes, the lower edge
 * @param top for a band or boxes, the upper edge
 * @param weight the width of a line or the size of a point
 * @param dash 0 for a solid line, else one of several patterns
 * @param subjects the series and the scenario that it shows, by which a user can choose its look
 */
public record Mark(
        Glyph kind,
        String name,
        double[] x,
        double[] y,
        double[] top,
        Color colour,
        double weight,
        int dash,
        boolean secondAxis,
        List<String> subjects) {
    /** What a mark looks like. */
    public enum Glyph {
        /** A stretch of the x axis, from each even x to the next; a rule if they are equal. */
        SHADE,
        /** Rectangles, from each even x to the next. */
        BOXES,
        BAND,
        LINE,
        /** A line that does not widen the axes. */
        GUIDE,
        /** Arrowheads along a line. */
        ARROWS,
        DOTS,
        SQUARES,
        DIAMONDS
    }

    private static final double[] NONE = {};

    public static Mark line(String name, double[] x, double[] y, Color colour) {
        return new Mark(Glyph.LINE, name, x, y, NONE, colour, 2.5, 0, false, List.of());
    }

    public static Mark dots(String name, double[] x, double[] y, Color colour) {
        return new Mark(Glyph.DOTS, name, x, y, NONE, colour, 7, 0, false, List.of());
    }

    public static Mark band(String name, double[] x, double[] low, double[] high, Color colour) {
        return new Mark(Glyph.BAND, name, x, low, high, colour, 0, 0, false, List.of());
    }

    /** @param edges the left and right edge of each box in turn */
    public static Mark boxes(String name, double[] edges, double[] low, double[] high, Color colour) {
        return new Mark(Glyph.BOXES, name, edges, low, high, colour, 0, 0, false, List.of());
    }

    public static Mark shade(String name, double[] edges, Color colour) {
        return new Mark(Glyph.SHADE, name, edges, NONE, NONE, colour, 1.2, 0, false, List.of());
    }

    public Mark as(Glyph other) {
        return new Mark(other, name, x, y, top, colour, weight, dash, secondAxis, subjects);
    }

    public Mark weighing(double size) {
        return new Mark(kind, name, x, y, top, colour, size, dash, secondAxis, subjects);
    }

    public Mark dashed(int pattern) {
        return new Mark(kind, name, x, y, top, colour, weight, pattern, secondAxis, subjects);
    }

    public Mark onSecondAxis(boolean second) {
        return new Mark(kind, name, x, y, top, colour, weight, dash, second, subjects);
    }

    public Mark restyled(String otherName, Color otherColour) {
        return new Mark(kind, otherName, x, y, top, otherColour, weight, dash, secondAxis, subjects);
    }

    public Mark about(String... names) {
        return new Mark(kind, name, x, y, top, colour, weight, dash, secondAxis, List.of(names));
    }

    /** The same look for other points. */
    public Mark at(double[] otherX, double[] otherY, double[] otherTop) {
        return new Mark(kind, name, otherX, otherY, otherTop, colour, weight, dash, secondAxis, subjects);
    }

    /** A shade as a strip between two shares of the plot's height. The y axis leaves room for it. */
    public Mark strip(double from, double to) {
        return at(x, new double[] {from}, new double[] {to});
    }

    /** Where a shade starts, as a share of the plot's height. */
    public double floor() {
        return y.length == 0 ? 0 : y[0];
    }

    public double ceiling() {
        return top.length == 0 ? 1 : top[0];
    }

    /** Whether a user means it by this name. */
    public boolean answersTo(String asked) {
        return subjects.contains(asked) || (!name.isEmpty() && name.equals(asked));
    }

    public boolean isLine() {
        return kind == Glyph.LINE || kind == Glyph.GUIDE;
    }

    public boolean isPoints() {
        return kind.compareTo(Glyph.DOTS) >= 0;
    }

    /** Whether it is a shade made of instants alone. */
    public boolean isRules() {
        return kind == Glyph.SHADE
                && x.length > 0
                && IntStream.range(0, x.length / 2).allMatch(i -> x[2 * i] == x[2 * i + 1]);
    }
}
