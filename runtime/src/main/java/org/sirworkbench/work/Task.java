package org.sirworkbench.work;

import java.io.Serializable;
import java.util.function.DoubleConsumer;

/**
 * Work on ranges of indices that another machine could do. All that it holds and returns must be a record, serializable
 * or {@link Remade}. It changes nothing that it holds, for a range that is lost is done again.
 */
@FunctionalInterface
public interface Task<R> extends Serializable {
    /**
     * Makes the worker of one thread.
     *
     * @param progress hears each amount that is done, if the task tells of it within a range
     */
    Workers.Worker<R> worker(DoubleConsumer progress);
}
