package org.sirworkbench.table.read;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.Diagnostic;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.diagnostic.Spelling;
import org.sirworkbench.table.Column;
import org.sirworkbench.table.Table;

/**
 * Reads a table of data in time from CSV, TSV, space-separated text or xlsx, as agencies and spreadsheets save them.
 */
public final class DataReader {
    /** The largest data file. */
    public static final int MAX_BYTES = CellGrid.MAX_BYTES;

    private final CellGrid cells;
    private final DataOptions options;
    private final TableLayout layout;
    private final List<Diagnostic> warnings = new ArrayList<>();
    private final NumberColumns numbers;

    private DataReader(CellGrid cells, DataOptions options) {
        this.cells = cells;
        this.options = options;
        layout = new TableLayout(cells, options.time());
        numbers = new NumberColumns(cells, layout.rows, layout.names.size(), options, warnings::add);
        cells.notes.forEach(note -> warnings.add(Diagnostic.warning(Code.DATA_READING, cells.whole(), note, "")));
        cells.skipped(layout.skipped).ifPresent(warnings::add);
    }

    public static Data read(Path file, DataOptions options) {
        return new DataReader(CellGrid.read(file, options.sheet()), options).data();
    }

    /** Reads columns that are written in a script, by the same rules. */
    public static Data of(String source, Map<String, List<String>> columns, DataOptions options) {
        CellGrid cells = new CellGrid(source, '\0');
        cells.add(0, List.copyOf(columns.keySet()));
        int size = columns.values().stream().mapToInt(List::size).max().orElse(0);
        if (columns.values().stream().anyMatch(column -> column.size() != size)) {
            throw new SirException(
                    Code.TABLE,
                    "these columns differ in length",
                    "give each the same number of values, with null for a missing one");
        }
        IntStream.range(0, size)
                .forEach(row -> cells.add(
                        row + 1L,
                        columns.values().stream().map(column -> column.get(row)).toList()));
        return new DataReader(cells, options).data();
    }

    private Data data() {
        int[] chosen = chosen();
        String timeName = layout.names.get(layout.time);
        Optional<DateColumn> dates = DateColumn.of(cells, layout, options.dates());
        double[] unsorted = dates.map(column -> column.read(chosen, layout.rows, warnings::add))
                .orElseGet(() -> numbers.read(layout.time, timeName, chosen));
        if (dates.isEmpty()
                && timeName.toLowerCase(Locale.ROOT).contains("dat")
                && Arrays.stream(unsorted).allMatch(time -> time > 20_000 && time < 80_000)) {
            warnings.add(Diagnostic.warning(
                    Code.DATA_READING,
                    cells.at(layout.header, layout.time),
                    "'" + timeName + "' is read as plain times, but it looks like a spreadsheet's day numbers",
                    "if these are dates, format the column as dates and save the file again"));
        }
        int[] order = order(unsorted);
        int[] rows = Arrays.stream(order).map(i -> chosen[i]).toArray();
        double[] times = Arrays.stream(order).mapToDouble(i -> unsorted[i]).toArray();
        if (dates.isEmpty()) {
            requireOneYear(rows);
        }
        requireDistinct(times, rows);
        if (dates.isPresent()
                && IntStream.range(1, times.length).allMatch(i -> Math.floor(times[i]) > Math.floor(times[i - 1]))) {
            Arrays.setAll(times, i -> Math.floor(times[i]));
        }
        List<Integer> cumulative =
                options.cumulative().stream().map(layout::column).toList();
        List<Integer> wanted = options.columns().isEmpty()
                ? IntStream.range(0, layout.names.size()).boxed().toList()
                : options.columns().stream().map(layout::column).distinct().toList();
        List<Column<?>> columns = wanted.stream()
                .filter(column -> column != layout.time)
                .<Column<?>>map(column -> column(column, rows, cumulative.contains(column)))
                .toList();
        return new Data(
                new Data.Origin(
                        cells.file,
                        cells.line(layout.header),
                        layout.names,
                        Arrays.stream(rows).map(cells::line).toArray()),
                TimeColumn.of(timeName, times, dates.isPresent(), options.start()),
                new Table(columns),
                Map.of(),
                warnings);
    }

    private int[] chosen() {
        int[] rows = layout.rows;
        for (Map.Entry<String, String> condition : options.where().entrySet()) {
            int column = layout.column(condition.getKey());
            String value = CellGrid.trimmed(condition.getValue());
            int[] before = rows;
            rows = Arrays.stream(before)
                    .filter(row -> cells.get(row, column).equalsIgnoreCase(value))
                    .toArray();
            if (rows.length == 0) {
                throw new SirException(
                        Code.TABLE,
                        cells.at(layout.header, column),
                        "no row has '" + value + "' in column '" + layout.names.get(column) + "'",
                        Spelling.suggest(value, distinct(column, before), "it holds"));
            }
        }
        return rows;
    }

