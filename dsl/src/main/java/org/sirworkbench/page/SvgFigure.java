package org.sirworkbench.page;

import java.awt.Color;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.regex.Pattern;
import org.sirworkbench.chart.Chart;
import org.sirworkbench.chart.Hover;
import org.sirworkbench.chart.Mark;
import org.sirworkbench.chart.Panels;
import org.sirworkbench.chart.Scale;
import org.sirworkbench.chart.Ticks;
import org.sirworkbench.picture.Palette;
import org.sirworkbench.picture.Rounding;

/** Lays out charts under one title and legend, at the size at which they will be seen, and draws them as SVG. */
final class SvgFigure {
    /** The font in which text is measured. */
    static final String FONT = "Helvetica, Arial, sans-serif";

    static final int TEXT = 13;

    private static final Pattern SPACE = Pattern.compile(" ");
    private static final int TITLE = 16;
    /** Bold type is about this much wider. */
    private static final double BOLD = 1.1;

    private static final int ROW = 20;
    private static final int EDGE = 8;
    private static final int SWATCH = 24;
    private static final int BLEED = 6;
    private static final int NARROWEST_PANEL = 170;
    private static final int MOST_COLUMNS = 4;

    private final Markup svg = new Markup();
    private final ToDoubleFunction<String> measure;
    private final int width;
    private final List<Plot> plots = new ArrayList<>();
    private final String markup;
    private int bottom = EDGE;

    private record Plot(Chart chart, Scale x, int left, int top, int width, int height) {}

    /**
     * @param height that of one chart with its axes
     * @param measure the width of some text at the usual size
     */
    SvgFigure(Panels panels, int width, int height, ToDoubleFunction<String> measure) {
        this.measure = measure;
        this.width = width;
        List<Chart> charts = panels.charts();
        title(panels.title());
        legend(charts);
        if (charts.size() == 1) {
            chart(charts.get(0), 0, width, height, true);
            bottom += height;
        } else {
            grid(charts, height);
        }
        markup = new Markup()
                .open(
                        "svg",
                        "xmlns",
                        "http://www.w3.org/2000/svg",
                        "width",
                        width,
                        "height",
                        bottom,
                        "viewBox",
                        "0 0 " + width + " " + bottom,
                        "role",
                        "img",
                        "aria-label",
                        panels.description().replace('\n', ' '),
                        "font-family",
                        FONT,
                        "font-size",
                        TEXT,
                        "stroke-linejoin",
                        "round",
                        "stroke-linecap",
                        "round")
                .element("rect", "", "class", "paper", "width", width, "height", bottom, "fill", "#fff")
                .raw(svg.end())
                .end();
    }

    String markup() {
        return markup;
    }

    /**
     * A rule and the values there, to lay over the figure; empty away from any plot.
     *
     * @param y negative for the plot that is first at this x
     */
    String pointAt(int x, int y) {
        for (Plot plot : plots) {
            if (x >= plot.left() && x <= plot.left() + plot.width() && y <= plot.top() + plot.height() + ROW) {
                return values(plot, x);
            }
        }
        return "";
    }

    private String values(Plot plot, int pixel) {
        double x = Hover.snapped(plot.chart(), plot.x().value((double) (pixel - plot.left()) / plot.width()));
        List<Mark> lines = Hover.lines(plot.chart(), x);
        if (lines.isEmpty()) {
            return "";
        }
        String top = "top:" + plot.top() + "px;";
        String side = 2 * pixel > width ? "right:" + (width - pixel + 10) : "left:" + (pixel + 10);
        Markup tip = new Markup()
                .element(
                        "div",
                        "",
                        "class",
                        "rule",
                        "style",
                        top + "left:" + pixel + "px;height:" + plot.height() + "px")
                .open("div", "class", "values", "style", top + side + "px")
                .element("div", Hover.heading(plot.chart(), x));
        lines.forEach(line -> tip.open("div")
                .element("i", "", "style", "background:" + SvgMarks.colour(line.colour()))
                .text(line.name() + ": ")
                .element("b", Rounding.number(Hover.valueAt(line, x)))
                .close());
        return tip.end();
    }

    private void title(String title) {
        String line = "";
        for (String word : SPACE.split(title, -1)) {
            if (!line.isEmpty() && measure.applyAsDouble(line + " " + word) * BOLD * TITLE / TEXT > width - 2 * EDGE) {
                heading(line, EDGE, TITLE);
                bottom += ROW;
                line = "";
            }
            line += line.isEmpty() ? word : " " + word;
        }
        heading(line, EDGE, TITLE);
        bottom += ROW + 4;
    }

    private void heading(String text, double x, int size) {
        svg.element("text", text, "x", x, "y", bottom + 15, "font-size", size, "font-weight", "bold", "fill", ink());
    }

    private void legend(List<Chart> charts) {
        Map<String, Mark> entries = new LinkedHashMap<>();
        charts.forEach(chart -> chart.legend().forEach(entries::putIfAbsent));
        String title = charts.get(0).legendTitle();
        double x = EDGE;
        if (!title.isEmpty()) {
            heading(title, x, TEXT);
            x += BOLD * measure.applyAsDouble(title) + ROW;
        }
        for (Mark mark : entries.values()) {
            double needed = SWATCH + 5 + measure.applyAsDouble(mark.name());
            if (x > EDGE && x + needed > width - EDGE) {
                x = EDGE;
                bottom += ROW;
            }
            svg.open("g", "transform", "translate(" + (int) x + " " + (bottom + 4) + ")");
            new SvgMarks(svg, SWATCH, TEXT).swatch(mark);
            svg.close();
            write(mark.name(), x + SWATCH + 5, bottom + ROW / 2.0, "start", ink(), width - x - SWATCH - EDGE);
            x += needed + 16;
        }
        bottom += ROW + EDGE;
    }

