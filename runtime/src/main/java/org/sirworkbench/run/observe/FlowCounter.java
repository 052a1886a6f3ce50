package org.sirworkbench.run.observe;

import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.sirworkbench.compile.CompiledModel;
import org.sirworkbench.expr.Expr.Slot;
import org.sirworkbench.flat.FlatModel;
import org.sirworkbench.flat.Variable;
import org.sirworkbench.run.Quadrature;
import org.sirworkbench.run.Readout;
import org.sirworkbench.run.Step;

/**
 * Counts what named flows and moves carry between given times. The first count is 0, but for a move at the very start.
 */
public final class FlowCounter implements Consumer<Step> {
    /** Below this share of the running total, a difference of totals has too few digits and the rate is integrated. */
    private static final double TOO_FINE = 1e-3;

    private final int[][] positions;
    private final Readout rates;
    private final double[] times;
    private final double[][] counts;
    private final double[] totals;
    private final double[] integrals;
    /** Whether a flow can also count many at once, as when a cohort ends a fixed stay. */
    private final boolean cohorts;

    /** For each, whether it is a move, which has no rate. */
    private final boolean[] moves;

    private final double start;
    private int row;

    /** @param flows the cells of named flows, or the totals of stratified ones */
    public FlowCounter(CompiledModel compiled, List<Slot> flows, double[] times) {
        FlatModel flat = compiled.flat();
        this.positions = flows.stream().map(flow -> positions(flat, flow)).toArray(int[][]::new);
        this.rates = new Readout(compiled, flows);
        this.times = times;
        counts = new double[flows.size()][times.length];
        totals = new double[flows.size()];
        integrals = new double[flows.size()];
        start = flat.setup().time().from();
        cohorts = !flat.dynamics().fixedStays().isEmpty();
        moves = new boolean[flows.size()];
        for (int i = 0; i < moves.length; i++) {
            Slot first = flat.firstCell(flat.variable(flows.get(i)).baseName());
            moves[i] = flat.variable(first).kind() == Variable.Kind.REGISTER;
        }
    }

    /**
     * Where in the state the running total of a named flow or move is, for each of its groups; empty for any other
     * cell.
     */
    public static int[] positions(FlatModel flat, Slot flow) {
        Variable asked = flat.variable(flow);
        List<Slot> cells = flat.cellsOf(asked.baseName());
        if (cells.isEmpty() || flat.layout().countPosition(cells.get(0)) < 0) {
            return new int[0];
        }
        int own = flat.layout().countPosition(flow);
        return own >= 0
                ? new int[] {own}
                : cells.stream()
                        .filter(cell -> flat.variable(cell).groups().containsAll(asked.groups()))
                        .mapToInt(flat.layout()::countPosition)
                        .toArray();
    }

    /** The sum of some places in a state. */
    public static double total(double[] state, int[] positions) {
        double total = 0;
        for (int position : positions) {
            total += state[position];
        }
        return total;
    }

    @Override
    public void accept(Step step) {
        double from = step.from();
        for (; row < times.length && step.covers(times[row]); row++) {
            add(step, from, times[row]);
            from = times[row];
        }
        if (row < times.length && from < step.to()) {
            add(step, from, step.to());
        }
    }

    /** One array for each flow. */
    public double[][] values() {
        return counts;
    }

    private void add(Step step, double from, double to) {
        double[] state = step.state(to);
        boolean integrated = false;
        for (int i = 0; i < totals.length; i++) {
            double total = total(state, positions[i]);
            double before = totals[i];
            double moved = total - before;
            totals[i] = total;
            if (!moves[i] && step.shape() == Step.Shape.SMOOTH && Math.abs(moved) < TOO_FINE * Math.abs(total)) {
                if (!integrated) {
                    Arrays.fill(integrals, 0);
                    Quadrature.add(rates, step, from, to, integrals);
                    integrated = true;
                }
                moved = integrals[i]
                        + (cohorts && from == step.segment().from()
                                ? total(step.state(from), positions[i]) - before
                                : 0);
            }
            counts[i][row] += row == 0 && times[0] > start ? 0 : moved;
        }
    }
}
