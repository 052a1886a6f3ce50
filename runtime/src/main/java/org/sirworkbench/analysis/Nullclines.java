package org.sirworkbench.analysis;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.sirworkbench.compile.Frame;
import org.sirworkbench.flat.FlatModel;
import org.sirworkbench.flat.StateLayout;
import org.sirworkbench.flow.FlowGraph;
import org.sirworkbench.reproduction.Infection;

/**
 * Where each of two compartments stands still in their plane. In a larger model the other compartments must be given
 * values: one takes what is left of a constant population, and the rest are set to where they stand still themselves.
 */
public final class Nullclines {

    /** Cells along each axis: enough for a curve to look smooth. */
    private static final int GRID = 64;

    private static final int SWEEPS = 3;

    /** Past this, settling the others at each point takes too long for a picture. */
    private static final int MOST_COMPARTMENTS = 40;

    /** A total is constant if its rates cancel to this share, which is rounding. */
    private static final double BALANCED = 1e-9;

    private final int x;
    private final int y;
    private final double[] start;
    private final Frame frame;
    private final double time;
    private final int[] population;
    private final int remainder;
    private final int[] settling;
    private final double total;

    private Nullclines(Baseline baseline, int x, int y) {
        this.x = x;
        this.y = y;
        FlatModel flat = baseline.flat;
        start = baseline.start();
        time = baseline.time();
        frame = baseline.inputs.compiled().routine(flat.derivatives()).frame();
        frame.enter(baseline.cells, time);
        FlowGraph graph = baseline.inputs.prepared().flows();
        population = IntStream.range(0, start.length)
                .filter(i -> !graph.isCounter(i) && graph.populationOf(i) == graph.populationOf(x))
                .toArray();
        total = Arrays.stream(population).mapToDouble(i -> start[i]).sum();
        double[] rates = baseline.rates().apply(start);
        boolean constant =
                Math.abs(Arrays.stream(population).mapToDouble(i -> rates[i]).sum())
                        <= BALANCED
                                * Arrays.stream(population)
                                        .mapToDouble(i -> Math.abs(rates[i]))
                                        .sum();
        Optional<Infection> infection = baseline.inputs.reading().findInfection();
        remainder = Arrays.stream(population)
                .filter(i -> constant
                        && i != x
                        && i != y
                        && infection.filter(known -> known.isInfected(i)).isEmpty())
                .max()
                .orElse(-1);
        BitSet read = flat.reads(flat.derivatives());
        settling = IntStream.range(0, start.length)
                .filter(i -> i != x && i != y && i != remainder && read.get(StateLayout.cell(i)))
                .toArray();
    }

    /** Empty unless both names are single compartments of a small model. */
    public static Optional<Nullclines> of(Simulation run, String x, String y) {
        FlatModel flat = run.inputs().flat();
        int first = flat.compartments().indexOf(flat.column(x));
        int second = flat.compartments().indexOf(flat.column(y));
        return first < 0
                        || second < 0
                        || flat.dynamics().hasMemory()
                        || flat.compartments().size() > MOST_COMPARTMENTS
                ? Optional.empty()
                : Optional.of(new Nullclines(Baseline.of(run.inputs(), "each nullcline", run::warn), first, second));
    }

    /** Whether other compartments had to be assumed to stand still. */
    public boolean isApproximate() {
        return settling.length > 0;
    }

    /**
     * The nullcline of x and that of y, by marching squares. Each is its x and y values, with NaN between pieces.
     *
     * @param xs the value of x at a share, from 0 to 1, of the width
     */
    public double[][][] trace(DoubleUnaryOperator xs, DoubleUnaryOperator ys) {
        double[][][] rates = new double[2][GRID + 1][GRID + 1];
        double[] state = new double[start.length];
        for (int i = 0; i <= GRID; i++) {
            for (int j = 0; j <= GRID; j++) {
                System.arraycopy(start, 0, state, 0, state.length);
                state[x] = xs.applyAsDouble(share(i));
                state[y] = ys.applyAsDouble(share(j));
                settle(state);
                // Rates per head keep the line straight where a rate is a multiple of its own compartment.
                rates[0][i][j] = frame.output(x) / (xs.applyAsDouble(0) >= 0 ? state[x] : 1);
                rates[1][i][j] = frame.output(y) / (ys.applyAsDouble(0) >= 0 ? state[y] : 1);
            }
        }
        return new double[][][] {contour(rates[0], xs, ys), contour(rates[1], xs, ys)};
    }

    /** The grid stays just inside the edges, for on an axis a rate is often zero throughout. */
    private static double share(double index) {
        return 1e-4 + (1 - 2e-4) * index / GRID;
    }

    private void settle(double[] state) {
        evaluate(state);
        for (int sweep = 0; sweep < (settling.length == 1 ? 1 : SWEEPS); sweep++) {
            for (int k : settling) {
                double rate = frame.output(k);
                double step = 1e-6 * Math.max(Math.abs(state[k]), total);
                state[k] += step;
                evaluate(state);
                double slope = (frame.output(k) - rate) / step;
                state[k] -= step + (slope < 0 ? rate / slope : 0);
                evaluate(state);
            }
        }
    }

    private void evaluate(double[] state) {
        if (remainder >= 0) {
            state[remainder] = total;
            for (int i : population) {
                state[remainder] -= i == remainder ? 0 : state[i];
            }
        }
        frame.run(time, state);
    }

    private static double[][] contour(double[][] values, DoubleUnaryOperator xs, DoubleUnaryOperator ys) {
        DoubleStream.Builder across = DoubleStream.builder();
        DoubleStream.Builder up = DoubleStream.builder();
        int[] right = {0, 1, 1, 0, 0};
        int[] above = {0, 0, 1, 1, 0};
        for (int i = 0; i < GRID; i++) {
            for (int j = 0; j < GRID; j++) {
                int crossings = 0;
                for (int edge = 0; edge < 4; edge++) {
                    double a = values[i + right[edge]][j + above[edge]];
                    double b = values[i + right[edge + 1]][j + above[edge + 1]];
                    if (a > 0 != b > 0 && Double.isFinite(a + b)) {
                        double part = a / (a - b);
                        across.add(xs.applyAsDouble(share(i + right[edge] + part * (right[edge + 1] - right[edge]))));
                        up.add(ys.applyAsDouble(share(j + above[edge] + part * (above[edge + 1] - above[edge]))));
                        if (++crossings % 2 == 0) {
                            across.add(Double.NaN);
                            up.add(Double.NaN);
                        }
                    }
                }
            }
        }
        return new double[][] {across.build().toArray(), up.build().toArray()};
    }
}
