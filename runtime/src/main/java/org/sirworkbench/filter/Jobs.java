package org.sirworkbench.filter;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.PrimitiveIterator;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.sirworkbench.stats.RandomStreams;
import org.sirworkbench.work.Progress;
import org.sirworkbench.work.StagedProgress;
import org.sirworkbench.work.Task;
import org.sirworkbench.work.Workers;

/**
 * Runs batches of independent jobs. The luck of each depends only on the seed, its batch's name and its number, so it
 * is the same on any thread, and whichever of the others were done before an interruption.
 *
 * @param workers for each task, by the name under which its progress is shown
 */
public record Jobs(Function<String, Workers> workers, long seed, Checkpoint checkpoint) {

    /** One of a batch. If that is spread, what it holds is bound by the same rule as a {@link Task}. */
    @FunctionalInterface
    interface JobBody<R> extends Serializable {
        R run(JobContext job);
    }

    /**
     * What a job is given.
     *
     * @param threads how many it may use, if it is alone
     * @param progress hears each share of the job that is done
     */
    record JobContext(int index, long seed, int threads, DoubleConsumer progress) {
        /** One of the steps of this job, which is this share of its work. */
        JobContext part(int step, double share) {
            return new JobContext(
                    step, RandomStreams.of(seed, step).nextLong(), threads, done -> progress.accept(share * done));
        }
    }

    /** Jobs that save nothing. */
    public Jobs(Function<String, Workers> workers, long seed) {
        this(workers, seed, Checkpoint.none());
    }

    /** The same, with each batch shown as one of some stages. */
    Jobs within(StagedProgress stages, double work, double later) {
        return new Jobs(task -> stages.next(work, later), seed, checkpoint);
    }

    /** The jobs with these numbers, of so many in all. */
    private record JobBatch<R>(JobBody<R> body, int[] numbers, int count, long seed, int threads) implements Task<R> {
        @Override
        public Workers.Worker<R> worker(DoubleConsumer progress) {
            JobContext whole = new JobContext(0, seed, threads, progress);
            return (index, end) -> body.run(whole.part(numbers[index], 1.0 / count));
        }
    }

    /**
     * A batch of more than one job may go to a cluster.
     *
     * @param round tells apart batches of one task
     */
    <R> List<R> run(String task, int round, int count, JobBody<R> body) {
        List<R> results = new ArrayList<>();
        run(task, round, count, IntStream.range(0, count).toArray(), body, results::add);
        return results;
    }

    /** As {@link #run}, with each result saved as it comes, or taken from an earlier run that saved it. */
    List<double[]> saved(String task, int round, int count, JobBody<double[]> body) {
        checkpoint.save();
        IntFunction<String> key = job -> task + " " + round + " " + job;
        double[][] results = new double[count][];
        Arrays.setAll(results, job -> checkpoint.find(key.apply(job)).orElse(null));
        int[] left =
                IntStream.range(0, count).filter(job -> results[job] == null).toArray();
        PrimitiveIterator.OfInt next = IntStream.of(left).iterator();
        run(task, round, count, left, body, result -> {
            int job = next.nextInt();
            results[job] = checkpoint.keep(key.apply(job), result);
        });
        return List.of(results);
    }

    private <R> void run(String task, int round, int count, int[] numbers, JobBody<R> body, Consumer<R> gather) {
        Workers crew = workers.apply(task);
        long own = RandomStreams.of(seed, ((long) task.hashCode() << Integer.SIZE) + round)
                .nextLong();
        try (Progress.Meter meter = crew.progress().over(1)) {
            meter.add(1 - (double) numbers.length / count);
            crew.quiet()
                    .spread(
                            numbers.length,
                            1,
                            new JobBatch<>(body, numbers, count, own, crew.threads()),
                            meter::add,
                            gather);
        }
    }
}
