package org.sirworkbench.chart;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.geom.Rectangle2D;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.knowm.xchart.XYChart;
import org.knowm.xchart.XYSeries;
import org.knowm.xchart.XYSeries.XYSeriesRenderStyle;
import org.knowm.xchart.internal.chartpart.AxisPair;
import org.knowm.xchart.internal.chartpart.Legend_Marker;
import org.knowm.xchart.internal.series.Series.DataType;
import org.knowm.xchart.style.lines.SeriesLines;
import org.knowm.xchart.style.markers.Marker;
import org.knowm.xchart.style.markers.SeriesMarkers;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.diagnostic.Spelling;
import org.sirworkbench.picture.Palette;
import org.sirworkbench.picture.Pen;

/** A chart's marks as XChart's series, in the units of the data. */
final class MarkChart extends XYChart implements Plotter {
    /** XChart has one size of marker for a chart. Each of ours has its own, in proportion to that. */
    private static final int USUAL_MARKER = 8;

    private static final double NARROWEST_SHADE = 1.5;
    private static final double[] NOTHING = {Double.NaN};

    private final IdentityHashMap<Mark, XYSeries> drawn = new IdentityHashMap<>();
    private final Map<String, XYSeries> bySubject = new HashMap<>();
    private ChartPainter view;

    MarkChart(Chart chart) {
        super(Chart.SIZE.width, Chart.SIZE.height);
        Plotter.dress(styler);
        styler.setMarkerSize(USUAL_MARKER)
                .setSeriesMarkers(new Marker[] {SeriesMarkers.NONE})
                .setSeriesLines(new BasicStroke[] {Pen.stroke(2.5, 0)});
        Map<String, Mark> legend = chart.legend();
        for (Mark mark : Chart.layered(chart.marks)) {
            if (mark.kind() != Mark.Glyph.ARROWS) {
                boolean named = Objects.equals(legend.get(mark.name()), mark) && !seriesMap.containsKey(mark.name());
                XYSeries series = add(named ? mark.name() : mark.name() + " #" + (seriesMap.size() + 1), mark);
                series.setLabel(Plotter.plain(mark.name())).setShowInLegend(named);
                drawn.put(mark, series);
                mark.subjects().stream()
                        .filter(any -> named)
                        .forEach(subject -> bySubject.putIfAbsent(subject, series));
            }
        }
        axisPair = new AxisPair<>(this) {
            @Override
            public void paint(Graphics2D g) {
                holding(standIns(), () -> super.paint(g));
            }
        };
        this.legend = new Legend_Marker<>(this) {
            @Override
            public void paint(Graphics2D g) {
                Overlay.paint(g, MarkChart.this, view);
                holding(entries(), () -> super.paint(g));
            }
        };
    }

    /** By its name in the legend, or else by the series or scenario that it shows. */
    @Override
    public XYSeries getSeries(String name) {
        return Optional.ofNullable(seriesMap.getOrDefault(name, bySubject.get(name)))
                .orElseThrow(() -> new SirException(
                        Code.UNKNOWN_NAME,
                        "this chart has no series called '" + name + "'",
                        Spelling.suggest(
                                name,
                                seriesMap.values().stream()
                                        .filter(XYSeries::isShowInLegend)
                                        .map(XYSeries::getName)
                                        .toList(),
                                "its series are")));
    }

    @Override
    public XYChart xchart() {
        return this;
    }

    XYSeries of(Mark mark) {
        return drawn.get(mark);
    }

    @Override
    public Rectangle2D draw(XChartPen pen, ChartPainter painter, int width, int height) {
        view = painter;
        List<Mark> layers = pen.isMute() ? List.of() : view.chart.layers();
        layers.stream().filter(mark -> mark.kind() == Mark.Glyph.SHADE).forEach(this::stretch);
        holding(layers.stream().map(drawn::get).filter(Objects::nonNull).toList(), () -> paint(pen, width, height));
        view = null;
        return plot.getBounds();
    }

    @Override
    public Color ramp(double share) {
        return Palette.ramp(share);
    }

