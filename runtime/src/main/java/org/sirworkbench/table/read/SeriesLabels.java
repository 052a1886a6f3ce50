package org.sirworkbench.table.read;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.Diagnostic;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.diagnostic.Spelling;

/** The columns that tell the series of a long-form file apart, and the rows that {@code where:} chooses by them. */
record SeriesLabels(CellGrid cells, TableLayout layout, NumberColumns numbers, RowTimes times) {
    private static final int MOST_LISTED = 1000;

    int[] chosen(Map<String, List<String>> where) {
        int[] rows = layout.rows;
        for (Map.Entry<String, List<String>> condition : where.entrySet()) {
            int column = layout.column(condition.getKey());
            int[] before = rows;
            rows = condition.getValue().stream()
                    .map(CellGrid::trimmed)
                    .flatMapToInt(value -> {
                        int[] found = having(before, column, value);
                        if (found.length == 0) {
                            throw absent(before, column, value);
                        }
                        return Arrays.stream(found);
                    })
                    .sorted()
                    .distinct()
                    .toArray();
        }
        return rows;
    }

    /** Whether a column is text. Numbers with some text among them are codes if they name series, and else a fault. */
    boolean isText(int column) {
        return !numbers.isNumeric(column) || (numbers.hasText(column) && isCode(column));
    }

    /** The error for a time that comes twice, with the options that would settle it for these rows. */
    SirException repeated(int[] rows, int row, DataOptions options) {
        List<Integer> by = options.shaping().by().stream().map(layout::column).toList();
        int earlier = Arrays.stream(rows)
                .filter(other -> other != row
                        && times.text(other).equals(times.text(row))
                        && by.stream()
                                .allMatch(column -> cells.get(other, column).equals(cells.get(row, column))))
                .findFirst()
                .orElse(row);
        List<String> remedies = new ArrayList<>();
        Map<Integer, String> one = oneSeries(rows, earlier);
        if (one.isEmpty()) {
            remedies.add("if each row is one case, write count: 'cases'; if a row is there by mistake, remove it");
        } else {
            Map<Integer, String> where = new LinkedHashMap<>();
            options.where().forEach((name, values) -> where.put(layout.column(name), written(values)));
            one.forEach((column, value) -> where.put(column, quoted(value)));
            remedies.add("to choose one series, write where: "
                    + where.entrySet().stream()
                            .map(part -> quoted(layout.names.get(part.getKey())) + ": " + part.getValue())
                            .collect(Collectors.joining(", ", "[", "]")));
            List<Integer> groups =
                    Stream.concat(by.stream(), one.keySet().stream()).distinct().toList();
            if (surplus(rows, groups) == 0) {
                remedies.add("for a column for each series, write by: "
                        + written(groups.stream().map(layout.names::get).toList()));
            }
        }
        remedies.add("to add up the rows that share a time, write sum: true");
        return new SirException(List.of(Diagnostic.error(
                        Code.TABLE,
                        times.at(row),
                        "the time '" + times.text(row) + "' in column '" + times.name + "' is repeated",
                        String.join("\n", remedies))
                .also(times.at(earlier), "it is first here")));
    }

    /** A code has a leading zero, or comes again at most times. */
    private boolean isCode(int column) {
        long instants = distinct(layout.rows, layout.times);
        long values = distinct(layout.rows, List.of(column));
        long pairs = layout.rows.length - surplus(layout.rows, List.of(column));
        return Arrays.stream(layout.rows).anyMatch(row -> cells.get(row, column).matches("0\\d+"))
                || (instants > 1 && pairs > instants && 2 * pairs > instants * values);
    }

    /** Values of this row that leave each time once, and more than one time. Empty if there are none. */
    private Map<Integer, String> oneSeries(int[] rows, int example) {
        List<Integer> labels = IntStream.range(0, layout.names.size())
                .filter(column -> !layout.times.contains(column) && (isText(column) || isCode(column)))
                .boxed()
                .toList();
        Map<Integer, String> chosen = new LinkedHashMap<>();
        int[] left = rows;
        while (surplus(left, List.of()) > 0) {
            int[] before = left;
            Optional<Integer> best = labels.stream()
                    .filter(column -> having(before, column, cells.get(example, column)).length < before.length)
                    .min(Comparator.comparingLong(
                            column -> surplus(having(before, column, cells.get(example, column)), List.of())));
            if (best.isEmpty()) {
                return Map.of();
            }
            chosen.put(best.get(), cells.get(example, best.get()));
            left = having(before, best.get(), chosen.get(best.get()));
        }
        return 2L * left.length > distinct(rows, layout.times) ? chosen : Map.of();
    }

    /** How many rows repeat the time of another, and its values in these columns. */
    private long surplus(int[] rows, List<Integer> columns) {
        List<Integer> key = new ArrayList<>(layout.times);
        key.addAll(columns);
        return rows.length - distinct(rows, key);
    }

    private long distinct(int[] rows, List<Integer> columns) {
        return Arrays.stream(rows)
                .mapToObj(row ->
                        columns.stream().map(column -> cells.get(row, column)).toList())
                .distinct()
                .count();
    }

    private int[] having(int[] rows, int column, String value) {
        String wanted = CellGrid.folded(value);
        return Arrays.stream(rows)
                .filter(row -> CellGrid.folded(cells.get(row, column)).equals(wanted))
                .toArray();
    }

    private SirException absent(int[] rows, int column, String value) {
        return new SirException(
                Code.TABLE,
                cells.at(layout.header, column),
                "no row has '" + value + "' in column '" + layout.names.get(column) + "'",
                Spelling.suggest(
                        value,
                        Arrays.stream(rows)
                                .mapToObj(row -> cells.get(row, column))
                                .distinct()
                                .limit(MOST_LISTED)
                                .toList(),
                        "it holds"));
    }

    /** One text or a list of them, as a script would write it. */
    static String written(List<String> texts) {
        return texts.size() == 1
                ? quoted(texts.get(0))
                : texts.stream().map(SeriesLabels::quoted).toList().toString();
    }

    static String quoted(String text) {
        return "'" + text.replace("\\", "\\\\").replace("'", "\\'") + "'";
    }
}
