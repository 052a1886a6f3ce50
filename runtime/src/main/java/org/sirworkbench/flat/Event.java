package org.sirworkbench.flat;

import java.util.List;
import org.sirworkbench.diagnostic.Span;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.expr.Expr.Slot;

/**
 * An {@code at}, {@code every} or {@code when} in flat form.
 *
 * @param timing the time; the first time and the period; or the condition
 */
public record Event(Timing kind, List<Expr> timing, List<Effect> lines, Span at) {
    /** Which of the three words it is. */
    public enum Timing {
        AT,
        EVERY,
        WHEN
    }

    /**
     * One line of the block, for all its groups at once: every value is worked out before any cell is set.
     *
     * @param moves the movements; each amount is taken from one compartment and added to another
     */
    public record Effect(List<Assignment> assignments, List<Transition> moves, Span at) {}

    /** A cell and its new value. */
    public record Assignment(Slot target, Expr value) {}

    public boolean isTriggered() {
        return kind == Timing.WHEN;
    }
}
