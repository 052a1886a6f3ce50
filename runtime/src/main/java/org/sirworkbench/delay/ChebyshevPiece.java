package org.sirworkbench.delay;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * A function over one stretch of time, as a Chebyshev series (Trefethen, Approximation Theory and Approximation
 * Practice, chapter 3).
 *
 * @param logWeight for arrivals in a stay: the integral of the hazard at which all of them would still be there
 */
record ChebyshevPiece(double from, double to, double[] coefficients, double logWeight) {
    /** Above that of a step's own curve, for a formula of the state bends more than the state does. */
    static final int DEGREE = 11;

    private static final double[][] COSINES = IntStream.rangeClosed(0, DEGREE)
            .mapToObj(k -> IntStream.rangeClosed(0, DEGREE)
                    .mapToDouble(j -> Math.cos(Math.PI * k * (DEGREE - j) / DEGREE))
                    .toArray())
            .toArray(double[][]::new);

    /** The times at which a function is sampled, from the first to the last. */
    static double node(double from, double to, int j) {
        return j == 0 ? from : j == DEGREE ? to : from + (to - from) * (1 + COSINES[1][j]) / 2;
    }

    /** The coefficients of the series through the values at those times. */
    static double[] through(double[] values) {
        double[] coefficients = new double[DEGREE + 1];
        for (int k = 0; k <= DEGREE; k++) {
            // Taking the first value out leaves a constant exactly constant.
            double sum = 0;
            for (int j = 1; j <= DEGREE; j++) {
                sum += (values[j] - values[0]) * COSINES[k][j] * (j == DEGREE ? 1 : 2);
            }
            coefficients[k] = sum / (k == 0 || k == DEGREE ? 2 * DEGREE : DEGREE);
        }
        coefficients[0] += values[0];
        return coefficients;
    }

    /** About how far such a series is from its function. */
    static double error(double[] coefficients) {
        return Math.abs(coefficients[DEGREE]) + Math.abs(coefficients[DEGREE - 1]);
    }

    double value(double t) {
        return sum(coefficients, position(t));
    }

    double slope(double t) {
        double[] slopes = new double[coefficients.length + 1];
        for (int k = coefficients.length - 1; k > 0; k--) {
            slopes[k - 1] = slopes[k + 1] + 2 * k * coefficients[k];
        }
        slopes[0] /= 2;
        return sum(slopes, position(t)) * 2 / (to - from);
    }

    /** The integral from a time to the end. */
    double integralFrom(double t) {
        double[] padded = Arrays.copyOf(coefficients, coefficients.length + 2);
        padded[0] *= 2;
        double[] integral = new double[coefficients.length + 1];
        for (int k = 1; k < integral.length; k++) {
            integral[k] = (padded[k - 1] - padded[k + 1]) / (2 * k);
        }
        return (sum(integral, 1) - sum(integral, position(t))) * (to - from) / 2;
    }

    private double position(double t) {
        return Math.max(-1, Math.min(1, 2 * (t - from) / (to - from) - 1));
    }

    /** Clenshaw's recurrence. */
    private static double sum(double[] series, double x) {
        double next = 0;
        double afterNext = 0;
        for (int k = series.length - 1; k > 0; k--) {
            double here = series[k] + 2 * x * next - afterNext;
            afterNext = next;
            next = here;
        }
        return series[0] + x * next - afterNext;
    }
}
