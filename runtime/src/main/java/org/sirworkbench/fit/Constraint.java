package org.sirworkbench.fit;

/** What a profile keeps still while the rest is fitted. */
sealed interface Constraint {
    /** Nothing. */
    record Free() implements Constraint {}

    /** An unknown, at a position. */
    record Held(int unknown, double position) implements Constraint {}

    /** A derived quantity, drawn to a value by one more residual, which is 1 at the distance {@code width}. */
    record Penalty(DerivedQuantity quantity, double target, double width) implements Constraint {}

    default boolean holds(int unknown) {
        return this instanceof Held held && held.unknown() == unknown;
    }

    /** Puts what is held in its place. */
    default double[] imposed(double[] position) {
        if (this instanceof Held held) {
            position[held.unknown()] = held.position();
        }
        return position;
    }
}
