package org.sirworkbench.expr;

import java.util.List;
import java.util.OptionalDouble;
import java.util.function.ToDoubleFunction;
import org.sirworkbench.expr.Expr.Call;
import org.sirworkbench.expr.Expr.External;
import org.sirworkbench.expr.Expr.Num;
import org.sirworkbench.expr.Expr.Slot;

/** Works out a resolved expression by walking it. For checks and one-off values; solvers use compiled code. */
public final class Evaluator {
    private Evaluator() {}

    /** The value, with each slot read from {@code memory}. */
    public static double value(Expr expr, double[] memory) {
        return value(expr, slot -> memory[slot.index()]);
    }

    public static double value(Expr expr, ToDoubleFunction<Slot> slots) {
        if (expr instanceof Num number) {
            return number.value();
        } else if (expr instanceof Slot slot) {
            return slots.applyAsDouble(slot);
        } else if (expr instanceof Call call && call.op() == Op.IF) {
            double condition = value(call.part(0), slots);
            return Double.isNaN(condition) ? condition : value(call.part(condition != 0 ? 1 : 2), slots);
        }
        List<Expr> parts = expr.parts();
        double[] arguments = new double[parts.size()];
        for (int i = 0; i < arguments.length; i++) {
            arguments[i] = value(parts.get(i), slots);
        }
        return expr instanceof External call
                ? call.function().apply(arguments)
                : ((Call) expr).op().apply(arguments);
    }

    /** The value of an expression made of numbers alone. */
    public static OptionalDouble constant(Expr expr) {
        boolean numeric = expr.find(Expr.class).stream()
                .allMatch(e -> e instanceof Num || e instanceof Call || e instanceof External);
        return numeric ? OptionalDouble.of(value(expr, new double[0])) : OptionalDouble.empty();
    }
}
