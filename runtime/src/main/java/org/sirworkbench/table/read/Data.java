package org.sirworkbench.table.read;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.Diagnostic;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.diagnostic.Span;
import org.sirworkbench.diagnostic.Spelling;
import org.sirworkbench.table.Column;
import org.sirworkbench.table.Table;

/** Observations in time order, each row with the line of the file that it came from. A missing number is NaN. */
public record Data(Origin origin, TimeColumn times, Table values, List<Diagnostic> warnings) {
    /** Where the data came from. */
    public record Origin(String file, int headerLine, List<String> header, int[] lines) {}

    /**
     * The time of each row.
     *
     * @param values if {@code dated}, days since 1970; else times as the model counts them
     * @param start the date of time 0, if one was given
     */
    public record TimeColumn(String name, double[] values, boolean dated, Optional<LocalDate> start) {
        /**
         * The date of time 0: the one given, else the scenario's, else the first. Empty if there are no dates at all.
         */
        public Optional<LocalDate> origin(Optional<LocalDate> scenarios) {
            return dated
                    ? start.or(() -> scenarios)
                            .or(() -> Optional.of(LocalDate.ofEpochDay((long) Math.floor(values[0]))))
                    : start;
        }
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
                values.has("time") ? times.name() : "time",
                Arrays.stream(times.values()).map(value -> value - zero).toArray()));
        if (times.dated() && !values.has("date")) {
            columns.add(Column.ofDates(
                    "date",
                    Arrays.stream(times.values())
                            .mapToObj(day -> LocalDate.ofEpochDay((long) Math.floor(day)))
                            .toList()));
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
                "choose another column, or correct the file");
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
