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
        CellGrid cells = CellGrid.read(file, options.sheet());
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
                    "choose the values by name, as in column: 'population'; the columns are " + Spelling.list(names));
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
        CellGrid cells = CellGrid.read(file, options.sheet());
        int[] numeric = body(cells);
        // Labels that are numbers make the header look like a row of data.
        boolean numbered = numeric.length > 1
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
                    "values are matched to groups by label, never by position");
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
                    "each row needs a label and then its values");
        }
        int last = numeric[numeric.length - 1];
        while (last + 1 < cells.size()
                && cells.width(last + 1) == cells.width(last)
                && cells.get(last + 1, 0).length() <= 2 * cells.get(last, 0).length() + 4
                && !cells.get(last + 1, 0).endsWith(":")) {
            last++;
        }
        int end = last > numeric[0] && TOTAL.matcher(cells.get(last, 0)).matches() ? last - 1 : last;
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
        cells.skipped(IntStream.range(0, cells.size())
                        .filter(row -> row != header && Arrays.binarySearch(rows, row) < 0)
                        .boxed()
                        .toList())
                .ifPresent(warn);
        List<String> labels =
                Arrays.stream(rows).mapToObj(row -> cells.get(row, 0)).toList();
        requireDistinct(labels, i -> cells.at(rows[i], 0));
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
        return new Labelled(labels, List.copyOf(columns.values()), values);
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
