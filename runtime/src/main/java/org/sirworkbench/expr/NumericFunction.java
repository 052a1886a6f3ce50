package org.sirworkbench.expr;

/** A function from outside the equations, such as a method of the script. It must depend on its arguments alone. */
@FunctionalInterface
public interface NumericFunction {
    double apply(double... arguments);
}
