package org.sirworkbench.stochastic;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.sirworkbench.compile.Frame;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.flat.Event;
import org.sirworkbench.flat.FlatModel;
import org.sirworkbench.flat.InputChecks;
import org.sirworkbench.flat.StateLayout;
import org.sirworkbench.run.Segment;
import org.sirworkbench.run.event.Timeline;
import org.sirworkbench.stats.FastSampler;
import org.sirworkbench.stats.Variates;

/**
 * Particles in flat arrays, one for each compartment, that share a timeline and take their fixed steps side by side.
 * {@link PathParticles} is the plain twin.
 */
final class LaneParticles extends Particles {
    final LanePlan plan;

    /**
     * By column and particle: the state, the plan's carried cells, 1 for each trigger whose condition holds, and 1 for
     * a particle that has failed.
     */
    final double[][] columns;

    /** What lies between the last time and the next. */
    final List<Leg> legs = new ArrayList<>();

    /** For each block, two ways to draw on its stream. */
    final FastSampler[] samplers;

    final Variates[] variates;

    private final LaneBlock[] blocks;

    /** Null if no particle could start. */
    private Timeline timeline;

    /** The events that are due at a stop, and the stretch that follows them. */
    record Leg(List<Event> due, Segment segment) {}

    LaneParticles(
            ParticleModel model, LanePlan plan, double[] shared, double[][] own, int count, long seed, int threads) {
        super(model, own, count, seed, threads);
        this.plan = plan;
        columns = new double[model.reactions.flat.layout().size() + plan.carried.length + plan.triggers.size() + 1]
                [count];
        samplers = Arrays.stream(streams).map(FastSampler::new).toArray(FastSampler[]::new);
        variates = Arrays.stream(streams).map(Variates::of).toArray(Variates[]::new);
        blocks = new LaneBlock[this.threads];
        start(shared);
    }

    private void start(double[] shared) {
        FlatModel flat = model.reactions.flat;
        Frame frame = model.reactions.events.compiled().start().frame();
        double[] cells = frame.cells();
        SirException fault = null;
        for (int i = 0; i < count; i++) {
            if (i == 0 || plan.startsApart) {
                fault = begin(frame, shared, i);
            }
            if (fault != null) {
                failed(i, fault);
                columns[columns.length - 1][i] = 1;
                continue;
            }
            for (int c = 0; c < flat.compartments().size(); c++) {
                double start = cells[StateLayout.cell(c)];
                columns[c][i] = model.reactions.kinds.isAmount(c) ? start : model.people(start, streams[i / BLOCK]);
            }
            for (int k = 0; k < plan.carried.length; k++) {
                columns[flat.layout().size() + k][i] = cells[plan.carried[k]];
            }
        }
    }

    /** Works out a particle's starting values in the frame, and returns their fault, or null. */
    private SirException begin(Frame frame, double[] shared, int particle) {
        frame.enter(shared, model.time.from());
        for (int k = 0; k < own.length; k++) {
            frame.cells()[model.own[k]] = own[k][particle];
        }
        try {
            frame.run();
            InputChecks.require(model.reactions.flat, frame.cells());
            double[] cells = Arrays.copyOf(frame.cells(), shared.length);
            model.reactions.events.requireInvariants(
                    cells, model.time.from(), model.reactions.flat.layout().compartmentsOf(cells), true);
            if (timeline == null) {
                timeline = new Timeline(model.reactions.events, model.time, cells, amount -> amount, true);
            }
            return null;
        } catch (SirException why) {
            return why;
        }
    }

    @Override
    void prepare(double until) {
        legs.clear();
        double t = time();
        while (timeline != null) {
            List<Event> due = new ArrayList<>(0);
            Segment segment = timeline.pass(t, due::add).until(until);
            legs.add(new Leg(due, segment));
            if (t >= until) {
                break;
            }
            t = segment.stop();
        }
    }

    @Override
    Particles.Slice advance(int block, int thread, double until) {
        if (blocks[thread] == null) {
            blocks[thread] = model.reactions.flat.dynamics().isDiscrete()
                    ? new DiscreteMethod.DiscreteLanes(this)
                    : new EulerMultinomial.MultinomialLanes(this);
        }
        blocks[thread].advance(block);
        return blocks[thread];
    }

    @Override
    void inherit(int[] ancestors) {
        gather(columns, ancestors);
    }
}
