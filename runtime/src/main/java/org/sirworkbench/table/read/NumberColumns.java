package org.sirworkbench.table.read;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.Diagnostic;
import org.sirworkbench.diagnostic.Numbers;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.table.read.NumberText.Marking;

/** Reads columns of numbers, settling the decimal mark by the whole column and then by the whole file. */
final class NumberColumns {
    private final CellGrid cells;
    private final int[] allRows;
    private final DataOptions options;
    private final Consumer<Diagnostic> warn;
    private final Map<Integer, Census> censuses = new HashMap<>();
    private final int width;

    /** How many cells of each kind a column has, and the first row with each. */
    private static final class Census {
        final Map<Marking, int[]> kinds = new EnumMap<>(Marking.class);

        int count(Marking kind) {
            return kinds.getOrDefault(kind, new int[2])[0];
        }

        boolean isNumeric() {
            return count(Marking.PLAIN) + count(Marking.POINT) + count(Marking.COMMA) + count(Marking.EITHER)
                    >= count(Marking.TEXT);
        }
    }

    /** @param allRows every row of data, chosen or not: each is a clue */
    NumberColumns(CellGrid cells, int[] allRows, int width, DataOptions options, Consumer<Diagnostic> warn) {
        this.cells = cells;
        this.allRows = allRows;
        this.width = width;
        this.options = options;
        this.warn = warn;
    }

    /** Whether at least half of a column's cells are numbers. Any other cell in it is then a fault. */
    boolean isNumeric(int column) {
        return census(column).isNumeric();
    }

    boolean hasText(int column) {
        return census(column).count(Marking.TEXT) > 0;
    }

    double[] read(int column, String name, int[] rows) {
        char decimal = decimal(column, name);
        double[] values = new double[rows.length];
        for (int i = 0; i < rows.length; i++) {
            String cell = cells.get(rows[i], column);
            Marking kind = kind(cell);
            values[i] = kind.isNumber() ? NumberText.value(cell, decimal) : Double.NaN;
            if (kind == Marking.TEXT || Double.isInfinite(values[i])) {
                throw new SirException(
                        Code.CELL,
                        cells.at(rows[i], column),
                        "'" + cell + "' in column '" + name + "' is not a number",
                        "correct it; or, if it means that there is no value, add missing: " + marks(column, rows)
                                + "; or read only other columns with columns: […]");
            } else if (kind == (decimal == '.' ? Marking.COMMA : Marking.POINT)) {
                throw new SirException(
                        Code.CELL,
                        cells.at(rows[i], column),
                        "'" + cell + "' in column '" + name + "' does not fit the decimal mark '" + decimal
                                + "' of its column",
                        "correct it, or set the mark with decimal:");
            }
        }
        return values;
    }

    /** The marks that were given, and the first few texts in a column. */
    private String marks(int column, int[] rows) {
        return SeriesLabels.written(Stream.concat(
                        options.missing().stream(),
                        Arrays.stream(rows)
                                .mapToObj(row -> cells.get(row, column))
                                .filter(cell -> kind(cell) == Marking.TEXT)
                                .distinct()
                                .limit(5))
                .toList());
    }

    private Marking kind(String cell) {
        return options.missing().contains(cell) ? Marking.MISSING : NumberText.kind(cell);
    }

    private Census census(int column) {
        return censuses.computeIfAbsent(column, key -> {
            Census census = new Census();
            for (int row : allRows) {
                census.kinds.computeIfAbsent(kind(cells.get(row, column)), kind -> new int[] {0, row})[0]++;
            }
            return census;
        });
    }

    private char decimal(int column, String name) {
        Census own = census(column);
        if (options.decimal().isPresent()) {
            return options.decimal().get();
        } else if (own.count(Marking.POINT) + own.count(Marking.COMMA) > 0 || own.count(Marking.EITHER) == 0) {
            return own.count(Marking.COMMA) > own.count(Marking.POINT) ? ',' : '.';
        }
        List<Census> others = IntStream.range(0, width)
                .mapToObj(this::census)
                .filter(Census::isNumeric)
                .toList();
        boolean points = others.stream().anyMatch(other -> other.count(Marking.POINT) > 0);
        boolean commas = others.stream().anyMatch(other -> other.count(Marking.COMMA) > 0);
        if (points != commas) {
            return points ? '.' : ',';
        }
        int row = own.kinds.get(Marking.EITHER)[1];
        String cell = cells.get(row, column);
        // Commas between cells suggest a decimal point, unless 1.234 stands among whole numbers like a count.
        if (cells.separator == ',' && !commas && (cell.contains(",") || own.count(Marking.PLAIN) == 0)) {
            warn.accept(Diagnostic.warning(
                    Code.DATA_READING,
                    cells.at(row, column),
                    "'" + cell + "' in column '" + name + "' is read as " + Numbers.exact(NumberText.value(cell, '.'))
                            + ", because the file is separated by commas",
                    "add decimal: '.' to confirm that, or decimal: ',' if it is "
                            + Numbers.exact(NumberText.value(cell, ','))));
            return '.';
        }
        throw new SirException(
                Code.CELL,
                cells.at(row, column),
                "'" + cell + "' in column '" + name + "' is ambiguous: it could be "
                        + Numbers.exact(NumberText.value(cell, '.')) + " or "
                        + Numbers.exact(NumberText.value(cell, ',')),
                "say which mark is the decimal one: add decimal: '.' or decimal: ','");
    }
}
