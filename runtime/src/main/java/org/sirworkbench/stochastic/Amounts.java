package org.sirworkbench.stochastic;

import java.util.Arrays;
import java.util.function.DoubleFunction;
import org.sirworkbench.compile.Frame;
import org.sirworkbench.flat.StateLayout;
import org.sirworkbench.run.RunFaults;
import org.sirworkbench.run.Segment;
import org.sirworkbench.run.Step;
import org.sirworkbench.settings.SolverSettings;
import org.sirworkbench.time.TimeSpan;
import org.sirworkbench.work.Cancellation;

/**
 * Takes the continuous compartments along their equations while the people stand still, by the Bogacki–Shampine pair,
 * which costs little to restart after each event. Beside them it integrates the smooth flows, and last the total rate
 * of events.
 */
final class Amounts {
    private static final double TOLERANCE = 1e-7;

    /** An amount this small is held to no finer an error than one of this size. */
    private static final double TINY = 1e-6;

    /** As a share of the run. A first step that is too long could pass over a change in the rates. */
    private static final double FIRST_STEP = 1e-3;

    private final JumpProcess process;
    private final Reactions reactions;
    private final int[] cells;
    private final Frame frame;
    private final double[] start;
    private final double[] end;
    private final double[] trial;
    private final double[][] slopes;
    private double from;
    private double to;
    private double length;
    private long tries;

    Amounts(JumpProcess process) {
        this.process = process;
        reactions = process.reactions;
        cells = reactions.amountCells;
        frame = reactions.amountRates.get().frame();
        int size = cells.length + reactions.flows.size() - reactions.rates.size() + 1;
        start = new double[size];
        end = new double[size];
        trial = new double[size];
        slopes = new double[4][size];
        TimeSpan time = reactions.flat.setup().time();
        length = FIRST_STEP * (time.to() - time.from());
    }

    void enter(Segment segment) {
        segment.enter(frame);
    }

    /** Finds the curve from the present state over one accurate step, and returns its end. Nothing is moved yet. */
    double plan(double t, double limit) {
        process.share(frame);
        for (int i = 0; i < start.length - 1; i++) {
            start[i] = i < cells.length ? process.cells[cells[i]] : process.firings[flow(i)];
        }
        slope(t, start, slopes[0]);
        if (!Arrays.stream(slopes[0]).allMatch(Double::isFinite)) {
            throw faults(t).notANumber(reactions.flat.derivatives());
        }
        from = t;
        while (true) {
            to = Math.min(limit, Math.max(t + length, Math.nextUp(t)));
            int worst = attempt();
            double error = error(worst);
            double factor =
                    error <= 1 ? Math.min(5, 0.9 / Math.cbrt(error)) : error < 100 ? 0.9 / Math.cbrt(error) : 0.2;
            length = error <= 1 && to == limit ? Math.max(length, (to - t) * factor) : (to - t) * factor;
            if (error <= 1) {
                return to;
            } else if (++tries > SolverSettings.MAX_STEPS || to == Math.nextUp(t)) {
                int compartment = StateLayout.compartment(cells[worst < cells.length ? worst : 0]);
                throw faults(t).stalled(reactions.flat.derivatives().get(compartment), compartment);
            }
            Cancellation.check();
        }
    }

    /** The integral of the total rate of events over the step. */
    double hazard() {
        return end[end.length - 1];
    }

    /** When that integral reaches a level, by bisection that Newton's method speeds up. */
    double whenHazardIs(double level) {
        int last = end.length - 1;
        double low = from;
        double high = to;
        double t = from + (to - from) * level / end[last];
        for (int i = 0; i < Double.SIZE; i++) {
            double excess = value(last, t) - level;
            if (Math.abs(excess) <= TOLERANCE * level) {
                break;
            }
            low = excess < 0 ? t : low;
            high = excess < 0 ? high : t;
            double next =
                    t - excess / (slopes[0][last] + (slopes[3][last] - slopes[0][last]) * (t - from) / (to - from));
            t = i % 4 < 3 && next > low && next < high ? next : (low + high) / 2;
        }
        return t;
    }

