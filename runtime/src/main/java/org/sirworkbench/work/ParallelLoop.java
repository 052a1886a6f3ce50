package org.sirworkbench.work;

import java.util.concurrent.CancellationException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * A short loop whose turns are shared among threads, for work that must meet again thousands of times. The caller takes
 * turns too, and waits only for turns that have begun, so it cannot deadlock.
 */
public final class ParallelLoop {
    private static final Executor HELPERS = Executors.newCachedThreadPool(Workers::thread);

    private final int turns;
    private final Turn body;
    private final AtomicInteger next = new AtomicInteger();
    private final CountDownLatch done;
    private volatile Throwable failure;

    /** One turn of the loop. */
    @FunctionalInterface
    public interface Turn {
        /** @param thread which of the loop's threads this is, from 0 */
        void take(int turn, int thread);
    }

    private ParallelLoop(int turns, Turn body) {
        this.turns = turns;
        this.body = body;
        done = new CountDownLatch(turns);
    }

    /** Within a batch of {@link Workers} the cores are already taken, so there it uses one thread. */
    public static void run(int turns, int threads, Turn body) {
        if (threads == 1 || turns == 1 || Workers.isWorker()) {
            for (int turn = 0; turn < turns; turn++) {
                Cancellation.check();
                body.take(turn, 0);
            }
            return;
        }
        ParallelLoop loop = new ParallelLoop(turns, body);
        for (int helper = 1; helper < Math.min(threads, turns); helper++) {
            int thread = helper;
            HELPERS.execute(() -> loop.work(thread));
        }
        loop.work(0);
        loop.finish();
    }

    private void work(int thread) {
        for (int turn = next.getAndIncrement(); turn < turns; turn = next.getAndIncrement()) {
            try {
                if (failure == null) {
                    Cancellation.check();
                    body.take(turn, thread);
                }
            } catch (Throwable e) {
                failure = e;
            } finally {
                done.countDown();
            }
        }
    }

    private void finish() {
        try {
            done.await();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new CancellationException("interrupted");
        }
        if (failure != null) {
            throw Workers.unchecked(failure);
        }
    }
}
