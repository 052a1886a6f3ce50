package org.sirworkbench.stochastic;

import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.Numbers;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.flat.FlatModel;
import org.sirworkbench.flat.StateLayout;
import org.sirworkbench.flat.Transition;
import org.sirworkbench.flat.Variable;
import org.sirworkbench.run.Step;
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
        reactions.require(time, chance);
        FlatModel flat = reactions.flat;
        int[] people = IntStream.range(0, flat.compartments().size())
                .filter(i -> !reactions.kinds.isAmount(i))
                .toArray();
        // A diffusion can start from fractions of people, but not from shares of a population.
        boolean shares = Arrays.stream(people)
                        .mapToDouble(i -> started[StateLayout.cell(i)])
                        .sum()
                <= 1 + SamplePath.WHOLE;
        if (reactions.countsWhole(chance) || (shares && !chance.isExact())) {
            Arrays.stream(people)
                    .mapToObj(flat::whole)
                    .collect(Collectors.toCollection(LinkedHashSet::new))
                    .forEach(cell -> makeWhole(flat.compartmentsIn(cell)));
        }
    }

    /** The total of a compartment's stages must be whole. It is spread over them as nearly as whole people allow. */
    private void makeWhole(List<Integer> stages) {
        double total = 0;
        for (int stage : stages) {
            double before = Math.rint(total);
            total += started[StateLayout.cell(stage)];
            started[StateLayout.cell(stage)] = Math.rint(total) - before;
        }
        if (!(total >= 0 && Math.abs(total - Math.rint(total)) <= SamplePath.WHOLE + 1e-14 * total)) {
            Variable given =
                    reactions.flat.variable(reactions.flat.start().given().get(stages.get(0)));
            throw new SirException(
                    Code.NOT_EVENTS,
                    given.at().or(chance.at()),
                    given.name() + " starts at " + Numbers.rounded(total, 10)
                            + ", but a stochastic run counts whole people",
                    "give whole numbers in this scenario's initial; a fitted or computed value can be rounded, as in initial I: round(I0)"
                            + "\nif it is an amount and not people, add to the model: continuous " + given.baseName());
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
        return new SamplePath(reactions, time, started.clone(), chance).drawingAs(index);
    }

    /** A fixed-step method with each draw replaced by its mean. */
    public void meanPath(Consumer<Step> observer) {
        new SamplePath(reactions, time, started.clone(), chance).advanceTo(time.to(), observer);
    }
}
