package org.sirworkbench.plot;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sirworkbench.analysis.Rows;
import org.sirworkbench.chart.Chart;
import org.sirworkbench.chart.Mark;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.expr.Expr.Slot;
import org.sirworkbench.expr.Op;
import org.sirworkbench.flat.FlatModel;
import org.sirworkbench.flat.Variable;
import org.sirworkbench.picture.Palette;

/**
 * Turns a chart's lines into bars, and sets lines or bars on top of each other. Those on the second axis stay lines.
 */
public final class Stacks {
    /** The share of a bar's place that is left empty on each side. */
    private static final double GAP = 0.06;

    /** A solver leaves values this far below zero, as a share of the largest. */
    private static final double NOISE = 1e-5;

    private Stacks() {}

    /** Throws if the top of a stack of these series would mean nothing: they count something twice, or in two units. */
    public static void requireAddable(FlatModel flat, List<String> names) {
        Map<Slot, String> counted = new LinkedHashMap<>();
        for (String name : new LinkedHashSet<>(names)) {
            for (Slot part :
                    flat.find(name).stream().flatMap(slot -> parts(flat, slot)).toList()) {
                String other = counted.putIfAbsent(part, name);
                if (other != null && !other.equals(name)) {
                    throw new SirException(
                            Code.PICTURE,
                            "'" + other + "' and '" + name + "' both count " + part.name()
                                    + ", so a stack would count it twice",
                            "leave one out of show: […], or leave out stacked:");
                }
            }
        }
        Map<Boolean, String> byKind = new HashMap<>();
        counted.forEach((part, name) -> byKind.putIfAbsent(Rows.isFlow(flat, part), name));
        if (byKind.size() > 1 && !byKind.get(true).equals(byKind.get(false))) {
            throw new SirException(
                    Code.PICTURE,
                    "'" + byKind.get(true) + "' is a flow in time and '" + byKind.get(false)
                            + "' is not, so they do not add up",
                    "leave one out of show: […], or leave out stacked:");
        }
    }

    /** The compartments and named flows that a formula simply adds up. */
    private static Stream<Slot> parts(FlatModel flat, Expr formula) {
        if (formula instanceof Slot slot) {
            Variable cell = flat.variable(slot);
            if (cell.kind() == Variable.Kind.COMPARTMENT
                    || (Rows.isFlow(flat, slot) && flat.cellsOf(cell.baseName()).contains(slot))) {
                return Stream.of(slot);
            }
            return cell.kind() == Variable.Kind.DEFINITION ? parts(flat, cell.formula()) : Stream.empty();
        }
        return formula instanceof Expr.Call call && (call.op() == Op.ADD || call.op() == Op.TOTAL)
                ? call.parts().stream().flatMap(part -> parts(flat, part))
                : Stream.empty();
    }

    /** Draws each line as bars. They stand side by side or, if stacked, on each other. */
    public static void asBars(Chart chart, boolean stacked) {
        List<Mark> lines = series(chart);
        List<Mark> marks = new ArrayList<>(chart.marks());
        marks.removeIf(mark -> mark.isPoints()
                && lines.stream()
                        .anyMatch(line ->
                                Arrays.equals(line.y(), mark.y()) && line.name().equals(mark.name())));
        double[] base = {};
        for (int k = 0; k < lines.size(); k++) {
            Mark bars = lines.get(k).kind() == Mark.Glyph.BOXES ? lines.get(k) : bars(lines.get(k));
            double[] edges = bars.x().clone();
            int places = stacked ? 1 : lines.size();
            for (int i = 0; i < edges.length; i++) {
                double left = bars.x()[i - i % 2];
                edges[i] =
                        left + (bars.x()[i - i % 2 + 1] - left) * (GAP + (1 - 2 * GAP) * (k % places + i % 2) / places);
            }
            double[] low = Arrays.copyOf(base, bars.top().length);
            double[] high = stacked ? added(low, bars.top(), bars) : bars.top();
            marks.set(marks.indexOf(lines.get(k)), bars.at(edges, low, high));
            base = stacked ? high : base;
        }
        chart.withMarks(marks);
    }

