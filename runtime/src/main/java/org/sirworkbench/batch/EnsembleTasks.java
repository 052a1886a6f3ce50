package org.sirworkbench.batch;

import java.util.List;
import java.util.function.DoubleConsumer;
import java.util.stream.IntStream;
import org.sirworkbench.analysis.Inputs;
import org.sirworkbench.analysis.Rows;
import org.sirworkbench.batch.lanes.RowBlock;
import org.sirworkbench.expr.Expr.Slot;
import org.sirworkbench.run.observe.DenseSampler;
import org.sirworkbench.settings.StochasticSettings;
import org.sirworkbench.stochastic.Simulator;
import org.sirworkbench.work.Task;
import org.sirworkbench.work.Workers;

/** What an {@link Ensemble} asks of ranges of its runs. */
final class EnsembleTasks {
    private EnsembleTasks() {}

    /** Each run's value at one time. */
    record ValuesAt(Inputs inputs, StochasticSettings chance, Slot slot, double t) implements Task<double[]> {
        @Override
        public Workers.Worker<double[]> worker(DoubleConsumer progress) {
            Simulator simulator = inputs.simulator(chance);
            double[] times = {t};
            return (from, to) -> IntStream.range(from, to)
                    .mapToDouble(run -> {
                        DenseSampler sample = new DenseSampler(inputs.compiled(), List.of(slot), times);
                        simulator.run(run, times, sample);
                        return sample.values()[0][0];
                    })
                    .toArray();
        }
    }

    /** Each run's values, by name and then row. */
    record EveryRow(Inputs inputs, StochasticSettings chance, List<String> names) implements Task<List<double[][]>> {
        @Override
        public Workers.Worker<List<double[][]>> worker(DoubleConsumer progress) {
            Simulator simulator = inputs.simulator(chance);
            double[] times = inputs.time().rows();
            return (from, to) -> IntStream.range(from, to)
                    .mapToObj(run -> Rows.values(
                            observer -> simulator.run(run, times, observer), inputs.compiled(), names, times))
                    .toList();
        }
    }

    /** @param last the last value of each name */
    record RunEnd(int run, double[] last, double infections, boolean extinct, Course.Lull lull, boolean lullsAgain) {}

    /** The rows for bands, and with them how each run ended. */
    record Courses(Inputs inputs, StochasticSettings chance, List<String> names, Course.Tally tally, double since)
            implements BandTask.RowSource<List<RunEnd>> {
        @Override
        public BandTask.RowFiller<List<RunEnd>> filler() {
            Simulator simulator = inputs.simulator(chance);
            double[] times = inputs.time().rows();
            return (block, from, to) -> IntStream.range(from, to)
                    .mapToObj(run -> follow(simulator, times, run, block, run - from))
                    .toList();
        }

        private RunEnd follow(Simulator simulator, double[] times, int run, RowBlock block, int place) {
            Course course = new Course(since, tally);
            double[][] columns = Rows.values(
                    observer -> simulator.runCounting(run, times, (step, firings) -> {
                        observer.accept(step);
                        course.see(step, firings);
                    }),
                    inputs.compiled(),
                    names,
                    times);
            double[] last = new double[columns.length];
            for (int i = 0; i < columns.length; i++) {
                for (int row = 0; row < times.length; row++) {
                    block.set(place, row * columns.length + i, columns[i][row]);
                }
                last[i] = columns[i][times.length - 1];
            }
            return new RunEnd(
                    run, last, course.infections() + course.seeded, course.extinct, course.lull, course.lullsAgain);
        }
    }
}
