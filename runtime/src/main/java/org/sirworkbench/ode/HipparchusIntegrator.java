package org.sirworkbench.ode;

import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.function.Predicate;
import org.hipparchus.exception.MathRuntimeException;
import org.hipparchus.ode.ODEIntegrator;
import org.hipparchus.ode.ODEState;
import org.hipparchus.ode.OrdinaryDifferentialEquation;
import org.hipparchus.ode.nonstiff.AdamsMoultonIntegrator;
import org.hipparchus.ode.nonstiff.AdaptiveStepsizeIntegrator;
import org.hipparchus.ode.nonstiff.ClassicalRungeKuttaIntegrator;
import org.hipparchus.ode.nonstiff.DormandPrince54Integrator;
import org.hipparchus.ode.nonstiff.DormandPrince853Integrator;
import org.hipparchus.ode.nonstiff.EulerIntegrator;
import org.sirworkbench.run.RunFaults;
import org.sirworkbench.run.Segment;
import org.sirworkbench.run.Step;
import org.sirworkbench.settings.SolverMethod;
import org.sirworkbench.settings.SolverSettings;
import org.sirworkbench.time.TimeSpan;

/**
 * The explicit methods, from Hipparchus: Dormand and Prince 5(4) and 8(5,3), Adams–Moulton, classical Runge–Kutta and
 * Euler (Hairer, Nørsett and Wanner, Solving Ordinary Differential Equations I).
 */
final class HipparchusIntegrator implements Integrator {
    private static final int ADAMS_STEPS = 5;

    /** Enough to leave a jump behind the points that Adams starts from. */
    private static final int STAND_IN_STEPS = 3;

    /** A time within this share of dt of the grid is on it; the rest is the rounding of many steps. */
    private static final double ON_GRID = 1e-6;

    /** Where Adams would need more in a run, the stand-in takes over, well before the run would count as stalled. */
    private static final double MOST_ADAMS_STEPS = SolverSettings.MAX_STEPS / 20.0;

    /** Adams lengthens its step by an eighth at most, so a start needs this many short ones; more is a crawl. */
    private static final int SHORT_STEPS = 100;

    private final RightHandSide rhs;
    private final SolverSettings settings;
    private final Tolerance tolerance;
    private final TimeSpan time;
    private final double longestStep;
    private final TrialJudge judge;
    private double triedFrom = Double.NaN;
    private boolean byDp853;
    private double reached;
    private double[] reachedState;

    /** Ends an integration from inside a step handler. */
    private static final class Stop extends RuntimeException {
        private static final long serialVersionUID = 1L;

        Stop() {
            super(null, null, false, false);
        }
    }

    HipparchusIntegrator(
            RightHandSide rhs, SolverSettings settings, Tolerance tolerance, TimeSpan time, double longestStep) {
        this.rhs = rhs;
        this.time = time;
        this.settings = settings;
        this.tolerance = tolerance;
        this.longestStep = longestStep;
        judge = new TrialJudge(rhs, tolerance);
    }

    @Override
    public int worst() {
        return tolerance.worst();
    }

    /** DP853 squares its estimate, so a chance cancellation hides the error of about one crossing in some hundreds. */
    @Override
    public Optional<double[]> unsureAllowance() {
        return byDp853 ? Optional.of(judge.allowed) : Optional.empty();
    }

    /** The curve through a step of RK4 can dip below zero where a shorter step would not. */
    @Override
    public Step cut(Step step, double t) {
        return settings.method() == SolverMethod.RK4 && t < step.to()
                ? step.until(
                        t,
                        new ClassicalRungeKuttaIntegrator(settings.dt())
                                .singleStep(new Derivatives(), step.from(), step.state(step.from()), t))
                : Integrator.super.cut(step, t);
    }

    @Override
    public void advance(double t, double[] state, double firstStep, Predicate<Step> listener) {
        reached = t;
        reachedState = state;
        switch (settings.method()) {
            case EULER -> onGrid(EulerIntegrator::new, listener);
            case RK4 -> onGrid(ClassicalRungeKuttaIntegrator::new, listener);
            case DP54 -> run(starting(new Dp54(), firstStep), listener);
            case ADAMS -> adams(firstStep, listener);
            case AUTO, DP853 -> run(starting(new Dp853(), firstStep), listener);
            default -> throw new IllegalStateException(settings.method() + " is not one of these methods");
        }
    }

