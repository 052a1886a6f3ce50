package org.sirworkbench.stochastic;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import org.sirworkbench.compile.LaneRoutine;
import org.sirworkbench.compile.ParticleRoutine;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.flat.StateLayout;
import org.sirworkbench.run.Segment;
import org.sirworkbench.stats.Variates;

/**
 * How often each flow happens in a fixed step: the Euler-multinomial scheme (Bretó, He, Ionides and King 2009). All who
 * leave a compartment are drawn together and then shared among its exits, so no count goes negative. In a diffusion a
 * normal draw with the same mean and variance takes the place of each count, wherever there is room for one.
 */
final class EulerMultinomial {
    /** A normal draw needs this many sds between its mean and an empty compartment. It is cut off there. */
    private static final double ROOM = 6;

    private final double[] cells;
    private final IntToDoubleFunction rates;
    private final Reactions reactions;
    private final boolean diffuses;
    private final Exits exits;
    private final double[] counts;

    /** By cell, those who were there at the start of the step and have not been taken. */
    private final double[] left;

    private Variates variates;

    /** @param cells with {@code rates}, where each step finds the compartments and the rate of each flow */
    EulerMultinomial(Reactions reactions, double[] cells, IntToDoubleFunction rates, boolean diffuses) {
        this.reactions = reactions;
        this.cells = cells;
        this.rates = rates;
        this.diffuses = diffuses;
        exits = reactions.exits.get();
        counts = new double[reactions.rates.size()];
        left = new double[StateLayout.cell(reactions.flat.compartments().size())];
    }

    /** The counts for the present rates. The array is used again. */
    double[] counts(Variates luck, double t, double length) {
        variates = luck;
        System.arraycopy(cells, 0, left, 0, left.length);
        for (int source = 0; source < exits.sources().length; source++) {
            leave(source, t, length);
        }
        for (int flow : exits.arrivals()) {
            double mean = rates.applyAsDouble(flow) * length;
            counts[flow] = hasRoom(flow, mean, mean) ? normal(flow, mean, mean) : variates.poisson(mean);
        }
        for (int flow : exits.several()) {
            counts[flow] = several(flow, length);
        }
        return counts;
    }

    private void leave(int source, double t, double length) {
        int cell = exits.sources()[source];
        int[] flows = exits.single()[source];
        double held = cells[cell];
        double total = 0;
        for (int flow : flows) {
            total += rates.applyAsDouble(flow);
            if (total > 0 && held == 0) {
                throw reactions.drained(flow, cell, t);
            }
        }
        double hazard = total > 0 ? total / held * length : 0;
        double chance = exits.staged()[source] ? Math.min(1, hazard) : -Math.expm1(-hazard);
        if (diffuses) {
            double staying = 1;
            for (int flow : flows) {
                double own = total > 0 ? chance * rates.applyAsDouble(flow) / total : 0;
                counts[flow] = binomial(flow, left[cell], Exits.share(own, staying));
                left[cell] -= counts[flow];
                staying -= own;
            }
            return;
        }
        double leaving = variates.binomial(held, chance);
        left[cell] -= leaving;
        for (int flow : flows) {
            double rate = rates.applyAsDouble(flow);
            counts[flow] = variates.binomial(leaving, Exits.share(rate, total));
            leaving -= counts[flow];
            total -= rate;
        }
    }

    /** A flow that takes several people at once draws on those whom the other exits have left. */
    private double several(int flow, double length) {
        int[] changed = reactions.cells[flow];
        double[] amounts = reactions.amounts[flow];
        double most = Double.POSITIVE_INFINITY;
        for (int i = 0; i < changed.length; i++) {
            most = amounts[i] < 0 ? Math.min(most, Math.floor(left[changed[i]] / -amounts[i])) : most;
        }
        double count = most > 0 ? binomial(flow, most, -Math.expm1(-rates.applyAsDouble(flow) * length / most)) : 0;
        for (int i = 0; i < changed.length; i++) {
            left[changed[i]] += count * Math.min(0, amounts[i]);
        }
        return count;
    }

    private double binomial(int flow, double trials, double chance) {
        double mean = trials * chance;
        double variance = mean * (1 - chance);
        return hasRoom(flow, mean, variance) && mean + ROOM * Math.sqrt(variance) <= trials
                ? normal(flow, mean, variance)
                : variates.binomial(trials, chance);
    }

    /** A negative draw takes people back from the flow's targets. In a fixed stay there is no telling whom. */
    private boolean hasRoom(int flow, double mean, double variance) {
        if (!diffuses) {
            return false;
        }
        double back = ROOM * Math.sqrt(variance) - mean;
        for (int i = 0; i < reactions.cells[flow].length; i++) {
            int cell = reactions.cells[flow][i];
            if (back > 0 && (back * reactions.amounts[flow][i] > left[cell] || reactions.stays.holds(cell))) {
                return false;
            }
        }
        return true;
    }

