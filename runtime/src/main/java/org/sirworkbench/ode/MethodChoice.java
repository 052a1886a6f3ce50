package org.sirworkbench.ode;

import java.util.Arrays;
import org.sirworkbench.delay.History;
import org.sirworkbench.run.Step;
import org.sirworkbench.run.SwitchingFunctions;
import org.sirworkbench.settings.SolverMethod;
import org.sirworkbench.settings.SolverSettings;
import org.sirworkbench.time.TimeSpan;

/**
 * Chooses the integrator as a run goes. For 'auto' it starts with the explicit method; when that faces many steps, each
 * held back by a fast mode, it tries the stiff one and keeps it for as long as its steps are much longer.
 */
final class MethodChoice {

    /** Steps between looks at the stiffness, which cost about one step each. */
    private static final int WINDOW = 50;

    /** With fewer still to go, changing the method cannot pay. */
    private static final double MANY_STEPS = 5000;

    /** A step times the fastest rate above this is set by stability, not accuracy (Hairer and Wanner II, IV.2). */
    private static final double HELD_BACK = 0.5;

    /** The stiff method stays while its steps are this much longer, for their cost. */
    private static final double WORTH_IT = 3;

    private static final int POWER_ITERATIONS = 8;

    /** A stiff step factors a matrix, which costs one explicit step for about this many entries. */
    private static final double FACTORING = 2000;

    /** About the root of rounding, which is best for a first-order difference. */
    private static final double NUDGE = 1e-7;

    private final RightHandSide rhs;
    private final SolverSettings settings;
    private final TimeSpan time;
    private final double longestStep;
    private final Integrator explicit;
    private Integrator stiff;
    private boolean isStiff;
    private int steps;
    private int patience = WINDOW;
    private double windowStart;
    private double explicitStep;

    MethodChoice(RightHandSide rhs, SolverSettings settings, TimeSpan time) {
        this.rhs = rhs;
        this.settings = settings;
        this.time = time;
        longestStep = Math.min(
                (time.to() - time.from()) / (rhs.system.events.hidesTime() ? SwitchingFunctions.FEWEST_BLIND_LOOKS : 1),
                rhs.history.map(History::shortestLag).orElse(Double.POSITIVE_INFINITY));
        double rtol = settings.method().usualTolerance();
        explicit = new HipparchusIntegrator(rhs, settings, new Tolerance(rhs, settings, rtol, time), time, longestStep);
        isStiff = settings.method() == SolverMethod.STIFF;
        windowStart = time.from();
    }

    /** Takes on what another has learnt so far. */
    void resume(MethodChoice other) {
        isStiff = other.isStiff;
        steps = other.steps;
        patience = other.patience;
        windowStart = other.windowStart;
        explicitStep = other.explicitStep;
    }

    Integrator current() {
        if (isStiff && stiff == null) {
            stiff = new Rosenbrock(
                    rhs, new Tolerance(rhs, settings, SolverMethod.STIFF.usualTolerance(), time), longestStep);
        }
        return isStiff ? stiff : explicit;
    }

    /** Hears of each step, and returns whether the integrator has changed. */
    boolean changesAfter(Step step) {
        if (settings.method() != SolverMethod.AUTO || ++steps < (isStiff ? 2 * WINDOW : patience)) {
            return false;
        }
        double mean = (step.to() - windowStart) / steps;
        steps = 0;
        windowStart = step.to();
        double size = rhs.size();
        double cost = 1 + size * size / FACTORING;
        if (isStiff) {
            isStiff = mean > WORTH_IT * cost * explicitStep && mean * fastestRate(step) > HELD_BACK * WORTH_IT;
            patience *= isStiff ? 1 : 4;
            return !isStiff;
        }
        explicitStep = mean;
        isStiff = size <= Rosenbrock.MAX_SIZE
                && (time.to() - step.to()) / mean > MANY_STEPS * cost
                && mean * fastestRate(step) > HELD_BACK;
        return isStiff;
    }

    /** The spectral radius of the Jacobian, by power iteration on differences. */
    private double fastestRate(Step step) {
        double[] y = step.state(step.to());
        double[] base = rhs.rates(step.to(), y);
        double[] direction = new double[y.length];
        Arrays.setAll(direction, i -> Math.sin(1.0 + i));
        double logGrowth = 0;
        for (int round = 0; round < POWER_ITERATIONS; round++) {
            double[] moved = new double[y.length];
            Arrays.setAll(moved, i -> y[i] + NUDGE * Math.abs(y[i]) * direction[i]);
            double[] rates = rhs.rates(step.to(), moved);
            Arrays.setAll(direction, i -> y[i] == 0 ? 0 : (rates[i] - base[i]) / (NUDGE * Math.abs(y[i])));
            double growth = Arrays.stream(direction).map(Math::abs).max().orElse(0);
            if (!(growth > 0)) {
                return 0;
            }
            Arrays.setAll(direction, i -> direction[i] / growth);
            logGrowth += Math.log(growth);
        }
        return Math.exp(logGrowth / POWER_ITERATIONS);
    }
}
