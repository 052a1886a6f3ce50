package org.sirworkbench.stochastic;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.Consumer;
import org.apache.commons.rng.RestorableUniformRandomProvider;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.stats.RandomStreams;
import org.sirworkbench.work.ParallelLoop;

/**
 * Many runs of one scenario that go forward together, and can be resampled. They move in blocks, each with a random
 * stream of its own, so results depend on the seed and never on the threads.
 */
public abstract class Particles {
    /** Few enough that a block's working arrays stay in the nearest cache. */
    static final int BLOCK = 254;

    final ParticleModel model;
    final int count;
    final int threads;
    final RestorableUniformRandomProvider[] streams;

    /** For each block, its first fault. */
    final SirException[] faults;

    double[][] own;

    /** For each mark and named flow, each particle's count at the mark. */
    private final double[][] marked;

    private double[] spare;
    private SirException fault;
    private double t;
    private boolean moved;

    /** Some neighbouring particles, at the present time. */
    public interface Slice {
        int from();

        int size();

        /**
         * The formulas' values, by formula and then by place in the block; NaN for a particle that has failed. The
         * arrays are used again.
         *
         * @param mark tallies count from here, or from the start if it has not been set
         * @param cells with {@code values}, parameters that have other values for this reading
         */
        double[][] read(int mark, int[] cells, double[] values);

        /** Sets a mark at the present time. */
        void mark(int mark);
    }

    Particles(ParticleModel model, double[][] own, int count, long seed, int threads) {
        this.model = model;
        this.own = own;
        this.count = count;
        streams = new RestorableUniformRandomProvider[(count + BLOCK - 1) / BLOCK];
        Arrays.setAll(streams, block -> RandomStreams.of(seed, block));
        this.threads = Math.min(threads, streams.length);
        faults = new SirException[streams.length];
        marked = new double[model.marks * model.reactions.flat.counted().size()][count];
        spare = new double[count];
        t = model.time.from();
    }

    public final int size() {
        return count;
    }

    public final double time() {
        return t;
    }

    /** Each particle's value of one of the own cells. It may be written to, until the next resampling. */
    public final double[] own(int k) {
        return own[k];
    }

    /** Why the first particle that failed did so. */
    public final Optional<SirException> fault() {
        return Optional.ofNullable(fault);
    }

    /**
     * Goes on to a time, and fires what is due then.
     *
     * @param visitor gets each block as it arrives, on any of the threads
     */
    public final void advanceTo(double until, Consumer<? super Slice> visitor) {
        model.time.since(t).require(until);
        prepare(until);
        ParallelLoop.run(streams.length, threads, (block, thread) -> visitor.accept(advance(block, thread, until)));
        t = until;
        moved = true;
        for (int block = 0; fault == null && block < faults.length; block++) {
            fault = faults[block];
        }
    }

    /** Each particle becomes a copy of the one that its entry names. */
    public final void resample(int[] ancestors) {
        gather(own, ancestors);
        gather(marked, ancestors);
        inherit(ancestors);
    }

    /** Does what is the same for all blocks, before they go on to a time. */
    abstract void prepare(double until);

    abstract Slice advance(int block, int thread, double until);

    abstract void inherit(int[] ancestors);

    /** Whether they have been taken to any time, even the start. */
    final boolean hasMoved() {
        return moved;
    }

    final void gather(double[][] columns, int[] ancestors) {
        for (int k = 0; k < columns.length; k++) {
            double[] from = columns[k];
            double[] to = spare;
            for (int i = 0; i < count; i++) {
                to[i] = from[ancestors[i]];
            }
            columns[k] = to;
            spare = from;
        }
    }

    final double[] marked(int mark, int flow) {
        return marked[mark * (marked.length / model.marks) + flow];
    }

    final void failed(int particle, SirException why) {
        if (faults[particle / BLOCK] == null) {
            faults[particle / BLOCK] = why;
        }
    }
}
