package org.sirworkbench.compile;

import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;

/** Generated code that makes random events by the direct method, until something needs more care. */
public interface EventLoop {
    /** The entry of the clock that holds the time of the latest event. */
    int NOW = 0;
    /** No event at or after this time is made. */
    int LIMIT = 1;
    /** Set to the time drawn for the next event, if that is what ended the loop. */
    int DRAWN = 2;
    /** Set to the flow that was chosen but not made, because it would take a compartment below zero. */
    int DRAINING = 3;

    void run(double[] cells, double[] firings, double[] clock, UniformRandomProvider random, ContinuousSampler waits);
}
