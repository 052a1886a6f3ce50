package org.sirworkbench.remote;

import java.util.function.DoubleConsumer;
import java.util.function.Supplier;

/** Other machines, each of which hands a task's bytes and a range to {@link RangeServer}, and returns its answer. */
public interface Cluster extends AutoCloseable {
    /** How many ranges it can work on at once. This may change. */
    int cores();

    Shipment send(byte[] task);

    @Override
    void close();

    /** A task that has been sent. Closing it stops the ranges that are not done. */
    interface Shipment extends AutoCloseable {
        /**
         * The supplier waits for the answer, and throws a {@code SirException} if the cluster cannot give it.
         *
         * @param soFar hears, now and then and on any thread, what the server has told of this range
         */
        Supplier<byte[]> submit(int from, int to, DoubleConsumer soFar);

        @Override
        void close();
    }
}
