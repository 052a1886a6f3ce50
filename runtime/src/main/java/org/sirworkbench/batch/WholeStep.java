package org.sirworkbench.batch;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sirworkbench.compile.FusedLoop;
import org.sirworkbench.compile.LaneKernel;
import org.sirworkbench.compile.LaneRoutine;
import org.sirworkbench.expr.Algebra;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.expr.Expr.Slot;
import org.sirworkbench.expr.Op;
import org.sirworkbench.model.Event.Assignment;

/**
 * The arithmetic of {@link Stages}, in the same order and so to the same bits, as one generated loop. It is not
 * vectorised, but with few lanes it is faster than entering dozens of loops that are.
 */
@SuppressWarnings("EnumOrdinal") // The order of the enums is the layout of the table.
final class WholeStep {
    /** The arrays that there is one of. They come first, then those with one for each part, then the rates' cells. */
    enum Single {
        START,
        STEP,
        LATEST,
        FLOOR,
        HALF_TOLERANCE,
        END,
        ERROR
    }

    /** The arrays that there is one of for each part of the state. */
    enum Each {
        BEFORE,
        FIRST_RATE,
        AFTER,
        LAST_RATE,
        BEND
    }

    private final LaneRoutine rates;
    private final int size;
    private final int firstCell;
    private final List<Assignment> lines = new ArrayList<>();
    private final Expr[][] k = new Expr[DormandPrince.LAST + 1][];
    private int next;

    private WholeStep(LaneRoutine rates, int size) {
        this.rates = rates;
        this.size = size;
        firstCell = Single.values().length + Each.values().length * size;
        next = firstCell + rates.size();
    }

    /** Empty if the model is too large for one method. */
    static Optional<LaneKernel> compile(LaneRoutine rates, int size, int compartments) {
        WholeStep step = new WholeStep(rates, size);
        step.k[0] = IntStream.range(0, size)
                .mapToObj(i -> step.array(Each.FIRST_RATE, i))
                .toArray(Expr[]::new);
        for (int stage = 1; stage <= DormandPrince.LAST; stage++) {
            step.stage(stage, compartments);
        }
        step.results();
        return FusedLoop.compile(step.lines, step.firstCell + rates.size());
    }

    /** The table of arrays that the loop takes, from arrays in the orders of {@link Single} and {@link Each}. */
    static double[][] table(double[][] singles, List<double[][]> each, double[][] cells) {
        return Stream.of(Arrays.stream(singles), each.stream().flatMap(Arrays::stream), Arrays.stream(cells))
                .flatMap(arrays -> arrays)
                .toArray(double[][]::new);
    }

    private void stage(int stage, int compartments) {
        boolean last = stage == DormandPrince.LAST;
        Map<Integer, Expr> cells = new HashMap<>();
        if (last || rates.reads(0)) {
            Expr time = array(Single.START)
                    .plus(Expr.number(DormandPrince.NODES[stage]).times(array(Single.STEP)));
            cells.put(0, set(last ? array(Single.END) : local(), Op.MIN.of(time, array(Single.LATEST))));
        }
        for (int i = 0; i < size; i++) {
            if (last || (i < compartments && rates.reads(i + 1))) {
                Expr value = array(Each.BEFORE, i).plus(weighed(DormandPrince.WEIGHTS[stage], i));
                Slot part = set(last ? array(Each.AFTER, i) : local(), value);
                cells.put(i < compartments ? i + 1 : -1, part);
            }
        }
        rates.lines().forEach(line -> cells.put(line.target().index(), set(local(), moved(line.value(), cells))));
        k[stage] = IntStream.range(0, size)
                .mapToObj(i -> cells.get(rates.output(i)))
                .toArray(Expr[]::new);
    }

    private void results() {
        Expr total = Expr.Num.ZERO;
        for (int i = 0; i < size; i++) {
            set(array(Each.LAST_RATE, i), k[DormandPrince.LAST][i]);
            set(array(Each.BEND, i), weighed(DormandPrince.BEND, i));
            Expr ends = Op.ABS.of(array(Each.BEFORE, i)).plus(Op.ABS.of(array(Each.AFTER, i)));
            Expr allowed = array(Single.FLOOR).plus(array(Single.HALF_TOLERANCE).times(ends));
            Slot share = set(local(), weighed(DormandPrince.ERROR, i).div(allowed));
            total = total.plus(share.times(share));
        }
        set(array(Single.ERROR), total);
    }

    private Expr weighed(double[] weights, int part) {
        return array(Single.STEP)
                .times(IntStream.range(0, weights.length)
                        .filter(stage -> weights[stage] != 0)
                        .mapToObj(stage -> Expr.number(weights[stage]).times(k[stage][part]))
                        .reduce(Expr::plus)
                        .orElseThrow());
    }

    /** A formula of the rates, reading this stage's values where it has them and else the lanes' constants. */
    private Expr moved(Expr expr, Map<Integer, Expr> cells) {
        return Algebra.replaceCells(
                expr, slot -> cells.getOrDefault(slot.index(), new Slot(firstCell + slot.index(), slot.name())));
    }

    private Slot set(Slot target, Expr value) {
        lines.add(new Assignment(target, value));
        return target;
    }

    private Slot local() {
        return new Slot(next++, "local");
    }

    private static Slot array(Single which) {
        return new Slot(which.ordinal(), which.name());
    }

    private Slot array(Each which, int part) {
        return new Slot(Single.values().length + which.ordinal() * size + part, which.name());
    }
}
