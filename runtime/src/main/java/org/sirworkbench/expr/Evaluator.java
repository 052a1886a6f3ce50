package org.sirworkbench.expr;

import java.util.List;
import java.util.OptionalDouble;
import java.util.function.ToDoubleBiFunction;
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
        return value(expr, slots, NumericFunction::apply);
    }

    /** As {@link #value}, but NaN where an outside function fails. For a definition, which may never be read. */
    public static double valueOrNaN(Expr expr, double[] memory) {
        return value(expr, slot -> memory[slot.index()], NumericFunction::applyOrNaN);
    }

    private static double value(
            Expr expr, ToDoubleFunction<Slot> slots, ToDoubleBiFunction<NumericFunction, double[]> outside) {
        if (expr instanceof Num number) {
            return number.value();
        } else if (expr instanceof Slot slot) {
            return slots.applyAsDouble(slot);
        }
        List<Expr> parts = expr.parts();
        double[] arguments = new double[parts.size()];
        for (int i = 0; i < arguments.length; i++) {
            if (i == 0 || !(expr instanceof Call call) || call.op().reads(i, arguments[0])) {
                arguments[i] = value(parts.get(i), slots, outside);
            }
        }
        return expr instanceof External call
                ? outside.applyAsDouble(call.function(), arguments)
                : ((Call) expr).op().apply(arguments);
    }

    /** The value of an expression made of numbers alone. */
    public static OptionalDouble constant(Expr expr) {
        boolean numeric = expr.find(Expr.class).stream()
                .allMatch(e -> e instanceof Num || e instanceof Call || e instanceof External);
        return numeric ? OptionalDouble.of(value(expr, new double[0])) : OptionalDouble.empty();
    }
}