    /** The curve as far as a time, for observers. */
    Step step(double until) {
        double[] base = process.state();
        double[][] kept = {start.clone(), end.clone(), slopes[0].clone(), slopes[3].clone()};
        double origin = from;
        double span = to - from;
        int[] positions = reactions.amountPositions;
        DoubleFunction<double[]> curve = t -> {
            double[] state = base.clone();
            for (int i = 0; i < positions.length; i++) {
                if (positions[i] >= 0) {
                    state[positions[i]] +=
                            rise((t - origin) / span, kept[1][i] - kept[0][i], span * kept[2][i], span * kept[3][i]);
                }
            }
            return state;
        };
        return new Step(process.segment, from, until, curve.apply(until), curve, Step.Shape.FIXED);
    }

    /** Moves the amounts to a time within the step. */
    void moveTo(double t) {
        for (int i = 0; i < start.length - 1; i++) {
            double value = value(i, t);
            if (i >= cells.length) {
                process.firings[flow(i)] = value;
            } else {
                process.cells[cells[i]] = value < 0 && start[i] >= 0 ? belowZero(i, t, value) : value;
            }
        }
    }

    /** An amount that decays toward 0 passes it only by the error of a step. */
    private double belowZero(int amount, double t, double value) {
        Arrays.setAll(trial, i -> start[i] >= 0 ? Math.max(0, value(i, t)) : value(i, t));
        slope(t, trial, slopes[1]);
        int compartment = StateLayout.compartment(cells[amount]);
        if (slopes[1][amount] < 0
                && reactions.flat.hasFlows(compartment)
                && value < -TOLERANCE * Math.max(1, start[amount])) {
            throw faults(t).drained(compartment);
        }
        return slopes[1][amount] < 0 && !reactions.flat.hasFlows(compartment) ? value : 0;
    }

    /** Returns the component with the largest error. */
    private int attempt() {
        double h = to - from;
        for (int i = 0; i < start.length; i++) {
            trial[i] = start[i] + h / 2 * slopes[0][i];
        }
        slope(from + h / 2, trial, slopes[1]);
        for (int i = 0; i < start.length; i++) {
            trial[i] = start[i] + h * 3 / 4 * slopes[1][i];
        }
        slope(from + h * 3 / 4, trial, slopes[2]);
        for (int i = 0; i < start.length; i++) {
            end[i] = start[i] + h * (2 * slopes[0][i] + 3 * slopes[1][i] + 4 * slopes[2][i]) / 9;
        }
        slope(to, end, slopes[3]);
        int worst = 0;
        for (int i = 1; i < start.length; i++) {
            worst = Double.compare(error(i), error(worst)) > 0 ? i : worst;
        }
        return worst;
    }

    private double error(int i) {
        double h = to - from;
        double embedded = h * (-5 * slopes[0][i] + 6 * slopes[1][i] + 8 * slopes[2][i] - 9 * slopes[3][i]) / 72;
        // The pair sees no error in a decay whose rate times the step is 1, but the midpoint rule does.
        double midpoint = (end[i] - start[i] - h * slopes[1][i]) / 8;
        return Math.max(Math.abs(embedded), Math.abs(midpoint))
                / (TOLERANCE * Math.max(i < cells.length ? TINY : 1, Math.max(Math.abs(start[i]), Math.abs(end[i]))));
    }

    private void slope(double t, double[] values, double[] into) {
        frame.cells()[StateLayout.TIME] = process.segment.inside(t);
        for (int i = 0; i < cells.length; i++) {
            frame.cells()[cells[i]] = values[i];
        }
        frame.run();
        frame.outputs(into);
    }

    private double value(int i, double t) {
        double h = to - from;
        return t == to
                ? end[i]
                : start[i] + rise((t - from) / h, end[i] - start[i], h * slopes[0][i], h * slopes[3][i]);
    }

    /** Hermite's cubic from 0, at a share of the way. */
    private static double rise(double share, double whole, double first, double last) {
        return share * (whole + (1 - share) * ((1 - share) * (first - whole) - share * (last - whole)));
    }

    private int flow(int component) {
        return reactions.rates.size() + component - cells.length;
    }

    private RunFaults faults(double t) {
        return new RunFaults(reactions.flat, process.segment, t, process.state());
    }
}
