package org.sirworkbench.table.read;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.Diagnostic;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.diagnostic.Span;
import org.sirworkbench.diagnostic.Spelling;
import org.sirworkbench.table.Column;
import org.sirworkbench.table.Table;

/**
 * Observations in time order, each row with the line of the file that it came from. A missing number is NaN.
 *
 * @param since for each column that was a running total, the time of the total before each row's
 */
public record Data(
        Origin origin, TimeColumn times, Table values, Map<String, double[]> since, List<Diagnostic> warnings) {
    /** Where the data came from. */
    public record Origin(String file, int headerLine, List<String> header, int[] lines) {}

    /** Data that were computed, and come from no file. */
    public static Data of(String source, TimeColumn times, Table values) {
        return new Data(
                new Origin(source, 0, values.names(), new int[values.size()]), times, values, Map.of(), List.of());
    }

    /** Where the count in each row of a column begins, in the terms of {@link TimeColumn#starts}. */
    public double[] starts(String column) {
        return since.getOrDefault(require(column), times.starts());
    }

    public int size() {
        return times.values().length;
    }

    /** The time column in days from time 0, the dates if there are any, and then the values. */
    public Table table() {
        List<Column<?>> columns = new ArrayList<>();
        double zero =
                times.dated() ? times.origin(Optional.empty()).orElseThrow().toEpochDay() : 0;
        columns.add(Column.of(
                !values.has("time") ? "time" : times.dated() && times.name().equals("date") ? "days" : times.name(),
                Arrays.stream(times.values()).map(value -> value - zero).toArray()));
        if (times.dated() && !values.has("date")) {
            columns.add(Column.ofDates(
                    "date", IntStream.range(0, size()).mapToObj(times::date).toList()));
        }
        values.columns().stream()
                .filter(column -> !column.name().equals(columns.get(0).name()))
                .forEach(columns::add);
        return new Table(columns);
    }

    /** A column's name as the file has it. Case, spaces and underscores need not match. */
    public Optional<String> find(String name) {
        return values.has(name)
                ? Optional.of(name)
                : values.names().stream()
                        .filter(own -> CellGrid.key(own).equals(CellGrid.key(name)))
                        .findFirst();
    }

    /** As {@link #find}, but an unknown name is an error. */
    public String require(String name) {
        return find(name)
                .orElseThrow(() -> new SirException(List.of(Diagnostic.error(
                                Code.TABLE,
                                Span.NONE,
                                origin.file() + " has no column called '" + name + "'",
                                Spelling.suggest(name, values.names(), "its columns are"))
                        .also(
                                new Span(origin.file(), origin.headerLine(), 0, 0, String.join(", ", origin.header())),
                                "its header is here"))));
    }

    /** Whether this is the name of the time column. */
    public boolean isTime(String name) {
        return CellGrid.key(name).equals(CellGrid.key(times.name()));
    }

    /** A column that must hold numbers. */
    public double[] numbers(String name) {
        Column<?> column = values.column(require(name));
        if (column instanceof Column.Numeric numeric) {
            return numeric.toDoubles();
        }
        int row = IntStream.range(0, size())
                .filter(i -> NumberText.kind(column.get(i).toString()) == NumberText.Marking.TEXT)
                .findFirst()
                .orElse(0);
        throw new SirException(
                Code.CELL,
                at(row, name),
                "column '" + column.name() + "' holds text such as '" + column.get(row) + "', not numbers",
                "choose another column; or, if that means that there is no value, add missing: " + "'" + column.get(row)
                        + "' to data(…)");
    }

    /** The place of one cell. */
    public Span at(int row, String column) {
        return new Span(
                origin.file(),
                origin.lines()[row],
                origin.header().indexOf(find(column).orElse(times.name())) + 1,
                0,
                "");
    }
}
