package org.sirworkbench.work;

import java.lang.reflect.UndeclaredThrowableException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import java.util.function.Supplier;

/**
 * How a batch is carried out. Its results never depend on this.
 *
 * @param progress told {@code done == total} at the end, however the work ends
 * @param runner runs the work that can leave this machine
 */
public record Workers(int threads, Progress progress, RangeRunner runner) {
    private static final long STACK_BYTES = 64L << 20;
    private static final String NAME = "sir-worker";

    /** With all work on this machine. */
    public Workers(int threads, Progress progress) {
        this(threads, progress, new ThreadRunner(threads));
    }

    /** Every core, and no one told of progress. */
    public static Workers allCores() {
        return new Workers(Runtime.getRuntime().availableProcessors(), Progress.NONE);
    }

    /** Does the work for the indices from one number up to, but not including, another. */
    @FunctionalInterface
    public interface Worker<R> {
        R work(int from, int to);
    }

    /** The same, with no one told of progress. */
    public Workers quiet() {
        return new Workers(threads, Progress.NONE, runner);
    }

    /** The same, with all work on this machine. */
    public Workers local() {
        return new Workers(threads, progress);
    }

    public boolean isLocal() {
        return runner instanceof ThreadRunner;
    }

    /**
     * As {@link #spread}, for work that cannot leave this machine.
     *
     * @param workers makes the worker of one thread
     */
    public <R> void run(int total, int chunk, Supplier<Worker<R>> workers, Consumer<R> gather) {
        local().spread(total, chunk, heard -> workers.get(), gather);
    }

    /**
     * Splits the indices below {@code total} into chunks and hands their results to {@code gather}, one at a time and
     * in order.
     */
    public <R> void spread(int total, int chunk, Task<R> task, Consumer<R> gather) {
        spread(total, chunk, task, done -> {}, gather);
    }

    /** @param heard hears what the task tells of its own progress, on any thread */
    public <R> void spread(int total, int chunk, Task<R> task, DoubleConsumer heard, Consumer<R> gather) {
        int chunks = (total + chunk - 1) / chunk;
        // One chunk gains nothing by travelling, and here it has every thread for its own loops.
        try (RangeRunner.Underway<R> underway = (chunks <= 1 ? new ThreadRunner(1) : runner).begin(task, heard)) {
            Deque<Supplier<R>> pending = new ArrayDeque<>();
            for (int index = 0; index < chunks; index++) {
                Cancellation.check();
                for (int next = index + pending.size(); next < chunks && pending.size() < underway.ahead(); next++) {
                    pending.add(underway.submit(next * chunk, (int) Math.min(total, (next + 1L) * chunk)));
                }
                progress.update((long) index * chunk, total);
                gather.accept(pending.remove().get());
            }
        } finally {
            progress.update(total, total);
        }
    }

    static boolean isWorker() {
        return Thread.currentThread().getName().equals(NAME);
    }

    /** A thread with a stack deep enough for any model, whose own loops use no more threads. */
    public static Thread thread(Runnable work) {
        Thread thread = new Thread(null, work, NAME, STACK_BYTES);
        thread.setDaemon(true);
        return thread;
    }

    /** Waits for a result, and throws what its work threw. */
    public static <R> R result(Future<R> future) {
        try {
            return future.get();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new CancellationException("interrupted");
        } catch (ExecutionException e) {
            throw unchecked(e.getCause());
        }
    }

    /** Groovy throws checked exceptions without declaring them. */
    public static RuntimeException unchecked(Throwable failure) {
        if (failure instanceof Error error) {
            throw error;
        }
        return failure instanceof RuntimeException unchecked ? unchecked : new UndeclaredThrowableException(failure);
    }
}