    /** Steps end at the run's start plus whole multiples of dt. After a stop between two, a short step gets back. */
    private void onGrid(DoubleFunction<ODEIntegrator> method, Predicate<Step> listener) {
        double steps = (reached - time.from()) / settings.dt();
        double gap = (Math.ceil(steps) - steps) * settings.dt();
        if (Math.abs(steps - Math.rint(steps)) < ON_GRID || gap <= OdeRun.shortest(reached)) {
            run(method.apply(settings.dt()), listener);
        } else {
            run(method.apply(gap), listener.and(step -> false));
        }
    }

    private void adams(double firstStep, Predicate<Step> listener) {
        double length = rhs.segment().stop() - reached;
        AdamsMoultonIntegrator adams = new AdamsMoultonIntegrator(
                ADAMS_STEPS,
                (time.to() - time.from()) / MOST_ADAMS_STEPS,
                longestStep,
                tolerance.absolute(),
                tolerance.relative());
        Dp54 starter = new Dp54();
        adams.setStarterIntegrator(starting(starter, Math.min(firstStep, 1e-4 * length)));
        // A multistep method needs room to start and a smooth past, and its first step is not ours to shorten.
        boolean[] stuck = {reached == triedFrom};
        int[] left = {SHORT_STEPS};
        triedFrom = reached;
        try {
            if (!stuck[0]) {
                run(adams, listener.and(step -> {
                    stuck[0] = step.to() - step.from() < adams.getMinStep() && --left[0] == 0;
                    return !stuck[0];
                }));
            }
        } catch (MathRuntimeException e) {
            stuck[0] = true;
        }
        if (stuck[0]) {
            standIn(firstStep, adams.getMinStep(), listener);
        }
    }

    /** A one-step method gets past a rough place, until its steps are long enough for Adams again. */
    private void standIn(double firstStep, double enough, Predicate<Step> listener) {
        int[] left = {STAND_IN_STEPS};
        if (rhs.segment().stop() - reached > OdeRun.shortest(reached)) {
            run(
                    starting(new Dp853(), firstStep),
                    step -> listener.test(step.byStandIn()) && (step.to() - step.from() < enough || --left[0] > 0));
        }
    }

    private <I extends AdaptiveStepsizeIntegrator> I starting(I integrator, double firstStep) {
        integrator.setInitialStepSize(Math.min(firstStep, longestStep));
        return integrator;
    }

    private void run(ODEIntegrator integrator, Predicate<Step> listener) {
        byDp853 = integrator instanceof Dp853;
        Segment segment = rhs.segment();
        Step.Shape shape = settings.isFixedStep() ? Step.Shape.FIXED : Step.Shape.SMOOTH;
        integrator.addStepHandler(curve -> {
            double end = curve.getCurrentState().getTime();
            double to = segment.stop() - end <= 4 * Math.ulp(end) ? segment.stop() : end;
            Step step = new Step(
                    segment,
                    reached,
                    to,
                    curve.getCurrentState().getPrimaryState(),
                    t -> curve.getInterpolatedState(t).getPrimaryState(),
                    shape);
            reached = to;
            reachedState = step.state(to);
            if (!listener.test(step) || to == segment.stop()) {
                throw new Stop();
            }
        });
        try {
            integrator.integrate(new Derivatives(), new ODEState(reached, reachedState), segment.stop());
        } catch (Stop stop) {
            integrator.clearStepHandlers();
        } catch (MathRuntimeException e) {
            throw integrator instanceof AdamsMoultonIntegrator
                    ? e
                    : new RunFaults(rhs.flat, segment, reached, reachedState).stalled(rhs.rates.get(worst()), worst());
        }
    }

    private final class Derivatives implements OrdinaryDifferentialEquation {
        @Override
        public int getDimension() {
            return rhs.size();
        }

        @Override
        public double[] computeDerivatives(double t, double[] state) {
            return rhs.rates(t, state);
        }
    }

    // Hipparchus scales errors by rtol times the values it is given, so with rtol 1 we give it the allowed errors.
    private final class Dp853 extends DormandPrince853Integrator {
        Dp853() {
            super(0, longestStep, 0, 1);
        }

        @Override
        protected double estimateError(double[][] stages, double[] before, double[] after, double h) {
            double t = getStepStart().getTime();
            return judge.judge(
                    t,
                    stages,
                    before,
                    after,
                    h,
                    scale -> Dop853.withCurve(
                            super.estimateError(stages, scale, scale, h), rhs, t, h, before, stages, scale));
        }
    }

    private final class Dp54 extends DormandPrince54Integrator {
        Dp54() {
            super(0, longestStep, 0, 1);
        }

        @Override
        protected double estimateError(double[][] stages, double[] before, double[] after, double h) {
            return judge.judge(
                    getStepStart().getTime(),
                    stages,
                    before,
                    after,
                    h,
                    scale -> super.estimateError(stages, scale, scale, h));
        }
    }
}
