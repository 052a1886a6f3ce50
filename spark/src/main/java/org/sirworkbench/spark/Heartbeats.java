package org.sirworkbench.spark;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.DoubleConsumer;
import org.apache.spark.scheduler.AccumulableInfo;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerExecutorMetricsUpdate;
import scala.jdk.javaapi.CollectionConverters;

/** Hears from the executors how far their ranges have come. */
final class Heartbeats extends SparkListener {
    /** By the id of each range's accumulator. */
    final Map<Long, DoubleConsumer> ranges = new ConcurrentHashMap<>();

    @Override
    public void onExecutorMetricsUpdate(SparkListenerExecutorMetricsUpdate heartbeat) {
        CollectionConverters.asJava(heartbeat.accumUpdates())
                .forEach(task -> CollectionConverters.asJava(task._4()).forEach(this::hear));
    }

    private void hear(AccumulableInfo accumulator) {
        DoubleConsumer range = ranges.get(accumulator.id());
        if (range != null && accumulator.update().isDefined()) {
            range.accept((Double) accumulator.update().get());
        }
    }
}
