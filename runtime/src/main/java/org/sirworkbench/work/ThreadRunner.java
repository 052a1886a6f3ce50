package org.sirworkbench.work;

import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.DoubleConsumer;
import java.util.function.Supplier;

/** Runs ranges on so many threads of this machine. If that is one, it is the caller's own. */
public record ThreadRunner(int width) implements RangeRunner {
    @Override
    public <R> Underway<R> begin(Task<R> task, DoubleConsumer progress) {
        ThreadLocal<Workers.Worker<R>> own = ThreadLocal.withInitial(() -> task.worker(progress));
        ExecutorService pool = width == 1 ? null : Executors.newFixedThreadPool(width, Workers::thread);
        return new Underway<>() {
            @Override
            public Supplier<R> submit(int from, int to) {
                if (pool == null) {
                    return () -> own.get().work(from, to);
                }
                Future<R> result = pool.submit(() -> own.get().work(from, to));
                return () -> Workers.result(result);
            }

            @Override
            public int ahead() {
                return 2 * width;
            }

            @Override
            public void close() {
                own.remove();
                if (pool != null) {
                    pool.shutdownNow();
                }
            }
        };
    }
}
