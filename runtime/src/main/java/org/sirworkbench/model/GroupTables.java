package org.sirworkbench.model;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.diagnostic.Span;
import org.sirworkbench.diagnostic.Spelling;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.expr.Expr.Grouped;
import org.sirworkbench.expr.Op;
import org.sirworkbench.table.read.Labelled;

/** Arithmetic on vectors and matrices, always by label. */
public final class GroupTables {
    private GroupTables() {}

    /** The value that a parameter or compartment can be given. */
    public static Grouped expr(Labelled table, Span at) {
        Map<String, Expr> byRow = new LinkedHashMap<>();
        for (int row = 0; row < table.rows().size(); row++) {
            double[] values = table.values()[row];
            Map<String, Expr> byColumn = new LinkedHashMap<>();
            IntStream.range(0, table.columns().size())
                    .forEach(column -> byColumn.put(table.columns().get(column), Expr.number(values[column])));
            byRow.put(
                    table.rows().get(row), table.isVector() ? Expr.number(values[0]) : new Grouped(byColumn, true, at));
        }
        return new Grouped(byRow, true, at);
    }

    public static Labelled map(Labelled table, DoubleUnaryOperator change) {
        return filled(table, (row, column) -> change.applyAsDouble(table.values()[row][column]));
    }

    /** Combines two vectors, or two matrices, that have the same labels in any order. */
    public static Labelled combine(Labelled a, Op op, Labelled b) {
        int[] rows = matched(a.rows(), b.rows());
        int[] columns = a.isVector() && b.isVector() ? new int[1] : matched(a.columns(), b.columns());
        return filled(a, (row, column) -> op.apply(a.values()[row][column], b.values()[rows[row]][columns[column]]));
    }

    /** Makes all of i meet as many j as all of j meet i, by averaging the two counts. */
    public static Labelled reciprocal(Labelled contacts, Labelled people) {
        if (contacts.isVector() || !people.isVector()) {
            throw new SirException(
                    Code.GROUPS,
                    "reciprocal is for a matrix of contacts and a vector of people",
                    "write it as: contacts.reciprocal(people)");
        }
        int[] columnOfRow = matched(contacts.rows(), contacts.columns());
        int[] rowOfColumn = matched(contacts.columns(), contacts.rows());
        int[] group = matched(contacts.rows(), people.rows());
        return filled(contacts, (i, column) -> {
            int j = rowOfColumn[column];
            return (contacts.values()[i][column]
                            + contacts.values()[j][columnOfRow[i]]
                                    * people.values()[group[j]][0]
                                    / people.values()[group[i]][0])
                    / 2;
        });
    }

    public static Labelled transposed(Labelled matrix) {
        return matrix.isVector()
                ? matrix
                : filled(
                        new Labelled(matrix.columns(), matrix.rows(), matrix.values()),
                        (row, column) -> matrix.values()[column][row]);
    }

    /** The place of a label; an unknown one is an error. */
    public static int position(String label, List<String> labels) {
        if (!labels.contains(label)) {
            throw new SirException(
                    Code.GROUPS,
                    "there is no label '" + label + "'",
                    Spelling.suggest(label, labels, "the labels are"));
        }
        return labels.indexOf(label);
    }

    private static int[] matched(List<String> labels, List<String> others) {
        others.forEach(label -> position(label, labels));
        return labels.stream().mapToInt(label -> position(label, others)).toArray();
    }

    private static Labelled filled(Labelled shape, BiFunction<Integer, Integer, Double> value) {
        return new Labelled(
                shape.rows(),
                shape.columns(),
                IntStream.range(0, shape.rows().size())
                        .mapToObj(row -> IntStream.range(
                                        0, Math.max(1, shape.columns().size()))
                                .mapToDouble(column -> value.apply(row, column))
                                .toArray())
                        .toArray(double[][]::new));
    }
}
