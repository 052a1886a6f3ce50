package org.sirworkbench.flat;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.DoubleStream;
import org.sirworkbench.expr.Evaluator;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.expr.Expr.Call;
import org.sirworkbench.expr.Expr.External;
import org.sirworkbench.expr.Expr.Num;
import org.sirworkbench.expr.Expr.Slot;
import org.sirworkbench.expr.FlatVisitor;

/** Tells from its form whether an expression is zero whenever certain compartments are empty. */
public final class Vanishing implements Predicate<Expr>, FlatVisitor<Boolean> {

    /** A formula that reads more cells is taken not to vanish, which only costs a closer watch. */
    private static final int LARGEST_PROBED = 200;

    private final FlatModel flat;
    private final IntPredicate empty;
    private final Map<Slot, Boolean> known = new HashMap<>();

    /** @param empty which compartments, numbered from 0, are empty */
    public Vanishing(FlatModel flat, IntPredicate empty) {
        this.flat = flat;
        this.empty = empty;
    }

    @Override
    public boolean test(Expr expr) {
        return expr.accept(this);
    }

    @Override
    public Boolean number(Num number) {
        return number.value() == 0;
    }

    @Override
    public Boolean external(External call) {
        return probe(call);
    }

    @Override
    public Boolean call(Call call) {
        List<Expr> parts = call.parts();
        return switch (call.op()) {
            case MUL, MIN, AND -> test(parts.get(0)) || test(parts.get(1));
            case DIV, NEG, SQRT, ABS, SIN, TAN, SINH, TANH, ATAN, FLOOR, CEIL, ROUND, MOD, POW -> test(parts.get(0));
            case ADD, TOTAL, MAX -> parts.stream().allMatch(this);
            case IF -> test(parts.get(2)) && (test(parts.get(1)) || test(parts.get(0)));
            case SUB -> parts.stream().allMatch(this) || probe(call);
            default -> probe(call);
        };
    }

    @Override
    public Boolean slot(Slot slot) {
        if (flat.variable(slot).kind() == Variable.Kind.COMPARTMENT) {
            return empty.test(StateLayout.compartment(slot));
        }
        Boolean result = known.get(slot);
        if (result == null) {
            // A value that interventions change stops with its own formula, or the run says otherwise when it drains.
            Slot own = flat.own(slot);
            result = own.equals(slot)
                    ? flat.dependence(slot) == Dependence.STATE
                            && flat.definition(slot).filter(this).isPresent()
                    : slot(own);
            known.put(slot, result);
        }
        return result;
    }

    /** For forms such as {@code 1 - exp(-k*I)} and {@code S > 0}: tries them at arbitrary values, large and small. */
    private boolean probe(Expr expr) {
        if (flat.dependence(expr) != Dependence.STATE || expr.find(Slot.class).size() > LARGEST_PROBED) {
            return false;
        }
        return expr.find(Slot.class).stream().anyMatch(this)
                && DoubleStream.of(1e-3, 1, 1e3)
                        .allMatch(size -> Evaluator.value(
                                        expr, slot -> slot(slot) ? 0 : size * GenericPoint.arbitrary(slot.index(), 0))
                                == 0);
    }
}
