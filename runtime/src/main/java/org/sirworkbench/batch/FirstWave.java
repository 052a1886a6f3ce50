package org.sirworkbench.batch;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.sirworkbench.analysis.Simulation;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.run.Quadrature;
import org.sirworkbench.run.Readout;
import org.sirworkbench.run.observe.FlowCounter;

/**
 * The yardstick for an outbreak that dies out early: the growth of the first wave, by the equations. Nothing that
 * follows it counts, so neither does the length of the run.
 *
 * @param end when it stops growing; the end of the run if it never grows or never stops
 * @param minor an outbreak with fewer infections than this has not taken off
 */
record FirstWave(double end, double minor) {
    /** Growth is over when Rt − 1 is down to this share of its highest. In SIS it never reaches 0. */
    private static final double SPENT = 0.05;

    /** A wave has about half of its infections while it grows, so this is about a quarter of them all. */
    private static final double MINOR = 0.5;

    /** Rt must pass 1 by more than the solver's error to count as growth. */
    private static final double ROUNDING = 1e-6;

    /** Stands for the Rt of an infection that never ends, as in SI. */
    private static final double ENDLESS = 1e12;

    /** These place the time to a millionth of a step. */
    private static final int BISECTIONS = 20;

    /**
     * @param incidence the rate of new infections
     * @param infected the infected compartments
     */
    static FirstWave of(Simulation expected, Expr incidence, int[] infected) {
        double last = expected.inputs().time().to();
        FirstWave none = new FirstWave(last, Double.POSITIVE_INFINITY);
        try {
            List<Double> times = new ArrayList<>();
            BitSet reached = new BitSet();
            expected.trajectory().replay(step -> {
                double[] state = step.state(step.from());
                Arrays.stream(infected).filter(i -> state[i] > 0).forEach(reached::set);
                if (FlowCounter.total(state, infected) > 0) {
                    times.add(step.from());
                }
            });
            DoubleUnaryOperator rt = t -> Math.min(
                    ENDLESS,
                    expected.inputs()
                            .reading()
                            .reproduction()
                            .rtAmong(
                                    expected.trajectory()
                                            .stepAt(t)
                                            .cells(t, expected.inputs().flat().layout()),
                                    reached::get));
            double highest = 0;
            for (int i = 0; i < times.size(); i++) {
                double excess = rt.applyAsDouble(times.get(i)) - 1;
                if (highest > ROUNDING && excess <= SPENT * highest) {
                    double end = crossing(rt, times.get(i - 1), times.get(i), 1 + SPENT * highest);
                    return until(end, expected, incidence);
                }
                highest = Math.max(highest, excess);
            }
            return highest > ROUNDING ? until(last, expected, incidence) : none;
        } catch (SirException unsolvable) {
            // Runs can be made where the equations cannot be solved, and their other results need no yardstick.
            return new FirstWave(last, Double.NaN);
        }
    }

    /** Whether a run with this lull, or null for none, has died out early. */
    boolean isMissed(Course.Lull lull) {
        return lull != null && lull.outlasts(end) && lull.infections() < minor;
    }

    private static double crossing(DoubleUnaryOperator rt, double before, double after, double level) {
        double low = before;
        double high = after;
        for (int i = 0; i < BISECTIONS; i++) {
            double middle = (low + high) / 2;
            if (rt.applyAsDouble(middle) > level) {
                low = middle;
            } else {
                high = middle;
            }
        }
        return high;
    }

    private static FirstWave until(double end, Simulation expected, Expr incidence) {
        Readout rate = new Readout(expected.inputs().compiled(), List.of(incidence));
        double[] infections = new double[1];
        expected.trajectory().replay(step -> {
            if (step.from() < end) {
                Quadrature.add(rate, step, step.from(), Math.min(end, step.to()), infections);
            }
        });
        return new FirstWave(end, MINOR * infections[0]);
    }
}
