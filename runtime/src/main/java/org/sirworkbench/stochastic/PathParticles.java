package org.sirworkbench.stochastic;

import java.util.Arrays;
import java.util.BitSet;
import org.sirworkbench.compile.Frame;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.flat.FlatModel;

/** Particles that are each a whole {@link SamplePath}, which suits any model and method. */
final class PathParticles extends Particles {
    private final Reader[] readers;

    /** Null for one that has failed. */
    private SamplePath[] paths;

    PathParticles(ParticleModel model, double[] shared, double[][] own, int count, long seed, int threads) {
        super(model, own, count, seed, threads);
        readers = new Reader[this.threads];
        Arrays.setAll(readers, thread -> new Reader());
        paths = new SamplePath[count];
        for (int i = 0; i < count; i++) {
            double[] cells = shared.clone();
            for (int k = 0; k < own.length; k++) {
                cells[model.own[k]] = own[k][i];
            }
            try {
                paths[i] = new SamplePath(
                                model.reactions, model.time, model.reactions.flat.started(cells), model.chance)
                        .drawingFrom(streams[i / BLOCK])
                        .rounded();
            } catch (SirException why) {
                failed(i, why);
            }
        }
    }

    @Override
    void prepare(double until) {
        // Each path has a timeline of its own.
    }

    @Override
    Particles.Slice advance(int block, int thread, double until) {
        Reader reader = readers[thread];
        reader.from = block * BLOCK;
        double[] values = new double[own.length];
        boolean timing = model.reactions.movesStops(model.own);
        for (int i = reader.from; i < reader.from + reader.size(); i++) {
            if (paths[i] != null) {
                for (int k = 0; k < own.length; k++) {
                    values[k] = own[k][i];
                }
                try {
                    if (own.length > 0) {
                        paths[i].replace(model.own, values, timing);
                    }
                    if (!model.seesDraws && until > time()) {
                        paths[i].redraw();
                    }
                    paths[i].drawingFrom(streams[block]).advanceTo(until);
                } catch (SirException why) {
                    paths[i] = null;
                    failed(i, why);
                }
            }
        }
        return reader;
    }

    @Override
    void inherit(int[] ancestors) {
        SamplePath[] heirs = new SamplePath[count];
        BitSet taken = new BitSet();
        for (int i = 0; i < count; i++) {
            SamplePath path = paths[ancestors[i]];
            heirs[i] = path != null && taken.get(ancestors[i]) ? path.twin() : path;
            taken.set(ancestors[i]);
        }
        paths = heirs;
    }

    private final class Reader implements Particles.Slice {
        private final FlatModel flat = model.reactions.flat;
        private final int flows = flat.counted().size();
        private final Frame frame = model.readings.lenientFrame();
        private final double[] given = new double[flat.size()];
        private final double[][] results = new double[model.formulas.size()][BLOCK];
        private int from;

        @Override
        public int from() {
            return from;
        }

        @Override
        public int size() {
            return Math.min(BLOCK, count - from);
        }

        @Override
        public double[][] read(int mark, int[] cells, double[] values) {
            for (int i = 0; i < size(); i++) {
                SamplePath path = paths[from + i];
                if (path != null) {
                    evaluate(path, from + i, mark, cells, values);
                }
                for (int k = 0; k < results.length; k++) {
                    results[k][i] = path == null ? Double.NaN : frame.output(k);
                }
            }
            return results;
        }

        private void evaluate(SamplePath path, int particle, int mark, int[] cells, double[] values) {
            double[] state = path.state();
            System.arraycopy(path.cells(), 0, given, 0, given.length);
            for (int k = 0; k < cells.length; k++) {
                given[cells[k]] = values[k];
            }
            for (int flow = 0; flow < flat.tallies().size(); flow++) {
                double count = state[flat.compartments().size() + flow]
                        - (mark < model.marks ? marked(mark, flow)[particle] : 0);
                given[flat.tallies().get(flow).index()] = model.dipping.get(flow) ? Math.max(0, count) : count;
            }
            frame.enter(given, path.time());
            frame.run(path.time(), state);
        }

        @Override
        public void mark(int mark) {
            for (int i = from; i < from + size(); i++) {
                double[] state = paths[i] == null ? null : paths[i].state();
                for (int flow = 0; state != null && flow < flows; flow++) {
                    marked(mark, flow)[i] = state[flat.compartments().size() + flow];
                }
            }
        }
    }
}
