package org.sirworkbench.filter;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import org.apache.commons.rng.UniformRandomProvider;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.observation.Readings.Reading;
import org.sirworkbench.observation.Readings.SeriesRow;
import org.sirworkbench.stats.RandomStreams;
import org.sirworkbench.stochastic.Particles;
import org.sirworkbench.work.Cancellation;

/**
 * One pass of the bootstrap filter through the data. At each time the particles go forward, are weighed by each value
 * seen then, and are resampled systematically.
 */
final class ParticleFilter {
    /** For each particle, which of those before the latest resampling it is a copy of. */
    final int[] ancestors;

    final Particles particles;

    private final StateSpaceModel model;
    private final PassKind purpose;
    private final UniformRandomProvider random;
    private final Consumer<Particles.Slice> visitor = this::visit;

    /** Each under its first particle. */
    private final BlockWeights[] blocks;

    /** For each row that is weighed, if the purpose asks: the log-likelihood so far, and the effective sample size. */
    private final double[] soFar;

    private final double[] effective;

    /** By reading, formula and particle, before resampling, if the purpose asks. */
    private double[][][] seen = new double[0][][];

    private final double offset;

    private double[] tilt;
    private int time;
    private double logLikelihood;
    private int collapse = -1;
    private boolean resampled;
    private Optional<SirException> refusal = Optional.empty();

    /** What a pass is for. */
    enum PassKind {
        /** The likelihood alone. */
        LIKELIHOOD,
        /** Each row's part of it too. */
        ROWS,
        /** The values of the formulas in each particle. */
        STATES,
        /** A search, which must go on where the data are impossible. Its likelihood is never reported. */
        SEARCH
    }

    ParticleFilter(StateSpaceModel model, Particles particles, PassKind purpose, long seed) {
        this.model = model;
        this.particles = particles;
        this.purpose = purpose;
        random = RandomStreams.of(seed, Long.MAX_VALUE);
        offset = random.nextFloat();
        ancestors = new int[particles.size()];
        blocks = new BlockWeights[particles.size()];
        soFar = new double[purpose == PassKind.ROWS ? model.weighed.size() : 0];
        effective = new double[soFar.length];
        Arrays.fill(soFar, Double.NEGATIVE_INFINITY);
    }

    /** One in which all particles have the same values of the names. */
    static ParticleFilter of(
            StateSpaceModel model, double[] values, int count, PassKind purpose, long seed, int threads) {
        return new ParticleFilter(model, model.start(values, count, seed, threads), purpose, seed);
    }

    /** Each particle's log-weight before any data, as a prior gives it. */
    void tilt(double[] logWeights) {
        tilt = logWeights;
    }

    /** @param progress hears each share of the pass that is done */
    ParticleFilter finish(DoubleConsumer progress) {
        while (hasNext()) {
            next();
            progress.accept(1.0 / model.times());
        }
        return this;
    }

    boolean hasNext() {
        return time < model.times() && collapse < 0;
    }

    /** Goes on to the next time, and takes in what was seen then. */
    void next() {
        Cancellation.check();
        Reading[] readings = model.readings.at(time);
        if (purpose == PassKind.STATES && seen.length < readings.length) {
            seen = new double[readings.length][model.formulas][ancestors.length];
        }
        particles.advanceTo(model.readings.times[time], visitor);
        int first = model.weighedBefore[time];
        int rows = model.weighedBefore[++time] - first;
        resampled = false;
        if (rows > 0) {
            takeIn(first, rows);
            tilt = null;
        }
    }

    /** Whether the latest time had data, and so {@link #ancestors}. */
    boolean resampled() {
        return resampled;
    }

    /** The formulas' values for one of the latest time's readings, by formula and particle, before resampling. */
    double[][] seen(int reading) {
        return seen[reading];
    }

    /** One of some particles that are evenly spaced among them all, and so are a fair sample. */
    int spaced(int index, int count) {
        return (int) ((index + offset) * ancestors.length / count);
    }

