package org.sirworkbench.stochastic;

import java.util.Arrays;
import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;
import org.sirworkbench.compile.LaneRoutine;
import org.sirworkbench.compile.ParticleRoutine;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.expr.Expr.Slot;
import org.sirworkbench.flat.Event;
import org.sirworkbench.flat.FlatModel;
import org.sirworkbench.flat.StateLayout;
import org.sirworkbench.run.Segment;
import org.sirworkbench.run.event.Residents;
import org.sirworkbench.run.event.Timeline;
import org.sirworkbench.stats.CountBatch;
import org.sirworkbench.stats.FastSampler;
import org.sirworkbench.stats.Variates;
import org.sirworkbench.work.Cancellation;

/** One thread's working arrays, in which it takes a block of {@link LaneParticles} through their steps. */
abstract class LaneBlock implements Particles.Slice {
    static final int WIDTH = Particles.BLOCK;

    final LaneParticles all;
    final Reactions reactions;
    final StateLayout layout;
    final StepGrid grid;
    final CountBatch batch = new CountBatch(WIDTH);

    /** The block's part of each column. */
    final double[][] columns;

    /** The arrays of the cells in which particles differ, and null for the rest. Some of them are columns. */
    final double[][] cells;

    FastSampler sampler;
    Variates variates;
    Segment segment;
    int size;

    private final ParticleModel model;
    private final double[] failed;
    private final ParticleRoutine.LaneFrame readingLanes;
    private final double[][] readings;
    private final ParticleRoutine.LaneFrame conditionLanes;
    private final double[][] conditions;

    /** For each trigger, 1 where it has fired and its condition has held since. */
    private final double[][] held;

    private final double[] shared;
    private int from;

    LaneBlock(LaneParticles all, double dt) {
        this.all = all;
        model = all.model;
        reactions = model.reactions;
        FlatModel flat = reactions.flat;
        layout = flat.layout();
        grid = new StepGrid(model.time.from(), dt);
        columns = LaneRoutine.arrays(all.columns.length, WIDTH);
        failed = columns[columns.length - 1];
        cells = new double[flat.size()][];
        layout.load(columns, cells);
        for (int k = 0; k < all.plan.carried.length; k++) {
            cells[all.plan.carried[k]] = columns[layout.size() + k];
        }
        Arrays.stream(model.own).forEach(cell -> cells[cell] = LaneRoutine.array(WIDTH));
        flat.tallies().forEach(tally -> cells[tally.index()] = LaneRoutine.array(WIDTH));
        reactions.noise.terms.forEach(term -> cells[term.cell().index()] = LaneRoutine.array(WIDTH));
        readingLanes = all.plan.readings.lanes(cells, WIDTH);
        readings = readingLanes.outputs();
        conditionLanes = all.plan.conditions.lanes(cells, WIDTH);
        conditions = conditionLanes.outputs();
        held = Arrays.copyOfRange(columns, columns.length - 1 - conditions.length, columns.length - 1);
        shared = new double[flat.size()];
    }

    /**
     * Takes up the present segment.
     *
     * @param leg its place among the legs to the next time
     */
    abstract void enter(int leg);

    /** A step, or the part of one that lies in the segment. */
    abstract void step(double t, double to);

    final void advance(int block) {
        sampler = all.samplers[block];
        variates = all.variates[block];
        from = block * WIDTH;
        size = Math.min(WIDTH, all.count - from);
        for (int c = 0; c < columns.length; c++) {
            System.arraycopy(all.columns[c], from, columns[c], 0, size);
        }
        for (int k = 0; k < model.own.length; k++) {
            System.arraycopy(all.own[k], from, cells[model.own[k]], 0, size);
        }
        for (int k = 0; k < all.legs.size(); k++) {
            LaneParticles.Leg leg = all.legs.get(k);
            segment = leg.segment();
            for (int i = 0; i < size && !leg.due().isEmpty(); i++) {
                fire(leg.due(), i, segment.from());
            }
            conditionLanes.enter(segment.cells(), segment.from());
            trigger(segment.from());
            enter(k);
            for (double t = segment.from(); t < segment.stop(); ) {
                Cancellation.check();
                double to = grid.after(t, segment.stop());
                step(t, to);
                t = to;
                if (t < segment.stop()) {
                    trigger(t);
                } else {
                    // At a stop, what is due comes first.
                    rearm(t);
                }
            }
        }
        for (int c = 0; c < columns.length; c++) {
            System.arraycopy(columns[c], 0, all.columns[c], from, size);
        }
    }

