package org.sirworkbench.incremental;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.ToIntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.sirworkbench.expr.Algebra;
import org.sirworkbench.expr.Evaluator;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.expr.Expr.Call;
import org.sirworkbench.expr.Expr.Num;
import org.sirworkbench.expr.Expr.Slot;
import org.sirworkbench.expr.Op;
import org.sirworkbench.work.Cancellation;

/**
 * A long sum as data in place of code: a common factor, times the sum of each weight times its input. The weights hold
 * still between stops, so they are worked out once for the parameters that they read. It is shared between threads.
 */
public final class WeightedSum {
    /** Enough for the stretches between a few interventions. */
    private static final int MOST_KEPT = 4;

    /** Runs of neighbouring cells that are this long are quicker to go through than to look up one by one. */
    private static final int LONG_RUN = 8;

    private final Expr factor;
    private final Expr[] inputs;
    private final Expr[] formulas;
    private final int[] parameters;
    private final boolean callsScript;
    private final List<Weights> kept = new ArrayList<>();

    /** The weights for some values of the parameters. */
    static final class Weights {
        final double[] values;
        final boolean finite;
        private final double[] given;

        private Weights(double[] given, double[] values) {
            this.given = given;
            this.values = values;
            finite = Arrays.stream(values).allMatch(Double::isFinite);
        }
    }

    /**
     * A sum in one routine, with the cell in which that keeps each input.
     *
     * @param ends where each run of inputs in neighbouring cells ends
     */
    public record PlacedSum(WeightedSum sum, int target, int[] inputs, int[] ends) {
        /** The cells that the weights read. */
        public int[] parameters() {
            return sum.parameters;
        }

        /** The sum, without its common factor. */
        double value(double[] cells, Weights weights) {
            double[] values = weights.values;
            double total = 0;
            if (ends.length * LONG_RUN <= values.length) {
                int from = 0;
                for (int end : ends) {
                    total += dot(values, from, end, cells, inputs[from] - from);
                    from = end;
                }
            } else {
                for (int i = 0; i < values.length; i++) {
                    total += values[i] * cells[inputs[i]];
                }
            }
            return Double.isNaN(total) ? guarded(cells, values) : total;
        }

        /** With four totals, so that no addition waits for the one before it. */
        private static double dot(double[] values, int from, int to, double[] cells, int shift) {
            double a = 0;
            double b = 0;
            double c = 0;
            double d = 0;
            int i = from;
            for (; i < to - 3; i += 4) {
                a += values[i] * cells[i + shift];
                b += values[i + 1] * cells[i + shift + 1];
                c += values[i + 2] * cells[i + shift + 2];
                d += values[i + 3] * cells[i + shift + 3];
            }
            for (; i < to; i++) {
                a += values[i] * cells[i + shift];
            }
            return (a + b) + (c + d);
        }

        private double guarded(double[] cells, double[] values) {
            double total = 0;
            for (int i = 0; i < values.length; i++) {
                total += term(values[i], cells[inputs[i]]);
            }
            return total;
        }
    }

    private record Multiplier(Expr value, boolean divides) {}

    /**
     * @param steady whether a cell holds still between stops
     * @param shared gives one object for equal inputs
     */
    public WeightedSum(List<Expr> terms, Predicate<Slot> steady, UnaryOperator<Expr> shared) {
        List<Multiplier> common = commonFactors(terms);
        factor = product(common);
        inputs = new Expr[terms.size()];
        formulas = new Expr[terms.size()];
        BitSet read = new BitSet();
        Splitter splitter = new Splitter(steady);
        boolean calls = factor.callsScript();
        for (int i = 0; i < inputs.length; i++) {
            splitter.unseen.addAll(common);
            splitter.varying.clear();
            formulas[i] = splitter.weight(terms.get(i), false);
            Expr input = product(splitter.varying);
            inputs[i] = input instanceof Slot ? input : shared.apply(input);
            if (!(formulas[i] instanceof Num && input instanceof Slot)) {
                formulas[i].find(Slot.class).forEach(slot -> read.set(slot.index()));
                calls = calls || formulas[i].callsScript() || input.callsScript();
            }
        }
        parameters = read.stream().toArray();
        callsScript = calls;
    }

    /** What every term is multiplied by. */
    public Expr factor() {
        return factor;
    }

    public boolean callsScript() {
        return callsScript;
    }

    public PlacedSum placed(int target, ToIntFunction<Expr> cellOf) {
        int[] cells = Arrays.stream(inputs).mapToInt(cellOf).toArray();
        int[] ends = IntStream.rangeClosed(1, cells.length)
                .filter(i -> i == cells.length || cells[i] != cells[i - 1] + 1)
                .toArray();
        return new PlacedSum(this, target, cells, ends);
    }

