package org.sirworkbench.work;

import java.util.concurrent.CancellationException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicIntegerArray;

/**
 * A short loop whose turns are shared among threads, for work that must meet again thousands of times. The caller takes
 * turns too, and waits only for turns that have begun, so it cannot deadlock.
 *
 * <p>Each thread begins with a stretch of its own, and then helps with the others. Neighbouring turns often write to
 * one line of the cache, and the same stretch finds its data still there the next time.
 */
public final class ParallelLoop {
    private static final Executor HELPERS = Executors.newCachedThreadPool(Workers::thread);

    /** The last turns end sooner than a thread that sleeps would wake. */
    private static final int SPINS = 4000;

    private final int turns;
    private final Turn body;

    /** For each stretch, how many of its turns have been asked for. */
    private final AtomicIntegerArray taken;

    private final CountDownLatch done;
    private volatile Throwable failure;

    /** One turn of the loop. */
    @FunctionalInterface
    public interface Turn {
        /** @param thread which of the loop's threads this is, from 0 */
        void take(int turn, int thread);
    }

    private ParallelLoop(int turns, int threads, Turn body) {
        taken = new AtomicIntegerArray(threads);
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
        ParallelLoop loop = new ParallelLoop(turns, Math.min(threads, turns), body);
        for (int helper = 1; helper < loop.taken.length(); helper++) {
            int thread = helper;
            HELPERS.execute(() -> loop.work(thread));
        }
        loop.work(0);
        loop.finish();
    }

    private void work(int thread) {
        for (int k = 0; k < taken.length(); k++) {
            work((thread + k) % taken.length(), thread);
        }
    }

    private void work(int stretch, int thread) {
        int first = (int) ((long) turns * stretch / taken.length());
        int end = (int) (turns * (stretch + 1L) / taken.length());
        for (int turn = first + taken.getAndIncrement(stretch);
                turn < end;
                turn = first + taken.getAndIncrement(stretch)) {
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
        for (int spin = 0; spin < SPINS && done.getCount() > 0; spin++) {
            Thread.onSpinWait();
        }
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
