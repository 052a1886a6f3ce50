package org.sirworkbench.batch.lanes;

import static org.sirworkbench.batch.lanes.LaneStep.cell;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.sirworkbench.compile.LaneLoops;
import org.sirworkbench.compile.LaneRoutine;
import org.sirworkbench.expr.Algebra;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.expr.Expr.Num;
import org.sirworkbench.expr.Expr.Slot;
import org.sirworkbench.expr.Op;
import org.sirworkbench.flat.StateLayout;
import org.sirworkbench.ode.Rodas5P;

/**
 * Writes a step of {@link Rodas5P} as formulas on the arrays of a {@link LaneStep}. The matrix is factored in those
 * formulas too, without its zeros and without pivoting: a poor pivot shows as an error, and shortens the step.
 */
final class StiffLaneStep {
    private static final Slot STEP = cell(LaneStep.STEP);

    private final LaneStep step;
    private final LaneRoutine rates;
    private final int size;
    private final int compartments;
    private final Map<Expr, LaneLoops> formulas = new HashMap<>();
    private final List<Slot> scratch = new ArrayList<>();
    private final Slot perTime;
    private final Slot[] point;

    /** The factors, with the reciprocals of the pivots on the diagonal. */
    private final Expr[][] matrix;

    private final Expr[] inTime;

    /** For each part, its stages. */
    private final Slot[][] stages;

    /** @param slopes the derivative of each rate by time and then by each compartment, as {@code jacobian} has them */
    StiffLaneStep(LaneStep step, LaneRoutine rates, LaneRoutine jacobian, List<Expr> slopes) {
        this.step = step;
        this.rates = rates;
        size = step.size;
        compartments = slopes.size() / size - 1;
        point = fresh(size);
        matrix = new Expr[size][size];
        inTime = new Expr[size];
        stages = new Slot[size][];
        Arrays.setAll(stages, i -> fresh(Rodas5P.STAGES));
        perTime = value(Num.ONE.div(STEP));
        linearise(jacobian, slopes);
    }

    void write() {
        factor();
        for (int stage = 0; stage < Rodas5P.STAGES; stage++) {
            stage(stage);
        }
        finish();
    }

    private void linearise(LaneRoutine jacobian, List<Expr> slopes) {
        int[] cells = IntStream.range(0, jacobian.loops().size())
                .map(step::ofJacobian)
                .toArray();
        cells[StateLayout.TIME] = LaneStep.START;
        IntStream.range(0, compartments).forEach(i -> cells[StateLayout.cell(i)] = step.before(i));
        step.attempt.add(new LaneStep.Application(jacobian.loops(), cells));
        for (int i = 0; i < size; i++) {
            for (int by = 0; by <= size; by++) {
                int entry = i * (compartments + 1) + by;
                Expr slope = by > compartments || Algebra.isZero(slopes.get(entry))
                        ? Num.ZERO
                        : cell(cells[jacobian.output(entry)]);
                if (by == StateLayout.TIME) {
                    inTime[i] = unlessZero(Algebra.multiply(STEP, slope));
                } else {
                    Expr diagonal = StateLayout.compartment(by) == i ? times(1 / Rodas5P.GAMMA, perTime) : Num.ZERO;
                    matrix[i][StateLayout.compartment(by)] = Algebra.subtract(diagonal, slope);
                }
            }
        }
    }

    /** Doolittle's order, in which each entry is worked out in one formula. */
    private void factor() {
        for (int i = 0; i < size; i++) {
            for (int j = 0; j < size; j++) {
                Expr entry = matrix[i][j];
                for (int k = 0; k < Math.min(i, j); k++) {
                    entry = Algebra.subtract(entry, Algebra.multiply(matrix[i][k], matrix[k][j]));
                }
                matrix[i][j] =
                        unlessZero(j < i ? Algebra.multiply(entry, matrix[j][j]) : j == i ? Num.ONE.div(entry) : entry);
            }
        }
    }

    private void solve(Slot[] x, Expr[] right) {
        for (int i = 0; i < size; i++) {
            set(x[i], reduced(right[i], i, 0, i, x));
        }
        for (int i = size - 1; i >= 0; i--) {
            set(x[i], reduced(x[i], i, i + 1, size, x).times(matrix[i][i]));
        }
    }

    private Expr reduced(Expr value, int row, int from, int to, Slot[] x) {
        Expr rest = value;
        for (int j = from; j < to; j++) {
            rest = Algebra.subtract(rest, Algebra.multiply(matrix[row][j], x[j]));
        }
        return rest;
    }

    private void stage(int stage) {
        Slot[] own = Arrays.stream(stages).map(part -> part[stage]).toArray(Slot[]::new);
        for (int i = 0; i < size; i++) {
            set(point[i], Algebra.add(cell(step.before(i)), sum(Rodas5P.A[stage], i)));
        }
        evaluate(Rodas5P.TIMES[stage], own);
        Expr[] right = new Expr[size];
        Arrays.setAll(
                right,
                i -> Algebra.add(
                        Algebra.add(own[i], times(Rodas5P.IN_TIME[stage], inTime[i])),
                        Algebra.multiply(perTime, sum(Rodas5P.C[stage], i))));
        solve(own, right);
    }

