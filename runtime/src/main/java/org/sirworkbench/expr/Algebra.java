package org.sirworkbench.expr;

import java.util.List;
import java.util.function.Function;
import org.sirworkbench.expr.Expr.Call;
import org.sirworkbench.expr.Expr.Num;
import org.sirworkbench.expr.Expr.Slot;

/** Builds expressions with the zeros and ones simplified away. */
public final class Algebra {
    private static final int LONGEST_CHAIN = 8;

    private Algebra() {}

    public static boolean isZero(Expr expr) {
        return expr instanceof Num number && number.value() == 0;
    }

    public static Expr add(Expr a, Expr b) {
        if (isZero(a) || isZero(b)) {
            return isZero(a) ? b : a;
        }
        return b instanceof Call call && call.op() == Op.NEG ? a.minus(call.part(0)) : folded(Op.ADD, a, b);
    }

    public static Expr subtract(Expr a, Expr b) {
        return isZero(b) ? a : isZero(a) ? negate(b) : folded(Op.SUB, a, b);
    }

    public static Expr multiply(Expr a, Expr b) {
        if (isZero(a) || isZero(b)) {
            return Num.ZERO;
        }
        return a.equals(Num.ONE) ? b : b.equals(Num.ONE) ? a : folded(Op.MUL, a, b);
    }

    public static Expr divide(Expr a, Expr b) {
        return isZero(a) || b.equals(Num.ONE) ? a : a.div(b);
    }

    public static Expr power(Expr base, Expr exponent) {
        return isZero(exponent) ? Num.ONE : exponent.equals(Num.ONE) ? base : Op.POW.of(base, exponent);
    }

    public static Expr negate(Expr a) {
        if (a instanceof Num number) {
            return Expr.number(0 - number.value());
        }
        return a instanceof Call call && call.op() == Op.NEG ? call.part(0) : a.negative();
    }

    public static Expr choose(Expr condition, Expr ifTrue, Expr ifFalse) {
        return ifTrue.equals(ifFalse) ? ifTrue : Op.IF.of(condition, ifTrue, ifFalse);
    }

    /** A sum that stays shallow however many terms it has. */
    public static Expr sum(List<? extends Expr> terms) {
        List<Expr> kept = terms.stream()
                .filter(term -> !isZero(term))
                .map(Expr.class::cast)
                .toList();
        return kept.size() > LONGEST_CHAIN
                ? new Call(Op.TOTAL, kept)
                : kept.stream().reduce(Num.ZERO, Algebra::add);
    }

    /** The expression with one part of it replaced wherever it stands. */
    public static Expr replace(Expr expr, Expr from, Expr to) {
        return expr.equals(from) ? to : expr.map(part -> replace(part, from, to));
    }

    /** The expression with each of its cells replaced. */
    public static Expr replaceCells(Expr expr, Function<Slot, Expr> by) {
        return expr instanceof Slot slot ? by.apply(slot) : expr.map(part -> replaceCells(part, by));
    }

    private static Expr folded(Op op, Expr a, Expr b) {
        return a instanceof Num x && b instanceof Num y ? Expr.number(op.apply(x.value(), y.value())) : op.of(a, b);
    }
}
