package org.sirworkbench.expr;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import org.sirworkbench.expr.Expr.Call;
import org.sirworkbench.expr.Expr.External;
import org.sirworkbench.expr.Expr.Num;
import org.sirworkbench.expr.Expr.Slot;

/**
 * Bounds on a value while its inputs range over intervals (Moore's interval arithmetic). Both ends are NaN where the
 * value is undefined throughout.
 */
public record Interval(double low, double high) {
    private static final Interval ANY = new Interval(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
    private static final Interval EITHER = new Interval(0, 1);

    public static Interval point(double value) {
        return new Interval(value, value);
    }

    public boolean isPoint() {
        return !(low < high);
    }

    /** Bounds on an expression. Nothing is known of a function of the script, except at a point. */
    public static Interval of(Expr expr, Function<Slot, Interval> slots) {
        return expr.accept(new Enclosing(slots));
    }

    private record Enclosing(Function<Slot, Interval> slots) implements FlatVisitor<Interval> {
        @Override
        public Interval number(Num number) {
            return point(number.value());
        }

        @Override
        public Interval slot(Slot slot) {
            return slots.apply(slot);
        }

        @Override
        public Interval call(Call call) {
            Interval[] x = new Interval[call.parts().size()];
            Arrays.setAll(
                    x,
                    i -> i > 0 && x[0].isPoint() && !call.op().reads(i, x[0].low)
                            ? point(0)
                            : call.part(i).accept(this));
            return arePoints(x) ? point(call.op().apply(lows(x))) : spread(call.op(), x);
        }

        @Override
        public Interval external(External call) {
            Interval[] x = call.parts().stream().map(part -> part.accept(this)).toArray(Interval[]::new);
            if (arePoints(x)) {
                return point(call.function().applyOrNaN(lows(x)));
            }
            return call.function() instanceof Curve curve ? curve.range(x[0]) : ANY;
        }

        private static boolean arePoints(Interval... x) {
            boolean points = true;
            for (Interval each : x) {
                points &= each.isPoint();
            }
            return points;
        }

        private static double[] lows(Interval... x) {
            double[] lows = new double[x.length];
            Arrays.setAll(lows, i -> x[i].low);
            return lows;
        }
    }

    private static Interval spread(Op op, Interval... x) {
        Interval a = x[0];
        return switch (op) {
            case IF -> a.isPoint() ? x[a.low != 0 ? 1 : 2] : hull(x[1].low, x[1].high, x[2].low, x[2].high);
            case AND -> a.isZero() || x[1].isZero() ? point(0) : a.holdsZero() || x[1].holdsZero() ? EITHER : point(1);
            case OR -> a.isZero() && x[1].isZero() ? point(0) : a.holdsZero() && x[1].holdsZero() ? EITHER : point(1);
            case NOT -> a.holdsZero() ? EITHER : point(0);
            case EQ, NE -> a.high < x[1].low || x[1].high < a.low ? corners(op, a, x[1]) : EITHER;
            case LT, LE, GT, GE, ADD, SUB, MUL, MIN, MAX -> corners(op, a, x[1]);
            case DIV -> x[1].holdsZero() ? ANY : corners(op, a, x[1]);
            case MOD -> remainder(a, x[1]);
            case POW ->
                x[1].isPoint() ? aroundZero(v -> Math.pow(v, x[1].low), a) : a.low > 0 ? corners(op, a, x[1]) : ANY;
            case ABS, COSH -> aroundZero(op::apply, a);
            case SIN -> wave(op, a, Math.PI / 2);
            case COS -> wave(op, a, 0);
            case TAN -> reaches(a, Math.PI / 2, Math.PI) ? ANY : hull(Math.tan(a.low), Math.tan(a.high));
            case TOTAL -> Arrays.stream(x).reduce(point(0), (p, q) -> corners(Op.ADD, p, q));
            default -> hull(op.apply(a.low), op.apply(a.high));
        };
    }

    private boolean isZero() {
        return low == 0 && high == 0;
    }

    private boolean holdsZero() {
        return low <= 0 && high >= 0;
    }

    private static Interval corners(Op op, Interval a, Interval b) {
        return hull(op.apply(a.low, b.low), op.apply(a.low, b.high), op.apply(a.high, b.low), op.apply(a.high, b.high));
    }

    /** Whether the remainder of this by {@code period} does not jump. */
    public boolean isWithinOnePeriod(Interval period) {
        double size = Math.abs(period.low);
        boolean sameSide = low >= 0 || high <= 0;
        return period.isPoint()
                && (sameSide ? high - low < size / 2 && low % size <= high % size : -low < size && high < size);
    }

    private static Interval remainder(Interval a, Interval b) {
        double size = Math.max(Math.abs(b.low), Math.abs(b.high));
        return a.isWithinOnePeriod(b)
                ? hull(a.low % b.low, a.high % b.low)
                : new Interval(a.low < 0 ? Math.max(a.low, -size) : 0, a.high > 0 ? Math.min(a.high, size) : 0);
    }

    private static Interval aroundZero(DoubleUnaryOperator f, Interval a) {
        double low = f.applyAsDouble(a.low);
        double high = f.applyAsDouble(a.high);
        return a.holdsZero() ? hull(low, high, f.applyAsDouble(0.0), f.applyAsDouble(-0.0)) : hull(low, high);
    }

    private static Interval wave(Op op, Interval a, double crest) {
        Interval ends = hull(op.apply(a.low), op.apply(a.high));
        return new Interval(
                reaches(a, crest + Math.PI, 2 * Math.PI) ? -1 : ends.low,
                reaches(a, crest, 2 * Math.PI) ? 1 : ends.high);
    }

    private static boolean reaches(Interval a, double phase, double period) {
        return Math.floor((a.high - phase) / period) >= Math.ceil((a.low - phase) / period);
    }

    private static Interval hull(double... values) {
        double low = Double.POSITIVE_INFINITY;
        double high = Double.NEGATIVE_INFINITY;
        int undefined = 0;
        for (double value : values) {
            low = Math.min(low, value);
            high = Math.max(high, value);
            undefined += Double.isNaN(value) ? 1 : 0;
        }
        return undefined == 0 || undefined == values.length ? new Interval(low, high) : ANY;
    }
}
