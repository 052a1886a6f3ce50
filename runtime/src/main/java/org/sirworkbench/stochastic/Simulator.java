package org.sirworkbench.stochastic;

import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.Numbers;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.diagnostic.Span;
import org.sirworkbench.expr.Expr.Slot;
import org.sirworkbench.flat.FlatModel;
import org.sirworkbench.flat.StateLayout;
import org.sirworkbench.flat.Transition;
import org.sirworkbench.run.Step;
import org.sirworkbench.settings.SolverSettings;
import org.sirworkbench.settings.StochasticSettings;
import org.sirworkbench.time.TimeSpan;

/** Makes stochastic runs of one scenario. Run i depends only on the seed and i. */
public final class Simulator {
    private final Reactions reactions;
    private final TimeSpan time;
    private final double[] started;
    private final StochasticSettings chance;

    /** @param started the cells with the starting values worked out; taken over */
    public Simulator(Reactions reactions, TimeSpan time, double[] started, StochasticSettings chance) {
        this.reactions = reactions;
        this.time = time;
        this.started = started;
        this.chance = chance;
        FlatModel flat = reactions.flat;
        for (Slot slot : flat.compartments()) {
            double value = started[slot.index()];
            if (!(value >= 0 && Math.abs(value - Math.rint(value)) <= SamplePath.WHOLE + 1e-14 * value)) {
                Span at = flat.variable(flat.start().given().get(StateLayout.compartment(slot)))
                        .at();
                throw new SirException(
                        Code.NOT_EVENTS,
                        at.or(chance.at()),
                        slot.name() + " starts at " + Numbers.rounded(value, 10)
                                + ", but a stochastic run counts whole people",
                        "give whole numbers in this scenario's initial; a fitted or computed value can be rounded, as in initial I: round(I0)");
            }
            started[slot.index()] = Math.rint(value);
        }
        requireFewSteps(time, chance);
    }

    static void requireFewSteps(TimeSpan time, StochasticSettings chance) {
        if (!chance.isExact() && (time.to() - time.from()) / chance.dt() > SolverSettings.MAX_STEPS) {
            throw new SirException(
                    Code.LIMIT,
                    chance.at(),
                    "this dt would take more than " + SolverSettings.MAX_STEPS + " steps, which is the limit",
                    "use a larger dt");
        }
    }

    /** The flows, in the order in which {@link #run} counts them. */
    public List<Transition> flows() {
        return reactions.flows;
    }

    /**
     * Makes one run, and returns how often each flow happened.
     *
     * @param times the observer gets only the steps that cover these, in order; null for every step
     */
    public double[] run(int index, double[] times, Consumer<Step> observer) {
        return runCounting(index, times, (step, firings) -> observer.accept(step));
    }

    /** As {@link #run}, but the observer is also told how often each flow has happened so far. */
    public double[] runCounting(int index, double[] times, BiConsumer<Step, double[]> observer) {
        return start(index).advanceTo(time.to(), times, observer);
    }

    /** A run that has not yet begun. */
    public SamplePath start(int index) {
        return new SamplePath(reactions, time, started.clone(), chance, false).drawingAs(index);
    }

    /** The binomial method with each draw replaced by its mean. */
    public void meanPath(Consumer<Step> observer) {
        new SamplePath(reactions, time, started.clone(), chance, true).advanceTo(time.to(), observer);
    }
}
