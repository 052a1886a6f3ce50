package org.sirworkbench.flat;

import java.util.List;
import org.sirworkbench.diagnostic.Span;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.expr.Expr.Name;
import org.sirworkbench.expr.Expr.Slot;

/**
 * One cell of the flat form of a scenario.
 *
 * @param origin how it reads in the model: its name with its dimensions, or the sum it stands for
 * @param formula how it is computed; for an input, its number; for a compartment, its starting value
 */
public record Variable(Slot slot, Kind kind, Expr origin, List<Group> groups, Expr formula, Span at) {
    /** When a cell gets its value. */
    public enum Kind {
        TIME,
        COMPARTMENT,
        /** A number that a sweep, a fit or a slider can replace. */
        PARAMETER,
        /** A number that the solver itself sets, such as the effect so far of events on a parameter. */
        REGISTER,
        /** What a named flow moved in an interval, for a watched expression. */
        TALLY,
        /** What a run fills in from its past. Its formula is what it comes to at a steady state. */
        RECALLED,
        /** Computed once, before the run. */
        START,
        /** Computed whenever it is needed. */
        DEFINITION
    }

    public String name() {
        return slot.name();
    }

    /** Its name without labels. */
    public String baseName() {
        return origin instanceof Name name ? name.name() : name();
    }

    public Variable as(Kind otherKind, Expr otherFormula, Span place) {
        return new Variable(slot, otherKind, origin, groups, otherFormula, place);
    }
}
