package org.sirworkbench.model;

import org.sirworkbench.diagnostic.Span;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.expr.Expr.Name;

/** A name and its formula: a derivative, a definition, or the value given to a parameter or compartment. */
public record Equation(Name target, Expr value) {
    public String name() {
        return target.name();
    }

    public Span at() {
        return target.at();
    }
}
