package org.sirworkbench.remote

import java.util.function.DoubleConsumer
import java.util.function.Supplier

/** A cluster in this JVM that sees only bytes. It loses its first answer to each task, and does that range again. */
class ByteCluster implements Cluster {
    /** The simple name of each task that was sent. */
    final List<String> sent = []
    final RangeServer server = new RangeServer()
    int open

    @Override
    int cores() {
        5
    }

    @Override
    Cluster.Shipment send(byte[] task) {
        String id = sent.size()
        sent << (TaskBytes.read(task).class.name =~ /\.(\w+(?:\$\w+)?)[^.]*$/)[0][1].split(/\$/).last()
        open++
        new Cluster.Shipment() {
            @Override
            Supplier<byte[]> submit(int from, int to, DoubleConsumer soFar) {
                return { (0..(from == 0 ? 1 : 0)).collect { server.answer(id, { task }, from, to, soFar) }.last() }
            }

            @Override
            void close() {
                open--
            }
        }
    }

    @Override
    void close() {
        assert open == 0
    }
}
