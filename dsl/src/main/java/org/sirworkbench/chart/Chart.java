package org.sirworkbench.chart;

import java.awt.Dimension;
import java.awt.Graphics2D;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.sirworkbench.picture.Picture;
import org.sirworkbench.table.Table;

/** Marks on a pair of axes, with a title and a legend. Each setter changes this chart and returns it. */
public final class Chart implements Picture {
    static final Dimension SIZE = new Dimension(800, 480);

    /** Below this height the words round a chart leave too little for its plot. */
    static final int LOWEST = 270;

    private static final double CLEAR_OF_FLOOR = 100;

    final List<Mark> marks = new ArrayList<>();
    public final Set<String> hidden = new HashSet<>();
    public Axis x;
    Axis y;
    Axis second = Axis.of("");
    /** The scale of a heat map's colours. */
    Optional<Axis> colours = Optional.empty();

    final List<ReferenceLine> rules = new ArrayList<>();
    /** The values of a matrix, by row; empty for any other chart. */
    double[][] cells = {};
    /** XChart's chart, once a user has changed it. Any other is made afresh for each drawing. */
    Optional<Plotter> tailored = Optional.empty();

    LegendPlace legendPlace = LegendPlace.TOP;
    String legendTitle = "";
    private String title;
    private String description = "";
    private Supplier<Optional<Table>> data = Optional::empty;

    public Chart(String title, Axis x, Axis y) {
        this.title = title;
        this.x = x;
        this.y = y;
    }

    public Chart add(Mark mark) {
        marks.add(mark);
        return this;
    }

    public Chart add(ReferenceLine rule) {
        rules.add(rule);
        return this;
    }

    /** A heat map of a matrix, with its first row at the bottom. */
    public static Chart ofMatrix(String title, List<String> rows, List<String> columns, double[][] values) {
        Chart chart = new Chart(title, Axis.ofCategories("Column", columns), Axis.ofCategories("Row", rows));
        var range = Arrays.stream(values)
                .flatMapToDouble(Arrays::stream)
                .filter(Double::isFinite)
                .summaryStatistics();
        double low = Math.min(0, range.getMin());
        chart.cells = values;
        return chart.colourScale(Axis.of("").between(low, range.getMax() > low ? range.getMax() : low + 1));
    }

    public Chart withMarks(List<Mark> others) {
        List<Mark> kept = List.copyOf(others);
        marks.clear();
        marks.addAll(kept);
        return this;
    }

    public Chart legendTitled(String text) {
        legendTitle = text;
        return this;
    }

    public Chart legendAt(LegendPlace place) {
        legendPlace = place;
        return this;
    }

    /** Fixes the ends of the y axis; NaN leaves one as it is. */
    public Chart limited(double low, double high) {
        y = y.between(Double.isNaN(low) ? y.low() : low, Double.isNaN(high) ? y.high() : high);
        return this;
    }

    /** Hands XChart's chart to a user, once. The marks must not change afterwards. */
    public Chart tailored(Consumer<Object> changes) {
        Tailoring.apply(this, changes);
        return this;
    }

    public boolean isHeatMap() {
        return colours.isPresent();
    }

    public boolean isMatrix() {
        return cells.length > 0;
    }

    public Chart secondAxis(Axis axis) {
        second = axis;
        return this;
    }

    public Chart colourScale(Axis axis) {
        colours = Optional.of(axis);
        return this;
    }

    public Chart described(String text) {
        description = text;
        return this;
    }

    public Chart titled(String text) {
        title = text;
        return this;
    }

    /** Stops any log axis at a floor, where the marks go below that and also well above it. */
    public Chart downTo(double floor) {
        x = x.log() ? floored(Scale.ofX(this), floor) : x;
        y = y.log() ? floored(Scale.ofY(this, false, Scale.ofX(this)), floor) : y;
        return this;
    }

    private static Axis floored(Scale scale, double floor) {
        Axis axis = scale.axis();
        return scale.value(0) < floor && scale.value(1) > CLEAR_OF_FLOOR * floor
                ? axis.between(floor, axis.high())
                : axis;
    }

