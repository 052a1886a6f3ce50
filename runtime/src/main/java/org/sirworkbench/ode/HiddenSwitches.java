package org.sirworkbench.ode;

import java.util.List;
import java.util.function.DoubleFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.sirworkbench.flat.Dependence;
import org.sirworkbench.run.Quadrature;
import org.sirworkbench.run.Step;
import org.sirworkbench.run.StepSplitter;
import org.sirworkbench.run.SwitchingFunctions.Behaviour;
import org.sirworkbench.run.SwitchingFunctions.Feature;

/**
 * Finds where a rate comes and goes inside one step, as under {@code I > 100 && I < 105}. Error control as a rule
 * notices one switch on the state, but can miss a pair of them, or a narrow pulse, altogether.
 */
final class HiddenSwitches {
    /** A stair that changes every rate by less than this share cannot cost five digits in a window too short to see. */
    private static final double NEGLIGIBLE_STAIR = 1e-4;

    /** Switches closer than this many of the shortest steps are one. */
    private static final double SAME = 4;

    /**
     * A step over a switch or pulse may miss its tolerance by this factor, which still leaves seven digits by default.
     */
    private static final double SLACK = 300;

    private final RightHandSide rhs;
    private final StepSplitter splitter;
    private final boolean pulses;

    HiddenSwitches(RightHandSide rhs) {
        this.rhs = rhs;
        List<Feature> features = rhs.system.hidden;
        splitter = new StepSplitter(rhs.system.compiled, features);
        pulses = features.stream().anyMatch(feature -> feature.kind() == Behaviour.PULSE && feature.escapesSolver());
    }

    /** Where the step should end instead: between its first two switches, on its first pulse, or sooner. Else NaN. */
    double betterEnd(Step step, Integrator method) {
        if ((splitter.isIdle(step) && !rhs.system.sharp) || step.shape() != Step.Shape.SMOOTH) {
            return Double.NaN;
        }
        CutSearch search = new CutSearch(step);
        splitter.visit(step, step.from(), step.to(), search);
        boolean crosses = !Double.isNaN(search.first);
        boolean doubtful =
                Double.isNaN(search.end) && (crosses || rhs.system.sharp) && step.to() - step.from() > search.least;
        return doubtful
                        && method.unsureAllowance()
                                .filter(allowed -> !addsUp(step, crosses ? search.first : step.to(), allowed))
                                .isPresent()
                ? (step.from() + step.to()) / 2
                : search.end;
    }

    /** Whether a step changes the state by the integral of the rates, taken apart on each side of a switch. */
    private boolean addsUp(Step step, double at, double[] allowed) {
        double[] sums = step.state(step.from()).clone();
        DoubleFunction<IntToDoubleFunction> rates = t -> {
            double[] values = rhs.rates(t, step.state(t));
            return i -> values[i];
        };
        Quadrature.add(rates, step.from(), at, sums);
        Quadrature.add(rates, at, step.to(), sums);
        double[] after = step.state(step.to());
        return IntStream.range(0, rhs.flat.layout().firstRecalled())
                .noneMatch(i -> Math.abs(sums[i] - after[i]) > SLACK * allowed[i]);
    }

    private final class CutSearch implements StepSplitter.Visitor {
        private final Step step;
        private final double least;
        private double first = Double.NaN;
        private double end = Double.NaN;

        CutSearch(Step step) {
            this.step = step;
            least = SAME * OdeRun.shortest(Math.max(Math.abs(step.from()), Math.abs(step.to())));
        }

        @Override
        public boolean piece(double from, double to) {
            return true;
        }

        @Override
        public boolean isNegligible(StepSplitter.Cut jump) {
            double[] before = rhs.rates(jump.before(), step.state(jump.before()));
            double[] after = rhs.rates(jump.after(), step.state(jump.after()));
            return IntStream.range(0, before.length)
                    .allMatch(i -> Math.abs(after[i] - before[i]) <= NEGLIGIBLE_STAIR * Math.abs(before[i]));
        }

        @Override
        public boolean passes(StepSplitter.Cut cut) {
            double t = cut.after();
            if (!cut.located() || cut.feature().dependence() == Dependence.TIME) {
                return true;
            }
            boolean escapes = cut.feature().escapesSolver();
            if (escapes && t - first > least) {
                end = (first + t) / 2;
            } else if (pulses
                    && !cut.feature().kind().isJump()
                    && t - step.from() > least
                    && step.to() - t > least
                    && !splitter.isStill(step, cut)) {
                // The centre of a pulse may be where a part of its level turns, as in exp(-abs(X - 5)/0.01).
                end = t;
            }
            first = escapes && Double.isNaN(first) ? t : first;
            return Double.isNaN(end);
        }
    }
}
