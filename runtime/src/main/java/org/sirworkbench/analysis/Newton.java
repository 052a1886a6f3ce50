package org.sirworkbench.analysis;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.SingularValueDecomposition;
import org.sirworkbench.work.Cancellation;

/**
 * Newton's method for a steady state, on the conserved totals of the start. Least-squares steps (Ben-Israel 1966) cope
 * with lines of them.
 */
final class Newton {
    private static final int MOST_ROUNDS = 80;

    /** A step below this share of a value leaves it good to about ten digits. */
    private static final double SETTLED = 1e-11;

    /** A count may lose at most this share in one step, so that it stays positive. */
    private static final double LARGEST_FALL = 0.99;

    /** A value below this share of the population is zero but for rounding. */
    private static final double EMPTY = 1e-14;

    /** A root this many times the population has run off to infinity. */
    private static final double ESCAPED = 1e12;

    /** Rates and totals must balance to this share, a little above what settling leaves. */
    private static final double BALANCED = 1e-9;

    private final SteadySystem system;
    private final int[] active;
    private final IntFunction<int[]> divisors;
    private final IntPredicate pinned;
    private final boolean positive;

    /**
     * @param divisors for each compartment, those by whose sum its equation is divided, so that their all being 0 is no
     *     solution
     * @param pinned the compartments that keep their values
     * @param positive whether values must stay above 0
     */
    Newton(SteadySystem system, IntFunction<int[]> divisors, IntPredicate pinned, boolean positive) {
        this.system = system;
        this.active = system.active;
        this.divisors = divisors;
        this.pinned = pinned;
        this.positive = positive;
    }

    Optional<double[]> from(double[] guess) {
        double[] state = guess.clone();
        for (int round = 0; round < MOST_ROUNDS && active.length > 0; round++) {
            Cancellation.check();
            double[] step = step(state);
            if (step.length == 0) {
                return Optional.empty();
            }
            boolean settled = true;
            for (int k = 0; k < active.length; k++) {
                int i = active[k];
                settled &= Math.abs(step[k]) <= SETTLED * Math.abs(state[i]) + 1e-16 * system.scale();
                state[i] = positive ? Math.max(state[i] + step[k], (1 - LARGEST_FALL) * state[i]) : state[i] + step[k];
            }
            if (settled) {
                break;
            }
        }
        Arrays.stream(active)
                .filter(i -> Math.abs(state[i]) < EMPTY * system.scale())
                .forEach(i -> state[i] = 0);
        return Optional.of(state).filter(this::isSteady);
    }

    /** Each rate must be nothing beside the terms that make it up, and each total as it started. */
    private boolean isSteady(double[] state) {
        double[] rates = system.rates(state);
        double[][] jacobian = system.jacobian(state);
        return IntStream.range(0, active.length)
                        .allMatch(k -> Math.abs(state[active[k]]) < ESCAPED * system.scale()
                                && Math.abs(rates[active[k]])
                                        <= BALANCED
                                                * IntStream.range(0, active.length)
                                                        .mapToDouble(j -> state[active[j]] == 0
                                                                ? 0
                                                                : Math.abs(jacobian[k][j] * state[active[j]]))
                                                        .sum())
                && Arrays.stream(system.conserved)
                        .allMatch(total -> Math.abs(drift(total, state)) <= BALANCED * system.scale());
    }

    private double drift(double[] total, double[] state) {
        return IntStream.range(0, active.length)
                .mapToDouble(k -> total[k] * (state[active[k]] - system.start[active[k]]))
                .sum();
    }

    /** Empty if the equations are not finite here. */
    private double[] step(double[] state) {
        int n = active.length;
        double[] rates = system.rates(state);
        double[][] matrix = Arrays.copyOf(system.jacobian(state), n + system.conserved.length);
        double[] right = new double[matrix.length];
        for (int k = 0; k < n; k++) {
            int[] by = divisors.apply(active[k]);
            double divisor = Arrays.stream(by).mapToDouble(i -> state[i]).sum();
            right[k] = -rates[active[k]];
            for (int i : by) {
                int column = Arrays.binarySearch(active, i);
                if (column >= 0) {
                    matrix[k][column] -= rates[active[k]] / divisor;
                }
            }
        }
        for (int c = 0; c < system.conserved.length; c++) {
            matrix[n + c] = system.conserved[c].clone();
            right[n + c] = -drift(system.conserved[c], state);
        }
        double[] sizes = Arrays.stream(active)
                .mapToDouble(i -> pinned.test(i) ? 0 : Math.abs(state[i]) + (positive ? 1e-9 : 1) * system.scale())
                .toArray();
        for (int row = 0; row < matrix.length; row++) {
            double[] entries = matrix[row];
            Arrays.setAll(entries, j -> sizes[j] == 0 ? 0 : entries[j] * sizes[j]);
            double largest = Arrays.stream(entries).map(Math::abs).max().orElse(0);
            if (!Double.isFinite(largest + right[row])) {
                return new double[0];
            }
            Arrays.setAll(entries, j -> largest == 0 ? 0 : entries[j] / largest);
            right[row] = largest == 0 ? 0 : right[row] / largest;
        }
        double[] scaled = new SingularValueDecomposition(MatrixUtils.createRealMatrix(matrix))
                .getSolver()
                .solve(MatrixUtils.createRealVector(right))
                .toArray();
        Arrays.setAll(scaled, j -> scaled[j] * sizes[j]);
        return scaled;
    }
}
