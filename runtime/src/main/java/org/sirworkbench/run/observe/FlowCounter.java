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
    /** For each, whether it is a move, which has no rate. */
    private final boolean[] sudden;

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
        sudden = new boolean[flows.size()];
        for (int i = 0; i < sudden.length; i++) {
            sudden[i] = flat.variable(flat.firstCell(flat.variable(flows.get(i)).baseName()))
                            .kind()
                    == Variable.Kind.REGISTER;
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
            double moved = total - totals[i];
            totals[i] = total;
            if (!sudden[i] && step.shape() == Step.Shape.SMOOTH && Math.abs(moved) < TOO_FINE * Math.abs(total)) {
                if (!integrated) {
                    Arrays.fill(integrals, 0);
                    Quadrature.add(rates, step, from, to, integrals);
                    integrated = true;
                }
                moved = integrals[i];
            }
            counts[i][row] += row == 0 && times[0] > start ? 0 : moved;
        }
    }
}
