package org.sirworkbench.filter;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleConsumer;
import java.util.function.Function;
import org.sirworkbench.stats.RandomStreams;
import org.sirworkbench.work.Progress;
import org.sirworkbench.work.Workers;

/**
 * Runs batches of independent jobs. The luck of each depends only on the seed, its batch's name and its number, so it
 * is the same on any thread, and whichever of the others were done before an interruption.
 *
 * @param workers for each task, by the name under which its progress is shown
 */
public record Jobs(Function<String, Workers> workers, long seed, Checkpoint checkpoint) {

    /** One of a batch. */
    @FunctionalInterface
    interface JobBody<R> {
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

    /** @param round tells apart batches of one task */
    <R> List<R> run(String task, int round, int count, JobBody<R> body) {
        Workers crew = workers.apply(task);
        long own = RandomStreams.of(seed, ((long) task.hashCode() << Integer.SIZE) + round)
                .nextLong();
        List<R> results = new ArrayList<>();
        try (Progress.Meter meter = crew.progress().over(1)) {
            JobContext whole = new JobContext(0, own, crew.threads(), meter::add);
            new Workers(crew.threads(), Progress.NONE)
                    .<R>run(count, 1, () -> (index, end) -> body.run(whole.part(index, 1.0 / count)), results::add);
        }
        return results;
    }

    /** As {@link #run}, with each result saved as it comes, or taken from an earlier run that saved it. */
    List<double[]> saved(String task, int round, int count, JobBody<double[]> body) {
        checkpoint.save();
        return run(task, round, count, job -> {
            String key = task + " " + round + " " + job.index();
            Optional<double[]> known = checkpoint.find(key);
            known.ifPresent(result -> job.progress().accept(1));
            return known.orElseGet(() -> checkpoint.keep(key, body.run(job)));
        });
    }
}
