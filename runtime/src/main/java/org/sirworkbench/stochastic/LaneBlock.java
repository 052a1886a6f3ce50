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
import org.sirworkbench.stats.CountSamplers;
import org.sirworkbench.stats.FastSampler;
import org.sirworkbench.work.Cancellation;

/** One thread's working arrays, in which it takes a block of {@link LaneParticles} through their steps. */
final class LaneBlock implements Particles.Slice {
    private static final int WIDTH = Particles.BLOCK;

    /** Added to a divisor so that no rate out of nobody gives 0. It changes no other quotient. */
    private static final double TINY = 1e-300;

    private final LaneParticles all;
    private final ParticleModel model;
    private final Reactions reactions;
    private final StateLayout layout;
    private final StepGrid grid;
    private final Exits exits;

    /**
     * The block's part of each column. Those that are cells are in {@code cells} too, as are the own and the tallies.
     */
    private final double[][] columns;

    private final double[][] cells;
    private final double[] failed;
    private final ParticleRoutine.LaneFrame rateLanes;
    private final ParticleRoutine.LaneFrame readingLanes;
    private final ParticleRoutine.LaneFrame spreadLanes;
    private final double[][] spreads;
    private final double[][] rates;
    private final double[][] readings;
    private final double[][] counts;
    private final double[] flaws = LaneRoutine.array(WIDTH);
    private final double[] quotients = LaneRoutine.array(WIDTH);
    private final CountBatch batch = new CountBatch(WIDTH);
    private final double[] shared;
    private FastSampler sampler;
    private Segment segment;
    private int from;
    private int size;

    LaneBlock(LaneParticles all) {
        this.all = all;
        model = all.model;
        reactions = model.reactions;
        FlatModel flat = reactions.flat;
        layout = flat.layout();
        grid = new StepGrid(model.time.from(), model.chance.dt());
        exits = reactions.exits.get();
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
        spreadLanes = all.plan.spreads.lanes(cells, WIDTH);
        spreads = spreadLanes.outputs();
        rateLanes = all.plan.rates.lanes(cells, WIDTH);
        readingLanes = all.plan.readings.lanes(cells, WIDTH);
        rates = rateLanes.outputs();
        readings = readingLanes.outputs();
        counts = LaneRoutine.arrays(rates.length, WIDTH);
        shared = new double[flat.size()];
    }

