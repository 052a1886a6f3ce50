package org.sirworkbench.delay;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;
import org.sirworkbench.settings.SolverSettings;

/** Turns some functions of time into pieces of their delay lines, halving a stretch until its series fit. */
final class Recorder {
    /** Enough halvings to place several jumps in one step. Past them, what does not fit is rounding noise. */
    private static final int MOST_HALVINGS = 250;

    private final List<DelayLine> lines;
    private final DoubleFunction<double[]> values;
    private final DoubleFunction<double[]> hazards;
    private final ObjIntConsumer<Double> jumps;
    private final double tolerance;
    private final double[] scales;
    private int halvings;

    /**
     * @param values what each line is to remember of a time
     * @param hazards for each line, the integral of its hazard at a time
     * @param jumps hears the time and the line of each jump that is found
     */
    Recorder(
            List<DelayLine> lines,
            DoubleFunction<double[]> values,
            DoubleFunction<double[]> hazards,
            ObjIntConsumer<Double> jumps,
            double tolerance) {
        this.lines = lines;
        this.values = values;
        this.hazards = hazards;
        this.jumps = jumps;
        this.tolerance = tolerance;
        scales = new double[lines.size()];
    }

    /** Records a stretch in which the functions hold their first values. */
    void hold(double from, double to) {
        double[] held = values.apply(from);
        double[] weights = hazards.apply(from);
        for (int line = 0; line < held.length; line++) {
            lines.get(line).add(from, to, new double[] {held[line]}, weights[line]);
        }
    }

    void record(double from, double to) {
        double[] weights = hazards.apply(to);
        double[][] samples = new double[lines.size()][ChebyshevPiece.DEGREE + 1];
        for (int j = 0; j <= ChebyshevPiece.DEGREE; j++) {
            double t = ChebyshevPiece.node(from, to, j);
            double[] now = values.apply(t);
            double[] soFar = hazards.apply(t);
            for (int line = 0; line < samples.length; line++) {
                samples[line][j] =
                        soFar[line] == weights[line] ? now[line] : now[line] * Math.exp(soFar[line] - weights[line]);
                scales[line] = Math.max(scales[line], Math.abs(now[line]));
            }
        }
        double[][] series = Arrays.stream(samples).map(ChebyshevPiece::through).toArray(double[][]::new);
        int[] rough = IntStream.range(0, series.length)
                .filter(line -> ChebyshevPiece.error(series[line]) > tolerance * scales[line] + SolverSettings.SMALLEST)
                .toArray();
        double middle = (from + to) / 2;
        if (rough.length == 0 || halvings++ > MOST_HALVINGS) {
            IntStream.range(0, series.length)
                    .forEach(line -> lines.get(line).add(from, to, series[line], weights[line]));
        } else if (to - from > 4 * Math.ulp(Math.max(Math.abs(to), lines.get(rough[0]).lag))) {
            record(from, middle);
            record(middle, to);
        } else {
            hold(from, to);
            Arrays.stream(rough).forEach(line -> jumps.accept(to, line));
        }
    }
}
