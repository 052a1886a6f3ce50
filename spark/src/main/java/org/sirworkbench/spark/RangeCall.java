package org.sirworkbench.spark;

import org.apache.spark.api.java.function.Function;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.util.DoubleAccumulator;
import org.sirworkbench.remote.RangeServer;

/** What an executor runs for one range. */
final class RangeCall implements Function<int[], byte[]> {
    private static final long serialVersionUID = 1L;
    private static final RangeServer SERVER = new RangeServer();

    private final String id;
    private final Broadcast<byte[]> task;
    private final DoubleAccumulator progress;

    /** @param progress it goes to the driver with each of the executor's heartbeats */
    RangeCall(String id, Broadcast<byte[]> task, DoubleAccumulator progress) {
        this.id = id;
        this.task = task;
        this.progress = progress;
    }

    @Override
    public byte[] call(int[] range) {
        return SERVER.answer(id, task::value, range[0], range[1], soFar -> progress.add(soFar - progress.sum()));
    }
}
