package org.sirworkbench.table;

import java.util.BitSet;
import java.util.List;

/** Makes a long table short without losing its peaks and troughs. */
public final class Downsampling {
    private Downsampling() {}

    /** Of each of some strips of rows, keeps those in which any column of numbers is lowest or highest. */
    public static Table of(Table table, int mostCells) {
        if ((long) table.size() * table.names().size() <= mostCells) {
            return table;
        }
        List<Column.Numeric> numbers = table.columns().stream()
                .filter(Column.Numeric.class::isInstance)
                .map(Column.Numeric.class::cast)
                .toList();
        int strips = Math.max(1, mostCells / table.names().size() / (2 * Math.max(1, numbers.size())));
        BitSet kept = new BitSet();
        kept.set(0);
        kept.set(table.size() - 1);
        for (Column.Numeric column : numbers) {
            double[] values = column.toDoubles();
            for (int strip = 0; strip < strips; strip++) {
                keepExtremes(
                        values,
                        (int) ((long) strip * values.length / strips),
                        (int) ((strip + 1L) * values.length / strips),
                        kept);
            }
        }
        return table.rows(kept.stream().toArray());
    }

    private static void keepExtremes(double[] values, int from, int to, BitSet kept) {
        int lowest = from;
        int highest = from;
        for (int row = from; row < to; row++) {
            lowest = values[row] < values[lowest] || Double.isNaN(values[lowest]) ? row : lowest;
            highest = values[row] > values[highest] || Double.isNaN(values[highest]) ? row : highest;
        }
        kept.set(lowest);
        kept.set(highest);
    }
}
