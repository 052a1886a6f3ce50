package org.sirworkbench.stochastic;

import java.util.BitSet;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.Numbers;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.expr.Curve;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.expr.Expr.External;
import org.sirworkbench.expr.Expr.Slot;
import org.sirworkbench.expr.Interval;
import org.sirworkbench.flat.Event;
import org.sirworkbench.flat.FlatModel;
import org.sirworkbench.flat.StateLayout;
import org.sirworkbench.time.TimeSpan;
import org.sirworkbench.work.Cancellation;

/**
 * Exact simulation where rates vary with time, by thinning (Lewis and Shedler 1979): candidates come at a rate that
 * interval arithmetic proves to be a ceiling, and each is kept in proportion to the true rate. A ceiling holds for a
 * window of time and a box of states, so it is seldom worked out (Thanh and Priami 2015).
 */
final class ThinningMethod implements JumpMethod {

    /** A ceiling holds while each count stays within this share, so it is not far above the rate. */
    private static final double BOX = 0.1;

    /** With fewer in a window, a tighter ceiling saves less than it costs. */
    private static final double MANY_CANDIDATES = 4;

    private static final int BLIND_SAMPLES = 8;
    private static final double BLIND_WINDOWS = 1000;

    /** A sampled ceiling is raised by this factor, and a run that passes it is refused. */
    private static final double BLIND_MARGIN = 2;

    /** A rate may pass its ceiling by this share. */
    private static final double ROUNDING = 1e-9;

    private final JumpProcess process;
    private final UniformRandomProvider random;
    private final ZigguratSampler.Exponential waits;
    private final Formulas formulas;
    private final Interval[] bounds;
    private final double span;
    private double window;
    private double until;
    private double ceiling;

    /**
     * @param timed the cells that time goes into
     * @param blind whether a function of the script hides how the rates vary, so that they can only be sampled
     */
    record Formulas(List<Event.Assignment> varying, BitSet timed, boolean blind) {
        static Formulas of(Reactions reactions) {
            FlatModel flat = reactions.flat;
            List<Expr> rates = reactions.rates;
            List<Event.Assignment> varying = flat.needed(rates).stream()
                    .filter(line -> !flat.dependence(line.target()).isSteady())
                    .toList();
            BitSet timed = new BitSet();
            timed.set(StateLayout.TIME);
            varying.forEach(line -> timed.set(
                    line.target().index(),
                    line.value().find(Slot.class).stream().anyMatch(slot -> timed.get(slot.index()))));
            return new Formulas(
                    varying,
                    timed,
                    Stream.concat(rates.stream(), varying.stream().map(Event.Assignment::value))
                            .flatMap(expr -> expr.find(External.class).stream())
                            .anyMatch(call -> !(call.function() instanceof Curve)
                                    && !flat.dependence(call).isSteady()));
        }
    }

    ThinningMethod(JumpProcess process, UniformRandomProvider random, TimeSpan time) {
        this.process = process;
        this.random = random;
        waits = ZigguratSampler.Exponential.of(random);
        formulas = process.reactions.formulas.get();
        bounds = new Interval[process.reactions.flat.size()];
        span = time.to() - time.from();
        window = span / BLIND_WINDOWS;
    }

    @Override
    public double advance(double from) {
        double stop = process.stop();
        double t = from;
        double changed = from;
        until = t;
        while (t < stop) {
            if (t >= until) {
                plan(t, stop);
            }
            t = ceiling > 0 ? Math.min(until, t + waits.sample() / ceiling) : until;
            double point = random.nextDouble() * ceiling;
            if (t < until && point < rate(t)) {
                double held = process.hold(changed, t);
                if (held < t) {
                    return held;
                }
                int flow = process.chosen(point);
                process.fire(flow, 1, t);
                changed = t;
                if (process.isTriggered(t)) {
                    return t;
                }
                stop = process.stop();
                until = isInBox(flow) ? Math.min(until, stop) : t;
            }
        }
        return process.hold(changed, stop);
    }

    private double rate(double t) {
        double rate = process.rates(t);
        if (rate > ceiling * (1 + ROUNDING)) {
            throw new SirException(
                    Code.NOT_EVENTS,
                    process.reactions.flows.get(0).at(),
                    "at t = " + Numbers.brief(t)
                            + " a function of the script changes too fast for an exact run to follow",
                    "write it in the model's equations, or use method: 'binomial'");
        }
        return rate;
    }

    private boolean isInBox(int flow) {
        for (int cell : process.reactions.cells[flow]) {
            if (formulas.blind()
                    || process.cells[cell] < bounds[cell].low()
                    || process.cells[cell] > bounds[cell].high()) {
                return false;
            }
        }
        return true;
    }

    /** Chooses a window whose ceiling is not far above the rate now, or which would bring few candidates anyway. */
    private void plan(double t, double stop) {
        Cancellation.check();
        double now = process.rates(t);
        process.requireProgress(t, now);
        window = Math.min(2 * window, formulas.blind() ? span / BLIND_WINDOWS : span);
        for (int tries = 0; ; tries++) {
            until = Math.min(stop, Math.max(t + window, Math.nextUp(t)));
            ceiling = formulas.blind() ? sampled(t) : bounded(t, tries < 3 ? BOX : 0);
            if (formulas.blind() || ceiling <= 2 * now || ceiling * (until - t) <= MANY_CANDIDATES) {
                return;
            }
            if (until == Math.nextUp(t)) {
                ceiling = now;
                return;
            }
            window /= 2;
        }
    }

    private double sampled(double t) {
        return BLIND_MARGIN
                * IntStream.rangeClosed(0, BLIND_SAMPLES)
                        .mapToDouble(i -> process.rates(t + (until - t) * i / BLIND_SAMPLES))
                        .max()
                        .orElse(0);
    }

    private double bounded(double t, double box) {
        bounds[0] = new Interval(t, process.segment.inside(until));
        boolean roomy = false;
        for (Slot compartment : process.reactions.flat.compartments()) {
            int cell = compartment.index();
            double room = Math.floor(box * process.cells[cell]);
            bounds[cell] = new Interval(process.cells[cell] - room, process.cells[cell] + room);
            roomy |= room > 0;
        }
        Function<Slot, Interval> known = slot ->
                bounds[slot.index()] != null ? bounds[slot.index()] : Interval.point(process.cells[slot.index()]);
        for (Event.Assignment line : formulas.varying()) {
            // Among individuals the box is a point, so a sum over them all is already in its cell.
            int cell = line.target().index();
            bounds[cell] = roomy || formulas.timed().get(cell) ? Interval.of(line.value(), known) : null;
        }
        double total = 0;
        for (Expr rate : process.reactions.rates) {
            total += Math.max(0, Interval.of(rate, known).high());
        }
        return total;
    }
}
