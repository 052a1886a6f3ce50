package org.sirworkbench.work;

import java.lang.reflect.UndeclaredThrowableException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.function.Supplier;

/**
 * How a batch is carried out. Its results never depend on this.
 *
 * @param progress told {@code done == total} at the end, however the work ends
 */
public record Workers(int threads, Progress progress) {
    private static final long STACK_BYTES = 64L << 20;
    private static final String NAME = "sir-worker";

    /** Every core, and no one told of progress. */
    public static Workers allCores() {
        return new Workers(Runtime.getRuntime().availableProcessors(), Progress.NONE);
    }

    /** Does the work for the indices from one number up to, but not including, another. */
    @FunctionalInterface
    public interface Worker<R> {
        R work(int from, int to);
    }

    /**
     * Splits the indices below {@code total} into chunks and hands their results to {@code gather}, one at a time and
     * in order.
     *
     * @param workers makes the worker of one thread
     */
    public <R> void run(int total, int chunk, Supplier<Worker<R>> workers, Consumer<R> gather) {
        int chunks = (total - 1) / chunk + 1;
        ThreadLocal<Worker<R>> own = ThreadLocal.withInitial(workers);
        IntFunction<R> task = index -> own.get().work(index * chunk, (int) Math.min(total, (index + 1L) * chunk));
        ExecutorService pool = threads == 1 || chunks == 1
                ? null
                : Executors.newFixedThreadPool(Math.min(threads, chunks), Workers::thread);
        try {
            Deque<Future<R>> pending = new ArrayDeque<>();
            for (int index = 0; index < chunks; index++) {
                Cancellation.check();
                // Results wait in memory for their turn, so only a few chunks run ahead.
                while (pool != null && pending.size() < 2 * threads && index + pending.size() < chunks) {
                    int next = index + pending.size();
                    pending.add(pool.submit(() -> task.apply(next)));
                }
                progress.update((long) index * chunk, total);
                gather.accept(pool == null ? task.apply(index) : result(pending.remove()));
            }
        } finally {
            own.remove();
            progress.update(total, total);
            if (pool != null) {
                pool.shutdownNow();
            }
        }
    }

    static boolean isWorker() {
        return Thread.currentThread().getName().equals(NAME);
    }

    static Thread thread(Runnable work) {
        Thread thread = new Thread(null, work, NAME, STACK_BYTES);
        thread.setDaemon(true);
        return thread;
    }

    private static <R> R result(Future<R> future) {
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
    static RuntimeException unchecked(Throwable failure) {
        if (failure instanceof Error error) {
            throw error;
        }
        return failure instanceof RuntimeException unchecked ? unchecked : new UndeclaredThrowableException(failure);
    }
}
