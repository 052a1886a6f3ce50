package org.sirworkbench.expr;

/** The first argument, or the second if the first is NaN. No operator can say this, for each passes NaN on. */
public enum Fallback implements NumericFunction {
    INSTANCE;

    @Override
    public double apply(double... values) {
        return Double.isNaN(values[0]) ? values[1] : values[0];
    }
}