    public Chart withData(Supplier<Table> table) {
        data = () -> Optional.of(table.get());
        return this;
    }

    /** Applies the user's choice of words and scales. */
    public Chart styled(Style style) {
        title = style.title().orElse(title);
        legendTitle = style.legendTitle().orElse(legendTitle);
        x = style.xLabel().map(x::labelled).orElse(x).logarithmic(x.log() || style.logX());
        y = style.yLabel().map(y::labelled).orElse(y).logarithmic(y.log() || style.logY());
        second = second.logarithmic(y.log());
        return this;
    }

    /** A chart with the same marks, which can be changed without changing this one. */
    public Chart copy() {
        Chart copy = new Chart(title, x, y).secondAxis(second).described(description);
        copy.marks.addAll(marks);
        copy.hidden.addAll(hidden);
        copy.rules.addAll(rules);
        copy.cells = cells;
        copy.tailored = tailored;
        copy.legendPlace = legendPlace;
        copy.colours = colours;
        copy.legendTitle = legendTitle;
        copy.data = data;
        return copy;
    }

    public List<Mark> marks() {
        return Collections.unmodifiableList(marks);
    }

    public Axis xAxis() {
        return x;
    }

    public Axis yAxis() {
        return y;
    }

    public String legendTitle() {
        return legendTitle;
    }

    /** The names in the legend, in order, each with the mark that stands for it. */
    public Map<String, Mark> legend() {
        Map<String, Mark> entries = new LinkedHashMap<>();
        marks.stream()
                .filter(mark -> !mark.name().isEmpty() && mark.kind() != Mark.Glyph.ARROWS)
                .sorted(Comparator.comparing(mark -> mark.kind() == Mark.Glyph.SHADE))
                .forEach(mark -> entries.merge(
                        mark.name(), mark, (first, next) -> first.kind() == Mark.Glyph.BAND ? next : first));
        return entries;
    }

    /** The marks that are not hidden, from the back to the front. */
    public List<Mark> layers() {
        return layered(visible());
    }

    static List<Mark> layered(List<Mark> marks) {
        return marks.stream()
                .sorted(Comparator.comparing(mark -> mark.kind() == Mark.Glyph.GUIDE ? Mark.Glyph.BAND : mark.kind()))
                .toList();
    }

    /** The share of the plot's height at which the strips along its top begin; 1 if it has none. */
    double belowStrips() {
        return visible().stream()
                .filter(mark -> mark.kind() == Mark.Glyph.SHADE && mark.floor() > 0)
                .mapToDouble(Mark::floor)
                .min()
                .orElse(1);
    }

    List<Mark> visible() {
        return marks.stream().filter(mark -> !hidden.contains(mark.name())).toList();
    }

    @Override
    public Dimension size() {
        return new Dimension(isMatrix() ? SIZE.height * 4 / 3 : SIZE.width, SIZE.height);
    }

    @Override
    public boolean reflows() {
        return true;
    }

    @Override
    public int heightAt(int width) {
        return width >= SIZE.width
                ? Picture.super.heightAt(width)
                : Math.max(Picture.super.heightAt(width), LOWEST + Legend.heightAt(this, width, 1));
    }

    @Override
    public void paint(Graphics2D g, int width, int height) {
        new ChartPainter(this, g, width, height).paint();
    }

    @Override
    public String title() {
        return title;
    }

    @Override
    public String description() {
        return description.isEmpty() ? y.label() + " against " + x.label() + "." : description;
    }

    @Override
    public String words() {
        return Stream.of(
                        List.of(
                                title,
                                legendTitle,
                                x.label(),
                                y.label(),
                                second.label(),
                                colours.map(Axis::label).orElse("")),
                        x.categories(),
                        y.categories(),
                        legendPlace == LegendPlace.NONE ? List.<String>of() : legend().keySet(),
                        rules.stream().map(ReferenceLine::label).toList())
                .flatMap(Collection::stream)
                .collect(Collectors.joining(" "));
    }

    @Override
    public Optional<Table> data() {
        return data.get();
    }
}
