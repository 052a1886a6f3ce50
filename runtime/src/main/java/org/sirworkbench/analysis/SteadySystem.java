package org.sirworkbench.analysis;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.rng.core.source64.SplitMix64;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.SingularValueDecomposition;
import org.sirworkbench.compile.Linearisation;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.flat.FlatModel;
import org.sirworkbench.flat.StateLayout;
import org.sirworkbench.linear.Eigenvalue;
import org.sirworkbench.reproduction.DelayedTerms;

/** The equations of a baseline as equilibria need them: without counters, and with the totals that they conserve. */
final class SteadySystem {

    /** The search factors full matrices from many starts, which takes minutes past this size. */
    private static final int MAX_SIZE = 400;

    /** A singular value below this is rounding, and its direction is conserved. */
    private static final double RANK = 1e-11;

    /** A compartment with less weight than this in a conserved total is not part of it. */
    private static final double TAKES_PART = 1e-6;

    /** What a total leaves is zero if it is below this share of the population. */
    private static final double EMPTY = 1e-12;

    /** The compartments that something reads. The rest only collect what arrives. */
    final int[] active;
    /** Each row is a combination of the active compartments that never changes. */
    final double[][] conserved;

    final double[] start;

    private final Baseline baseline;
    private final UnaryOperator<double[]> rates;
    private final Linearisation.Jacobian slopes;
    /** An orthonormal basis of the directions in which the active compartments can move. */
    private final double[][] moving;

    SteadySystem(Baseline baseline) {
        this.baseline = baseline;
        FlatModel flat = baseline.flat;
        if (flat.compartments().size() > MAX_SIZE) {
            throw new SirException(
                    Code.LIMIT,
                    "equilibria are found for at most " + MAX_SIZE + " compartments, which is the limit",
                    "run the scenario for a long time and use last(…)");
        }
        BitSet read = flat.reads(flat.derivatives());
        active = IntStream.range(0, flat.compartments().size())
                .filter(i -> read.get(StateLayout.cell(i)))
                .toArray();
        start = baseline.start();
        rates = baseline.rates();
        slopes = new Linearisation(baseline.compiled, flat.derivatives(), factor -> false).point();
        slopes.frame().enter(baseline.cells, baseline.time());
        double[][][] directions = directions(active);
        moving = directions[0];
        conserved = directions[1];
        requireNobodyInTransit();
    }

    /** A total that is kept only if delayed terms are taken as instant leaves out those on their way. */
    private void requireNobodyInTransit() {
        double[][] delayed = baseline.inputs.reading().delays().slopes(baseline.cells);
        int[] all = IntStream.range(0, delayed.length == 0 ? 0 : start.length).toArray();
        for (double[] total : directions(all)[1]) {
            for (double[] slope : delayed) {
                double size = Arrays.stream(slope).map(Math::abs).sum();
                if (Math.abs(Arrays.stream(all)
                                .mapToDouble(i -> total[i] * slope[i])
                                .sum())
                        > TAKES_PART * size) {
                    throw new SirException(
                            Code.WITHHELD,
                            "the equilibrium depends on how many are held in a delay, which the equations do not show",
                            DelayedTerms.USE_STAY + "\nor run for a long time, and use last(…)");
                }
            }
        }
    }

    double[] rates(double[] state) {
        return rates.apply(state);
    }

    /** The size of the starting population, as a scale for values. */
    double scale() {
        double total =
                Arrays.stream(active).mapToDouble(i -> Math.abs(start[i])).sum();
        return total > 0 ? total : 1;
    }

    /** The Jacobian among the active compartments. */
    double[][] jacobian(double[] state) {
        slopes.frame().run(baseline.time(), state);
        double[][] jacobian = new double[active.length][active.length];
        double[] column = new double[state.length];
        for (int j = 0; j < active.length; j++) {
            slopes.column(StateLayout.cell(active[j]), column);
            for (int i = 0; i < active.length; i++) {
                jacobian[i][j] = column[active[i]];
            }
        }
        return jacobian;
    }

    List<Eigenvalue> eigenvalues(double[] state) {
        if (moving.length == 0) {
            return List.of();
        }
        RealMatrix jacobian = MatrixUtils.createRealMatrix(jacobian(state));
        if (!Double.isFinite(jacobian.getFrobeniusNorm())) {
            throw new SirException(
                    Code.NO_EQUILIBRIUM,
                    "the rates have no finite slope at the equilibrium",
                    "look for a division by a population that is empty there");
        }
        RealMatrix basis = MatrixUtils.createRealMatrix(moving);
        return Eigenvalue.of(
                (conserved.length == 0 ? jacobian : basis.multiply(jacobian).multiplyTransposed(basis)).getData());
    }

    /** Gives each collecting compartment the value that a conserved total leaves for it, or NaN. */
    double[] completed(double[] state) {
        double[] full = state.clone();
        Set<Integer> known = Arrays.stream(active).boxed().collect(Collectors.toSet());
        for (int i = 0; i < state.length; i++) {
            if (!known.contains(i)) {
                int[] members =
                        IntStream.concat(Arrays.stream(active), IntStream.of(i)).toArray();
                double[] total = Arrays.stream(directions(members)[1])
                        .max(Comparator.comparingDouble(row -> Math.abs(row[active.length])))
                        .orElse(new double[members.length]);
                double moved = IntStream.range(0, active.length)
                        .mapToDouble(k -> total[k] * (state[active[k]] - start[active[k]]))
                        .sum();
                boolean untouched = Arrays.stream(active).allMatch(k -> state[k] == start[k]) && rates(state)[i] == 0;
                full[i] = Math.abs(total[active.length]) > TAKES_PART
                        ? start[i] - moved / total[active.length]
                        : untouched ? start[i] : Double.NaN;
                full[i] = Math.abs(full[i]) < EMPTY * scale() ? 0 : full[i];
            }
        }
        return full;
    }

    /** Splits the space of some compartments into the directions that rates at many states span, and the rest. */
    private double[][][] directions(int[] members) {
        if (members.length == 0) {
            return new double[2][0][];
        }
        double[][] samples = new double[2 * members.length + 4][];
        SplitMix64 random = new SplitMix64(1L);
        for (int k = 0; k < samples.length; k++) {
            double[] state = new double[start.length];
            Arrays.setAll(state, i -> scale() * Math.pow(1e-3, random.nextDouble()) / Math.sqrt(members.length));
            double[] all = rates(state);
            double[] sample = Arrays.stream(members).mapToDouble(i -> all[i]).toArray();
            double size = Arrays.stream(sample).map(Math::abs).max().orElse(0);
            samples[k] = Arrays.stream(sample)
                    .map(rate -> size > 0 && Double.isFinite(size) ? rate / size : 0)
                    .toArray();
        }
        SingularValueDecomposition svd = new SingularValueDecomposition(MatrixUtils.createRealMatrix(samples));
        int rank = (int) Arrays.stream(svd.getSingularValues())
                .filter(value -> value > RANK)
                .count();
        double[][] rows = svd.getVT().getData();
        return new double[][][] {Arrays.copyOfRange(rows, 0, rank), Arrays.copyOfRange(rows, rank, rows.length)};
    }
}