    void advance(int block, FastSampler itsSampler) {
        sampler = itsSampler;
        from = block * WIDTH;
        size = Math.min(WIDTH, all.count - from);
        for (int c = 0; c < columns.length; c++) {
            System.arraycopy(all.columns[c], from, columns[c], 0, size);
        }
        for (int k = 0; k < model.own.length; k++) {
            System.arraycopy(all.own[k], from, cells[model.own[k]], 0, size);
        }
        for (LaneParticles.Leg leg : all.legs) {
            segment = leg.segment();
            for (int i = 0; i < size && !leg.due().isEmpty(); i++) {
                fire(leg.due(), i);
            }
            spreadLanes.enter(segment.cells(), segment.from());
            rateLanes.enter(segment.cells(), segment.from());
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

    private void step(double t, double to) {
        if (spreads.length > 0) {
            drawNoise((t + to) / 2, to - t);
        }
        rateLanes.run(segment.inside((t + to) / 2), size);
        boolean flawed = isFlawed();
        for (int flow = 0; flawed && flow < rates.length; flow++) {
            check(flow, (t + to) / 2);
        }
        for (int source = 0; source < exits.sources().length; source++) {
            leave(exits.sources()[source], exits.single()[source], exits.staged()[source], t, to - t);
        }
        for (int flow : exits.arrivals()) {
            batch.poisson(sampler, rates[flow], to - t, counts[flow], size);
        }
        for (int flow = 0; flow < rates.length; flow++) {
            for (int k = 0; k < reactions.cells[flow].length; k++) {
                add(cells[reactions.cells[flow][k]], reactions.amounts[flow][k], counts[flow]);
            }
            if (reactions.counted[flow] >= 0) {
                add(columns[reactions.counted[flow]], 1, counts[flow]);
            }
        }
    }

    private void drawNoise(double t, double length) {
        spreadLanes.run(segment.inside(t), size);
        for (int k = 0; k < spreads.length; k++) {
            double[] noise = cells[reactions.noise.terms.get(k).cell().index()];
            for (int i = 0; i < size; i++) {
                double sd = spreads[k][i];
                if (!(sd >= 0 && sd < Double.POSITIVE_INFINITY) && failed[i] == 0) {
                    fail(i, reactions.noise.badSpread(k, t, sd));
                }
                double shape = length / (sd * sd);
                noise[i] = shape > 0 && shape < Double.POSITIVE_INFINITY ? sampler.gamma(shape) / shape : 1;
            }
        }
    }

    /** Whether any rate is negative or no number. |r| - r is 0 for all others, and a loop of it is vectorised. */
    private boolean isFlawed() {
        for (double[] rate : rates) {
            addFlaws(rate, flaws, size);
        }
        long any = 0;
        for (int i = 0; i < size; i++) {
            any |= Double.doubleToRawLongBits(flaws[i]);
        }
        if (any != 0) {
            Arrays.fill(flaws, 0);
        }
        return any != 0;
    }

    private static void addFlaws(double[] rate, double[] flaws, int size) {
        for (int i = 0; i < size; i++) {
            flaws[i] += Math.abs(rate[i]) - rate[i];
        }
    }

    private void check(int flow, double t) {
        double[] rate = rates[flow];
        for (int i = 0; i < size; i++) {
            if (!(rate[i] >= 0 && rate[i] < Double.POSITIVE_INFINITY)) {
                if (failed[i] == 0) {
                    double[] own = cellsOf(i);
                    Segment its = new Segment(own, segment.from(), segment.stop());
                    fail(i, reactions.badRate(flow, its, t, layout.compartmentsOf(own), rate[i]));
                }
                rate[i] = 0;
            }
        }
    }

    /**
     * Until a flow's count is drawn, its array holds the sum of the rates up to its own. The first flow's holds those
     * who leave, until the others have had their shares.
     */
    private void leave(int source, int[] flows, boolean staged, double t, double length) {
        double[] held = cells[source];
        double[] total = rates[flows[0]];
        for (int k = 1; k < flows.length; k++) {
            System.arraycopy(total, 0, counts[flows[k]], 0, size);
            total = counts[flows[k]];
            add(total, 1, rates[flows[k]]);
        }
        divide(total, held, length, quotients, size);
        double[] leaving = counts[flows[0]];
        if (staged
                ? batch.binomial(sampler, held, quotients, leaving, size)
                : batch.leaving(sampler, held, quotients, leaving, size)) {
            requireSomeone(source, flows, t);
        }
        for (int k = flows.length - 1; k > 0; k--) {
            divide(rates[flows[k]], counts[flows[k]], 1, quotients, size);
            batch.binomial(sampler, leaving, quotients, counts[flows[k]], size);
            add(leaving, -1, counts[flows[k]]);
        }
    }

    private static void divide(double[] above, double[] below, double factor, double[] into, int size) {
        for (int i = 0; i < size; i++) {
            into[i] = above[i] / (below[i] + TINY) * factor;
        }
    }

    private void requireSomeone(int source, int[] flows, double t) {
        for (int i = 0; i < size; i++) {
            for (int k = 0; cells[source][i] == 0 && k < flows.length; k++) {
                if (rates[flows[k]][i] > 0 && failed[i] == 0) {
                    fail(i, reactions.drained(flows[k], source, t));
                }
            }
        }
    }

    private void add(double[] into, double factor, double[] values) {
        for (int i = 0; i < size; i++) {
            into[i] += factor * values[i];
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
                return CountSamplers.hypergeometric(random, taken, part, whole);
            }
        };
        try {
            due.forEach(
                    event -> reactions.events.apply(event, own, amount -> SamplePath.whole(amount, random), residents));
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

    private double[] cellsOf(int i) {
        double[] own = segment.cells().clone();
        own[StateLayout.TIME] = segment.from();
        for (int cell = 0; cell < cells.length; cell++) {
            if (cells[cell] != null) {
                own[cell] = cells[cell][i];
            }
        }
        return own;
    }

    private void fail(int i, SirException why) {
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
        for (int flow = 0; flow < layout.size() - layout.compartments(); flow++) {
            System.arraycopy(columns[layout.compartments() + flow], 0, all.marked(mark, flow), from, size);
        }
    }
}
