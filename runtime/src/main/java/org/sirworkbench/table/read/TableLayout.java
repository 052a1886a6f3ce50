package org.sirworkbench.table.read;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.diagnostic.Spelling;

/** Where in a file its header and its rows of data are. */
final class TableLayout {
    static final int SEARCHED = 200;

    private static final List<String> TIME_NAMES =
            List.of("time", "date", "day", "t", "week", "month", "year", "days", "datum", "fecha", "data", "dato");

    final List<String> names;
    final int header;
    /** The column of times, or the year's and those that go with it. */
    final List<Integer> times;
    /** Whether the first column holds the names of rows and has no header, as R writes it. */
    final boolean rowNames;

    final int[] rows;
    final List<Integer> skipped = new ArrayList<>();

    private final CellGrid cells;

    TableLayout(CellGrid cells, DataOptions options) {
        this.cells = cells;
        List<String> timeNames = options.timing().columns();
        header = options.skip()
                .filter(lines -> cells.size() > 1 && !cells.get(0, 0).startsWith("#"))
                .map(lines -> 0)
                .or(() -> timeNames.stream().findFirst().flatMap(this::headerNaming))
                .or(() -> likelyHeader(cells))
                .or(() -> Optional.of(0)
                        .filter(row -> cells.size() > 1
                                && cells.width(0) == 1
                                && !isValue(cells.get(0, 0))
                                && isValue(cells.get(1, 0))))
                .orElseThrow(
                        () -> new SirException(
                                Code.TABLE,
                                cells.whole(),
                                "no row of column names with data under it was found",
                                "the file needs a header such as 'date,cases' and at least one row; skip: says how many lines stand above it"));
        names = names(cells, header);
        rowNames = hasRowNames();
        if (rowNames) {
            names.add(0, "row name");
        }
        int first = timeNames.isEmpty() ? usualTime() : column(timeNames.get(0));
        boolean bareWeeks = options.timing().weeks().isPresent()
                && DateText.parse(cells.get(header + 1, first)).isEmpty()
                && !cells.get(header + 1, first).matches("\\d{6}.*");
        times = timeNames.size() > 1
                ? timeNames.stream().map(this::column).toList()
                : year().filter(year -> bareWeeks)
                        .map(year -> List.of(year, first))
                        .orElse(List.of(first));
        IntStream.range(0, header).forEach(skipped::add);
        int last = cells.size() - 1;
        while (last > header && isFooter(last)) {
            last--;
        }
        IntStream.Builder data = IntStream.builder();
        for (int row = header + 1; row < cells.size(); row++) {
            if (row > last || isAside(row)) {
                skipped.add(row);
            } else {
                requireWidth(row);
                data.add(row);
            }
        }
        rows = data.build().toArray();
        if (rows.length == 0) {
            throw new SirException(
                    Code.TABLE,
                    cells.at(Math.min(header + 1, cells.size() - 1), time()),
                    "column '" + names.get(time()) + "' holds no times or dates",
                    "name the column that does with time:; the columns are " + Spelling.list(names));
        }
    }

    int time() {
        return times.get(0);
    }

    /** The column of years, if there is one. */
    Optional<Integer> year() {
        return IntStream.range(0, names.size())
                .filter(column -> CellGrid.key(names.get(column)).matches("(epi|iso|mmwr)?-?(year|yr)"))
                .boxed()
                .findFirst();
    }

    static boolean isTimeName(String name, DataOptions options) {
        List<String> given = options.timing().columns();
        return (given.isEmpty() ? TIME_NAMES : given)
                .stream().map(CellGrid::key).anyMatch(CellGrid.key(name)::equals);
    }

    /** The header of a table that has its times down a column, or across its columns. */
    static Optional<Integer> anyHeader(CellGrid cells) {
        return likelyHeader(cells).or(() -> WideForm.header(cells));
    }

    static boolean isValue(String cell) {
        return NumberText.kind(cell).isNumber() || DateText.parse(cell).isPresent();
    }

    /** The first row of two names or more that has values under it. */
    static Optional<Integer> likelyHeader(CellGrid cells) {
        ToDoubleFunction<Integer> values =
                row -> cells.row(row).stream().filter(TableLayout::isValue).count();
        return IntStream.range(0, Math.min(SEARCHED, cells.size() - 1))
                .boxed()
                .filter(row -> cells.width(row) > 1
                        && values.applyAsDouble(row + 1) > values.applyAsDouble(row)
                        && !isValue(cells.get(row, 0)))
                .filter(row -> values.applyAsDouble(row) == 0 || cells.width(row) > 2)
                .filter(row -> row + 2 >= cells.size()
                        || values.applyAsDouble(row + 2) > 0
                        || values.applyAsDouble(row + 1) > 1)
                .findFirst();
    }

    /** The place of a column; an unknown name is an error at the header. */
    int column(String name) {
        int exact = names.indexOf(name);
        int found =
                exact >= 0 ? exact : names.stream().map(CellGrid::key).toList().indexOf(CellGrid.key(name));
        if (found < 0) {
            throw new SirException(
                    Code.TABLE,
                    cells.at(header, -1),
                    "there is no column called '" + name + "'",
                    Spelling.suggest(name, names, "the columns are"));
        }
        return found;
    }

