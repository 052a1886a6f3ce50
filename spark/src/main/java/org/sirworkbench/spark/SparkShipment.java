package org.sirworkbench.spark;

import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.DoubleConsumer;
import java.util.function.Supplier;
import org.apache.spark.api.java.JavaFutureAction;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.util.DoubleAccumulator;
import org.sirworkbench.remote.Cluster;

/** A task that has been broadcast. Each range is a job of its own, so that only a few answers wait in memory. */
final class SparkShipment implements Cluster.Shipment {
    private final SparkCluster cluster;
    private final JavaSparkContext spark;
    private final String id = UUID.randomUUID().toString();
    private final Broadcast<byte[]> task;

    /** The jobs whose answers have not been taken. Spark's own hold on an accumulator is weak. */
    private final Map<DoubleAccumulator, JavaFutureAction<?>> pending = new ConcurrentHashMap<>();

    SparkShipment(SparkCluster cluster, byte[] bytes) {
        this.cluster = cluster;
        spark = cluster.spark;
        task = spark.broadcast(bytes);
    }

    @Override
    public Supplier<byte[]> submit(int from, int to, DoubleConsumer soFar) {
        return cluster.asking(() -> {
            DoubleAccumulator progress = spark.sc().doubleAccumulator("progress");
            cluster.heartbeats.ranges.put(progress.id(), soFar);
            spark.setJobGroup(id, "from " + from + " to " + to, true);
            JavaFutureAction<List<byte[]>> job = spark.parallelize(List.of(new int[] {from, to}), 1)
                    .map(new RangeCall(id, task, progress))
                    .collectAsync();
            pending.put(progress, job);
            return () -> {
                byte[] answer = cluster.await(job).get(0);
                forget(progress);
                return answer;
            };
        });
    }

    private void forget(DoubleAccumulator progress) {
        pending.remove(progress);
        cluster.heartbeats.ranges.remove(progress.id());
    }

    /** Spark's cleaner drops the broadcast once nothing holds it. */
    @Override
    public void close() {
        if (!pending.isEmpty() && !spark.sc().isStopped()) {
            spark.cancelJobGroup(id);
        }
        pending.keySet().forEach(this::forget);
    }
}
