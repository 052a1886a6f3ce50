package org.sirworkbench.batch;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.sirworkbench.analysis.Inputs;
import org.sirworkbench.analysis.Trajectory;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.Diagnostic;
import org.sirworkbench.diagnostic.Numbers;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.expr.Expr.Slot;
import org.sirworkbench.run.observe.DenseSampler;
import org.sirworkbench.run.observe.FlowCounter;
import org.sirworkbench.settings.SolverSettings;
import org.sirworkbench.settings.StochasticSettings;
import org.sirworkbench.time.TimeSpan;

/**
 * How far a fixed step moves the mean path. The method is run with each draw replaced by its mean, which is its limit
 * for a large population, and compared with the solution of the equations.
 */
public final class StepBias {
    /** The largest shift that passes, as a share of a compartment's peak: about the width of a line on a chart. */
    private static final double TOLERATED = 0.02;

    /** The paths are compared at about this many times, which bounds the memory needed. */
    private static final int MOST_SAMPLES = 1000;

    /** No shorter step is tried than one that makes this many updates of a flow in a run: a few seconds' work. */
    private static final double MOST_UPDATES = 5e7;

    private final Inputs inputs;
    private final StochasticSettings chance;
    private final TimeSpan time;
    private final Trajectory solution;

    /** The compartments as users see them, with the stages of each added up. */
    private final List<Slot> wholes;

    private record Shift(String compartment, double share) {}

    private StepBias(Inputs inputs, StochasticSettings chance) {
        this.chance = chance;
        this.inputs = inputs;
        time = inputs.time();
        wholes = List.copyOf(IntStream.range(0, inputs.flat().compartments().size())
                .mapToObj(inputs.flat()::whole)
                .collect(Collectors.toCollection(LinkedHashSet::new)));
        solution = Trajectory.of(inputs, SolverSettings.AUTO);
    }

    /** The warning that the step is too long, with one that is not. */
    public static Optional<Diagnostic> warning(Inputs inputs, StochasticSettings chance) {
        if (chance.isExact()) {
            return Optional.empty();
        }
        StepBias bias = new StepBias(inputs, chance);
        return bias.shift(chance.dt())
                .filter(shift -> shift.share() > TOLERATED)
                .map(shift -> Diagnostic.warning(
                        Code.STOCHASTIC_DOUBT,
                        chance.at(),
                        "steps of dt: " + Numbers.brief(chance.dt()) + " shift the mean path of " + shift.compartment()
                                + " by " + Numbers.rounded(100 * shift.share(), 3) + "% of its peak",
                        bias.stepThatDoes(chance.dt(), shift)
                                .map(dt -> "to stay within 2% of the equations, write dt: " + Numbers.exact(dt))
                                .orElse("no practical step stays within 2% of the equations; use method: 'exact', or"
                                        + " shorten the run")));
    }

    /** The error is of first order, which gives each guess. A guess is named only once it has passed. */
    private Optional<Double> stepThatDoes(double tooLong, Shift itsShift) {
        double shortest = (time.to() - time.from())
                * Math.max(1, inputs.prepared().reactions().flows().size())
                / MOST_UPDATES;
        double dt = tooLong;
        Optional<Shift> shift = Optional.of(itsShift);
        while (shift.isPresent() && shift.get().share() > TOLERATED) {
            dt = roundStep(dt * TOLERATED / Math.min(1, shift.get().share()));
            shift = dt < shortest ? Optional.empty() : shift(dt);
        }
        return shift.isPresent() ? Optional.of(dt) : Optional.empty();
    }

    /** The longest step up to a limit that goes 1, 2, 4, 5, 10, 20 … times into the step between rows. */
    private double roundStep(double limit) {
        double parts = Math.max(1, time.step() / limit);
        double power = Math.pow(10, Math.floor(Math.log10(parts)));
        double round = DoubleStream.of(1, 2, 4, 5, 10)
                .filter(factor -> factor * power >= parts)
                .findFirst()
                .orElseThrow();
        return Double.parseDouble(Numbers.rounded(time.step() / (round * power), 12));
    }

    /** The worst shift. Empty if a path cannot be made; the runs will show whether the fault is theirs too. */
    private Optional<Shift> shift(double dt) {
        long stride = (long) Math.ceil((time.to() - time.from()) / dt / MOST_SAMPLES);
        DoubleStream.Builder starts = DoubleStream.builder();
        List<double[]> states = new ArrayList<>();
        long[] steps = {0};
        try {
            inputs.simulator(chance.withStep(dt)).meanPath(step -> {
                if (steps[0]++ % stride == 0 || step.from() == time.to()) {
                    starts.add(step.from());
                    states.add(step.state(step.from()));
                }
            });
            DenseSampler exact =
                    new DenseSampler(inputs.compiled(), wholes, starts.build().toArray());
            return Optional.of(worst(solution.replay(exact).values(), states));
        } catch (SirException noPath) {
            return Optional.empty();
        }
    }

    private Shift worst(double[][] exact, List<double[]> states) {
        Shift worst = new Shift("", 0);
        for (int i = 0; i < exact.length; i++) {
            // Less than one person is no shift.
            double peak = 1;
            double gap = 0;
            int[] stages = inputs.flat().compartmentsIn(wholes.get(i)).stream()
                    .mapToInt(k -> k)
                    .toArray();
            for (int row = 0; row < states.size(); row++) {
                peak = Math.max(peak, Math.abs(exact[i][row]));
                gap = Math.max(gap, Math.abs(FlowCounter.total(states.get(row), stages) - exact[i][row]));
            }
            if (gap / peak > worst.share()) {
                worst = new Shift(wholes.get(i).name(), gap / peak);
            }
        }
        return worst;
    }
}
