package org.sirworkbench.fit;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import org.sirworkbench.batch.BatchSolver;
import org.sirworkbench.batch.lanes.Probe;
import org.sirworkbench.compile.Frame;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.expr.Expr.Slot;
import org.sirworkbench.flat.FlatModel;
import org.sirworkbench.run.Segment;

/**
 * Works out the arguments of the observations at given times, for many values of the unknowns at once. For one thread.
 */
final class Predictor implements Probe.Sink {
    private static final int WIDTH = 64;

    private final Problem problem;
    private final BatchSolver runs;
    private final Frame frame;
    private final double[] sampled;
    /** For each sampled time, the row that ends there and the row that begins there; -1 for none. */
    private final int[] ending;

    private final int[] beginning;
    private final int[] tallies;
    private final int outputs;
    private final int rows;
    private double[][] results;
    private double[][] begun;
    private SirException fault;

    /** @param starts when the interval of each time begins, in order */
    Predictor(Problem problem, double[] times, double[] starts) {
        this(problem, times, starts, BatchSolver.TOLERANCE);
    }

    Predictor(Problem problem, double[] times, double[] starts, double tolerance) {
        this.problem = problem;
        FlatModel flat = problem.inputs.flat();
        double from = problem.inputs.time().from();
        rows = times.length;
        double[] ends = Arrays.stream(times).map(t -> Math.max(t, from)).toArray();
        double[] begins = Arrays.stream(problem.counts ? starts : new double[0])
                .map(t -> Math.max(t, from))
                .toArray();
        sampled = DoubleStream.concat(Arrays.stream(ends), Arrays.stream(begins))
                .sorted()
                .distinct()
                .toArray();
        ending = rowsAt(ends);
        beginning = rowsAt(begins);
        tallies = flat.tallies().stream().mapToInt(Slot::index).toArray();
        outputs = flat.watched().size();
        frame = problem.inputs.compiled().routine(flat.watched()).frame();
        runs = new BatchSolver(
                problem.inputs.until(sampled[sampled.length - 1]),
                problem.names,
                new Probe(sampled, problem.counts, List.of()),
                WIDTH,
                tolerance);
    }

    /** For each point, its arguments row by row; null for one that cannot be solved. */
    double[][] predict(double[][] points) {
        double[][] byName = new double[problem.names.size()][points.length];
        for (int point = 0; point < points.length; point++) {
            for (int i = 0; i < byName.length; i++) {
                byName[i][point] = points[point][i];
            }
        }
        results = new double[points.length][rows * outputs];
        begun = new double[points.length][problem.counts ? rows * tallies.length : 0];
        runs.solve(byName, 0, points.length, this);
        return results;
    }

    int outputs() {
        return outputs;
    }

    /** Why the latest point that failed did so. */
    Optional<SirException> fault() {
        return Optional.ofNullable(fault);
    }

    @Override
    public void sample(int run, int time, Segment segment, double[] state) {
        int first = state.length - tallies.length;
        if (beginning[time] >= 0) {
            System.arraycopy(state, first, begun[run], beginning[time] * tallies.length, tallies.length);
        }
        int row = ending[time];
        if (row >= 0) {
            segment.enter(frame);
            for (int i = 0; problem.counts && i < tallies.length; i++) {
                frame.cells()[tallies[i]] = state[first + i] - begun[run][row * tallies.length + i];
            }
            frame.run(segment.inside(sampled[time]), state);
            for (int i = 0; i < outputs; i++) {
                results[run][row * outputs + i] = frame.output(i);
            }
        }
    }

    @Override
    public void failed(int run, SirException why) {
        results[run] = null;
        fault = why;
    }

    private int[] rowsAt(double[] times) {
        int[] found = new int[sampled.length];
        Arrays.fill(found, -1);
        for (int row = 0; row < times.length; row++) {
            found[Arrays.binarySearch(sampled, times[row])] = row;
        }
        return found;
    }
}