    /** A weight of 0 may stand for a condition, behind which the input need not be a number. */
    static double term(double weight, double input) {
        return weight == 0 ? 0 : weight * input;
    }

    static double[] values(int[] parameters, double[] cells) {
        return Arrays.stream(parameters).mapToDouble(cell -> cells[cell]).toArray();
    }

    static boolean holds(int[] parameters, double[] given, double[] cells) {
        for (int i = 0; i < parameters.length; i++) {
            if (Double.compare(given[i], cells[parameters[i]]) != 0) {
                return false;
            }
        }
        return true;
    }

    synchronized Weights weights(double[] cells) {
        for (Weights weights : kept) {
            if (holds(parameters, weights.given, cells)) {
                return weights;
            }
        }
        Cancellation.check();
        double[] values = new double[formulas.length];
        Arrays.setAll(
                values,
                i -> formulas[i] instanceof Num number ? number.value() : Evaluator.valueOrNaN(formulas[i], cells));
        if (kept.size() == MOST_KEPT) {
            kept.remove(0);
        }
        kept.add(new Weights(values(parameters, cells), values));
        return kept.get(kept.size() - 1);
    }

    private static List<Multiplier> commonFactors(List<Expr> terms) {
        List<Multiplier> common = new ArrayList<>();
        gather(terms.get(0), false, common);
        List<Multiplier> own = new ArrayList<>();
        for (int i = 1; i < terms.size() && !common.isEmpty(); i++) {
            own.clear();
            gather(terms.get(i), false, own);
            common.removeIf(factor -> !own.remove(factor));
        }
        return common;
    }

    private static void gather(Expr expr, boolean divides, List<Multiplier> factors) {
        if (expr instanceof Call call && (call.op() == Op.MUL || call.op() == Op.DIV)) {
            gather(call.part(0), divides, factors);
            gather(call.part(1), divides != (call.op() == Op.DIV), factors);
        } else if (!(expr instanceof Num)) {
            factors.add(new Multiplier(expr, divides));
        }
    }

    private static Expr product(List<Multiplier> factors) {
        Expr product = Num.ONE;
        for (Multiplier factor : factors) {
            product = factor.divides ? product.div(factor.value) : times(product, factor.value);
        }
        return product;
    }

    private static Expr times(Expr a, Expr b) {
        return isOne(a) ? b : isOne(b) ? a : Algebra.multiply(a, b);
    }

    private static boolean isOne(Expr expr) {
        return expr instanceof Num number && number.value() == 1;
    }

    /** Takes one term apart. */
    private static final class Splitter {
        /** The common factors that have not yet been met in this term. */
        final List<Multiplier> unseen = new ArrayList<>();

        final List<Multiplier> varying = new ArrayList<>();
        private final Predicate<Slot> steady;
        private int guards;

        Splitter(Predicate<Slot> steady) {
            this.steady = steady;
        }

        /** The steady part of a formula. The rest is noted. */
        Expr weight(Expr expr, boolean divides) {
            if (expr instanceof Call call && call.op() == Op.MUL) {
                return times(weight(call.part(0), divides), weight(call.part(1), divides));
            } else if (expr instanceof Call call && call.op() == Op.DIV) {
                Expr above = weight(call.part(0), divides);
                Expr below = weight(call.part(1), !divides);
                return above instanceof Num a && below instanceof Num b
                        ? Expr.number(a.value() / b.value())
                        : isOne(below) ? above : above.div(below);
            } else if (guards == 0 && !unseen.isEmpty() && unseen.remove(new Multiplier(expr, divides))) {
                return Num.ONE;
            } else if (isSteady(expr)) {
                return expr;
            } else if (expr instanceof Call call && !divides && isTermOrNothing(call)) {
                guards++;
                Expr chosen = Op.IF.of(call.part(0), weight(call.part(1), false), weight(call.part(2), false));
                guards--;
                return chosen;
            }
            varying.add(new Multiplier(expr, divides));
            return Num.ONE;
        }

        /** As {@code distance < reach ? I[j] : 0} is. A call of the script's must stay behind its condition. */
        private boolean isTermOrNothing(Call call) {
            return call.op() == Op.IF
                    && (Algebra.isZero(call.part(1)) || Algebra.isZero(call.part(2)))
                    && isSteady(call.part(0))
                    && call.find(Expr.External.class).stream().allMatch(this::isSteady);
        }

        private boolean isSteady(Expr expr) {
            if (expr instanceof Slot slot) {
                return steady.test(slot);
            }
            for (Expr part : expr.parts()) {
                if (!isSteady(part)) {
                    return false;
                }
            }
            return true;
        }
    }
}
