package org.sirworkbench.table.read;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.Diagnostic;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.diagnostic.Span;
import org.sirworkbench.diagnostic.Spelling;

/**
 * Numbers with labels: a matrix, or a vector, which has no column labels.
 *
 * @param values by row, then by column
 */
public record Labelled(List<String> rows, List<String> columns, double[][] values) {
    private static final Pattern TOTAL =
            Pattern.compile("(?i)(grand )?totals?|sum|all( ages)?|gesamt|insgesamt|summe|i alt");

    /** Reads rows of a label and a value; {@code options.columns()} can name the value's column. */
    public static Labelled readVector(Path file, DataOptions options, Consumer<Diagnostic> warn) {
        CellGrid cells = CellGrid.read(file, options);
        int[] rows = body(cells);
        int header = rows[0] > 0 && cells.width(rows[0] - 1) > 1 ? rows[0] - 1 : -1;
        List<String> names = header < 0 ? List.of() : cells.row(header);
        int column = options.columns().isEmpty()
                ? 1
                : names.stream()
                        .map(CellGrid::key)
                        .toList()
                        .indexOf(CellGrid.key(options.columns().get(0)));
        if (column < 1 || (options.columns().isEmpty() && Arrays.stream(rows).anyMatch(row -> cells.width(row) > 2))) {
            throw new SirException(
                    Code.TABLE,
                    cells.at(rows[0], -1),
                    "a vector has a column of labels and one of values",
                    names.size() > 1
                            ? "choose the values by name, as in column: "
                                    + SeriesLabels.quoted(names.get(names.size() - 1)) + "; the columns are "
                                    + Spelling.list(names)
                            : "if the file has only the values, give their labels, as in labels: ['child', 'adult']");
        }
        return read(
                        cells,
                        header,
                        rows,
                        Map.of(column, column < names.size() ? names.get(column) : "value"),
                        options,
                        warn)
                .firstColumn();
    }

    /** Reads a row of column labels, then rows that each start with their own label. */
    public static Labelled readMatrix(Path file, DataOptions options, Consumer<Diagnostic> warn) {
        CellGrid cells = CellGrid.read(file, options);
        int[] numeric = body(cells);
        // Labels that are numbers make the header look like a row of data.
        boolean numbered = numeric.length > 1
                && !NumberText.kind(cells.get(numeric[0], 0)).isNumber()
                && cells.get(numeric[0], 1).equals(cells.get(numeric[1], 0))
                && !cells.get(numeric[0], 0).equals(cells.get(Math.max(0, numeric[0] - 1), 1));
        int[] rows = numbered ? Arrays.copyOfRange(numeric, 1, numeric.length) : numeric;
        int header = rows[0] - 1;
        int width = cells.width(rows[0]);
        if (header < 0
                || cells.width(header) < width - 1
                || (cells.width(header) == width
                        && IntStream.range(0, rows.length)
                                .allMatch(i -> NumberText.kind(cells.get(rows[i], 0)) == NumberText.Marking.POINT))) {
            throw new SirException(
                    Code.TABLE,
                    cells.at(rows[0], -1),
                    "a matrix needs labels above its columns and at the start of its rows",
                    "if the file has none, give them in its order, as in labels: ['child', 'adult']");
        }
        int shift = cells.width(header) == width - 1 ? 1 : 0;
        Map<Integer, String> columns = new LinkedHashMap<>();
        IntStream.range(1, cells.width(header) + shift)
                .forEach(column -> columns.put(column, cells.get(header, column - shift)));
        requireDistinct(List.copyOf(columns.values()), i -> cells.at(header, i + 1 - shift));
        Arrays.stream(rows).filter(row -> cells.width(row) > columns.size() + 1).forEach(row -> {
            throw new SirException(
                    Code.TABLE,
                    cells.at(row, columns.size() + 1),
                    "this row has more cells than there are column labels",
                    "a number with a comma in it needs quotes");
        });
        return read(cells, header, rows, columns, options, warn);
    }

    /** Reads a file of numbers alone: a square of them, or for a vector one row or one column. */
    public static Labelled readBare(
            Path file, List<String> labels, boolean vector, DataOptions options, Consumer<Diagnostic> warn) {
        CellGrid cells = CellGrid.read(file, options);
        requireDistinct(labels, i -> Span.NONE);
        int size = labels.size();
        int[] numeric = IntStream.range(0, cells.size())
                .filter(row -> !cells.get(row, 0).startsWith("#")
                        && cells.row(row).stream()
                                .anyMatch(cell -> NumberText.kind(cell).isNumber()))
                .toArray();
        // R and pandas number the rows and the columns of what has no labels.
        int[] rows = numeric.length == size + 1 && counts(cells.row(numeric[0]))
                ? Arrays.copyOfRange(numeric, 1, numeric.length)
                : numeric;
        boolean across = vector && rows.length == 1;
        int width = vector && !across ? 1 : size;
        int shift = rows.length == size
                        && cells.width(rows[0]) == width + 1
                        && counts(Arrays.stream(rows)
                                .mapToObj(row -> cells.get(row, 0))
                                .toList())
                ? 1
                : 0;
        if (rows.length != (across ? 1 : size)
                || Arrays.stream(rows).anyMatch(row -> cells.width(row) != width + shift)) {
            int odd = Arrays.stream(rows)
                    .filter(row -> cells.width(row) != width + shift)
                    .findFirst()
                    .orElse(-1);
            throw new SirException(
                    Code.TABLE,
                    odd < 0 ? cells.whole() : cells.at(odd, -1),
                    size + " labels need " + (vector ? "" : size + " rows of ") + size + " numbers, but this file has "
                            + rows.length + " rows"
                            + (odd < 0 ? "" : ", and this one has " + cells.width(odd) + " cells"),
                    "give one label for each group; if the file has labels of its own, leave out labels:");
        }
        // A header that has these very labels knows their order best.
        List<String> above = rows[0] > 0 ? cells.row(rows[0] - 1) : List.of();
        List<String> order = above.size() == size && above.containsAll(labels) ? above : labels;
        Map<Integer, String> columns = new LinkedHashMap<>();
        IntStream.range(0, width).forEach(i -> columns.put(i + shift, width == size ? order.get(i) : "value"));
        double[][] values = values(cells, rows[0] - 1, rows, order, columns, options, warn);
        return new Labelled(
                order,
                vector ? List.of() : order,
                across
                        ? Arrays.stream(values[0])
                                .mapToObj(value -> new double[] {value})
                                .toArray(double[][]::new)
                        : values);
    }

