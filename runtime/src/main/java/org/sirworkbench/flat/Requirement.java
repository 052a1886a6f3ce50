package org.sirworkbench.flat;

import java.util.List;
import java.util.Optional;
import org.sirworkbench.diagnostic.Diagnostic;
import org.sirworkbench.diagnostic.Numbers;
import org.sirworkbench.expr.Evaluator;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.expr.Expr.Slot;

/**
 * Something that the values of a run must satisfy before it starts.
 *
 * @param shown the cells whose values take the places of {@code {}} in the fault's message
 */
public record Requirement(Expr condition, Diagnostic fault, List<Slot> shown) {
    public Optional<Diagnostic> check(double[] cells) {
        if (Evaluator.value(condition, cells) != 0) {
            return Optional.empty();
        }
        String message = fault.message();
        for (Slot slot : shown) {
            message = message.replaceFirst("\\{}", Numbers.brief(cells[slot.index()]));
        }
        return Optional.of(fault.saying(message));
    }
}
