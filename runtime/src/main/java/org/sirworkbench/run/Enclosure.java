package org.sirworkbench.run;

import java.util.Arrays;
import java.util.List;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.expr.Interval;
import org.sirworkbench.flat.Event;
import org.sirworkbench.flat.FlatModel;

/** Bounds on expressions over a stretch of a step, by interval arithmetic on the range of the state. For one thread. */
public final class Enclosure {
    private static final int SAMPLES = 9;

    private final List<Event.Assignment> definitions;
    private final int[] compartments;
    private final int[] positions;
    private final Interval[] bounds;
    private double[] cells;

    public Enclosure(FlatModel flat, List<? extends Expr> expressions) {
        definitions = flat.needed(expressions);
        compartments = flat.reads(expressions).stream()
                .filter(cell -> flat.layout().position(cell) >= 0)
                .toArray();
        positions = Arrays.stream(compartments).map(flat.layout()::position).toArray();
        bounds = new Interval[flat.size()];
    }

    public Enclosure over(Step step, double from, double to) {
        cells = step.segment().cells();
        bounds[0] = new Interval(step.segment().inside(from), step.segment().inside(to));
        double[][] states = new double[compartments.length == 0 ? 0 : SAMPLES][];
        Arrays.setAll(states, i -> step.state(i == SAMPLES - 1 ? to : from + (to - from) * i / (SAMPLES - 1)));
        for (int i = 0; i < compartments.length; i++) {
            bounds[compartments[i]] = range(states, positions[i]);
        }
        definitions.forEach(line -> bounds[line.target().index()] = of(line.value()));
        return this;
    }

    public Interval of(Expr expression) {
        return Interval.of(
                expression,
                slot -> bounds[slot.index()] != null ? bounds[slot.index()] : Interval.point(cells[slot.index()]));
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
