package org.sirworkbench.table.read;

import java.time.LocalDate;
import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.Diagnostic;
import org.sirworkbench.diagnostic.SirException;

/** Reads a column of dates, settling the order of day and month by the whole column. */
final class DateColumn {
    private static final int SAMPLED = 50;

    private final CellGrid cells;
    private final int column;
    private final String name;
    private final Optional<String> given;
    private String open = "";

    private DateColumn(CellGrid cells, int column, String name, Optional<String> pattern) {
        this.cells = cells;
        this.column = column;
        this.name = name;
        given = pattern.map(DateColumn::order);
    }

    /** Empty if the column holds numbers. */
    static Optional<DateColumn> of(CellGrid cells, TableLayout layout, Optional<String> pattern) {
        int[] sample = Arrays.stream(layout.rows).limit(SAMPLED).toArray();
        boolean dates = pattern.isPresent()
                || 2
                                * Arrays.stream(sample)
                                        .filter(row -> parse(cells.get(row, layout.time))
                                                .isPresent())
                                        .count()
                        > sample.length;
        return dates
                ? Optional.of(new DateColumn(cells, layout.time, layout.names.get(layout.time), pattern))
                : Optional.empty();
    }

    /**
     * Days since 1970, with the time of day as a fraction.
     *
     * @param allRows every row of data, chosen or not: each is a clue
     */
    double[] read(int[] rows, int[] allRows, Consumer<Diagnostic> warn) {
        double[] days = new double[rows.length];
        for (int i = 0; i < rows.length; i++) {
            int row = rows[i];
            DateText text = parse(cells.get(row, column)).orElseThrow(() -> notADate(row));
            boolean unsure = text.order().equals("?") || (text.order().equals("dmy") && given.isPresent());
            if (unsure && open.isEmpty()) {
                open = given.orElseGet(() -> settle(allRows, row));
            }
            LocalDate date = text.in(unsure ? open : text.order()).orElseThrow(() -> notADate(row));
            if (i == 0 && text.shortYear() && given.isEmpty()) {
                warn.accept(Diagnostic.warning(
                        Code.DATA_READING,
                        cells.at(row, column),
                        "the years have two digits; '" + cells.get(row, column) + "' is read as " + date,
                        "confirm or correct that with dates:, as in dates: 'dd/MM/yy'"));
            }
            days[i] = date.toEpochDay() + text.dayShare();
        }
        return days;
    }

    private static Optional<DateText> parse(String cell) {
        return DateText.parse(cell).or(() -> DateText.compact(cell));
    }

    private static String order(String pattern) {
        String order = pattern.toLowerCase(Locale.ROOT)
                .replaceAll("[ t']+h.*", "")
                .replaceAll("[^dmy]", "")
                .replaceAll("(.)\\1+", "$1");
        if (!Set.of("dmy", "mdy", "ymd", "ydm").contains(order)) {
            throw new SirException(
                    Code.CELL,
                    "'" + pattern + "' is no pattern for dates",
                    "write, for example, dates: 'dd/MM/yyyy' or dates: 'MM/dd/yyyy'");
        }
        return order;
    }

    private String settle(int[] allRows, int example) {
        int[] votes = new int[2];
        for (int row : allRows) {
            parse(cells.get(row, column))
                    .filter(text -> text.order().equals("?"))
                    .ifPresent(text -> {
                        votes[0] += text.first() > 12 ? 1 : 0;
                        votes[1] += text.second() > 12 ? 1 : 0;
                    });
        }
        if (votes[0] == votes[1]) {
            throw new SirException(
                    Code.CELL,
                    cells.at(example, column),
                    "'" + cells.get(example, column) + "' in column '" + name
                            + "' is ambiguous: nothing in the column tells day from month",
                    "say which comes first: add dates: 'dd/MM/yyyy' or dates: 'MM/dd/yyyy'");
        }
        return votes[0] > votes[1] ? "dmy" : "mdy";
    }

    private SirException notADate(int row) {
        String cell = cells.get(row, column);
        return new SirException(
                Code.CELL,
                cells.at(row, column),
                (cell.isEmpty() ? "an empty cell" : "'" + cell + "'") + " in column '" + name + "' is not a date"
                        + (open.isEmpty() ? "" : " in the order of the others"),
                "correct it, or start the line with # if it is not data");
    }
}
