package org.sirworkbench.expr;

import java.util.Arrays;
import java.util.OptionalDouble;
import java.util.function.ToDoubleFunction;
import org.sirworkbench.expr.Expr.Call;
import org.sirworkbench.expr.Expr.External;
import org.sirworkbench.expr.Expr.Num;
import org.sirworkbench.expr.Expr.Slot;

/** Works out a resolved expression by walking it. For checks and one-off values; solvers use compiled code. */
public final class Evaluator implements FlatVisitor<Double> {
    private final ToDoubleFunction<Slot> slots;
    private final boolean lenient;

    private Evaluator(ToDoubleFunction<Slot> slots, boolean lenient) {
        this.slots = slots;
        this.lenient = lenient;
    }

    /** The value, with each slot read from {@code cells}. */
    public static double value(Expr expr, double[] cells) {
        return value(expr, slot -> cells[slot.index()]);
    }

    public static double value(Expr expr, ToDoubleFunction<Slot> slots) {
        return expr.accept(new Evaluator(slots, false));
    }

    /** As {@link #value}, but NaN where an outside function fails. For a definition, which may never be read. */
    public static double valueOrNaN(Expr expr, double[] cells) {
        return expr.accept(new Evaluator(slot -> cells[slot.index()], true));
    }

    /** The value of an expression made of numbers alone. */
    public static OptionalDouble constant(Expr expr) {
        boolean numeric = expr.find(Expr.class).stream()
                .allMatch(e -> e instanceof Num || e instanceof Call || e instanceof External);
        return numeric ? OptionalDouble.of(value(expr, new double[0])) : OptionalDouble.empty();
    }

    @Override
    public Double number(Num number) {
        return number.value();
    }

    @Override
    public Double slot(Slot slot) {
        return slots.applyAsDouble(slot);
    }

    @Override
    public Double call(Call call) {
        double[] arguments = new double[call.parts().size()];
        for (int i = 0; i < arguments.length; i++) {
            if (i == 0 || call.op().reads(i, arguments[0])) {
                arguments[i] = call.part(i).accept(this);
            }
        }
        return call.op().apply(arguments);
    }

    @Override
    public Double external(External call) {
        double[] arguments = new double[call.parts().size()];
        Arrays.setAll(arguments, i -> call.parts().get(i).accept(this));
        return lenient ? call.function().applyOrNaN(arguments) : call.function().apply(arguments);
    }
}