    private double normal(int flow, double mean, double variance) {
        double count = mean + Math.sqrt(variance) * Math.max(-ROOM, Math.min(ROOM, variates.normal()));
        for (int i = 0; count < 0 && i < reactions.cells[flow].length; i++) {
            left[reactions.cells[flow][i]] += count * Math.max(0, reactions.amounts[flow][i]);
        }
        return count;
    }

    /** The same steps for particles side by side. */
    static final class MultinomialLanes extends LaneBlock {
        /** Added to a divisor so that no rate out of nobody gives 0. It changes no other quotient. */
        private static final double TINY = 1e-300;

        private final Exits exits;
        private final ParticleRoutine.LaneFrame rateLanes;
        private final ParticleRoutine.LaneFrame spreadLanes;
        private final double[][] spreads;
        private final double[][] rates;
        private final double[][] counts;
        private final double[] flaws = LaneRoutine.array(WIDTH);
        private final double[] quotients = LaneRoutine.array(WIDTH);

        // For draws that are made one particle at a time: the scheme, and that particle's compartments and place.
        private final EulerMultinomial plain;
        private final double[] one;
        private int lane;

        MultinomialLanes(LaneParticles all) {
            super(all, all.model.chance.dt());
            exits = reactions.exits.get();
            spreadLanes = all.plan.inputs.get(0).lanes(cells, WIDTH);
            spreads = spreadLanes.outputs();
            rateLanes = all.plan.step.lanes(cells, WIDTH);
            rates = rateLanes.outputs();
            counts = LaneRoutine.arrays(rates.length, WIDTH);
            one = new double[StateLayout.cell(layout.compartments())];
            plain = new EulerMultinomial(reactions, one, flow -> rates[flow][lane], all.model.diffuses());
        }

        @Override
        void enter(int leg) {
            spreadLanes.enter(segment.cells(), segment.from());
            rateLanes.enter(segment.cells(), segment.from());
        }

        @Override
        void step(double t, double to) {
            if (spreads.length > 0) {
                drawNoise((t + to) / 2, to - t);
            }
            rateLanes.run(segment.inside((t + to) / 2), size);
            boolean flawed = isFlawed();
            for (int flow = 0; flawed && flow < rates.length; flow++) {
                check(flow, (t + to) / 2);
            }
            if (all.plan.oneByOne) {
                oneByOne(t, to);
            } else {
                together(t, to);
            }
            for (int flow = 0; flow < rates.length; flow++) {
                if (reactions.counted[flow] >= 0) {
                    add(columns[reactions.counted[flow]], 1, counts[flow]);
                }
            }
        }

        /** The plain scheme, on the rates that were worked out together. */
        private void oneByOne(double t, double to) {
            for (lane = 0; lane < size; lane++) {
                for (int cell = StateLayout.cell(0); cell < one.length; cell++) {
                    one[cell] = cells[cell][lane];
                }
                try {
                    if (!hasFailed(lane)) {
                        double[] drawn = plain.counts(variates, t, to - t);
                        for (int flow = 0; flow < drawn.length; flow++) {
                            JumpProcess.move(reactions, one, flow, drawn[flow], to);
                            counts[flow][lane] = drawn[flow];
                        }
                    }
                } catch (SirException why) {
                    fail(lane, why);
                }
                for (int cell = StateLayout.cell(0); cell < one.length; cell++) {
                    cells[cell][lane] = one[cell];
                }
            }
        }

        private void together(double t, double to) {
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
            }
        }

        private void drawNoise(double t, double length) {
            spreadLanes.run(segment.inside(t), size);
            for (int k = 0; k < spreads.length; k++) {
                double[] noise = cells[reactions.noise.terms.get(k).cell().index()];
                for (int i = 0; i < size; i++) {
                    double sd = spreads[k][i];
                    if (!(sd >= 0 && sd < Double.POSITIVE_INFINITY) && !hasFailed(i)) {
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
                    if (!hasFailed(i)) {
                        double[] own = cellsOf(i);
                        Segment its = new Segment(own, segment.from(), segment.stop());
                        fail(i, reactions.badRate(flow, its, t, layout.compartmentsOf(own), rate[i]));
                    }
                    rate[i] = 0;
                }
            }
        }

        /**
         * Until a flow's count is drawn, its array holds the sum of the rates up to its own. The first flow's holds
         * those who leave, until the others have had their shares.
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
                    if (rates[flows[k]][i] > 0 && !hasFailed(i)) {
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
    }
}
