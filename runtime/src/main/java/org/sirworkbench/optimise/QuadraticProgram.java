package org.sirworkbench.optimise;

import java.util.Arrays;
import java.util.List;
import org.sirworkbench.linear.DenseLu;

/**
 * Minimises ½x'Hx + c'x where Ax ≤ b, by a primal-dual interior-point method (Nocedal and Wright, Numerical
 * Optimization, 16.6). Rows may repeat one another, as cutting planes do. Hipparchus's solver is of first order, and
 * does not give the digits.
 */
final class QuadraticProgram {
    private static final int MOST_STEPS = 100;
    private static final double GAP = 1e-13;

    /** Each step aims at this share of the gap. */
    private static final double CENTRING = 0.1;

    /** Each step goes at most this share of the way to a wall. */
    private static final double REACH = 0.99;

    final double[] x;
    final double[] multipliers;
    private final double[][] hessian;
    private final double[] linear;
    private final List<double[]> rows;
    private final double[] slacks;

    /** @param rows each is a row of A and then its b. All should be of about size 1 */
    QuadraticProgram(double[][] hessian, double[] linear, List<double[]> rows) {
        this.hessian = hessian;
        this.linear = linear;
        this.rows = rows;
        x = new double[linear.length];
        slacks = rows.stream().mapToDouble(row -> Math.max(1, row[x.length])).toArray();
        multipliers = Arrays.stream(slacks)
                .map(slack -> Math.sqrt(dot(linear, linear)) / slack)
                .toArray();
        int steps = 0;
        while (steps < MOST_STEPS && dot(slacks, multipliers) > GAP * slacks.length && step()) {
            steps++;
        }
    }

    /** Over the length of the first. */
    static double dot(double[] a, double[] b) {
        double sum = 0;
        for (int i = 0; i < a.length; i++) {
            sum += a[i] * b[i];
        }
        return sum;
    }

    /** Returns false once rounding leaves no step to take. */
    private boolean step() {
        int n = x.length;
        double target = CENTRING * dot(slacks, multipliers) / slacks.length;
        DenseLu system = new DenseLu(n);
        double[] move = new double[n];
        for (int i = 0; i < n; i++) {
            System.arraycopy(hessian[i], 0, system.matrix[i], 0, n);
            move[i] = -linear[i] - dot(x, hessian[i]);
        }
        double[] residuals = new double[slacks.length];
        for (int k = 0; k < slacks.length; k++) {
            double[] row = rows.get(k);
            residuals[k] = dot(x, row) + slacks[k] - row[n];
            double pull = (target + multipliers[k] * residuals[k]) / slacks[k];
            for (int i = 0; i < n; i++) {
                move[i] -= pull * row[i];
                double weight = row[i] * multipliers[k] / slacks[k];
                for (int j = 0; weight != 0 && j < n; j++) {
                    system.matrix[i][j] += weight * row[j];
                }
            }
        }
        system.factor();
        system.solve(move);
        double[] slackMoves = new double[slacks.length];
        double[] multiplierMoves = new double[slacks.length];
        double length = 1;
        for (int k = 0; k < slacks.length; k++) {
            slackMoves[k] = -residuals[k] - dot(move, rows.get(k));
            multiplierMoves[k] = (target - multipliers[k] * (slacks[k] + slackMoves[k])) / slacks[k];
            length = Math.min(
                    length,
                    REACH
                            / Math.max(
                                    REACH, Math.max(-slackMoves[k] / slacks[k], -multiplierMoves[k] / multipliers[k])));
        }
        if (!(length > 0)) {
            return false;
        }
        add(x, length, move);
        add(slacks, length, slackMoves);
        add(multipliers, length, multiplierMoves);
        return true;
    }

    static void add(double[] to, double times, double[] more) {
        for (int i = 0; i < to.length; i++) {
            to[i] += times * more[i];
        }
    }
}
