package org.sirworkbench.script.results;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.codehaus.groovy.runtime.FormatHelper;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.picture.Rounding;
import org.sirworkbench.report.Sheet;
import org.sirworkbench.script.Args;
import org.sirworkbench.syntax.support.WordUse.Argument;
import org.sirworkbench.table.Column;
import org.sirworkbench.table.Table;

/** What the word {@code table} is given, as a sheet: rows as maps or lists, columns in a map, or a result. */
public final class OwnTable {
    private static final List<String> OPTIONS = List.of("to", "title", "header", "digits");
    private static final int MOST_ROWS = 1000;
    private static final int MOST_DIGITS = 15;
    /** Whole numbers below this may be years or codes, and read best without a comma. */
    private static final int PLAIN = 10_000;

    private final Args args;
    private List<String> header = List.of();
    private List<? extends List<?>> columns = List.of();

    private OwnTable(Args args) {
        this.args = args;
    }

    public static Sheet of(Args args) {
        return new OwnTable(args).sheet();
    }

    private Sheet sheet() {
        List<String> known = new ArrayList<>(OPTIONS);
        Map<String, Object> named = new LinkedHashMap<>();
        if (args.count(0, 1).first().isEmpty()) {
            // Groovy passes a map that comes first as options.
            args.said.named().stream()
                    .filter(given -> !OPTIONS.contains(given.name()) || isColumn(given))
                    .forEach(given -> named.put(given.name(), given.value()));
            known.addAll(named.keySet());
        }
        args.options(known);
        read(args.first().orElse(new Argument("", named, args.at())));
        if (args.option("header").isPresent()) {
            header = args.names("header");
            if (header.size() != columns.size()) {
                throw args.misuse(
                        args.required("header").at(),
                        "the header has " + header.size() + " names for " + columns.size() + " columns");
            }
        }
        int digits = named.containsKey("digits") ? 4 : args.count("digits", 4);
        if (digits < 1 || digits > MOST_DIGITS) {
            throw args.wrong(args.required("digits"), "from 1 to " + MOST_DIGITS);
        }
        int size = columns.get(0).size();
        List<List<String>> cells =
                columns.stream().map(column -> rounded(column, digits)).toList();
        return new Sheet(
                named.containsKey("title") ? "" : args.text("title").orElse(""),
                header,
                IntStream.range(0, Math.min(size, MOST_ROWS))
                        .mapToObj(row ->
                                cells.stream().map(column -> column.get(row)).toList())
                        .toList(),
                size > MOST_ROWS
                        ? List.of("The first " + Rounding.number(MOST_ROWS) + " of " + Rounding.number(size) + " rows.")
                        : List.of(),
                () -> new Table(
                        IntStream.range(0, columns.size()).mapToObj(this::exact).toList()));
    }

    private static boolean isColumn(Argument option) {
        return option.value() instanceof Collection
                && List.of("title", "digits").contains(option.name());
    }

    private void read(Argument given) {
        Object value = given.value() instanceof Object[] array ? Arrays.asList(array) : given.value();
        if (value instanceof Result || value instanceof Table) {
            Table table = value instanceof Result result ? result.rows() : (Table) value;
            header = table.names();
            columns = table.columns();
        } else if (value instanceof Map<?, ?> map && !map.isEmpty()) {
            fromMap(map, given);
        } else if (value instanceof Collection<?> rows
                && !rows.isEmpty()
                && rows.stream().allMatch(Map.class::isInstance)) {
            List<Object> keys = rows.stream()
                    .<Object>flatMap(row -> ((Map<?, ?>) row).keySet().stream())
                    .distinct()
                    .toList();
            header = keys.stream().map(OwnTable::text).toList();
            columns = keys.stream()
                    .map(key ->
                            rows.stream().map(row -> ((Map<?, ?>) row).get(key)).toList())
                    .toList();
        } else if (value instanceof Collection<?> rows
                && !rows.isEmpty()
                && rows.stream().allMatch(List.class::isInstance)) {
            fromLists(rows.stream().<List<?>>map(row -> (List<?>) row).toList(), given);
        } else if (!(value instanceof Map || (value instanceof Collection<?> rows && rows.isEmpty()))) {
            throw args.wrong(given, "a list of maps, a list of lists, a map of columns or a result");
        }
        if (columns.isEmpty()) {
            throw args.misuse(given.at(), "this table is empty");
        }
    }

    private void fromMap(Map<?, ?> map, Argument given) {
        if (!map.values().stream().allMatch(Collection.class::isInstance)) {
            columns = List.of(new ArrayList<>(map.keySet()), new ArrayList<>(map.values()));
            return;
        }
        header = map.keySet().stream().map(OwnTable::text).toList();
        columns = map.values().stream()
                .map(column -> new ArrayList<Object>((Collection<?>) column))
                .toList();
        requireEven(columns, "column", given);
    }

    private void fromLists(List<List<?>> rows, Argument given) {
        requireEven(rows, "row", given);
        boolean headed = args.option("header").isEmpty();
        if (headed && !rows.get(0).stream().allMatch(CharSequence.class::isInstance)) {
            throw new SirException(
                    Code.ARGUMENT,
                    given.at(),
                    "the first row is not all text, so this table has no header",
                    "put the names of the columns first, or give them as in header: ['Option', 'Cost']");
        }
        header = rows.get(0).stream().map(OwnTable::text).toList();
        columns = IntStream.range(0, header.size())
                .mapToObj(column -> rows.stream()
                        .skip(headed ? 1 : 0)
                        .map(row -> row.get(column))
                        .toList())
                .toList();
    }

    private void requireEven(List<? extends List<?>> lines, String kind, Argument given) {
        for (int i = 1; i < lines.size(); i++) {
            if (lines.get(i).size() != lines.get(0).size()) {
                throw args.misuse(
                        given.at(),
                        kind + " " + (i + 1) + " has " + lines.get(i).size() + " cells, and the first has "
                                + lines.get(0).size());
            }
        }
    }

    private static List<String> rounded(List<?> column, int digits) {
        List<?> shown = column.subList(0, Math.min(column.size(), MOST_ROWS));
        boolean plain = shown.stream()
                .allMatch(cell -> !(cell instanceof Number number)
                        || Double.isNaN(number.doubleValue())
                        || (number.doubleValue() % 1 == 0 && Math.abs(number.doubleValue()) < PLAIN));
        return shown.stream()
                .map(cell -> !(cell instanceof Number number)
                        ? text(cell)
                        : Double.isNaN(number.doubleValue())
                                ? ""
                                : plain
                                        ? String.valueOf(number.longValue())
                                        : Rounding.number(number.doubleValue(), digits))
                .toList();
    }

    private Column<?> exact(int index) {
        String name = header.isEmpty() ? List.of("name", "value").get(index) : header.get(index);
        List<?> column = columns.get(index);
        return column.stream().allMatch(cell -> cell == null || cell instanceof Number)
                ? Column.of(
                        name,
                        column.stream()
                                .mapToDouble(cell -> cell == null ? Double.NaN : ((Number) cell).doubleValue())
                                .toArray())
                : Column.ofText(name, column.stream().map(OwnTable::text).toList());
    }

    private static String text(Object cell) {
        return cell instanceof Boolean yes ? yes ? "yes" : "no" : cell == null ? "" : FormatHelper.toString(cell);
    }
}
