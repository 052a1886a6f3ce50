package org.sirworkbench.table;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Puts tables one under another. */
public final class Stacking {
    private Stacking() {}

    /**
     * One table stays as it is. Several get a first column, 'scenario', and a column that one lacks is left empty
     * there.
     */
    public static Table of(List<String> names, List<Table> tables) {
        return tables.size() == 1 ? tables.get(0) : keyed(Column.ofText("scenario", names), tables);
    }

    /** @param keys one value for each table, repeated in a first column for each of its rows */
    public static Table keyed(Column<?> keys, List<Table> tables) {
        List<Column<?>> columns = new ArrayList<>();
        columns.add(keys.rows(IntStream.range(0, tables.size())
                .flatMap(i -> IntStream.generate(() -> i).limit(tables.get(i).size()))
                .toArray()));
        for (String name : tables.stream()
                .flatMap(table -> table.names().stream())
                .distinct()
                .toList()) {
            if (tables.stream().allMatch(table -> !table.has(name) || table.column(name) instanceof Column.Numeric)) {
                columns.add(Column.of(
                        name,
                        tables.stream()
                                .flatMapToDouble(table -> table.has(name)
                                        ? Arrays.stream(table.numbers(name))
                                        : DoubleStream.generate(() -> Double.NaN)
                                                .limit(table.size()))
                                .toArray()));
            } else {
                columns.add(Column.ofText(
                        name,
                        tables.stream()
                                .flatMap(table -> table.has(name)
                                        ? table.column(name).stream().map(String::valueOf)
                                        : Collections.nCopies(table.size(), "").stream())
                                .toList()));
            }
        }
        return new Table(columns);
    }
}
