package org.sirworkbench.flat;

import java.util.function.Function;
import org.sirworkbench.expr.Curve;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.expr.Expr.Call;
import org.sirworkbench.expr.Expr.External;
import org.sirworkbench.expr.Expr.Num;
import org.sirworkbench.expr.Expr.Slot;
import org.sirworkbench.expr.FlatVisitor;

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

    /** The dependence of an expression, given that of each cell. */
    static FlatVisitor<Dependence> given(Function<Slot, Dependence> cells) {
        return new FlatVisitor<>() {
            @Override
            public Dependence number(Num number) {
                return CONSTANT;
            }

            @Override
            public Dependence slot(Slot slot) {
                return cells.apply(slot);
            }

            @Override
            public Dependence call(Call call) {
                Dependence inputs = liveliest(call);
                return inputs == TIME && call.op().isDiscrete() ? JUMPS : inputs;
            }

            @Override
            public Dependence external(External call) {
                Dependence inputs = liveliest(call);
                if (inputs != TIME) {
                    return inputs;
                }
                return call.function() instanceof Curve curve ? curve.isLinear() ? TIME : JUMPS : OPAQUE;
            }

            private Dependence liveliest(Expr call) {
                Dependence inputs = CONSTANT;
                for (Expr part : call.parts()) {
                    inputs = inputs.and(part.accept(this));
                }
                return inputs;
            }
        };
    }
}