    private static List<String> names(CellGrid cells, int header) {
        List<String> names = new ArrayList<>(cells.row(header));
        names.set(0, names.get(0).replaceFirst("^#\\s*", ""));
        if (cells.separator == ' ' && cells.get(header, 0).equals("#")) {
            names.remove(0);
        }
        for (int i = 0; i < names.size(); i++) {
            names.set(
                    i,
                    names.get(i).isEmpty() ? "column " + (i + 1) : names.get(i).replaceAll("[\\s\\u00A0]+", " "));
            if (names.indexOf(names.get(i)) < i) {
                throw new SirException(
                        Code.TABLE,
                        cells.at(header, i),
                        "two columns are called '" + names.get(i) + "'",
                        "rename one of them");
            }
        }
        return names;
    }

    /** Of the rows that have this name, the last before the data: a line of notes above may have it too. */
    private Optional<Integer> headerNaming(String name) {
        Optional<Integer> found = Optional.empty();
        for (int row = 0; row < Math.min(SEARCHED, cells.size() - 1); row++) {
            List<String> keys = cells.row(row).stream()
                    .map(cell -> CellGrid.key(cell.replaceFirst("^#", "")))
                    .toList();
            int column = keys.indexOf(CellGrid.key(name));
            if (column >= 0
                    && (cells.separator != ' '
                            || !cells.get(row, 0).equals("#")
                            || cells.width(row) == cells.width(row + 1) + 1)) {
                found = Optional.of(row);
                if (isValue(cells.get(row + 1, column))) {
                    break;
                }
            }
        }
        return found;
    }

    private int usualTime() {
        List<String> keys = names.stream().map(CellGrid::key).toList();
        return TIME_NAMES.stream()
                .filter(keys::contains)
                .map(keys::indexOf)
                .findFirst()
                .or(() -> IntStream.range(0, names.size())
                        .boxed()
                        .filter(column ->
                                DateText.parse(cells.get(header + 1, column)).isPresent())
                        .findFirst())
                .orElseThrow(() -> new SirException(
                        Code.TABLE,
                        cells.at(header, -1),
                        "it is not clear which column is the time",
                        IntStream.range(rowNames ? 1 : 0, names.size())
                                        .filter(this::couldBeTime)
                                        .mapToObj(column ->
                                                "name it, as in time: " + SeriesLabels.quoted(names.get(column)))
                                        .findFirst()
                                        .orElse(
                                                "no column holds dates, or numbers in order; a table without times is read with matrix(…) or vector(…)")
                                + "\nthe columns are " + Spelling.list(names)));
    }

    /** Times are numbers that nearly always move one way from row to row; they turn back only for another series. */
    private boolean couldBeTime(int column) {
        double[] values = IntStream.range(header + 1, cells.size())
                .mapToObj(row -> cells.get(row, column))
                .filter(cell -> NumberText.kind(cell).isNumber())
                .mapToDouble(cell -> NumberText.value(cell, cells.separator == ',' || cell.contains(".") ? '.' : ','))
                .toArray();
        long rises = IntStream.range(1, values.length)
                .filter(i -> values[i] > values[i - 1])
                .count();
        long falls = IntStream.range(1, values.length)
                .filter(i -> values[i] < values[i - 1])
                .count();
        return NumberText.kind(cells.get(header + 1, column)).isNumber()
                && !names.get(column).startsWith("column ")
                && (values.length == 1 || Math.max(rises, falls) > 3 * Math.min(rises, falls));
    }

    /** Rows that are all one cell too wide start with their names, if those are quoted or count the rows. */
    private boolean hasRowNames() {
        int[] body = IntStream.range(header + 1, cells.size()).toArray();
        if (Arrays.stream(body).map(cells::width).max().orElse(0) != names.size() + 1) {
            return false;
        } else if (cells.quotedRows
                && Arrays.stream(body)
                        .allMatch(row -> cells.width(row) > names.size()
                                && cells.get(row, 0).matches("\\d+"))) {
            return true;
        }
        // Between commas, the extra cell is more likely half of a number.
        boolean counted = cells.separator != ','
                && Arrays.stream(body)
                        .allMatch(row -> cells.width(row) > names.size()
                                && cells.get(row, 0).equals(String.valueOf(row - header)));
        if (counted) {
            cells.notes.add(
                    "each row has one cell more than the header, so the first is taken for the row's number, as R writes it; if it is not, give every column a name");
        }
        return counted;
    }

    /** A row whose time is merely mistyped has a digit there and numbers beside it; that is an error, not a footer. */
    private boolean isFooter(int row) {
        String cell = cells.get(row, time());
        boolean mistyped = cell.matches("\\W*\\w?\\d.*")
                && IntStream.range(0, cells.width(row))
                        .anyMatch(column -> column != time() && isValue(cells.get(row, column)));
        return isAside(row) || (!isValue(cell) && !mistyped);
    }

    private boolean isAside(int row) {
        String first = cells.get(row, 0);
        return (first.startsWith("#") && !isValue(cells.get(row, time())))
                || first.startsWith("//")
                || (first.equals(cells.get(header, 0)) && cells.row(row).equals(cells.row(header)))
                || (first.startsWith("--") && cells.excerpt(row).matches("[-=+|:;, \t]+"));
    }

    private void requireWidth(int row) {
        if (cells.width(row) > names.size() || (cells.separator == ' ' && cells.width(row) < names.size())) {
            throw wrongWidth(cells, row, names.size());
        }
    }

    static SirException wrongWidth(CellGrid cells, int row, int width) {
        return new SirException(
                Code.TABLE,
                cells.at(row, Math.min(width, cells.width(row))),
                "this row has " + cells.width(row) + " cells, but the header has " + width,
                cells.separator == ' '
                        ? "write NA for a missing value, and put quotes around text with spaces"
                        : "a number with a comma in it needs quotes; every column needs a name");
    }
}
