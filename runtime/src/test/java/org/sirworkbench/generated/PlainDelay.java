package org.sirworkbench.generated;

import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.DoubleSupplier;

/** The past of one formula for the {@link Reference}: a parabola through each of its small steps. */
final class PlainDelay {
    final double lag;

    private final PlainEquations model;
    private final DoubleSupplier formula;
    private final Optional<DoubleSupplier> before;
    /** By its start: a step's end, and the values at its start, middle and end. */
    private final TreeMap<Double, double[]> steps = new TreeMap<>();

    private double first = Double.NaN;

    /** @param parts the formula, the lag, and perhaps the formula before the start */
    PlainDelay(PlainEquations model, DoubleSupplier[] parts) {
        this.model = model;
        formula = parts[0];
        lag = parts[1].getAsDouble();
        before = Arrays.stream(parts).skip(2).findFirst();
    }

    /** Call at the start, before any intervention is laid on, and after those delays that this one reads. */
    void start() {
        first = formula.getAsDouble();
    }

    double value() {
        double now = model.t;
        Map.Entry<Double, double[]> step = steps.floorEntry(now - lag);
        if (step == null) {
            model.t = now - lag;
            double value = before.map(DoubleSupplier::getAsDouble).orElse(first);
            model.t = now;
            return value;
        }
        double[] v = step.getValue();
        double x = Math.min(1, (now - lag - step.getKey()) / (v[0] - step.getKey()));
        return v[1] * (1 - x) * (1 - 2 * x) + 4 * v[2] * x * (1 - x) + v[3] * x * (2 * x - 1);
    }

    /** @param states at the start, middle and end */
    void record(double from, double to, double[][] states) {
        double[] values = {to, 0, 0, 0};
        for (int i = 0; i < states.length; i++) {
            model.moveTo(from + (to - from) * i / 2, states[i]);
            values[i + 1] = formula.getAsDouble();
        }
        steps.put(from, values);
    }
}
