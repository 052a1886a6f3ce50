package org.sirworkbench.observation;

/**
 * One value for each name that an {@link ObservationModel} varies.
 *
 * @param sd the sd of the least-squares series, if there are any
 */
public record Draw(double[] values, double sd) {
    public static Draw of(double... values) {
        return new Draw(values, Double.NaN);
    }
}