    private void rearm(double t) {
        if (held.length > 0) {
            conditionLanes.run(t, size);
        }
        for (int k = 0; k < held.length; k++) {
            for (int i = 0; i < size; i++) {
                held[k][i] = conditions[k][i] == 0 ? 0 : held[k][i];
            }
        }
    }

    /** In each particle, fires the first trigger that has turned true, and so on until none has. */
    private void trigger(double t) {
        boolean fired = held.length > 0;
        for (int round = 1; fired; round++) {
            rearm(t);
            fired = false;
            for (int i = 0; i < size; i++) {
                int k = 0;
                while (k < held.length && !(held[k][i] == 0 && Math.abs(conditions[k][i]) > 0)) {
                    k++;
                }
                if (k < held.length && !hasFailed(i)) {
                    fired = true;
                    held[k][i] = 1;
                    fire(all.plan.triggers.subList(k, k + 1), i, t);
                    if (round >= Timeline.BURST) {
                        fail(i, Timeline.endless(all.plan.triggers.get(k), t));
                    }
                }
            }
        }
    }

    private void fire(List<Event> due, int i, double t) {
        if (failed[i] != 0) {
            return;
        }
        double[] own = cellsOf(i);
        own[StateLayout.TIME] = t;
        UniformRandomProvider random = all.streams[from / WIDTH];
        Residents residents = new Residents() {
            @Override
            public double among(double taken, double part, double whole) {
                return variates.hypergeometric(taken, part, whole);
            }
        };
        try {
            due.forEach(event -> reactions.events.apply(event, own, amount -> model.people(amount, random), residents));
        } catch (SirException why) {
            fail(i, why);
            return;
        }
        for (int cell = 0; cell < cells.length; cell++) {
            if (cells[cell] != null) {
                cells[cell][i] = own[cell];
            }
        }
        for (int k = 0; k < all.plan.carried.length; k++) {
            int position = layout.countPosition(
                    reactions.flat.variables().get(all.plan.carried[k]).slot());
            if (position >= 0) {
                columns[position][i] = own[all.plan.carried[k]];
            }
        }
    }

    /** All the cells of one particle. */
    final double[] cellsOf(int i) {
        double[] own = segment.cells().clone();
        own[StateLayout.TIME] = segment.from();
        for (int cell = 0; cell < cells.length; cell++) {
            if (cells[cell] != null) {
                own[cell] = cells[cell][i];
            }
        }
        return own;
    }

    final boolean hasFailed(int i) {
        return failed[i] != 0;
    }

    final void fail(int i, SirException why) {
        failed[i] = 1;
        all.failed(from + i, why);
    }

    @Override
    public int from() {
        return from;
    }

    @Override
    public int size() {
        return size;
    }

    @Override
    public double[][] read(int mark, int[] changed, double[] values) {
        List<Slot> tallies = reactions.flat.tallies();
        for (int flow = 0; flow < tallies.size(); flow++) {
            double[] tally = cells[tallies.get(flow).index()];
            System.arraycopy(columns[layout.compartments() + flow], 0, tally, 0, size);
            if (mark < model.marks) {
                double[] before = all.marked(mark, flow);
                for (int i = 0; i < size; i++) {
                    tally[i] -= before[from + i];
                }
            }
            for (int i = 0; model.dipping.get(flow) && i < size; i++) {
                tally[i] = Math.max(0, tally[i]);
            }
        }
        if (segment != null) {
            System.arraycopy(segment.cells(), 0, shared, 0, shared.length);
            for (int k = 0; k < changed.length; k++) {
                shared[changed[k]] = values[k];
            }
            readingLanes.enter(shared, segment.from());
            readingLanes.run(segment.from(), size);
        }
        for (int i = 0; i < size; i++) {
            for (int k = 0; failed[i] != 0 && k < readings.length; k++) {
                readings[k][i] = Double.NaN;
            }
        }
        return readings;
    }

    @Override
    public void mark(int mark) {
        for (int flow = 0; flow < layout.firstRecalled() - layout.compartments(); flow++) {
            System.arraycopy(columns[layout.compartments() + flow], 0, all.marked(mark, flow), from, size);
        }
    }
}
