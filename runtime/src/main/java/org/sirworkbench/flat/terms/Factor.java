package org.sirworkbench.flat.terms;

import java.util.List;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.expr.Expr.Slot;
import org.sirworkbench.flat.StateLayout;

/** A part of a product that is not multiplied out. Equal factors are one object. */
public final class Factor {
    /** What a factor is. */
    public enum Form {
        COMPARTMENT,
        /** A share of a rate, as {@code 1 - p}. */
        SHARE,
        /** A difference of rates, as {@code b - d}. */
        DIFFERENCE,
        /** What is left of a whole, as {@code N - I - R} or {@code 1 - L/K}. */
        REMAINDER,
        /** A long sum, which many equations may share. */
        SUM,
        RECIPROCAL,
        /** 1 where a condition holds, and else 0. */
        CONDITION,
        OTHER
    }

    final int id;
    public final Expr expr;
    public final Form form;
    /** Whether it depends on the compartments. */
    final boolean ofState;
    /** The terms of a bracket. */
    public final List<Monomial> inside;
    /** Its value when parameters stand for no number in particular, for testing identities. */
    public final double generic;
    /** The factor that cancels it, if one has been met. */
    public Factor inverse;

    public Factor(int id, Expr expr, Form form, boolean ofState, List<Monomial> inside, double generic) {
        this.id = id;
        this.expr = expr;
        this.form = form;
        this.ofState = ofState;
        this.inside = inside;
        this.generic = generic;
    }

    /** The number of the compartment that it is, or -1. */
    public int compartment() {
        return form == Form.COMPARTMENT ? StateLayout.compartment((Slot) expr) : -1;
    }

    @Override
    public boolean equals(Object other) {
        return this == other;
    }

    @Override
    public int hashCode() {
        // Spread out, so that lists of neighbouring factors do not collide.
        int spread = id * 0x9E3779B9;
        return spread ^ (spread >>> 15);
    }
}
