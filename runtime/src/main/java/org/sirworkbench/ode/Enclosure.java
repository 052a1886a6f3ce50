package org.sirworkbench.ode;

import java.util.Arrays;
import java.util.List;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.expr.Interval;
import org.sirworkbench.model.Dynamics;
import org.sirworkbench.model.Event;
import org.sirworkbench.model.StateLayout;

/** Bounds on expressions over a stretch of a step, by interval arithmetic on the range of the state. For one thread. */
final class Enclosure {
    private static final int SAMPLES = 9;

    private final List<Event.Assignment> definitions;
    private final int[] compartments;
    private final Interval[] cells;
    private double[] memory;

    Enclosure(Dynamics dynamics, List<? extends Expr> expressions) {
        definitions = dynamics.needed(expressions);
        compartments = dynamics.reads(expressions).stream()
                .filter(dynamics.layout()::isCompartment)
                .toArray();
        cells = new Interval[dynamics.size()];
    }

    Enclosure over(Step step, double from, double to) {
        memory = step.regime().memory();
        cells[0] = new Interval(step.regime().inside(from), step.regime().inside(to));
        double[][] states = new double[compartments.length == 0 ? 0 : SAMPLES][];
        Arrays.setAll(states, i -> step.state(i == SAMPLES - 1 ? to : from + (to - from) * i / (SAMPLES - 1)));
        for (int cell : compartments) {
            cells[cell] = range(states, StateLayout.compartment(cell));
        }
        definitions.forEach(line -> cells[line.target().index()] = of(line.value()));
        return this;
    }

    Interval of(Expr expression) {
        return Interval.of(
                expression,
                slot -> cells[slot.index()] != null ? cells[slot.index()] : Interval.point(memory[slot.index()]));
    }

    /** A parabola passes its samples by at most an eighth of their second difference; we allow twice that. */
    private static Interval range(double[][] states, int part) {
        double low = Double.POSITIVE_INFINITY;
        double high = Double.NEGATIVE_INFINITY;
        double bend = 0;
        for (int i = 0; i < states.length; i++) {
            low = Math.min(low, states[i][part]);
            high = Math.max(high, states[i][part]);
            if (i > 1) {
                bend = Math.max(bend, Math.abs(states[i][part] - 2 * states[i - 1][part] + states[i - 2][part]));
            }
        }
        return new Interval(low - bend / 4, high + bend / 4);
    }
}
