package org.sirworkbench.remote;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Queue;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.DoubleConsumer;
import java.util.function.Supplier;
import org.sirworkbench.work.Lazy;
import org.sirworkbench.work.Task;
import org.sirworkbench.work.Workers;

/** The far end of a {@link Cluster}. It keeps its latest tasks, so that a model is compiled once for all its ranges. */
public final class RangeServer {
    private static final int TASKS_KEPT = 2;

    private final ExecutorService threads = Executors.newCachedThreadPool(Workers::thread);
    private final Deque<OpenTask> latest = new ArrayDeque<>();

    /** It has a result or a failure, and null for the other. */
    record RangeAnswer(Object result, Throwable failure, double progress) {}

    private record OpenTask(String id, Lazy<Task<?>> task, Queue<Hand> idle) {}

    /** A worker, with the range that it has in hand. */
    private static final class Hand {
        private final Workers.Worker<?> worker;
        private DoubleConsumer soFar = done -> {};
        private double done;

        Hand(Task<?> task) {
            worker = task.worker(more -> {
                done += more;
                soFar.accept(done);
            });
        }

        RangeAnswer work(int from, int to, DoubleConsumer hearer) {
            soFar = hearer;
            done = 0;
            Object result = worker.work(from, to);
            return new RangeAnswer(result, null, done);
        }
    }

    /**
     * Does one range, and stops if this thread is interrupted. A failure of the work is in the answer, for it would
     * come again on any machine. Want of memory is thrown, for another may have more.
     *
     * @param id the same for all ranges of a task, and for no other task
     */
    public byte[] answer(String id, Supplier<byte[]> task, int from, int to, DoubleConsumer soFar) {
        OpenTask open = open(id, task);
        Future<byte[]> answer = threads.submit(() -> TaskBytes.write(attempt(open, from, to, soFar)));
        try {
            return Workers.result(answer);
        } finally {
            answer.cancel(true);
        }
    }

    private static RangeAnswer attempt(OpenTask open, int from, int to, DoubleConsumer soFar) {
        Task<?> task = open.task().get();
        try {
            Hand spare = open.idle().poll();
            Hand hand = spare == null ? new Hand(task) : spare;
            RangeAnswer answer = hand.work(from, to, soFar);
            open.idle().add(hand);
            return answer;
        } catch (CancellationException stopped) {
            throw stopped;
        } catch (RuntimeException | StackOverflowError failure) {
            return new RangeAnswer(null, failure, 0);
        }
    }

    private synchronized OpenTask open(String id, Supplier<byte[]> task) {
        for (OpenTask known : latest) {
            if (known.id().equals(id)) {
                return known;
            }
        }
        // The bytes are fetched on the cluster's thread, and read on one with a deep stack.
        byte[] bytes = task.get();
        latest.addFirst(
                new OpenTask(id, new Lazy<>(() -> (Task<?>) TaskBytes.read(bytes)), new ConcurrentLinkedQueue<>()));
        if (latest.size() > TASKS_KEPT) {
            latest.removeLast();
        }
        return latest.getFirst();
    }
}
