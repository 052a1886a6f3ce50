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
        return of(shown, drawn, data, chosen, false);
    }

    /** @param bars whether flows are drawn as what moves in one step, and not as rates */
    public static List<Observed> of(NamedRun shown, List<String> drawn, Data data, List<String> chosen, boolean bars) {
        double per = bars ? TimePlot.step(shown) : 1;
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
            String curve = Stream.concat(
                            drawn.stream(),
                            drawn.stream()
                                    .flatMap(name -> shown.flat().cellsOf(name).stream())
                                    .map(Slot::name))
                    .filter(name -> data.find(name).equals(Optional.of(column)))
                    .findFirst()
                    .orElse(drawn.size() == 1 ? drawn.get(0) : "");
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
                    Mark.dots(entry, x, y, Palette.alternative(k, columns.size()))
                            .as(SHAPES.get(k % SHAPES.size()))
                            .weighing(times.length > 100 ? 4 : 8)));
        }
        return series;
    }
}
