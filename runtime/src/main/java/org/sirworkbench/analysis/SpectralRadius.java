package org.sirworkbench.analysis;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.hipparchus.linear.DecompositionSolver;
import org.hipparchus.linear.LUDecomposition;
import org.hipparchus.linear.MatrixUtils;
import org.sirworkbench.diagnostic.Cancellation;
import org.sirworkbench.diagnostic.SirException;

/** The spectral radius of F V⁻¹: directly for a small model, and by power iteration for a large one. */
final class SpectralRadius {
    private static final int LARGEST_DENSE = 200;
    private static final int MOST_ROUNDS = 20_000;
    private static final double SETTLED = 1e-11;

    private SpectralRadius() {}

    static double of(SparseColumns f, SparseColumns v) {
        return f.size() <= LARGEST_DENSE ? direct(f, v) : iterated(f, v);
    }

    private static double direct(SparseColumns f, SparseColumns v) {
        double[][] passages = v.dense();
        double fastest = IntStream.range(0, v.size())
                .mapToDouble(i -> Math.abs(passages[i][i]))
                .max()
                .orElse(0);
        DecompositionSolver solver = new LUDecomposition(
                        MatrixUtils.createRealMatrix(passages), Math.max(1e-14 * fastest, Double.MIN_NORMAL))
                .getSolver();
        if (!solver.isNonSingular()) {
            throw endless();
        }
        return Eigenvalue.of(MatrixUtils.createRealMatrix(f.dense())
                        .multiply(solver.getInverse())
                        .getData())
                .stream()
                .mapToDouble(value -> Math.hypot(value.real(), value.imaginary()))
                .max()
                .orElse(0);
    }

    /** Adding a share of the old vector keeps the iteration from swinging between host and vector. */
    private static double iterated(SparseColumns f, SparseColumns v) {
        double[] x = new double[f.size()];
        Arrays.fill(x, 1.0 / x.length);
        double radius = Double.NaN;
        for (int round = 0; round < MOST_ROUNDS; round++) {
            Cancellation.check();
            double[] next = f.times(solve(v, x));
            double growth = Arrays.stream(next).sum();
            if (growth == 0 || Math.abs(growth - radius) < SETTLED * growth) {
                return growth;
            }
            radius = growth;
            Arrays.setAll(x, i -> 0.2 * x[i] + 0.8 * next[i] / growth);
        }
        throw new SirException("R0 did not settle for this large model", "try it with fewer groups");
    }

    /** Passes on what enters each compartment until all has left; this is Gauss–Seidel, by columns. */
    private static double[] solve(SparseColumns v, double[] entering) {
        double[] left = entering.clone();
        double[] stay = new double[left.length];
        for (int round = 0; round < MOST_ROUNDS; round++) {
            for (int j = 0; j < left.length; j++) {
                int diagonal = Arrays.binarySearch(v.rows[j], j);
                if (diagonal < 0) {
                    throw endless();
                }
                double time = left[j] / v.values[j][diagonal];
                stay[j] += time;
                for (int k = 0; k < v.rows[j].length; k++) {
                    left[v.rows[j][k]] -= v.values[j][k] * time;
                }
            }
            if (Arrays.stream(left).map(Math::abs).sum() < 1e-14) {
                return stay;
            }
        }
        throw endless();
    }

    private static SirException endless() {
        return new SirException(
                "R0 is not finite here: the infected never recover or die, so each goes on infecting for ever",
                "add a way out of infection, such as: flow I >> R, gamma*I");
    }
}
