package org.sirworkbench.script.results;

import java.util.Arrays;
import java.util.List;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.diagnostic.Span;
import org.sirworkbench.expr.Op;
import org.sirworkbench.expr.Printer;
import org.sirworkbench.model.GroupTables;
import org.sirworkbench.syntax.support.Failures;
import org.sirworkbench.table.read.Labelled;

/** A vector or a matrix, as a script holds it. Its values are found by label, never by position. */
public final class GroupsResult {
    final Labelled table;

    public GroupsResult(Labelled table) {
        this.table = table;
    }

    /** The labels of its rows. */
    public List<String> getLabels() {
        return table.rows();
    }

    /** A vector's value, or a matrix's row. */
    public Object getAt(String label) {
        double[] row = table.values()[GroupTables.position(label, table.rows())];
        return table.isVector()
                ? (Object) row[0]
                : new GroupsResult(new Labelled(
                        table.columns(),
                        List.of(),
                        Arrays.stream(row)
                                .mapToObj(value -> new double[] {value})
                                .toArray(double[][]::new)));
    }

    public Object getAt(Object label) {
        if (label instanceof List<?> pair
                && pair.size() == 2
                && getAt(Values.label(pair.get(0))) instanceof GroupsResult row) {
            return row.getAt(Values.label(pair.get(1)));
        }
        return getAt(Values.label(label));
    }

    public int size() {
        return table.rows().size();
    }

    public double sum() {
        return Arrays.stream(table.values()).flatMapToDouble(Arrays::stream).sum();
    }

    public GroupsResult plus(Object other) {
        return combine(Op.ADD, other);
    }

    public GroupsResult minus(Object other) {
        return combine(Op.SUB, other);
    }

    public GroupsResult multiply(Object other) {
        return combine(Op.MUL, other);
    }

    public GroupsResult div(Object other) {
        return combine(Op.DIV, other);
    }

    /** The contact matrix in which all of one group meet another as often as all of that group meet them. */
    public GroupsResult reciprocal(GroupsResult people) {
        return new GroupsResult(GroupTables.reciprocal(table, people.table));
    }

    public GroupsResult transpose() {
        return new GroupsResult(GroupTables.transposed(table));
    }

    @Override
    public String toString() {
        return Printer.print(GroupTables.expr(table, Span.NONE));
    }

    private GroupsResult combine(Op op, Object other) {
        if (other instanceof Number number) {
            return new GroupsResult(GroupTables.map(table, value -> op.apply(value, number.doubleValue())));
        } else if (other instanceof GroupsResult groups && groups.table.isVector() == table.isVector()) {
            return new GroupsResult(GroupTables.combine(table, op, groups.table));
        }
        throw new SirException(
                Code.GROUPS,
                "a vector or matrix cannot be combined with " + Failures.describe(other),
                "use a number, or another of its kind with the same labels");
    }
}