    @Override
    public void readInto(Chart chart) {
        Set<XYSeries> known = new HashSet<>(drawn.values());
        List<Mark> marks = new ArrayList<>(chart.marks);
        seriesMap.values().stream().filter(series -> !known.contains(series)).forEach(series -> {
            Mark added = Mark.line(series.getName(), NOTHING, NOTHING, Palette.scenario(marks.size()));
            series.setLineColor(Objects.requireNonNullElse(series.getLineColor(), added.colour()));
            series.setLineStyle(Objects.requireNonNullElse(series.getLineStyle(), Pen.stroke(added.weight(), 0)));
            series.setFillColor(
                    Objects.requireNonNullElse(series.getFillColor(), Palette.translucent(series.getLineColor(), 0.3)));
            series.setMarkerColor(Objects.requireNonNullElse(series.getMarkerColor(), series.getLineColor()));
            series.setMarker(Objects.requireNonNullElse(
                    series.getMarker(), isScatter(series) ? SeriesMarkers.CIRCLE : SeriesMarkers.NONE));
            marks.add(added);
            drawn.put(added, series);
        });
        marks.removeIf(mark ->
                drawn.containsKey(mark) && !(drawn.get(mark).isEnabled() && seriesMap.containsValue(drawn.get(mark))));
        Map<String, XYSeries> named = new HashMap<>(seriesMap);
        marks.replaceAll(mark ->
                drawn.containsKey(mark) ? reread(mark, named.getOrDefault(mark.name(), drawn.get(mark))) : mark);
        chart.withMarks(marks);
    }

    /** @param entry the series that stands for the mark in the legend */
    private Mark reread(Mark mark, XYSeries entry) {
        XYSeries series = drawn.get(mark);
        String name = entry.isShowInLegend() ? entry.getLabel() : "";
        series.setLabel(Plotter.plain(series.getLabel()));
        // XChart takes up a line's width only when its style is set.
        series.setLineStyle(series.getLineStyle());
        Mark read = mark.isLine() || mark.isPoints()
                ? mark.at(series.getXData(), series.getYData(), mark.top())
                        .restyled(name, mark.isLine() ? series.getLineColor() : series.getMarkerColor())
                : mark.restyled(name, mark.colour());
        read = read.onSecondAxis(series.getYAxisGroup() > 0);
        series.setYAxisGroup(read.secondAxis() ? 1 : 0);
        drawn.put(read, series);
        return read;
    }

    static boolean isScatter(XYSeries series) {
        return series.getXYSeriesRenderStyle().orElseThrow() == XYSeriesRenderStyle.Scatter;
    }

    private XYSeries add(String name, Mark mark) {
        Polyline points = switch (mark.kind()) {
            case SHADE -> new Polyline(NOTHING, NOTHING);
            case BOXES -> boxes(mark.x(), i -> mark.y()[i], i -> mark.top()[i]);
            case BAND -> band(mark);
            default -> new Polyline(mark.x(), mark.y());
        };
        boolean empty = points.x().length == 0;
        XYSeries series = addSeries(name, empty ? NOTHING : points.x(), empty ? NOTHING : points.y());
        series.setMarker(SeriesMarkers.NONE)
                .setMarkerColor(mark.colour())
                .setFillColor(mark.colour())
                .setYAxisGroup(mark.secondAxis() ? 1 : 0);
        series.setLineColor(mark.colour()).setLineStyle(Pen.stroke(mark.weight(), mark.dash()));
        if (mark.isPoints()) {
            series.setXYSeriesRenderStyle(XYSeriesRenderStyle.Scatter).setMarker(marker(mark));
        } else if (!mark.isLine() && !mark.isRules()) {
            series.setXYSeriesRenderStyle(XYSeriesRenderStyle.PolygonArea)
                    .setLineStyle(SeriesLines.NONE)
                    .setLineColor(Palette.CLEAR);
        }
        return series;
    }

    /** A shade reaches as far as the y axis does in this view. */
    private void stretch(Mark shade) {
        double[] edges = shade.x().clone();
        for (int i = 0; i < edges.length && !shade.isRules(); i += 2) {
            double least = view.x.value(view.x.share(edges[i]) + NARROWEST_SHADE / view.plot.width);
            edges[i + 1] = least > edges[i + 1] ? least : edges[i + 1];
        }
        Polyline points = boxes(edges, i -> view.y.value(shade.floor()), i -> view.y.value(shade.ceiling()));
        for (int i = 0; i < points.y().length && shade.isRules(); i += 5) {
            points.y()[i] = Double.NaN;
            points.y()[i + 3] = Double.NaN;
        }
        drawn.get(shade).replaceData(points.x(), points.y(), null);
    }

