package org.sirworkbench.run;

import java.util.function.DoubleFunction;
import java.util.function.IntToDoubleFunction;

/**
 * Five-point Gauss–Legendre quadrature (Abramowitz and Stegun, table 25.4) within one step, exact for the integrators'
 * curves.
 */
public final class Quadrature {
    private static final double[] NODES = {
        -0.906179845938664, -0.5384693101056831, 0, 0.5384693101056831, 0.906179845938664
    };
    private static final double[] WEIGHTS = {
        0.23692688505618908, 0.47862867049936647, 128.0 / 225, 0.47862867049936647, 0.23692688505618908
    };

    private Quadrature() {}

    /** Adds the integral of each expression of the readout to {@code sums}. */
    public static void add(Readout readout, Step step, double from, double to, double[] sums) {
        add(t -> readout.at(step, t)::get, from, to, sums);
    }

    public static void add(DoubleFunction<IntToDoubleFunction> integrands, double from, double to, double[] sums) {
        double half = (to - from) / 2;
        for (int node = 0; half > 0 && node < NODES.length; node++) {
            IntToDoubleFunction values = integrands.apply(from + half * (1 + NODES[node]));
            for (int i = 0; i < sums.length; i++) {
                sums[i] += half * WEIGHTS[node] * values.applyAsDouble(i);
            }
        }
    }
}
