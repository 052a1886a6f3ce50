package org.sirworkbench.table;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.diagnostic.Spelling;

/** Named columns of equal length. Unchangeable. */
public final class Table {
    private final Map<String, Column<?>> columns = new LinkedHashMap<>();
    private final int size;

    public Table(List<? extends Column<?>> columns) {
        size = columns.isEmpty() ? 0 : columns.get(0).size();
        for (Column<?> column : columns) {
            if (column.size() != size) {
                throw new IllegalArgumentException("column '" + column.name() + "' has another length");
            }
            if (this.columns.put(column.name(), column) != null) {
                throw new SirException(
                        Code.CONFLICT, "two columns would be called '" + column.name() + "'", "rename one of them");
            }
        }
    }

    /** The number of rows. */
    public int size() {
        return size;
    }

    public List<String> names() {
        return List.copyOf(columns.keySet());
    }

    public List<Column<?>> columns() {
        return List.copyOf(columns.values());
    }

    public boolean has(String name) {
        return columns.containsKey(name);
    }

    public Column<?> column(String name) {
        Column<?> column = columns.get(name);
        if (column == null) {
            throw new SirException(
                    Code.NO_SUCH_RESULT,
                    "this table has no column called '" + name + "'",
                    Spelling.suggest(name, columns.keySet(), "the columns are"));
        }
        return column;
    }

    /** A table of these rows, in this order. */
    public Table rows(int[] chosen) {
        return new Table(columns.values().stream()
                .<Column<?>>map(column -> column.rows(chosen))
                .toList());
    }

    /** A copy of a column of numbers. */
    public double[] numbers(String name) {
        if (column(name) instanceof Column.Numeric numeric) {
            return numeric.toDoubles();
        }
        throw new SirException(
                Code.NO_SUCH_RESULT, "column '" + name + "' does not hold numbers", "choose a column of numbers");
    }
}
