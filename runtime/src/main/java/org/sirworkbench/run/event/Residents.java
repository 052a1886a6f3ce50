package org.sirworkbench.run.event;

/** Hears who events take from and add to each compartment, as a run must that knows how long people have stayed. */
public interface Residents {
    Residents NONE = new Residents() {};

    /** @param held how many were there */
    default void left(int compartment, double moved, double held) {}

    default void came(int compartment, double moved) {}

    /** How many of those taken at random from a whole are from one part of it, before rounding. */
    default double among(double taken, double part, double whole) {
        return taken * part / whole;
    }
}