    private List<String> distinct(int column, int[] rows) {
        return Arrays.stream(rows)
                .mapToObj(row -> cells.get(row, column))
                .distinct()
                .limit(1000)
                .toList();
    }

    private static int[] order(double[] times) {
        IntStream all = IntStream.range(0, times.length);
        return IntStream.range(1, times.length).allMatch(i -> times[i] > times[i - 1])
                ? all.toArray()
                : all.boxed()
                        .sorted(Comparator.comparingDouble(i -> times[i]))
                        .mapToInt(Integer::intValue)
                        .toArray();
    }

    /** Week or month numbers start again each year, so sorting by them would put January before December. */
    private void requireOneYear(int[] rows) {
        for (int column = 0; column < layout.names.size(); column++) {
            boolean years = column != layout.time
                    && CellGrid.key(layout.names.get(column)).matches("(epi|iso|mmwr)?(year|yr)");
            for (int i = 1; years && i < rows.length; i++) {
                String year = cells.get(rows[i], column);
                if (year.matches("\\d{4}") && year.compareTo(cells.get(rows[i - 1], column)) < 0) {
                    throw new SirException(
                            Code.TABLE,
                            cells.at(rows[i], layout.time),
                            "'" + layout.names.get(layout.time)
                                    + "' starts again each year, so it does not put these rows in order",
                            "add a column of dates, or of weeks such as 2025-W51, and name it with time:\nor keep one year, as in where: ['"
                                    + layout.names.get(column) + "': " + year + "]");
                }
            }
        }
    }

    private void requireDistinct(double[] times, int[] rows) {
        String name = layout.names.get(layout.time);
        for (int i = 0; i < times.length; i++) {
            if (Double.isNaN(times[i])) {
                throw new SirException(
                        Code.TABLE,
                        cells.at(rows[i], layout.time),
                        "this row has no time in column '" + name + "'",
                        "fill it in, or start the line with # if it is not data");
            } else if (i > 0 && times[i] == times[i - 1]) {
                int row = rows[i];
                int earlier = rows[i - 1];
                String remedy = IntStream.range(0, layout.names.size())
                        .filter(column -> !numbers.isNumeric(column)
                                && !cells.get(row, column).equals(cells.get(earlier, column)))
                        .mapToObj(column -> "if the file has several series, choose one, as in where: ['"
                                + layout.names.get(column) + "': '" + cells.get(earlier, column) + "']")
                        .findFirst()
                        .orElse("keep one of the rows, or choose one series with where:");
                throw new SirException(List.of(Diagnostic.error(
                                Code.TABLE,
                                cells.at(row, layout.time),
                                "the time '" + cells.get(row, layout.time) + "' in column '" + name + "' is repeated",
                                remedy)
                        .also(cells.at(earlier, layout.time), "it is first here")));
            }
        }
    }

    private Column<?> column(int column, int[] rows, boolean cumulative) {
        String name = layout.names.get(column);
        boolean key = options.where().keySet().stream().anyMatch(chosen -> layout.column(chosen) == column);
        if (!cumulative && (key || !numbers.isNumeric(column))) {
            Map<String, String> seen = new HashMap<>();
            return Column.ofText(
                    name,
                    Arrays.stream(rows)
                            .mapToObj(row -> cells.get(row, column))
                            .map(cell -> seen.size() < 10_000 ? seen.computeIfAbsent(cell, same -> same) : cell)
                            .toList());
        }
        double[] values = numbers.read(column, name, rows);
        if (!cumulative) {
            return Column.of(name, values);
        }
        double[] fresh = IntStream.range(0, values.length)
                .mapToDouble(i -> i == 0 ? Double.NaN : values[i] - values[i - 1])
                .toArray();
        int[] falls = IntStream.range(0, fresh.length).filter(i -> fresh[i] < 0).toArray();
        if (falls.length > 0) {
            warnings.add(Diagnostic.warning(
                    Code.DATA_READING,
                    cells.at(rows[falls[0]], column),
                    "the running total '" + name + "' falls here"
                            + (falls.length > 1 ? " and in " + (falls.length - 1) + " more rows" : "")
                            + ", which gives negative new cases",
                    "such corrections must be mended before a count likelihood can use them"));
        }
        return Column.of(name, fresh);
    }
}
