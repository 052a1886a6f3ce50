package org.sirworkbench.remote;

import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import java.util.function.Supplier;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.Diagnostic;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.work.RangeRunner;
import org.sirworkbench.work.Task;
import org.sirworkbench.work.Workers;

/**
 * Runs ranges on a cluster.
 *
 * @param home runs a task whose model calls a function of the script, which cannot be sent
 */
public record ClusterRunner(Cluster cluster, RangeRunner home, Consumer<Diagnostic> warn) implements RangeRunner {
    /** Ranges take their turns in order, so with fewer queued for each core, a slow one would leave cores idle. */
    private static final int AHEAD_PER_CORE = 4;

    @Override
    public int width() {
        return cluster.cores();
    }

    @Override
    public <R> Underway<R> begin(Task<R> task, DoubleConsumer progress) {
        byte[] bytes;
        try {
            bytes = TaskBytes.write(task);
        } catch (SirException refused) {
            Diagnostic why = refused.diagnostics().get(0);
            warn.accept(Diagnostic.warning(
                    Code.STAYS_LOCAL, why.at(), "the work stays on this machine: " + why.message(), why.remedy()));
            return home.begin(task, progress);
        }
        return new Shipped<>(cluster, cluster.send(bytes), progress);
    }

    private static final class Shipped<R> implements Underway<R> {
        private final Cluster cluster;
        private final Cluster.Shipment shipment;
        private final DoubleConsumer progress;

        /** For each range that is under way, by its first index, the most that has been told of it. */
        private final Map<Integer, Double> told = new HashMap<>();

        Shipped(Cluster cluster, Cluster.Shipment shipment, DoubleConsumer progress) {
            this.cluster = cluster;
            this.shipment = shipment;
            this.progress = progress;
        }

        @Override
        @SuppressWarnings("unchecked") // The task made the result.
        public Supplier<R> submit(int from, int to) {
            synchronized (this) {
                told.put(from, 0.0);
            }
            Supplier<byte[]> bytes = shipment.submit(from, to, soFar -> hear(from, soFar));
            return () -> {
                RangeServer.RangeAnswer answer = (RangeServer.RangeAnswer) TaskBytes.read(bytes.get());
                if (answer.failure() != null) {
                    throw Workers.unchecked(answer.failure());
                }
                hear(from, answer.progress());
                synchronized (this) {
                    told.remove(from);
                }
                return (R) answer.result();
            };
        }

        /** A range that is done again starts from nothing, and must not count twice. */
        private synchronized void hear(int from, double soFar) {
            Double before = told.get(from);
            if (before != null && soFar > before) {
                told.put(from, soFar);
                progress.accept(soFar - before);
            }
        }

        @Override
        public int ahead() {
            return AHEAD_PER_CORE * cluster.cores();
        }

        @Override
        public void close() {
            synchronized (this) {
                told.clear();
            }
            shipment.close();
        }
    }
}
