package org.sirworkbench.expr;

import static org.sirworkbench.expr.Algebra.add;
import static org.sirworkbench.expr.Algebra.choose;
import static org.sirworkbench.expr.Algebra.divide;
import static org.sirworkbench.expr.Algebra.isZero;
import static org.sirworkbench.expr.Algebra.multiply;
import static org.sirworkbench.expr.Algebra.negate;
import static org.sirworkbench.expr.Algebra.power;
import static org.sirworkbench.expr.Algebra.subtract;

import java.util.List;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.sirworkbench.expr.Expr.Call;
import org.sirworkbench.expr.Expr.External;
import org.sirworkbench.expr.Expr.Name;
import org.sirworkbench.expr.Expr.Num;
import org.sirworkbench.expr.Expr.Slot;

/** Symbolic differentiation. Jumps count as flat, and a function of the script is differenced numerically. */
public final class Derivative implements FlatVisitor<Expr> {

    /** About the cube root of rounding, which is best for a second-order difference. */
    private static final double STEP = 1e-5;

    private static final Num TWO = Expr.number(2);

    private final UnaryOperator<Expr> ofLeaf;
    private final Predicate<Expr> carrier;

    /**
     * @param ofLeaf the derivative of each name or slot
     * @param carrier in a product or quotient with one such factor, the other factor is held constant
     */
    public Derivative(UnaryOperator<Expr> ofLeaf, Predicate<Expr> carrier) {
        this.ofLeaf = ofLeaf;
        this.carrier = carrier;
    }

    public Expr of(Expr expr) {
        return expr.accept(this);
    }

    @Override
    public Expr number(Num number) {
        return Num.ZERO;
    }

    @Override
    public Expr slot(Slot slot) {
        return ofLeaf.apply(slot);
    }

    @Override
    public Expr name(Name name) {
        return ofLeaf.apply(name);
    }

    @Override
    public Expr call(Call call) {
        if (call.op().isDiscrete()) {
            return Num.ZERO;
        }
        List<Expr> d = call.parts().stream().map(this::of).toList();
        if (d.stream().allMatch(Algebra::isZero)) {
            return Num.ZERO;
        }
        return switch (call.op()) {
            case TOTAL -> Algebra.sum(d);
            case IF -> choose(call.part(0), d.get(1), d.get(2));
            default -> d.size() == 2 ? binary(call, d.get(0), d.get(1)) : unary(call, d.get(0));
        };
    }

    private Expr binary(Call call, Expr da, Expr db) {
        Expr a = call.part(0);
        Expr b = call.part(1);
        return switch (call.op()) {
            case ADD -> add(da, db);
            case SUB -> subtract(da, db);
            case MUL -> add(held(a, b) ? Num.ZERO : multiply(da, b), held(b, a) ? Num.ZERO : multiply(a, db));
            case DIV -> subtract(divide(da, b), carrier.test(a) ? Num.ZERO : divide(multiply(call, db), b));
            case MOD -> subtract(da, multiply(db, a.minus(call).div(b)));
            case MIN -> choose(Op.LE.of(a, b), da, db);
            case MAX -> choose(Op.GT.of(a, b), da, db);
            case POW ->
                add(
                        multiply(multiply(b, power(a, subtract(b, Num.ONE))), da),
                        isZero(db) ? db : multiply(multiply(call, Op.LOG.of(a)), db));
            default -> throw new IllegalArgumentException(call.op().name());
        };
    }

    private boolean held(Expr factor, Expr other) {
        return carrier.test(other) && !carrier.test(factor);
    }

    private static Expr unary(Call call, Expr da) {
        Expr a = call.part(0);
        return switch (call.op()) {
            case NEG -> negate(da);
            case EXP -> multiply(call, da);
            case LOG -> divide(da, a);
            case LOG10 -> divide(da, a.times(Expr.number(Math.log(10))));
            case SQRT -> divide(da, TWO.times(call));
            case ABS -> choose(Op.GE.of(a, Num.ZERO), da, negate(da));
            case SIN -> multiply(Op.COS.of(a), da);
            case COS -> negate(multiply(Op.SIN.of(a), da));
            case TAN -> divide(da, power(Op.COS.of(a), TWO));
            case SINH -> multiply(Op.COSH.of(a), da);
            case COSH -> multiply(Op.SINH.of(a), da);
            case TANH -> divide(da, power(Op.COSH.of(a), TWO));
            case ATAN -> divide(da, Num.ONE.plus(power(a, TWO)));
            default -> throw new IllegalArgumentException(call.op().name());
        };
    }

    @Override
    public Expr external(External call) {
        Expr total = Num.ZERO;
        for (int i = 0; i < call.parts().size(); i++) {
            NumericFunction function =
                    call.function() instanceof Curve curve ? curve.slope() : new Difference(call.function(), i);
            Expr slope = new External(call.name() + "'", function, call.parts());
            total = add(total, multiply(slope, of(call.parts().get(i))));
        }
        return total;
    }

    /** A second-order difference that looks only upward, because many functions are undefined below zero. */
    private record Difference(NumericFunction function, int argument) implements NumericFunction {
        @Override
        public double apply(double... arguments) {
            double[] x = arguments.clone();
            double step = STEP * Math.max(Math.abs(x[argument]), 1e-3);
            double here = function.apply(x);
            x[argument] += step;
            double next = function.apply(x);
            x[argument] += step;
            return (4 * next - 3 * here - function.apply(x)) / (2 * step);
        }
    }
}
