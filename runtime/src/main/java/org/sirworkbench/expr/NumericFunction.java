package org.sirworkbench.expr;

import java.util.concurrent.CancellationException;

/** A function from outside the equations, such as a method of the script. It must depend on its arguments alone. */
@FunctionalInterface
public interface NumericFunction {
    double apply(double... arguments);

    /** NaN where the function fails, for a value that a condition may yet discard. */
    default double applyOrNaN(double... arguments) {
        try {
            return apply(arguments);
        } catch (CancellationException stop) {
            throw stop;
        } catch (RuntimeException failure) {
            return Double.NaN;
        }
    }
}
