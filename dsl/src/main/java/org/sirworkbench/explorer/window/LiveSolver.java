package org.sirworkbench.explorer.window;

import java.util.concurrent.CancellationException;
import java.util.function.Supplier;
import javax.swing.SwingUtilities;
import javax.swing.Timer;

/** Does work off the event thread, always only the newest that has been asked for. */
final class LiveSolver {
    /** Work that is quicker than this is let finish, or a slider that keeps moving would never show anything. */
    private static final long PATIENCE_NANOS = 400_000_000;

    private static final long STACK_BYTES = 64L << 20;

    private final Thread thread = new Thread(null, this::serve, "sir-explorer", STACK_BYTES);
    private Supplier<Runnable> waiting;
    private long busySince;
    private boolean closed;

    LiveSolver() {
        thread.setDaemon(true);
        thread.start();
    }

    /** @param work returns what to do with its result on the event thread */
    synchronized void request(Supplier<Runnable> work) {
        waiting = work;
        notifyAll();
        if (busySince != 0) {
            long since = busySince;
            Timer impatience = new Timer(
                    (int) Math.max(0, (since + PATIENCE_NANOS - System.nanoTime()) / 1_000_000),
                    event -> interruptIfStill(since));
            impatience.setRepeats(false);
            impatience.start();
        }
    }

    synchronized void close() {
        closed = true;
        thread.interrupt();
    }

    private synchronized void interruptIfStill(long since) {
        if (busySince == since) {
            thread.interrupt();
        }
    }

    private void serve() {
        for (Supplier<Runnable> work = next(); work != null; work = next()) {
            try {
                SwingUtilities.invokeLater(work.get());
            } catch (CancellationException outdated) {
                Thread.interrupted();
            }
        }
    }

    /** Null once it is closed. */
    private synchronized Supplier<Runnable> next() {
        busySince = 0;
        Thread.interrupted();
        while (waiting == null && !closed) {
            try {
                wait();
            } catch (InterruptedException closing) {
                return null;
            }
        }
        Supplier<Runnable> work = closed ? null : waiting;
        waiting = null;
        busySince = System.nanoTime();
        return work;
    }
}
