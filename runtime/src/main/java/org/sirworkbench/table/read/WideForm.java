package org.sirworkbench.table.read;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** Turns a file with a column for each date into one with a row for each date and series. */
final class WideForm {
    static final String DATE = "date";
    static final String VALUE = "value";

    private WideForm() {}

    /** The first row that has several dates, no numbers, and numbers under its dates. */
    static Optional<Integer> header(CellGrid cells) {
        return IntStream.range(0, Math.min(TableLayout.SEARCHED, cells.size() - 1))
                .filter(row -> {
                    int[] dates = dates(cells, row);
                    return dates.length > 1
                            && cells.row(row).stream()
                                    .noneMatch(cell -> NumberText.kind(cell).isNumber())
                            && Arrays.stream(dates)
                                    .noneMatch(column -> DateText.parse(cells.get(row + 1, column))
                                            .isPresent())
                            && Arrays.stream(dates)
                                    .anyMatch(column -> NumberText.kind(cells.get(row + 1, column))
                                            .isNumber());
                })
                .boxed()
                .findFirst();
    }

    /** Empty unless the dates run across the columns, and no column holds the times. */
    static Optional<CellGrid> turned(CellGrid cells, DataOptions options) {
        return header(cells)
                .filter(header -> TableLayout.likelyHeader(cells).orElse(header) >= header)
                .filter(header -> IntStream.range(0, cells.width(header))
                        .noneMatch(column ->
                                DateText.parse(cells.get(header + 1, column)).isPresent()
                                        || TableLayout.isTimeName(cells.get(header, column), options)))
                .map(header -> turned(cells, header));
    }

    private static CellGrid turned(CellGrid cells, int header) {
        int[] dates = dates(cells, header);
        int[] labels = IntStream.range(0, cells.width(header))
                .filter(column -> Arrays.binarySearch(dates, column) < 0)
                .toArray();
        CellGrid turned = new CellGrid(cells.file, cells.separator);
        turned.notes.addAll(cells.notes);
        turned.add(cells.line(header), row(cells, header, labels, DATE, VALUE));
        for (int row = 0; row < cells.size(); row++) {
            int at = row;
            if (row > header && cells.width(row) > cells.width(header)) {
                throw TableLayout.wrongWidth(cells, row, cells.width(header));
            } else if (row > header
                    && !cells.get(row, 0).startsWith("#")
                    && !(row == cells.size() - 1 && row > header + 1 && Labelled.isTotal(cells.get(row, 0)))
                    && Arrays.stream(dates)
                            .anyMatch(column ->
                                    NumberText.kind(cells.get(at, column)).isNumber())) {
                for (int column : dates) {
                    turned.add(
                            cells.line(row),
                            row(cells, row, labels, cells.get(header, column), cells.get(row, column)));
                }
            } else if (row != header) {
                turned.notes.add("skipped line " + cells.line(row) + ", which is not data: " + cells.brief(row));
            }
        }
        return turned;
    }

    private static List<String> row(CellGrid cells, int row, int[] labels, String date, String value) {
        List<String> texts = new ArrayList<>();
        Arrays.stream(labels).forEach(column -> texts.add(cells.get(row, column)));
        texts.add(date);
        texts.add(value);
        return texts;
    }

    private static int[] dates(CellGrid cells, int row) {
        return IntStream.range(0, cells.width(row))
                .filter(column -> DateText.parse(cells.get(row, column)).isPresent())
                .toArray();
    }
}
