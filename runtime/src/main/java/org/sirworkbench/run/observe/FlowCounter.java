package org.sirworkbench.run.observe;

import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.sirworkbench.compile.CompiledModel;
import org.sirworkbench.expr.Expr.Slot;
import org.sirworkbench.flat.FlatModel;
import org.sirworkbench.run.Quadrature;
import org.sirworkbench.run.Readout;
import org.sirworkbench.run.Step;

/** Counts what named flows move between given times. The count for the first time is 0. */
public final class FlowCounter implements Consumer<Step> {
    /** Below this share of the running total, a difference of totals has too few digits and the rate is integrated. */
    private static final double TOO_FINE = 1e-3;

    private final int[][] positions;
    private final Readout rates;
    private final double[] times;
    private final double[][] counts;
    private final double[] totals;
    private final double[] integrals;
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
    }

    /** Where in the state the running total of a named flow is, for each of its groups; empty for any other cell. */
    public static int[] positions(FlatModel flat, Slot flow) {
        List<Slot> cells = flat.cellsOf(flow.name());
        return (cells.isEmpty() ? List.of(flow) : cells)
                .stream()
                        .mapToInt(flat.layout()::countPosition)
                        .filter(position -> position >= 0)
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
            if (step.shape() == Step.Shape.SMOOTH && Math.abs(moved) < TOO_FINE * Math.abs(total)) {
                if (!integrated) {
                    Arrays.fill(integrals, 0);
                    Quadrature.add(rates, step, from, to, integrals);
                    integrated = true;
                }
                moved = integrals[i];
            }
            counts[i][row] += row == 0 ? 0 : moved;
        }
    }
}
