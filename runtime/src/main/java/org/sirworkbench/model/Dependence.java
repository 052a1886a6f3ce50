package org.sirworkbench.model;

import org.sirworkbench.expr.Curve;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.expr.Expr.Call;
import org.sirworkbench.expr.Expr.External;

/** How a value can change during a run, from the steadiest to the liveliest. */
public enum Dependence {
    /** Fixed by the parameters. */
    CONSTANT,
    /** Changes only by jumps, at times the solver stops for. */
    JUMPS,
    /** A known function of time. */
    TIME,
    /** Time passes through a function of the script, into which we cannot see. */
    OPAQUE,
    /** Depends on the compartments. */
    STATE;

    public Dependence and(Dependence other) {
        return compareTo(other) >= 0 ? this : other;
    }

    /** Whether it holds still between two stops of the solver. */
    public boolean isSteady() {
        return compareTo(JUMPS) <= 0;
    }

    /** The dependence of an operation, given the liveliest of its arguments. */
    public Dependence through(Expr operation) {
        if (this != TIME) {
            return this;
        }
        if (operation instanceof External call) {
            return call.function() instanceof Curve curve ? curve.isLinear() ? TIME : JUMPS : OPAQUE;
        }
        return operation instanceof Call call && call.op().isDiscrete() ? JUMPS : TIME;
    }
}