    /** The panels share their scales, so the axes are named once. */
    private void grid(List<Chart> charts, int height) {
        int most = Math.max(1, Math.min(MOST_COLUMNS, (width - ROW) / NARROWEST_PANEL));
        int rows = (charts.size() - 1) / most + 1;
        int columns = (charts.size() - 1) / rows + 1;
        int across = (width - ROW) / columns;
        int down = Math.max(NARROWEST_PANEL - 2 * ROW, Math.min(across, height / rows - ROW));
        upright(charts.get(0).yAxis().label(), EDGE + 4, bottom + rows * (down + ROW) / 2.0, rows * down);
        for (int row = 0; row < rows; row++) {
            List<Chart> own = charts.subList(row * columns, Math.min(charts.size(), (row + 1) * columns));
            for (int column = 0; column < own.size(); column++) {
                heading(own.get(column).title(), ROW + column * across + EDGE, TEXT);
            }
            bottom += ROW + 4;
            for (int column = 0; column < own.size(); column++) {
                chart(own.get(column), ROW + column * across, across, down, false);
            }
            bottom += down;
        }
        write(charts.get(0).xAxis().label(), width / 2.0, bottom + EDGE, "middle", ink(), width);
        bottom += ROW;
    }

    private void chart(Chart chart, int from, int room, int height, boolean named) {
        Scale x = Scale.ofX(chart);
        Scale y = Scale.ofY(chart, false, x);
        Scale second = Scale.ofY(chart, true, x);
        List<Mark> marks = chart.layers();
        int most = Math.max(named ? 6 : 3, height / 55);
        List<Ticks.Tick> leftTicks = Ticks.of(y, most);
        List<Ticks.Tick> rightTicks = marks.stream().anyMatch(Mark::secondAxis) ? Ticks.of(second, most) : List.of();
        int label = named ? ROW : 0;
        int left = from + EDGE + label + Ticks.widest(leftTicks, measure) + 4;
        int right = from + room - EDGE - (rightTicks.isEmpty() ? 4 : label + Ticks.widest(rightTicks, measure) + 4);
        Plot plot = new Plot(chart, x, left, bottom, Math.max(ROW, right - left), height - label - ROW - EDGE);
        plots.add(plot);
        double base = plot.top() + plot.height();
        for (Ticks.Tick tick : leftTicks) {
            double at = base - tick.share() * plot.height();
            rule(Palette.GRID, left, at, right, at);
            write(tick.label(), left - 5, at, "end", muted(), room);
        }
        rightTicks.forEach(
                tick -> write(tick.label(), right + 5, base - tick.share() * plot.height(), "start", muted(), room));
        for (Ticks.Tick tick : Ticks.across(x, plot.width(), measure)) {
            double at = left + tick.share() * plot.width();
            rule(Palette.MUTED, at, base, at, base + 4);
            double last = from + room - measure.applyAsDouble(tick.label()) / 2 - 1;
            write(tick.label(), Math.min(at, last), base + 14, "middle", muted(), room);
        }
        rule(Palette.MUTED, left, base, right, base);
        if (named) {
            double middle = base - plot.height() / 2.0;
            write(chart.xAxis().label(), (left + right) / 2.0, base + ROW + 14, "middle", ink(), room);
            upright(chart.yAxis().label(), from + EDGE + 4, middle, plot.height());
            upright(rightTicks.isEmpty() ? "" : second.axis().label(), from + room - EDGE - 4, middle, plot.height());
        }
        marks(plot, marks, y, second);
    }

    /** An inner svg element clips them, a little outside the plot so that a line on its edge is whole. */
    private void marks(Plot plot, List<Mark> marks, Scale y, Scale second) {
        int across = plot.width() + 2 * BLEED;
        int down = plot.height() + 2 * BLEED;
        svg.open(
                "svg",
                "class",
                "marks",
                "x",
                plot.left() - BLEED,
                "y",
                plot.top() - BLEED,
                "width",
                across,
                "height",
                down,
                "viewBox",
                -BLEED + " " + -BLEED + " " + across + " " + down);
        SvgMarks pen = new SvgMarks(svg, plot.width(), plot.height());
        marks.forEach(mark -> pen.draw(mark, plot.x(), mark.secondAxis() ? second : y));
        svg.close();
    }

    private void rule(Color colour, double... ends) {
        svg.element("path", "", "d", SvgMarks.path(ends), "stroke", SvgMarks.colour(colour));
    }

    private void upright(String text, double x, double y, double room) {
        svg.open("g", "transform", "translate(" + (int) x + " " + (int) y + ") rotate(-90)");
        write(text, 0, 0, "middle", ink(), room + ROW);
        svg.close();
    }

    /** Centred on y, and made smaller if it would not fit. */
    private void write(String text, double x, double y, String anchor, String colour, double room) {
        if (!text.isEmpty()) {
            double size = Math.max(7, TEXT * Math.min(1, room / measure.applyAsDouble(text)));
            svg.element(
                    "text",
                    text,
                    "x",
                    x,
                    "y",
                    y + 0.35 * size,
                    "text-anchor",
                    anchor,
                    "font-size",
                    size,
                    "fill",
                    colour);
        }
    }

    private static String ink() {
        return SvgMarks.colour(Palette.INK);
    }

    private static String muted() {
        return SvgMarks.colour(Palette.MUTED);
    }
}
