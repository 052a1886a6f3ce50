package org.sirworkbench.table.read;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.diagnostic.Spelling;

/** Where in a file its header and its rows of data are. */
final class TableLayout {
    private static final int SEARCHED = 200;
    private static final List<String> TIME_NAMES =
            List.of("time", "date", "day", "t", "week", "month", "year", "days", "datum", "fecha", "data", "dato");

    final List<String> names;
    final int header;
    final int time;
    final int[] rows;
    final List<Integer> skipped = new ArrayList<>();

    private final CellGrid cells;

    TableLayout(CellGrid cells, Optional<String> timeName) {
        this.cells = cells;
        header = timeName.flatMap(this::headerNaming)
                .or(() -> likelyHeader(cells))
                .orElseThrow(() -> new SirException(
                        Code.TABLE,
                        cells.whole(),
                        "no row of column names with data under it was found",
                        "the file needs a header such as 'date,cases' and at least one row"));
        names = names(cells, header);
        time = timeName.map(this::column).orElseGet(this::usualTime);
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
                    cells.at(Math.min(header + 1, cells.size() - 1), time),
                    "column '" + names.get(time) + "' holds no times or dates",
                    "name the column that does with time:; the columns are " + Spelling.list(names));
        }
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
                        "name it, as in time: '" + names.get(0) + "'; the columns are " + Spelling.list(names)));
    }

    /** A row whose time is merely mistyped has a digit there and numbers beside it; that is an error, not a footer. */
    private boolean isFooter(int row) {
        String cell = cells.get(row, time);
        boolean mistyped = cell.matches("\\W*\\w?\\d.*")
                && IntStream.range(0, cells.width(row))
                        .anyMatch(column -> column != time && isValue(cells.get(row, column)));
        return isAside(row) || (!isValue(cell) && !mistyped);
    }

    private boolean isAside(int row) {
        String first = cells.get(row, 0);
        return (first.startsWith("#") && !isValue(cells.get(row, time)))
                || first.startsWith("//")
                || (first.equals(cells.get(header, 0)) && cells.row(row).equals(cells.row(header)))
                || (first.startsWith("--") && cells.excerpt(row).matches("[-=+|:;, \t]+"));
    }

    private void requireWidth(int row) {
        if (cells.width(row) > names.size() || (cells.separator == ' ' && cells.width(row) < names.size())) {
            throw new SirException(
                    Code.TABLE,
                    cells.at(row, Math.min(names.size(), cells.width(row))),
                    "this row has " + cells.width(row) + " cells, but the header has " + names.size(),
                    cells.separator == ' '
                            ? "write NA for a missing value, and put quotes around text with spaces"
                            : "a number with a comma in it needs quotes; every column needs a name");
        }
    }
}
