package org.sirworkbench.ode;

import java.util.Arrays;
import java.util.function.Function;
import org.sirworkbench.delay.History;
import org.sirworkbench.linear.SparsePattern;
import org.sirworkbench.run.Step;
import org.sirworkbench.run.SwitchingFunctions;
import org.sirworkbench.run.Unreached;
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

    /** Beyond this size, the methods that work on long vectors and sparse matrices take over. */
    private static final int LARGEST_SMALL = 40;

    /** Measured: a step of those formulas costs this share of an explicit step, besides its linear algebra. */
    private static final double BDF_STEP = 0.08;

    private static final double STEPS_PER_FACTORING = 15;

    /** Measured: an explicit step takes as long as this many products for each entry of the Jacobian. */
    private static final double PRODUCTS_PER_ENTRY = 40;

    /** About the root of rounding, which is best for a first-order difference. */
    private static final double NUDGE = 1e-7;

    private final RightHandSide rhs;
    private final SolverSettings settings;
    private final TimeSpan time;
    private final double longestStep;
    private final Integrator explicit;
    private final Function<SolverMethod, Tolerance> tolerances;
    private final boolean isSparse;
    private Integrator stiff;
    private boolean isStiff;
    private int steps;
    private int patience;
    private double windowStart;
    private double explicitStep;

    MethodChoice(RightHandSide rhs, SolverSettings settings, TimeSpan time, double looser, Unreached unreached) {
        this.rhs = rhs;
        this.settings = settings;
        this.time = time;
        longestStep = Math.min(
                (time.to() - time.from()) / (rhs.system.events.hidesTime() ? SwitchingFunctions.FEWEST_BLIND_LOOKS : 1),
                rhs.history.map(History::shortestLag).orElse(Double.POSITIVE_INFINITY));
        tolerances = method -> new Tolerance(rhs, settings, looser * method.usualTolerance(), time, unreached);
        Tolerance tolerance = tolerances.apply(settings.method());
        boolean isLarge = rhs.size() > LARGEST_SMALL;
        explicit = isLarge && (settings.method() == SolverMethod.AUTO || settings.method() == SolverMethod.DP853)
                ? new Dop853(rhs, tolerance, longestStep)
                : new HipparchusIntegrator(rhs, settings, tolerance, time, longestStep);
        isStiff = settings.method() == SolverMethod.STIFF || settings.method() == SolverMethod.BDF;
        isSparse = settings.method() == SolverMethod.BDF || isLarge;
        patience = isSparse ? WINDOW / 5 : WINDOW;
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
            stiff = isSparse
                    ? new Bdf(rhs, tolerances.apply(SolverMethod.BDF), longestStep)
                    : new Rosenbrock(rhs, tolerances.apply(SolverMethod.STIFF), longestStep);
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
        if (isStiff) {
            // A multistep method starts with short steps, so it is given no margin to meet.
            double margin = isSparse ? 1 : WORTH_IT;
            isStiff = mean > margin * cost() * explicitStep
                    && mean * fastestRate(step) > HELD_BACK * WORTH_IT * Math.min(1, cost());
            patience *= isStiff ? 1 : isSparse ? 2 : 4;
            return !isStiff;
        }
        explicitStep = mean;
        double left = (time.to() - step.to()) / mean;
        // The cost comes last, because that of a sparse step takes work to find.
        isStiff = left > MANY_STEPS * (isSparse ? BDF_STEP : 1)
                && mean * fastestRate(step) > HELD_BACK
                && left > MANY_STEPS * cost();
        return isStiff;
    }

    /** That of a stiff step, in explicit steps. */
    private double cost() {
        if (!isSparse) {
            return 1 + rhs.size() * rhs.size() / FACTORING;
        }
        SparsePattern pattern = rhs.system.pattern.get();
        double products = pattern.solvingWork() + pattern.factoringWork() / STEPS_PER_FACTORING;
        return BDF_STEP + products / (PRODUCTS_PER_ENTRY * pattern.entries());
    }

    /** The spectral radius of the Jacobian, by power iteration on differences. */
    private double fastestRate(Step step) {
        double[] y = step.state(step.to());
        double[] base = rhs.rates(step.to(), y);
        double[] nudges = new double[y.length];
        Arrays.setAll(nudges, i -> Math.abs(y[i]) < SolverSettings.SMALLEST ? 0 : NUDGE * Math.abs(y[i]));
        double[] moved = new double[y.length];
        Arrays.setAll(moved, i -> y[i] + nudges[i] * Math.sin(1.0 + i));
        double logGrowth = 0;
        for (int round = 0; round < POWER_ITERATIONS; round++) {
            double[] rates = rhs.rates(step.to(), moved);
            double growth = 0;
            for (int i = 0; i < y.length; i++) {
                rates[i] = nudges[i] == 0 ? 0 : rates[i] - base[i];
                growth = nudges[i] == 0 ? growth : Math.max(growth, Math.abs(rates[i]) / nudges[i]);
            }
            if (!(growth > 0)) {
                return 0;
            }
            for (int i = 0; i < y.length; i++) {
                moved[i] = y[i] + rates[i] / growth;
            }
            logGrowth += Math.log(growth);
        }
        return Math.exp(logGrowth / POWER_ITERATIONS);
    }
}
