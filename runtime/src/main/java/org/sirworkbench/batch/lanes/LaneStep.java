package org.sirworkbench.batch.lanes;

import static org.sirworkbench.batch.lanes.DormandPrince.LAST;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sirworkbench.compile.FusedLoop;
import org.sirworkbench.compile.LaneKernel;
import org.sirworkbench.compile.LaneLoops;
import org.sirworkbench.compile.LaneRoutine;
import org.sirworkbench.expr.Algebra;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.expr.Expr.Slot;
import org.sirworkbench.expr.Op;
import org.sirworkbench.flat.Event.Assignment;
import org.sirworkbench.flat.StateLayout;

/**
 * One step of {@link DormandPrince}, written once as formulas applied to numbered arrays of lanes. {@link LaneArrays}
 * runs each application as vector loops, or all of them as one fused loop, to the same bits.
 */
final class LaneStep {
    // The arrays that there is one of. Those with one for each part of the state follow, and then the rates' cells.
    static final int START = 0;
    static final int STEP = 1;
    static final int LATEST = 2;
    static final int FLOOR = 3;
    static final int HALF_TOLERANCE = 4;
    static final int TIME = 5;
    static final int ERROR = 6;
    private static final int SINGLES = 7;

    /** Measured: sums of products vectorise up to this size. */
    private static final int NODES_PER_LOOP = 15;

    /** The most temporaries that one of the formulas needs. */
    private static final int SCRATCH = 3;

    // A formula's cell 0 is its result, and its arguments follow. The last of them are the stages.
    private static final Slot RESULT = cell(0);
    private static final List<LaneLoops> TIMES = Arrays.stream(DormandPrince.NODES)
            .mapToObj(node ->
                    formula(4, Op.MIN.of(cell(1).plus(Expr.number(node).times(cell(2))), cell(3))))
            .toList();
    private static final List<LaneLoops> STATES = IntStream.rangeClosed(1, LAST)
            .mapToObj(stage -> formula(4 + LAST, cell(1).plus(weighed(DormandPrince.WEIGHTS[stage], 2))))
            .toList();
    private static final LaneLoops DENSE = formula(3 + LAST, weighed(DormandPrince.DENSE, 1));
    private static final LaneLoops FIRST_ERROR = formula(7 + LAST, squaredError());
    private static final LaneLoops FURTHER_ERROR = formula(7 + LAST, RESULT.plus(squaredError()));

    /** Fills the state after the step, the rates at every stage, and the sum of the squared errors. */
    final List<Application> attempt = new ArrayList<>();

    /** Fills the last coefficient of the curve through the step. */
    final List<Application> dense = new ArrayList<>();

    /** Both as one loop, unless the model is too large for one method. */
    final Optional<LaneKernel> fused;

    final int size;
    private final LaneRoutine rates;

    /** The number of arrays. */
    private int arrays;

    /** Loops, with the array that stands for each of their cells. */
    record Application(LaneLoops loops, int[] arrays) {}

    LaneStep(LaneRoutine rates, int size, int compartments) {
        this.rates = rates;
        this.size = size;
        arrays = ofJacobian(0);
        for (int stage = 1; stage <= LAST; stage++) {
            stage(stage, compartments);
        }
        for (int i = 0; i < size; i++) {
            attempt.add(withStages(
                    i == 0 ? FIRST_ERROR : FURTHER_ERROR, i, ERROR, FLOOR, HALF_TOLERANCE, before(i), after(i), STEP));
            dense.add(withStages(DENSE, i, coefficient(i), STEP));
        }
        fused = FusedLoop.compile(
                Stream.concat(attempt.stream(), dense.stream())
                        .flatMap(LaneStep::statements)
                        .toList(),
                array -> array < trial(0));
    }

    /** A step of the stiff method, which always works out its curve. */
    LaneStep(LaneRoutine rates, int size, LaneRoutine jacobian, List<Expr> slopes) {
        this.rates = rates;
        this.size = size;
        arrays = ofJacobian(jacobian.loops().size());
        fused = Optional.empty();
        new StiffLaneStep(this, rates, jacobian, slopes).write();
    }

    int arrays() {
        return arrays;
    }

    int fresh() {
        return arrays++;
    }

    int ofJacobian(int cell) {
        return ofRates(rates.loops().size()) + cell;
    }

    int before(int part) {
        return SINGLES + part;
    }

    int after(int part) {
        return before(size) + part;
    }

    int coefficient(int part) {
        return after(size) + part;
    }

    /** The first and last stages outlive the step, so they come before all that the fused loop keeps to itself. */
    int rate(int stage, int part) {
        return stage % LAST == 0 ? coefficient(size) + stage / LAST * size + part : trial(stage * size + part);
    }

    /** The array of a cell of the rates that is a constant or a temporary. */
    int ofRates(int cell) {
        return scratch(SCRATCH) + cell;
    }

    private int trial(int part) {
        return coefficient(3 * size) + part;
    }

    private int scratch(int number) {
        return trial(LAST * size) + number;
    }

    private void stage(int stage, int compartments) {
        int[] cells =
                IntStream.range(0, rates.loops().size()).map(this::ofRates).toArray();
        cells[0] = TIME;
        if (stage == LAST || rates.reads(0)) {
            attempt.add(new Application(TIMES.get(stage), new int[] {TIME, START, STEP, LATEST}));
        }
        for (int i = 0; i < size; i++) {
            int into = stage == LAST ? after(i) : trial(i);
            // What no rate reads, such as a count, is needed only at the end of the step.
            if (stage == LAST || (i < compartments && rates.reads(StateLayout.cell(i)))) {
                attempt.add(withStages(STATES.get(stage - 1), i, into, before(i), STEP));
            }
            if (i < compartments) {
                cells[StateLayout.cell(i)] = into;
            }
            cells[rates.output(i)] = rate(stage, i);
        }
        attempt.add(new Application(rates.loops(), cells));
    }

    private Application withStages(LaneLoops formula, int part, int... first) {
        return new Application(
                formula,
                Stream.of(
                                Arrays.stream(first),
                                IntStream.rangeClosed(0, LAST).map(stage -> rate(stage, part)),
                                IntStream.range(0, SCRATCH).map(this::scratch))
                        .flatMapToInt(arrays -> arrays)
                        .toArray());
    }

    private static Stream<Assignment> statements(Application application) {
        Function<Slot, Expr> array = slot -> cell(application.arrays()[slot.index()]);
        return application.loops().lines().stream()
                .map(line ->
                        new Assignment((Slot) array.apply(line.target()), Algebra.replaceCells(line.value(), array)));
    }

    /** The step, which is in a given cell, times a weighted sum of the stages, which are in the cells after it. */
    private static Expr weighed(double[] weights, int step) {
        return cell(step)
                .times(IntStream.range(0, weights.length)
                        .filter(stage -> weights[stage] != 0)
                        .mapToObj(stage -> Expr.number(weights[stage]).times(cell(step + 1 + stage)))
                        .reduce(Expr::plus)
                        .orElseThrow());
    }

    private static Expr squaredError() {
        Expr allowed = cell(1).plus(cell(2).times(Op.ABS.of(cell(3)).plus(Op.ABS.of(cell(4)))));
        return Op.POW.of(weighed(DormandPrince.ERROR, 5).div(allowed), Expr.number(2));
    }

    static LaneLoops formula(int cells, Expr value) {
        return new LaneLoops(List.of(new Assignment(RESULT, value)), cells, NODES_PER_LOOP);
    }

    static Slot cell(int index) {
        return new Slot(index, "lanes");
    }
}
