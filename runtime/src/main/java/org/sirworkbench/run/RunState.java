package org.sirworkbench.run;

import java.util.function.Consumer;

/** A run as far as it has come, with all that it needs to go on: what a filter or a forecast holds. For one thread. */
public interface RunState {
    double time();

    /** The compartments, then the counts of the named flows, after any event at this time. */
    double[] state();

    /** One that goes on from here by itself, to the same future. */
    RunState copy();

    /**
     * Goes on to a time within the run, and fires what is due then.
     *
     * @param observer gets each step; at the run's end the last has no length
     */
    void advanceTo(double t, Consumer<Step> observer);

    default void advanceTo(double t) {
        advanceTo(t, step -> {});
    }
}