    /** The rates at {@link #point}, and a share of the way through the step. */
    private void evaluate(double share, Slot[] into) {
        if (rates.reads(StateLayout.TIME)) {
            set(
                    cell(LaneStep.TIME),
                    Op.MIN.of(Algebra.add(cell(LaneStep.START), times(share, STEP)), cell(LaneStep.LATEST)));
        }
        int[] cells =
                IntStream.range(0, rates.loops().size()).map(step::ofRates).toArray();
        cells[StateLayout.TIME] = LaneStep.TIME;
        IntStream.range(0, compartments).forEach(i -> cells[StateLayout.cell(i)] = point[i].index());
        IntStream.range(0, size).forEach(i -> cells[rates.output(i)] = into[i].index());
        step.attempt.add(new LaneStep.Application(rates.loops(), cells));
    }

    /** The curve is handed over as Dormand and Prince's is: by its slopes at the ends, and one more coefficient. */
    private void finish() {
        double s = Rodas5P.CHECKED_AT;
        Slot[] defects = fresh(size);
        Expr[] right = new Expr[size];
        for (int i = 0; i < size; i++) {
            Slot before = cell(step.before(i));
            set(cell(step.after(i)), point[i].plus(stages[i][Rodas5P.STAGES - 1]));
            Slot rise = value(cell(step.after(i)).minus(before));
            Slot second = value(sum(Rodas5P.CURVE[0], i));
            Slot third = value(sum(Rodas5P.CURVE[1], i));
            Slot fourth = value(sum(Rodas5P.CURVE[2], i));
            set(cell(step.rate(0, i)), perTime.times(rise.plus(second)));
            set(
                    cell(step.rate(DormandPrince.LAST, i)),
                    perTime.times(rise.minus(second).minus(third).minus(fourth)));
            set(cell(step.coefficient(i)), Algebra.negate(fourth));
            set(
                    point[i],
                    before.plus(times(
                            s, rise.plus(times(1 - s, second.plus(times(s, third.plus(times(s, fourth)))))))));
            right[i] = defects[i].minus(perTime.times(rise.plus(times(1 - 2 * s, second))
                    .plus(times(s * (2 - 3 * s), third))
                    .plus(times(s * s * (3 - 4 * s), fourth))));
        }
        evaluate(s, defects);
        solve(defects, right);
        Slot error = cell(LaneStep.ERROR);
        for (int i = 0; i < size; i++) {
            Expr allowed = cell(LaneStep.FLOOR)
                    .plus(cell(LaneStep.HALF_TOLERANCE)
                            .times(Op.ABS.of(cell(step.before(i))).plus(Op.ABS.of(cell(step.after(i))))));
            Expr gap = Op.ABS
                    .of(stages[i][Rodas5P.STAGES - 1])
                    .plus(times(1 / Rodas5P.CURVE_ALLOWANCE, Op.ABS.of(defects[i])));
            set(error, Algebra.add(i == 0 ? Num.ZERO : error, Op.POW.of(gap.div(allowed), Expr.number(2))));
        }
    }

    private Expr sum(double[] weights, int part) {
        return IntStream.range(0, weights.length)
                .mapToObj(stage -> times(weights[stage], stages[part][stage]))
                .reduce(Num.ZERO, Algebra::add);
    }

    private static Expr times(double factor, Expr value) {
        return Algebra.multiply(Expr.number(factor), value);
    }

    private Slot[] fresh(int count) {
        return IntStream.range(0, count).mapToObj(i -> cell(step.fresh())).toArray(Slot[]::new);
    }

    private Expr unlessZero(Expr formula) {
        return Algebra.isZero(formula) ? formula : value(formula);
    }

    private Slot value(Expr formula) {
        Slot target = cell(step.fresh());
        set(target, formula);
        return target;
    }

    /** Formulas of one shape share their loops, which HotSpot then compiles once. */
    private void set(Slot target, Expr formula) {
        List<Slot> arrays = new ArrayList<>(List.of(target));
        Expr shape = Algebra.replaceCells(formula, slot -> {
            if (!arrays.contains(slot)) {
                arrays.add(slot);
            }
            return cell(arrays.indexOf(slot));
        });
        LaneLoops loops = formulas.computeIfAbsent(shape, key -> LaneStep.formula(arrays.size(), key));
        for (int k = 0; arrays.size() < loops.size(); k++) {
            if (k == scratch.size()) {
                scratch.add(cell(step.fresh()));
            }
            arrays.add(scratch.get(k));
        }
        step.attempt.add(new LaneStep.Application(
                loops, arrays.stream().mapToInt(Slot::index).toArray()));
    }
}
