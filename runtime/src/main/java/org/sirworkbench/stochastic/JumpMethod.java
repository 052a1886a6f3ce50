package org.sirworkbench.stochastic;

/** A method that moves people through a stretch in which nothing is scheduled. */
interface JumpMethod {
    /**
     * Goes from {@code t} to the stop of the walk's regime, or to where a trigger turns true, and returns that time.
     */
    double advance(double t);
}
