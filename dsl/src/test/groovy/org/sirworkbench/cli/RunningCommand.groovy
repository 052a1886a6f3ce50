package org.sirworkbench.cli

import java.util.concurrent.FutureTask
import java.util.concurrent.TimeUnit
import spock.util.concurrent.PollingConditions

/** A sir command that goes on in the background, as one with windows or with --watch does. */
class RunningCommand implements AutoCloseable {
    private static final int PATIENCE_SECONDS = 30
    static final PollingConditions SOON = new PollingConditions(timeout: PATIENCE_SECONDS, delay: 0.02)

    final ByteArrayOutputStream out = new ByteArrayOutputStream()
    final ByteArrayOutputStream err = new ByteArrayOutputStream()
    private final FutureTask<Integer> task
    private final Thread thread

    RunningCommand(Object... arguments) {
        task = new FutureTask<>({ SirCommand.execute(Terminal.of(out, err), arguments*.toString() as String[]) })
        thread = new Thread(task)
        thread.start()
    }

    /** Waits until --watch has finished this many runs. */
    void awaitRuns(int count) {
        SOON.eventually { assert err.toString().count('Watching for changes') >= count }
    }

    boolean isDone() {
        task.done
    }

    int status() {
        task.get(PATIENCE_SECONDS, TimeUnit.SECONDS)
    }

    @Override
    void close() {
        thread.interrupt()
        status()
    }
}
