package org.sirworkbench.plot;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sirworkbench.chart.Mark;
import org.sirworkbench.expr.Expr.Slot;
import org.sirworkbench.model.DataTimes;
import org.sirworkbench.picture.Palette;
import org.sirworkbench.picture.Rounding;
import org.sirworkbench.table.Column;
import org.sirworkbench.table.read.Data;

/** Draws observations over the curves of a chart. */
public final class DataPoints {
    private static final List<Mark.Glyph> SHAPES = List.of(Mark.Glyph.DOTS, Mark.Glyph.SQUARES, Mark.Glyph.DIAMONDS);

    /**
     * The points of one column.
     *
     * @param curve the name that they are observations of; empty if that is not known
     */
    public record Observed(String curve, Mark mark) {}

    private DataPoints() {}

    /**
     * @param drawn the names whose curves are on the chart
     * @param chosen the columns to draw; empty for those that have the name of a curve or, failing that, all
     */
    public static List<Observed> of(NamedRun shown, List<String> drawn, Data data, List<String> chosen) {
        return of(shown, drawn, data, chosen, List.of(), false);
    }

    /**
     * @param right the names on the second axis, where their data go too
     * @param bars whether flows on the first axis are drawn as what moves in one step, and not as rates
     */
    public static List<Observed> of(
            NamedRun shown, List<String> named, Data data, List<String> chosen, List<String> right, boolean bars) {
        List<String> left = named.stream().filter(name -> !right.contains(name)).toList();
        List<String> drawn = Stream.concat(left.stream(), right.stream()).toList();
        String unit = shown.scenario().model().unit();
        List<Observed> series = new ArrayList<>();
        List<String> matching =
                drawn.stream().flatMap(name -> data.find(name).stream()).toList();
        List<String> columns = !chosen.isEmpty()
                ? chosen.stream().map(data::require).toList()
                : !matching.isEmpty()
                        ? matching
                        : data.values().columns().stream()
                                .filter(Column.Numeric.class::isInstance)
                                .map(Column::name)
                                .toList();
        double[] times = DataTimes.of(data, shown.scenario());
        for (int k = 0; k < columns.size(); k++) {
            String column = columns.get(k);
            double[] values = data.numbers(column);
            String curve = withCells(shown, drawn)
                    .filter(name -> data.find(name).equals(Optional.of(column)))
                    .findFirst()
                    .orElse(left.size() == 1 || drawn.size() == 1 ? drawn.get(0) : "");
            boolean second = !left.contains(curve) && withCells(shown, right).anyMatch(curve::equals);
            double per = bars && !second ? TimePlot.step(shown) : 1;
            // The curve of a named flow is a rate, so a count is spread over the time that it covers.
            boolean counts = DrawnName.isFlow(shown.flat(), curve);
            double[] starts = counts ? DataTimes.starts(data, column, shown.scenario()) : times;
            IntToDoubleFunction gap = row -> times[row] - starts[row];
            double[] x = IntStream.range(0, times.length)
                    .mapToDouble(row -> times[row] - gap.applyAsDouble(row) / 2)
                    .toArray();
            double[] y = IntStream.range(0, times.length)
                    .mapToDouble(row -> counts ? per * values[row] / gap.applyAsDouble(row) : values[row])
                    .toArray();
            String entry = column
                    + (counts && IntStream.range(0, times.length).anyMatch(row -> gap.applyAsDouble(row) != per)
                            ? " (data, per "
                                    + (per == 1 ? unit.replaceFirst("s$", "") : Rounding.number(per) + " " + unit) + ")"
                            : " (data)");
            series.add(new Observed(
                    curve,
                    Mark.dots(entry + (second ? ", right axis" : ""), x, y, Palette.alternative(k, columns.size()))
                            .onSecondAxis(second)
                            .as(SHAPES.get(k % SHAPES.size()))
                            .weighing(times.length > 100 ? 4 : 8)));
        }
        return series;
    }

    private static Stream<String> withCells(NamedRun shown, List<String> names) {
        return Stream.concat(
                names.stream(),
                names.stream()
                        .flatMap(name -> shown.flat().cellsOf(name).stream())
                        .map(Slot::name));
    }
}
