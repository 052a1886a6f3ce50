package org.sirworkbench.flat;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.apache.commons.rng.core.source64.SplitMix64;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.expr.Expr.Call;
import org.sirworkbench.expr.Expr.External;
import org.sirworkbench.expr.Expr.Num;
import org.sirworkbench.expr.Expr.Slot;
import org.sirworkbench.expr.FlatVisitor;
import org.sirworkbench.expr.Op;

/**
 * Values that stand for no values in particular. Formulas that agree here agree everywhere (Schwartz 1980). A function
 * with branches could agree on one side only, so a smooth stand-in takes its place.
 */
public final class GenericPoint implements FlatVisitor<Double> {
    private final FlatModel flat;
    private final int round;
    private final double[] cells;
    private final Map<Object, Integer> functions = new HashMap<>();

    /** @param round each gives another point */
    public GenericPoint(FlatModel flat, int round) {
        this.flat = flat;
        this.round = round;
        cells = new double[flat.size()];
        for (int i = 0; i < cells.length; i++) {
            cells[i] = arbitrary(i, round);
        }
        flat.definitions().forEach(line -> cells[line.target().index()] = value(line.value()));
    }

    /** A value between 0.1 and 0.9, unrelated to that of any other number or round. */
    public static double arbitrary(int number, int round) {
        return new SplitMix64(((long) round << Integer.SIZE) + number).nextDouble(0.1, 0.9);
    }

    public double value(Expr expr) {
        return expr.accept(this);
    }

    @Override
    public Double number(Num number) {
        return number.value();
    }

    @Override
    public Double slot(Slot slot) {
        return cells[slot.index()];
    }

    @Override
    public Double external(External call) {
        return standIn(call.function(), arguments(call), false);
    }

    @Override
    public Double call(Call call) {
        double[] arguments = arguments(call);
        Op op = call.op();
        double value = switch (op) {
            case ADD, SUB, NEG, TOTAL, MUL, DIV, POW, SQRT, EXP -> op.apply(arguments);
            case IF -> arguments[0] * arguments[1] + (1 - arguments[0]) * arguments[2];
            default -> Double.NaN;
        };
        return Double.isFinite(value) ? value : standIn(op, arguments, op == Op.MIN || op == Op.MAX);
    }

    private double[] arguments(Expr call) {
        double[] arguments = new double[call.parts().size()];
        Arrays.setAll(arguments, i -> value(call.parts().get(i)));
        return arguments;
    }

    private double standIn(Object function, double[] arguments, boolean symmetric) {
        int number = flat.size() + functions.computeIfAbsent(function, key -> functions.size());
        double angle = arbitrary(number, round);
        for (int i = 0; i < arguments.length; i++) {
            angle += Math.sin(arguments[i] + arbitrary(number, symmetric ? -1 : -1 - i));
        }
        return 0.5 + 0.4 * Math.sin(angle);
    }
}
