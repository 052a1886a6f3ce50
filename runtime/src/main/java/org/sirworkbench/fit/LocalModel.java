package org.sirworkbench.fit;

import java.util.Arrays;
import org.hipparchus.linear.Array2DRowRealMatrix;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.CholeskyDecomposition;
import org.hipparchus.linear.RealMatrix;
import org.sirworkbench.fit.Likelihood.Point;

/**
 * The quadratic that follows the score near a point, in the free unknowns, from central differences. Its curvature is
 * the Gauss–Newton form JᵀJ of the residuals' slopes J (Bates and Watts 1988, chapter 2), with what that misses added
 * along each axis: the prior's, a dispersion's, and a kink's, which then holds its unknown still.
 */
final class LocalModel {
    /** The least step of a difference, on the unknowns' scales: far above the solver's error. */
    static final double DIFFERENCE = 1e-4;

    /** A difference this wide passes over small ripples and kinks (Kelley 2011). */
    static final double WIDE = 0.03;

    /** Less than this beyond JᵀJ may belong to a ridge, which a term on one axis would block. */
    private static final double MISSED = 1.5;

    /** As a share of each axis's own curvature. It lets a flat direction be solved for. */
    private static final double RIDGE = 1e-11;

    /** By unknown, then residual. */
    final double[][] slopes;

    final double[] gradient;

    private final double[][] curvature;

    LocalModel(Likelihood likelihood, Point centre, double difference) {
        int[] free = likelihood.free();
        int size = free.length;
        double[][] positions = new double[2 * size][];
        for (int k = 0; k < positions.length; k++) {
            positions[k] = centre.position().clone();
            positions[k][free[k / 2]] += k % 2 == 0 ? difference : -difference;
        }
        Point[] around = likelihood.at(positions, centre.sd());
        double[] residuals = centre.residuals();
        double rest = centre.rest();
        slopes = new double[size][residuals.length];
        gradient = new double[size];
        curvature = new double[size][size];
        for (int k = 0; k < size; k++) {
            // Beside what is impossible, the difference is on one side.
            Point up = around[2 * k].isPossible() ? around[2 * k] : centre;
            Point down = around[2 * k + 1].isPossible() ? around[2 * k + 1] : centre;
            double span = up.position()[free[k]] - down.position()[free[k]];
            for (int i = 0; span > 0 && i < residuals.length; i++) {
                slopes[k][i] = (up.residuals()[i] - down.residuals()[i]) / span;
            }
            gradient[k] = span > 0 ? (up.rest() - down.rest()) / span - dot(slopes[k], residuals) : 0;
            for (int j = 0; j <= k; j++) {
                curvature[k][j] = dot(slopes[k], slopes[j]);
                curvature[j][k] = curvature[k][j];
            }
            if (span > 1.5 * difference) {
                double square = difference * difference;
                curvature[k][k] += Math.max(0, (2 * rest - up.rest() - down.rest()) / square);
                double measured = (2 * centre.score() - up.score() - down.score()) / square;
                curvature[k][k] = measured > MISSED * curvature[k][k] ? measured : curvature[k][k];
            }
        }
    }

    /** Whether the slopes were small enough to be numbers. */
    boolean isFinite() {
        return Double.isFinite(Arrays.stream(gradient).sum())
                && Arrays.stream(curvature).flatMapToDouble(Arrays::stream).allMatch(Double::isFinite);
    }

    /**
     * The step to the top, damped so that no unknown alone would go further than the reach. Damping in proportion to
     * the gradient (as in Coleman and Li 1996) lets one leave a bound, where its scale has flattened the score.
     */
    double[] step(double reach) {
        double[] damping =
                Arrays.stream(gradient).map(slope -> Math.abs(slope) / reach).toArray();
        return decomposed(damping)
                .getSolver()
                .solve(new ArrayRealVector(gradient))
                .toArray();
    }

    /** What the quadratic gains by a step. */
    double gain(double[] step) {
        double gain = dot(gradient, step);
        for (int k = 0; k < step.length; k++) {
            gain -= step[k] * dot(curvature[k], step) / 2;
        }
        return gain;
    }

    /** The approximate covariance, kept finite by a prior with an sd of 2. */
    RealMatrix covariance() {
        double[] prior = new double[gradient.length];
        Arrays.fill(prior, 0.25);
        return decomposed(prior).getSolver().getInverse();
    }

    /** A matrix whose columns, each times a standard normal, add up to a draw with that covariance. */
    double[][] spread() {
        double[] prior = new double[gradient.length];
        Arrays.fill(prior, 0.25);
        CholeskyDecomposition precision = decomposed(prior);
        return precision.getSolver().solve(precision.getL()).getData();
    }

    private CholeskyDecomposition decomposed(double[] added) {
        RealMatrix matrix = new Array2DRowRealMatrix(curvature);
        for (int k = 0; k < added.length; k++) {
            matrix.addToEntry(k, k, added[k] + RIDGE * curvature[k][k] + RIDGE);
        }
        return new CholeskyDecomposition(matrix, 0, 0);
    }

    static double dot(double[] a, double[] b) {
        double sum = 0;
        for (int i = 0; i < a.length; i++) {
            sum += a[i] * b[i];
        }
        return sum;
    }
}
