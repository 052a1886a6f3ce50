package org.sirworkbench.run.event;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.sirworkbench.expr.Curve;
import org.sirworkbench.expr.Evaluator;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.expr.Expr.Call;
import org.sirworkbench.expr.Interval;
import org.sirworkbench.expr.Op;
import org.sirworkbench.flat.Dependence;
import org.sirworkbench.flat.Event;
import org.sirworkbench.flat.FlatModel;

/**
 * Tells when the formulas of a run next switch on time. Interval arithmetic proves stretches free of switches and
 * bisects the rest down to adjacent doubles, so no switch is missed however short it is.
 */
final class SwitchLocator {
    /**
     * Past this many intervals the bounds are not tightening, as in {@code t - t > 0}, and we compare points instead.
     */
    private static final int MOST_INTERVALS = 20_000;

    /** The spacing of those points, as a share of the stretch. */
    private static final double FINEST_SAMPLING = 1e-4;

    private final FlatModel flat;
    private final SwitchList list;
    private final List<Call> jumps;
    private final double[] next;
    private final double end;
    private double[] cells;
    private int intervals;
    private double finest;

    SwitchLocator(EventPlan plan, double end, boolean pulses) {
        this.flat = plan.compiled().flat();
        this.list = plan.switches;
        this.jumps = pulses ? list.jumpsAndPulses : list.jumps;
        this.next = new double[jumps.size()];
        this.end = end;
    }

    /** Starts again from these parameters, at the start and after each event that changes one. */
    void reset(double[] parameters) {
        cells = list.constants.isEmpty() ? parameters : parameters.clone();
        for (Event.Assignment line : list.constants) {
            cells[line.target().index()] = Evaluator.valueOrNaN(line.value(), cells);
        }
        Arrays.fill(next, Double.NEGATIVE_INFINITY);
    }

    /** The first switch after {@code t}, or the end. */
    double after(double t) {
        double horizon = end;
        for (Curve curve : list.curves) {
            horizon = Math.min(horizon, curve.knotAfter(t));
        }
        double first = horizon;
        for (int i = 0; i < next.length; i++) {
            if (next[i] <= t) {
                next[i] = search(jumps.get(i), t, horizon);
            }
            first = Math.min(first, next[i]);
        }
        return first;
    }

    private double search(Call jump, double t, double horizon) {
        Op op = jump.op();
        if (op.precedence() == Op.LT.precedence()
                && jump.part(0).equals(FlatModel.TIME)
                && flat.dependence(jump.part(1)) == Dependence.CONSTANT) {
            double level = Evaluator.valueOrNaN(jump.part(1), cells);
            double change = op == Op.GE || op == Op.LT ? level : Math.nextUp(level);
            return change > t ? change : Double.POSITIVE_INFINITY;
        }
        intervals = 0;
        finest = (horizon - t) * FINEST_SAMPLING;
        return Math.min(horizon, bisect(jump, t, Math.max(t, Math.nextDown(horizon))));
    }

    private double bisect(Call jump, double from, double to) {
        if (isSteady(jump, from, to)) {
            return Double.POSITIVE_INFINITY;
        }
        double middle = from < 0 && to > 0 ? 0 : (from + to) / 2;
        boolean adjacent = middle <= from || middle >= to;
        if ((adjacent || (++intervals > MOST_INTERVALS && to - from < finest))
                && jump.op() != Op.MOD
                && Double.compare(
                                bounds(jump, from, from).low() + 0.0,
                                bounds(jump, to, to).low() + 0.0)
                        == 0) {
            return Double.POSITIVE_INFINITY;
        }
        if (adjacent) {
            return to;
        }
        double first = bisect(jump, from, middle);
        return first <= middle ? first : bisect(jump, middle, to);
    }

    private boolean isSteady(Call jump, double from, double to) {
        if (jump.op() != Op.MOD) {
            return bounds(jump, from, to).isPoint();
        }
        Interval dividend = bounds(jump.part(0), from, to);
        Interval divisor = bounds(jump.part(1), from, to);
        return dividend.isPoint() || !(Math.abs(divisor.low()) > 0) || dividend.isWithinOnePeriod(divisor);
    }

    private Interval bounds(Expr expr, double from, double to) {
        return Interval.of(expr, slot -> {
            if (slot.index() == 0) {
                return new Interval(from, to);
            }
            Optional<Expr> formula =
                    flat.dependence(slot) == Dependence.CONSTANT ? Optional.empty() : flat.definition(slot);
            return formula.isPresent() ? bounds(formula.get(), from, to) : Interval.point(cells[slot.index()]);
        });
    }
}
