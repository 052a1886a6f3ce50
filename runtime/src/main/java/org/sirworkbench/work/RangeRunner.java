package org.sirworkbench.work;

import java.util.function.DoubleConsumer;
import java.util.function.Supplier;

/** Where the ranges of a {@link Task} are run: on this machine's threads, or on a cluster. */
public interface RangeRunner {
    /** How many ranges it can work on at once. */
    int width();

    /** @param progress hears what the task's workers tell, on any thread */
    <R> Underway<R> begin(Task<R> task, DoubleConsumer progress);

    /** A task that has begun. Closing it stops the ranges that are not done. */
    interface Underway<R> extends AutoCloseable {
        /** The supplier waits for the result, and throws what the work threw. */
        Supplier<R> submit(int from, int to);

        /** How many ranges may be under way or wait in memory for their turn. */
        int ahead();

        @Override
        void close();
    }
}
