package org.sirworkbench.reproduction;

import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntPredicate;
import org.apache.commons.rng.core.source64.SplitMix64;
import org.sirworkbench.compile.Frame;
import org.sirworkbench.compile.Routine;
import org.sirworkbench.expr.Algebra;
import org.sirworkbench.flat.StateLayout;
import org.sirworkbench.flat.terms.Monomial;

/**
 * Holds F and V to the model's own compiled equations. Every compartment is given a tiny seed, and the infected must
 * then change as F - V says, whatever the seeds of the others. If so, the whole linearised model grows just when the
 * radius of F V⁻¹ is above 1 (van den Driessche and Watmough 2002, theorem 2).
 */
final class GrowthCheck {
    /**
     * Seeds as shares of the largest compartment. A large one may saturate a rate, and a small one be lost in rounding.
     */
    private static final double[] SEEDS = {1e-8, 1e-11, 1e-14, 1e-18, 1e-24, 1e-6};
    /** What a one-sided difference may miss by, as a share of the terms. */
    private static final double TOLERANCE = 1e-4;

    private final Transmission transmission;
    private final Membership membership;
    private final int[] infected;
    private final double[] direction;
    private final Routine rates;

    GrowthCheck(Transmission transmission, Membership membership) {
        this.transmission = transmission;
        this.membership = membership;
        Network network = transmission.network;
        infected = transmission.infected.stream().toArray();
        SplitMix64 random = new SplitMix64(1L);
        direction = new double[network.size];
        Arrays.setAll(direction, i -> random.nextDouble(0.5, 1));
        rates = network.compiled.routine(Arrays.stream(infected)
                .mapToObj(i -> Algebra.subtract(
                        network.flat.derivatives().get(i),
                        Monomial.toExpr(network.entering(i).stream()
                                .filter(transmission::isImport)
                                .flatMap(movement -> movement.terms().stream())
                                .toList())))
                .toList());
    }

    /** An infected compartment that does not change as the matrices say, or -1. */
    int misfit(NextGeneration.Matrices matrices, double[] cells) {
        double[][] expected = matrices.growth(
                Arrays.stream(infected).mapToDouble(i -> direction[i]).toArray());
        Frame frame = rates.frame();
        frame.enter(cells, cells[0]);
        frame.run();
        double[] before = new double[infected.length];
        frame.outputs(before);
        double largest = Arrays.stream(transmission.network.flat.layout().compartmentsOf(cells))
                .max()
                .orElse(0);
        // In an empty group S/N has no limit, so its healthy compartments get no seed.
        IntPredicate unpeopled = i -> transmission.isHealthy(i)
                && !membership.homes(i).isEmpty()
                && membership.homes(i).stream().allMatch(home -> cells[StateLayout.cell(home)] == 0);
        BitSet misfits = new BitSet();
        misfits.set(0, infected.length);
        double[] state = new double[direction.length];
        for (int round = 0; round < SEEDS.length && !misfits.isEmpty(); round++) {
            double seed = SEEDS[round] * (largest > TOLERANCE ? largest : 1);
            Arrays.setAll(state, i -> cells[StateLayout.cell(i)] + (unpeopled.test(i) ? 0 : seed * direction[i]));
            frame.run(cells[0], state);
            for (int k = misfits.nextSetBit(0); k >= 0; k = misfits.nextSetBit(k + 1)) {
                double slope = (frame.output(k) - before[k]) / seed;
                misfits.set(k, expected[1][k] > 0 && !(Math.abs(slope - expected[0][k]) <= TOLERANCE * expected[1][k]));
            }
        }
        return misfits.isEmpty() ? -1 : infected[misfits.nextSetBit(0)];
    }
}