    /** Of the data so far: -infinity after a collapse. Its exponential is unbiased. */
    double logLikelihood() {
        return logLikelihood;
    }

    /** After one of the rows that are weighed. */
    double logLikelihood(int row) {
        return soFar[row];
    }

    double effectiveSize(int row) {
        return effective[row];
    }

    /** The row at which no particle had any weight left; -1 if there is none. */
    int collapse() {
        return collapse;
    }

    /** The first observation whose arguments made no distribution in some particle that had not failed. */
    Optional<SirException> refusal() {
        return refusal;
    }

    private void visit(Particles.Slice block) {
        if (blocks[block.from()] == null) {
            blocks[block.from()] = new BlockWeights(model, block.size());
        }
        BlockWeights weights = blocks[block.from()];
        weights.begin(tilt, block.from());
        Reading[] readings = model.readings.at(time);
        int last = model.weighedBefore[time + 1] - model.weighedBefore[time] - 1;
        for (int r = 0, row = 0; r < readings.length; r++) {
            Reading reading = readings[r];
            double[][] values =
                    block.read(Math.max(0, model.markAt[reading.start()]), reading.columns(), reading.values());
            for (int formula = 0; purpose == PassKind.STATES && formula < model.formulas; formula++) {
                System.arraycopy(values[formula], 0, seen[r][formula], block.from(), block.size());
            }
            for (SeriesRow one : reading.rows()) {
                if (!Double.isNaN(one.value())) {
                    weights.weigh(one, values, purpose == PassKind.SEARCH);
                    if (row == last || purpose == PassKind.ROWS) {
                        weights.total(row);
                    }
                    row++;
                }
            }
        }
        if (model.markAt[time] >= 0) {
            block.mark(model.markAt[time]);
        }
    }

    /** Sums are taken block by block in order, so that they do not depend on the threads. */
    private void takeIn(int first, int rows) {
        double before = logLikelihood;
        for (int row = purpose == PassKind.ROWS ? 0 : rows - 1; row < rows; row++) {
            double top = Double.NEGATIVE_INFINITY;
            for (int from = 0; from < blocks.length; from += blocks[from].size) {
                top = Math.max(top, blocks[from].tops[row]);
                refusal = refusal.isPresent() ? refusal : blocks[from].refusal;
            }
            if (top == Double.NEGATIVE_INFINITY) {
                collapse = purpose == PassKind.SEARCH ? -1 : first + row;
                logLikelihood = top;
                return;
            }
            double sum = 0;
            double squares = 0;
            for (int from = 0; from < blocks.length; from += blocks[from].size) {
                BlockWeights block = blocks[from];
                block.scale = Math.exp(block.tops[row] - top);
                sum += block.scale * block.sums[row];
                squares += block.scale * block.scale * block.squares[row];
            }
            logLikelihood = before + top + Math.log(sum / ancestors.length);
            if (purpose == PassKind.ROWS) {
                soFar[first + row] = logLikelihood;
                effective[first + row] = sum * sum / squares;
            }
            if (row == rows - 1) {
                resample(sum);
            }
        }
    }

    /**
     * A particle's copies begin where those of the ones before it end. Writing only that beginning, and then filling
     * the gaps, spares the branch on each copy that the processor could not foresee.
     */
    private void resample(double sum) {
        int count = ancestors.length;
        Arrays.fill(ancestors, 0);
        double passed = random.nextDouble();
        int lastAlive = 0;
        for (int from = 0; from < count; from += blocks[from].size) {
            double[] weights = blocks[from].weights;
            double scale = blocks[from].scale * count / sum;
            for (int i = 0; i < weights.length; i++) {
                double share = weights[i] * scale;
                lastAlive = share > 0 ? from + i : lastAlive;
                if (passed < count) {
                    ancestors[(int) passed] = lastAlive;
                }
                passed += share;
            }
        }
        for (int i = 1; i < count; i++) {
            ancestors[i] = Math.max(ancestors[i], ancestors[i - 1]);
        }
        particles.resample(ancestors);
        resampled = true;
    }
}