    /** Draws each line as an area on top of those before it. */
    public static void asAreas(Chart chart) {
        List<Mark> lines = series(chart);
        List<Mark> marks = new ArrayList<>(chart.marks());
        // Each time is taken twice, from before and from after, so that a jump stays upright.
        double[] times = lines.stream()
                .flatMapToDouble(line -> Arrays.stream(line.x()))
                .sorted()
                .distinct()
                .flatMap(t -> DoubleStream.of(t, t))
                .toArray();
        double[] base = new double[times.length];
        for (Mark line : lines) {
            double[] top = added(base, resampled(line, times), line);
            marks.set(
                    marks.indexOf(line),
                    line.at(times, base, top)
                            .as(Mark.Glyph.BAND)
                            .restyled(line.name(), Palette.pale(line.colour(), 0.15)));
            base = top;
        }
        // The areas would hide a shade.
        marks.replaceAll(mark -> mark.kind() == Mark.Glyph.SHADE
                ? mark.strip(0.97, 1).restyled(mark.name(), Palette.translucent(mark.colour(), 0.5))
                : mark);
        chart.withMarks(marks);
    }

    /** A bar at each point, as wide as the narrowest gap between points. */
    static Mark bars(Mark line) {
        double[] sorted = Arrays.stream(line.x()).sorted().distinct().toArray();
        double width = IntStream.range(1, sorted.length)
                .mapToDouble(i -> sorted[i] - sorted[i - 1])
                .filter(gap -> gap > 0)
                .min()
                .orElse(1);
        double[] edges = IntStream.range(0, 2 * line.x().length)
                .mapToDouble(i -> line.x()[i >> 1] + width * (i % 2 - 0.5))
                .toArray();
        return line.at(edges, new double[line.y().length], line.y()).as(Mark.Glyph.BOXES);
    }

    private static List<Mark> series(Chart chart) {
        List<Mark> series = chart.marks().stream()
                .filter(mark -> mark.x().length > 0
                        && !mark.secondAxis()
                        && (mark.kind() == Mark.Glyph.LINE || mark.kind() == Mark.Glyph.BOXES))
                .toList();
        if (series.isEmpty()
                || chart.isHeatMap()
                || chart.marks().stream().anyMatch(mark -> mark.kind() == Mark.Glyph.BAND)) {
            throw new SirException(
                    Code.PICTURE,
                    "only plain lines can be stacked or drawn as bars, and not bands, points or a heat map",
                    "leave this out; of a stochastic scenario, plot one run, as in runs[0]");
        }
        return series;
    }

    /** A missing value adds nothing. */
    private static double[] added(double[] base, double[] values, Mark mark) {
        double largest = Arrays.stream(values)
                .filter(Double::isFinite)
                .map(Math::abs)
                .max()
                .orElse(0);
        if (Arrays.stream(values).anyMatch(value -> value < -NOISE * largest)) {
            throw new SirException(
                    Code.PICTURE,
                    "'" + mark.name() + "' goes below zero, so it cannot be stacked",
                    "leave it out with show: […], or leave out stacked:");
        }
        return IntStream.range(0, base.length)
                .mapToDouble(i -> base[i] + (Double.isNaN(values[i]) ? 0 : values[i]))
                .toArray();
    }

    /** @param times in order, each twice: for the value that the line comes in with, and the one that it leaves with */
    private static double[] resampled(Mark line, double[] times) {
        int[] order = IntStream.range(0, line.x().length)
                .boxed()
                .sorted(Comparator.comparingDouble(i -> line.x()[i]))
                .mapToInt(Integer::intValue)
                .toArray();
        double[] x = Arrays.stream(order).mapToDouble(i -> line.x()[i]).toArray();
        double[] y = Arrays.stream(order).mapToDouble(i -> line.y()[i]).toArray();
        double[] values = new double[times.length];
        int at = 0;
        for (int i = 0; i < times.length; i++) {
            while (at + 1 < x.length && (i % 2 == 0 ? x[at] < times[i] : x[at + 1] <= times[i])) {
                at++;
            }
            values[i] = x[at] == times[i]
                    ? y[at]
                    : at == 0 || x[at] < times[i]
                            ? Double.NaN
                            : y[at - 1] + (y[at] - y[at - 1]) * (times[i] - x[at - 1]) / (x[at] - x[at - 1]);
        }
        return values;
    }
}
