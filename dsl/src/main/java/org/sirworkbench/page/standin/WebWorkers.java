package org.sirworkbench.page.standin;

import java.util.function.Consumer;
import java.util.function.Supplier;
import org.sirworkbench.work.Workers;

/** {@link Workers} with no threads. */
public final class WebWorkers {
    private WebWorkers() {}

    public static WebWorkers allCores() {
        return new WebWorkers();
    }

    public <R> void run(int total, int chunk, Supplier<Workers.Worker<R>> workers, Consumer<R> gather) {
        Workers.Worker<R> worker = workers.get();
        for (int from = 0; from < total; from += chunk) {
            gather.accept(worker.work(from, Math.min(total, from + chunk)));
        }
    }
}
