package org.sirworkbench.expr;

/** The operations that {@link Math} lacks. Compiled models call these by the lower-case name of their {@link Op}. */
public final class Arithmetic {
    private Arithmetic() {}

    public static double lt(double a, double b) {
        return a < b ? 1 : a >= b ? 0 : Double.NaN;
    }

    public static double le(double a, double b) {
        return a <= b ? 1 : a > b ? 0 : Double.NaN;
    }

    public static double gt(double a, double b) {
        return lt(b, a);
    }

    public static double ge(double a, double b) {
        return le(b, a);
    }

    public static double eq(double a, double b) {
        return le(a, b) * le(b, a);
    }

    public static double ne(double a, double b) {
        return 1 - eq(a, b);
    }

    public static double not(double a) {
        return eq(a, 0);
    }

    /** Halves go up, as in {@link Math#round(double)}, but NaN and huge values stay as they are. */
    public static double round(double a) {
        return Math.abs(a) < 0x1p52 ? (double) Math.round(a) : a;
    }
}