    /** Whether cells count up from 0 or 1, after an empty corner or not. */
    private static boolean counts(List<String> cells) {
        List<String> filled = cells.stream().dropWhile(String::isEmpty).toList();
        int first = filled.indexOf("0") == 0 ? 0 : 1;
        return IntStream.range(0, filled.size()).allMatch(i -> filled.get(i).equals(String.valueOf(first + i)));
    }

    static boolean isTotal(String label) {
        return TOTAL.matcher(label).matches();
    }

    public boolean isVector() {
        return columns.isEmpty();
    }

    private Labelled firstColumn() {
        return new Labelled(rows, List.of(), values);
    }

    /** From the first row with a number after its label to the last, without comments or a total at the end. */
    private static int[] body(CellGrid cells) {
        int[] numeric = IntStream.range(0, cells.size())
                .filter(row -> !cells.get(row, 0).startsWith("#")
                        && IntStream.range(1, cells.width(row))
                                .anyMatch(column ->
                                        NumberText.kind(cells.get(row, column)).isNumber()))
                .toArray();
        if (numeric.length == 0) {
            throw new SirException(
                    Code.TABLE,
                    cells.whole(),
                    "there are no labelled numbers in this file",
                    "each row needs a label and then its values; if the file has no labels, give them in its order, as in labels: ['child', 'adult']");
        }
        int last = numeric[numeric.length - 1];
        while (last + 1 < cells.size()
                && cells.width(last + 1) == cells.width(last)
                && cells.get(last + 1, 0).length() <= 2 * cells.get(last, 0).length() + 4
                && !cells.get(last + 1, 0).endsWith(":")) {
            last++;
        }
        int end = last > numeric[0] && isTotal(cells.get(last, 0)) ? last - 1 : last;
        return IntStream.rangeClosed(numeric[0], end)
                .filter(row -> !cells.get(row, 0).startsWith("#"))
                .toArray();
    }

    private static Labelled read(
            CellGrid cells,
            int header,
            int[] rows,
            Map<Integer, String> columns,
            DataOptions options,
            Consumer<Diagnostic> warn) {
        List<String> labels =
                Arrays.stream(rows).mapToObj(row -> cells.get(row, 0)).toList();
        requireDistinct(labels, i -> cells.at(rows[i], 0));
        return new Labelled(
                labels, List.copyOf(columns.values()), values(cells, header, rows, labels, columns, options, warn));
    }

    private static double[][] values(
            CellGrid cells,
            int header,
            int[] rows,
            List<String> labels,
            Map<Integer, String> columns,
            DataOptions options,
            Consumer<Diagnostic> warn) {
        cells.skipped(IntStream.range(0, cells.size())
                        .filter(row -> row != header && Arrays.binarySearch(rows, row) < 0)
                        .boxed()
                        .toList())
                .ifPresent(warn);
        NumberColumns numbers = new NumberColumns(cells, rows, cells.width(rows[0]), options, warn);
        double[][] values = new double[rows.length][columns.size()];
        int position = 0;
        for (Map.Entry<Integer, String> column : columns.entrySet()) {
            double[] read = numbers.read(column.getKey(), column.getValue(), rows);
            for (int i = 0; i < rows.length; i++) {
                if (Double.isNaN(read[i])) {
                    throw new SirException(
                            Code.TABLE,
                            cells.at(rows[i], column.getKey()),
                            "there is no value for '" + labels.get(i) + "' in column '" + column.getValue() + "'",
                            "fill it in; write 0 for none");
                }
                values[i][position] = read[i];
            }
            position++;
        }
        return values;
    }

    private static void requireDistinct(List<String> labels, IntFunction<Span> place) {
        Set<String> seen = new HashSet<>();
        for (int i = 0; i < labels.size(); i++) {
            if (labels.get(i).isEmpty() || !seen.add(labels.get(i))) {
                throw new SirException(
                        Code.TABLE,
                        place.apply(i),
                        labels.get(i).isEmpty()
                                ? "a label is missing here"
                                : "the label '" + labels.get(i) + "' is repeated",
                        "give each group one label of its own");
            }
        }
    }
}
