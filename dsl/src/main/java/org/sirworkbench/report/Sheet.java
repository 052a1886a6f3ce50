package org.sirworkbench.report;

import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sirworkbench.picture.Rounding;
import org.sirworkbench.table.Column;
import org.sirworkbench.table.Table;

/**
 * A table for reading: rounded, labelled and with notes.
 *
 * @param header empty if the columns need no names
 * @param exact the same numbers at full precision
 */
public record Sheet(
        String title, List<String> header, List<List<String>> rows, List<String> notes, Supplier<Table> exact) {
    private static final int NOTE_WIDTH = 100;

    /** The first rows of a table, rounded. */
    public static Sheet of(String title, Table table, int most) {
        List<List<String>> rows = IntStream.range(0, Math.min(most, table.size()))
                .mapToObj(row -> table.columns().stream()
                        .map(column -> cell(column, row))
                        .toList())
                .toList();
        List<String> notes = table.size() > most
                ? List.of("The first " + most + " of " + Rounding.number(table.size()) + " rows.")
                : List.of();
        return new Sheet(title, table.names(), rows, notes, () -> table);
    }

    /** A sheet whose cells are all there is to it. */
    public static Sheet ofText(String title, List<String> header, List<List<String>> rows, List<String> notes) {
        return new Sheet(
                title,
                header,
                rows,
                notes,
                () -> new Table(IntStream.range(
                                0, rows.isEmpty() ? 0 : rows.get(0).size())
                        .mapToObj(i -> Column.ofText(
                                header.isEmpty() ? "column " + (i + 1) : header.get(i),
                                rows.stream().map(row -> row.get(i)).toList()))
                        .toList()));
    }

    public Sheet noting(List<String> more) {
        return new Sheet(
                title,
                header,
                rows,
                Stream.concat(notes.stream(), more.stream()).toList(),
                exact);
    }

    /** For where a caption takes the title's place. */
    Sheet withTitleAsNote() {
        return title.isBlank()
                ? this
                : new Sheet(
                        "",
                        header,
                        rows,
                        Stream.concat(Stream.of(title + "."), notes.stream()).toList(),
                        exact);
    }

    /** Whether a column holds numbers, and so reads best aligned on the right. */
    public boolean isNumeric(int column) {
        return column > 0
                && rows.stream()
                                        .filter(row -> row.get(column).matches("([-+]?\\d.*|n/a|yes|no)?"))
                                        .count()
                                * 4
                        >= rows.size() * 3L
                && rows.stream().anyMatch(row -> !row.get(column).isEmpty());
    }

    /** As plain text in aligned columns. */
    public String text() {
        return text(NOTE_WIDTH);
    }

    /** As {@link #text()}, with the notes in lines of this many letters. */
    public String text(int noteWidth) {
        List<List<String>> all = Stream.concat(header.isEmpty() ? Stream.empty() : Stream.of(header), rows.stream())
                .toList();
        int[] widths = IntStream.range(0, all.isEmpty() ? 0 : all.get(0).size())
                .map(i ->
                        all.stream().mapToInt(row -> row.get(i).length()).max().orElse(0))
                .toArray();
        List<Boolean> right =
                IntStream.range(0, widths.length).mapToObj(this::isNumeric).toList();
        StringBuilder out = new StringBuilder(title.isEmpty() ? "" : title + "\n");
        for (List<String> row : all) {
            String line = IntStream.range(0, widths.length)
                    .mapToObj(i -> {
                        String padding = " ".repeat(widths[i] - row.get(i).length());
                        return right.get(i) ? padding + row.get(i) : row.get(i) + padding;
                    })
                    .collect(Collectors.joining("   ", "  ", ""));
            out.append(line.stripTrailing()).append('\n');
        }
        notes.forEach(note -> out.append("  ")
                .append(note.replaceAll("(.{1," + noteWidth + "})(\\s+|$)", "$1\n  ")
                        .stripTrailing())
                .append('\n'));
        return out.toString();
    }

    private static String cell(Column<?> column, int row) {
        return column.get(row) instanceof Double number
                ? Double.isNaN(number) ? "" : Rounding.number(number)
                : column.get(row).toString();
    }
}
