package org.sirworkbench.stochastic;

import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.apache.commons.rng.UniformRandomProvider;
import org.sirworkbench.compile.Frame;
import org.sirworkbench.diagnostic.Numbers;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.diagnostic.Span;
import org.sirworkbench.expr.Expr.Slot;
import org.sirworkbench.model.Chance;
import org.sirworkbench.model.Equation;
import org.sirworkbench.model.Grid;
import org.sirworkbench.model.Inputs;
import org.sirworkbench.model.Transition;
import org.sirworkbench.ode.Driver;
import org.sirworkbench.ode.Step;
import org.sirworkbench.ode.Timeline;

/** Makes stochastic runs of one scenario. Run i depends only on the seed and i. For one thread. */
public final class Simulator {
    private static final double WHOLE = 1e-9;

    private final Inputs inputs;
    private final Chance chance;
    private final Reactions reactions;
    private final double[] started;
    private final Frame frame;

    public Simulator(Inputs inputs, Chance chance) {
        this.inputs = inputs;
        this.chance = chance;
        reactions = Reactions.of(inputs.dynamics());
        frame = reactions.routine.frame();
        started = inputs.started();
        for (Slot slot : inputs.dynamics().compartments()) {
            double value = started[slot.index()];
            if (!(value >= 0 && Math.abs(value - Math.rint(value)) <= WHOLE + 1e-14 * value)) {
                Span at = Optional.ofNullable(inputs.scenario()
                                .initial()
                                .get(inputs.dynamics().variable(slot).baseName()))
                        .map(Equation::at)
                        .orElse(Span.NONE);
                throw new SirException(
                        at.or(chance.at()),
                        slot.name() + " starts at " + Numbers.rounded(value, 10)
                                + ", but a stochastic run counts whole people",
                        "give whole numbers in this scenario's initial; a fitted or computed value can be rounded, as in initial I: round(I0)");
            }
            started[slot.index()] = Math.rint(value);
        }
        if (!chance.isExact() && (inputs.time().to() - inputs.time().from()) / chance.dt() > Driver.MAX_STEPS) {
            throw new SirException(
                    chance.at(),
                    "this dt would take more than " + Driver.MAX_STEPS + " steps, which is the limit",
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
        // Moves have a stream of their own, so that two scenarios stay in step for as long as their rates agree.
        UniformRandomProvider rounding = Streams.of(chance.seed(), -1L - index);
        Timeline timeline = new Timeline(
                inputs.dynamics(), inputs.time(), started.clone(), amount -> people(amount, rounding), true);
        Walk walk = new Walk(reactions, frame, timeline, times, observer);
        UniformRandomProvider random = Streams.of(chance.seed(), index);
        Mover mover = !chance.isExact()
                ? new BinomialMover(walk, random, new Grid(inputs.time().from(), chance.dt()))
                : reactions.timed ? new ThinningMover(walk, random, inputs.time()) : new DirectMover(walk, random);
        return finish(walk, mover);
    }

    /** The binomial method with each draw replaced by its mean. */
    void meanPath(Consumer<Step> observer) {
        Timeline timeline = new Timeline(inputs.dynamics(), inputs.time(), started.clone(), amount -> amount, true);
        Walk walk = new Walk(reactions, frame, timeline, null, (step, firings) -> observer.accept(step));
        finish(walk, new BinomialMover(walk, new Grid(inputs.time().from(), chance.dt())));
    }

    private double[] finish(Walk walk, Mover mover) {
        Timeline timeline = walk.timeline;
        double t = inputs.time().from();
        double[] state = timeline.start(inputs.dynamics().counted().size());
        while (true) {
            walk.enter(timeline.arrive(t, state), state);
            if (t >= inputs.time().to()) {
                walk.show(t, t);
                return walk.firings;
            }
            t = mover.advance(t);
            state = walk.state();
        }
    }

    /** Rounds at random, without bias. */
    private static double people(double amount, UniformRandomProvider random) {
        return Math.abs(amount - Math.rint(amount)) <= WHOLE
                ? Math.rint(amount)
                : Math.floor(amount + random.nextDouble());
    }
}
