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
                fire(leg.due(), i);
            }
            enter(k);
            for (double t = segment.from(); t < segment.stop(); ) {
                Cancellation.check();
                double to = grid.after(t, segment.stop());
                step(t, to);
                t = to;
            }
        }
        for (int c = 0; c < columns.length; c++) {
            System.arraycopy(columns[c], 0, all.columns[c], from, size);
        }
    }

    private void fire(List<Event> due, int i) {
        if (failed[i] != 0) {
            return;
        }
        double[] own = cellsOf(i);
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
