package org.sirworkbench.plot;

import java.awt.Color;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.sirworkbench.chart.Axis;
import org.sirworkbench.chart.Chart;
import org.sirworkbench.chart.Mark;
import org.sirworkbench.picture.Palette;
import org.sirworkbench.table.Column;
import org.sirworkbench.table.Table;
import org.sirworkbench.table.read.Labelled;
import org.sirworkbench.time.Calendar;

/** Columns of a table against one of them. */
public final class TablePlot {
    private TablePlot() {}

    /** @param show empty for every other column of numbers */
    public static Chart of(String title, Table table, String x, List<String> show, boolean points) {
        List<String> names = show.isEmpty()
                ? table.names().stream()
                        .filter(name -> !name.equals(x) && table.column(name) instanceof Column.Numeric)
                        .toList()
                : show;
        boolean named = table.column(x) instanceof Column.Textual;
        double[] across =
                named ? IntStream.range(0, table.size()).asDoubleStream().toArray() : table.numbers(x);
        Optional<Calendar> calendar = x.equals("time")
                        && table.has("date")
                        && table.column("date") instanceof Column.Dates dates
                        && dates.size() > 1
                        && ChronoUnit.DAYS.between(dates.get(0), dates.get(dates.size() - 1))
                                == across[across.length - 1] - across[0]
                ? Optional.of(new Calendar(dates.get(0).minusDays((long) across[0]), 1))
                : Optional.empty();
        Chart chart = new Chart(
                        title,
                        named
                                ? Axis.ofCategories(
                                        x,
                                        table.column(x).stream()
                                                .map(String::valueOf)
                                                .toList())
                                : new Axis(
                                        calendar.isPresent() ? "Date" : x,
                                        false,
                                        Double.NaN,
                                        Double.NaN,
                                        calendar,
                                        List.of()),
                        Axis.of(names.size() <= 3 ? String.join(", ", names) : "Value"))
                .withData(() -> table);
        Map<String, Color> colours = Palette.ofNames(names);
        for (String name : names) {
            String entry = names.size() == 1 ? "" : name;
            Mark mark = points
                    ? Mark.dots(entry, across, table.numbers(name), colours.get(name))
                            .weighing(table.size() > 500 ? 3 : 7)
                    : Mark.line(entry, across, table.numbers(name), colours.get(name))
                            .dashed(Palette.pattern(names.indexOf(name)));
            chart.add(mark.about(name));
        }
        return chart;
    }

    /** A matrix as a heat map, and a vector as bars. */
    public static Chart of(String title, Labelled numbers) {
        List<Column<?>> columns = new ArrayList<>(List.of(Column.ofText("group", numbers.rows())));
        List<String> names = numbers.isVector() ? List.of("value") : numbers.columns();
        for (String name : names) {
            columns.add(Column.of(
                    name,
                    Arrays.stream(numbers.values())
                            .mapToDouble(row -> row[names.indexOf(name)])
                            .toArray()));
        }
        if (numbers.isVector()) {
            Chart chart = of(title, new Table(columns), "group", names, false);
            Stacks.asBars(chart, false);
            return chart;
        }
        return Chart.ofMatrix(title, numbers.rows(), names, numbers.values())
                .described("Heat map of a matrix with " + numbers.rows().size() + " rows and " + names.size()
                        + " columns.")
                .withData(() -> new Table(columns));
    }
}
