package org.sirworkbench.flat.lower;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.sirworkbench.diagnostic.Span;
import org.sirworkbench.expr.Algebra;
import org.sirworkbench.expr.Expr.Slot;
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
        });
        return columns;
    }
}
