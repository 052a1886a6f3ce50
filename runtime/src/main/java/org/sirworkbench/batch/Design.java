package org.sirworkbench.batch;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.PermutationSampler;
import org.sirworkbench.analysis.Inputs;
import org.sirworkbench.analysis.Rows;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.Numbers;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.diagnostic.Span;
import org.sirworkbench.stats.Distribution;
import org.sirworkbench.stats.RandomStreams;

/**
 * The numbers that differ between the runs of a batch.
 *
 * @param values for each name, one number for each run
 * @param levels for a grid, how many values each name has; else empty
 * @param streams for stochastic runs, the random stream of each; empty to solve the equations
 */
public record Design(List<String> names, double[][] values, List<Integer> levels, int[] streams) {
    /** The most runs in one batch. */
    public static final int MAX_RUNS = 5_000_000;

    public Design(List<String> names, double[][] values, List<Integer> levels) {
        this(names, values, levels, new int[0]);
    }

    /** @param runs for each run, one number for each name */
    public static Design of(List<String> names, double[][] runs) {
        double[][] byName = new double[names.size()][runs.length];
        for (int run = 0; run < runs.length; run++) {
            for (int i = 0; i < byName.length; i++) {
                byName[i][run] = runs[run][i];
            }
        }
        return new Design(names, byName, List.of());
    }

    /** Every combination, the last name fastest. */
    public static Design grid(Map<String, double[]> axes) {
        int size = checkedSize(
                axes.values().stream().mapToDouble(axis -> axis.length).reduce(1, (a, b) -> a * b), axes.size());
        List<double[]> columns = new ArrayList<>();
        int period = size;
        for (double[] axis : axes.values()) {
            period /= axis.length;
            int repeats = period;
            columns.add(IntStream.range(0, size)
                    .mapToDouble(run -> axis[run / repeats % axis.length])
                    .toArray());
        }
        return new Design(
                List.copyOf(axes.keySet()),
                columns.toArray(double[][]::new),
                axes.values().stream().map(axis -> axis.length).toList());
    }

    /**
     * A Latin hypercube: each name has one value in each of {@code samples} equally likely slices of its distribution.
     */
    public static Design latinHypercube(Map<String, Distribution> distributions, int samples, long seed) {
        checkedSize(samples, distributions.size());
        List<double[]> columns = new ArrayList<>();
        for (Distribution distribution : distributions.values()) {
            columns.add(Arrays.stream(slices(RandomStreams.of(seed, columns.size()), samples))
                    .map(distribution::quantile)
                    .toArray());
        }
        return new Design(List.copyOf(distributions.keySet()), columns.toArray(double[][]::new), List.of());
    }

    /** One random point in each of {@code count} equal slices of the unit interval, in random order. */
    public static double[] slices(UniformRandomProvider random, int count) {
        int[] order = PermutationSampler.natural(count);
        PermutationSampler.shuffle(random, order);
        return Arrays.stream(order)
                .mapToDouble(slice -> (slice + Math.max(1e-9, random.nextDouble() - 1e-9)) / count)
                .toArray();
    }

    /** Throws unless a batch of this size can be held. */
    static int checkedSize(double runs, int columns) {
        if (runs < 1 || columns == 0) {
            throw new SirException(
                    Code.SWEEP,
                    "there is nothing to run",
                    "give at least one name and one value, as in: vary beta: linspace(0.1, 0.6, 51)");
        }
        if (runs > MAX_RUNS) {
            throw new SirException(
                    Code.LIMIT,
                    "this makes " + Numbers.brief(runs) + " runs; the limit is " + MAX_RUNS,
                    "use fewer values, or sample them with samples: 10_000");
        }
        Rows.requireRoom((long) runs, columns, Span.NONE);
        return (int) runs;
    }

    public int size() {
        return values[0].length;
    }

    /**
     * So many stochastic runs at each point, one after another.
     *
     * @param firstStream for a point, the stream of its first run; its other runs take the next streams
     */
    public Design repeated(int runs, IntUnaryOperator firstStream) {
        int[] all = IntStream.range(0, checkedSize((double) size() * runs, names.size()))
                .toArray();
        return new Design(
                names,
                rows(Arrays.stream(all).map(run -> run / runs).toArray()),
                levels,
                Arrays.stream(all)
                        .map(run -> firstStream.applyAsInt(run / runs) + run % runs)
                        .toArray());
    }

    /** These runs alone. */
    Design select(int[] runs) {
        return new Design(
                names,
                rows(runs),
                List.of(),
                isRandom() ? Arrays.stream(runs).map(run -> streams[run]).toArray() : streams);
    }

    private double[][] rows(int[] runs) {
        return Arrays.stream(values)
                .map(all -> Arrays.stream(runs).mapToDouble(run -> all[run]).toArray())
                .toArray(double[][]::new);
    }

    boolean isRandom() {
        return streams.length > 0;
    }

    public Inputs inputs(Inputs base, int run) {
        return BatchSolver.inputs(base, names, values, run);
    }

    public String describe(int run) {
        return IntStream.range(0, values.length)
                .mapToObj(i -> names.get(i) + " = " + Numbers.brief(values[i][run]))
                .collect(Collectors.joining(", "));
    }
}
