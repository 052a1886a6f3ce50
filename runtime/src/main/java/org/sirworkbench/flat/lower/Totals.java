package org.sirworkbench.flat.lower;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.sirworkbench.diagnostic.Span;
import org.sirworkbench.expr.Algebra;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.expr.Expr.Slot;
import org.sirworkbench.flat.Group;
import org.sirworkbench.flat.Variable;

/** Names every cell that a user can ask for, and adds the total of each stratified quantity. */
final class Totals {
    private Totals() {}

    static Map<String, Slot> columns(Variables variables, Shapes shapes) {
        Map<String, Slot> columns = new LinkedHashMap<>();
        variables.named.forEach((name, cells) -> {
            if (!shapes.of(name).isEmpty()) {
                Span at = variables.get(cells.values().iterator().next()).at();
                columns.put(
                        name,
                        variables.hidden(name, Variable.Kind.DEFINITION, Algebra.sum(List.copyOf(cells.values())), at));
            }
            cells.values().forEach(slot -> columns.put(slot.name(), slot));
            if (shapes.of(name).size() > 1
                    && variables.get(cells.values().iterator().next()).kind() != Variable.Kind.PARAMETER) {
                addPartial(name, variables, columns);
            }
        });
        return columns;
    }

    /** The totals in one group, and those over one dimension. A name that would fit two of them is left out. */
    private static void addPartial(String name, Variables variables, Map<String, Slot> columns) {
        Map<String, Map<List<Integer>, List<Slot>>> totals = new LinkedHashMap<>();
        variables.cells(name).forEach((cell, slot) -> {
            for (List<Integer> places : keptPlaces(cell.size())) {
                totals.computeIfAbsent(
                                Group.cellName(
                                        name, places.stream().map(cell::get).toList()),
                                key -> new LinkedHashMap<>())
                        .computeIfAbsent(places, key -> new ArrayList<>())
                        .add(slot);
            }
        });
        totals.forEach((column, readings) -> readings.forEach((places, slots) -> {
            if (readings.size() == 1 && !columns.containsKey(column)) {
                Variable first = variables.get(slots.get(0));
                columns.put(
                        column,
                        variables.add(
                                column,
                                Variable.Kind.DEFINITION,
                                Expr.name(name),
                                places.stream().map(first.groups()::get).toList(),
                                Algebra.sum(slots),
                                first.at()));
            }
        }));
    }

    private static Set<List<Integer>> keptPlaces(int dimensions) {
        Set<List<Integer>> kept = new LinkedHashSet<>();
        for (int i = 0; i < dimensions; i++) {
            List<Integer> others =
                    new ArrayList<>(IntStream.range(0, dimensions).boxed().toList());
            kept.add(List.of(others.remove(i)));
            kept.add(others);
        }
        return kept;
    }
}
