package org.sirworkbench.plot;

import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.sirworkbench.analysis.Rows;
import org.sirworkbench.chart.Chart;
import org.sirworkbench.chart.Mark;
import org.sirworkbench.model.DataTimes;
import org.sirworkbench.picture.Palette;
import org.sirworkbench.table.Column;
import org.sirworkbench.table.read.Data;

/** Draws observations over the curves of a chart. */
public final class DataPoints {
    private static final List<Mark.Glyph> SHAPES = List.of(Mark.Glyph.DOTS, Mark.Glyph.SQUARES, Mark.Glyph.DIAMONDS);

    private DataPoints() {}

    /**
     * @param drawn the names whose curves are on the chart
     * @param chosen the columns to draw; empty for those that have the name of a curve or, failing that, all
     */
    public static void add(Chart chart, NamedRun shown, List<String> drawn, Data data, List<String> chosen) {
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
            String curve = drawn.stream()
                    .filter(name -> data.find(name).equals(Optional.of(column)))
                    .findFirst()
                    .orElse(drawn.size() == 1 ? drawn.get(0) : "");
            // The curve of a named flow is a rate, so a count is spread over the time since the row before.
            boolean counts = times.length > 1
                    && shown.flat()
                            .find(curve)
                            .filter(slot -> Rows.isFlow(shown.flat(), slot))
                            .isPresent();
            IntToDoubleFunction gap = row -> times[Math.max(1, row)] - times[Math.max(1, row) - 1];
            double[] x = IntStream.range(0, times.length)
                    .mapToDouble(row -> counts ? times[row] - gap.applyAsDouble(row) / 2 : times[row])
                    .toArray();
            double[] y = IntStream.range(0, times.length)
                    .mapToDouble(row -> counts ? values[row] / gap.applyAsDouble(row) : values[row])
                    .toArray();
            String entry = column
                    + (counts && gap.applyAsDouble(0) != 1
                            ? " (data, per " + shown.scenario().model().unit().replaceFirst("s$", "") + ")"
                            : " (data)");
            chart.add(Mark.dots(entry, x, y, Palette.alternative(k, columns.size()))
                    .as(SHAPES.get(k % SHAPES.size()))
                    .weighing(times.length > 100 ? 4 : 8));
        }
    }
}
