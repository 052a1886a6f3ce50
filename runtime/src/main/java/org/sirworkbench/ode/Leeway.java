package org.sirworkbench.ode;

/**
 * What a run is let off when it will be checked against another.
 *
 * @param factor multiplies the usual tolerance of each method
 * @param level as in {@link org.sirworkbench.run.Unreached}
 */
public record Leeway(double factor, double level) {
    public static final Leeway NONE = new Leeway(1, 0);
}
