package org.sirworkbench.delay;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;
import org.sirworkbench.settings.SolverSettings;

/** Turns some functions of time into pieces of their delay lines, halving a stretch until its series fit. */
final class Recorder {
    /** A jump leaves one half rough. If both are, time after time, it is rounding noise, which no halving mends. */
    private static final int MOST_FORKS = 6;

    private final List<DelayLine> lines;
    private final DoubleFunction<double[]> values;
    private final DoubleFunction<double[]> hazards;
    private final ObjIntConsumer<Double> jumps;
    private final double tolerance;
    private final double[] scales;
    private int forks;

    /** @param rough the lines whose series do not fit */
    private record Stretch(double from, double to, double[][] series, double[] weights, int[] rough) {}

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
        settle(fitted(from, to));
    }

    private void settle(Stretch whole) {
        if (whole.rough.length == 0 || forks > MOST_FORKS) {
            IntStream.range(0, lines.size())
                    .forEach(
                            line -> lines.get(line).add(whole.from, whole.to, whole.series[line], whole.weights[line]));
        } else if (whole.to - whole.from > 4 * Math.ulp(Math.max(Math.abs(whole.to), lines.get(whole.rough[0]).lag))) {
            Stretch first = fitted(whole.from, (whole.from + whole.to) / 2);
            Stretch second = fitted(first.to, whole.to);
            forks += first.rough.length > 0 && second.rough.length > 0 ? 1 : 0;
            settle(first);
            settle(second);
        } else {
            hold(whole.from, whole.to);
            Arrays.stream(whole.rough).forEach(line -> jumps.accept(whole.to, line));
        }
    }

    private Stretch fitted(double from, double to) {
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
        return new Stretch(from, to, series, weights, rough);
    }
}