    /** The corners of each box, and a gap. */
    private static Polyline boxes(double[] edges, IntToDoubleFunction low, IntToDoubleFunction high) {
        DoubleStream.Builder x = DoubleStream.builder();
        DoubleStream.Builder y = DoubleStream.builder();
        for (int i = 0; i < edges.length / 2; i++) {
            double from = low.applyAsDouble(i);
            double to = high.applyAsDouble(i);
            x.add(edges[2 * i])
                    .add(edges[2 * i + 1])
                    .add(edges[2 * i + 1])
                    .add(edges[2 * i])
                    .add(edges[2 * i]);
            y.add(from).add(from).add(to).add(to).add(Double.NaN);
        }
        return new Polyline(x.build().toArray(), y.build().toArray());
    }

    /** Out along the lower edge and back along the upper, for each stretch in which both are known. */
    private static Polyline band(Mark mark) {
        DoubleStream.Builder x = DoubleStream.builder();
        DoubleStream.Builder y = DoubleStream.builder();
        int start = 0;
        for (int i = 0; i <= mark.x().length; i++) {
            if (i < mark.x().length && !Double.isNaN(mark.y()[i] + mark.top()[i])) {
                x.add(mark.x()[i]);
                y.add(mark.y()[i]);
                continue;
            }
            for (int back = i - 1; back >= start; back--) {
                x.add(mark.x()[back]);
                y.add(mark.top()[back]);
            }
            x.add(Double.NaN);
            y.add(Double.NaN);
            start = i + 1;
        }
        return new Polyline(x.build().toArray(), y.build().toArray());
    }

    private static Marker marker(Mark mark) {
        Marker shape = mark.kind() == Mark.Glyph.SQUARES
                ? SeriesMarkers.SQUARE
                : mark.kind() == Mark.Glyph.DIAMONDS ? SeriesMarkers.DIAMOND : SeriesMarkers.CIRCLE;
        // Points that fall together are drawn once, so that a million of them make a small picture.
        double cell = mark.x().length > 20_000 ? Math.max(1, mark.weight() / 2) : 0.5;
        return new Marker() {
            @Override
            public void paint(Graphics2D g, double x, double y, int usual) {
                int size = (int) Math.round(mark.weight() * usual / USUAL_MARKER);
                if (g instanceof XChartPen pen && pen.getClip() != null) {
                    pen.point(shape, x, y, size, cell);
                } else {
                    shape.paint(g, x, y, Math.max(6, size));
                }
            }
        };
    }

    /** The series of the legend in its order, after one that stands for its title. */
    private List<XYSeries> entries() {
        Stream<XYSeries> title = Stream.of(view.chart.legendTitle)
                .filter(text -> !text.isBlank())
                .map(text -> blank(Plotter.plain(text), XYSeriesRenderStyle.Scatter));
        return Stream.concat(title, view.chart.legend().values().stream().map(drawn::get))
                .toList();
    }

    /**
     * All that the axes need of the series, without their data. XChart would box every value several times, and put
     * ticks on any values that are evenly spaced.
     */
    private List<XYSeries> standIns() {
        List<XYSeries> blanks = new ArrayList<>();
        entries()
                .forEach(entry -> blanks.add(
                        blank(entry.getLabel(), entry.getXYSeriesRenderStyle().orElseThrow())));
        for (int axis = 0; axis < (view.hasSecondAxis() ? 2 : 1); axis++) {
            XYSeries blank = blank("axis", XYSeriesRenderStyle.Line);
            blank.setYAxisGroup(axis).setShowInLegend(false);
            blanks.add(blank);
        }
        return blanks;
    }

    private static XYSeries blank(String label, XYSeriesRenderStyle style) {
        return new XYSeries(label, NOTHING, NOTHING, null, DataType.Number).setXYSeriesRenderStyle(style);
    }

    /** XChart has one list of series for its axes, its plot and its legend; ours differ. */
    private void holding(List<XYSeries> series, Runnable work) {
        Map<String, XYSeries> all = new LinkedHashMap<>(seriesMap);
        seriesMap.clear();
        series.forEach(one -> seriesMap.put(String.valueOf(seriesMap.size()), one));
        try {
            work.run();
        } finally {
            seriesMap.clear();
            seriesMap.putAll(all);
        }
    }
}
