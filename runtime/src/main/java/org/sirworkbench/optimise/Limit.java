package org.sirworkbench.optimise;

import org.sirworkbench.batch.Outcome;
import org.sirworkbench.diagnostic.Span;
import org.sirworkbench.expr.Op;

/** One comparison that the choices must meet. */
public record Limit(Outcome left, Op comparison, Outcome right, Span at) {
    public String text() {
        return left.text() + " " + comparison.symbol() + " " + right.text();
    }

    /** The signs by which left less right is an excess. An equality has both. */
    int[] signs() {
        return switch (comparison) {
            case LT, LE -> new int[] {1};
            case GT, GE -> new int[] {-1};
            default -> new int[] {1, -1};
        };
    }

    boolean isStrict() {
        return comparison == Op.LT || comparison == Op.GT;
    }

    boolean isOfOneRun() {
        return left.isOfOneRun() || right.isOfOneRun();
    }

    Limit averaged() {
        return new Limit(left.averaged(), comparison, right.averaged(), at);
    }
}
