package org.sirworkbench.page.standin;

import java.util.function.Consumer;
import org.sirworkbench.work.Task;
import org.sirworkbench.work.Workers;

/** {@link Workers} with no threads. */
public final class WebWorkers {
    private WebWorkers() {}

    public static WebWorkers allCores() {
        return new WebWorkers();
    }

    public boolean isLocal() {
        return true;
    }

    public <R> void spread(int total, int chunk, Task<R> task, Consumer<R> gather) {
        Workers.Worker<R> worker = task.worker(done -> {});
        for (int from = 0; from < total; from += chunk) {
            gather.accept(worker.work(from, Math.min(total, from + chunk)));
        }
    }
}
