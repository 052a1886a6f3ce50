package org.sirworkbench.fit;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.SingularValueDecomposition;
import org.sirworkbench.fit.Likelihood.Point;

/**
 * How sharply the data pin the unknowns down near an optimum, from the slopes J of the residuals: the Gauss–Newton form
 * JᵀJ of the information (Bates and Watts 1988, chapter 2).
 */
final class FisherInformation {
    /** Slopes this nearly in line mean a correlation above 0.99999. */
    private static final double IN_LINE = 3e-3;

    /** An unknown with more weight than this in a flat direction is named as part of it. */
    private static final double TAKES_PART = 0.1;

    /** Residuals that move by less than this do so through the solver's error. */
    private static final double NO_EFFECT = 1e-7;

    private final double[][] slopes;
    private final int size;

    FisherInformation(Likelihood likelihood, Point optimum) {
        slopes = LocalOptimiser.slopes(
                new LocalOptimiser(likelihood, optimum, -1).around(optimum.position(), optimum.sd()));
        size = optimum.position().length;
    }

    /** The approximate covariance, kept finite by a weak prior. */
    RealMatrix covariance() {
        RealMatrix jacobian = MatrixUtils.createRealMatrix(slopes);
        return new SingularValueDecomposition(jacobian.transposeMultiply(jacobian)
                        .add(MatrixUtils.createRealIdentityMatrix(size).scalarMultiply(0.25)))
                .getSolver()
                .getInverse();
    }

    boolean hasNoEffect(int unknown) {
        return length(unknown) < NO_EFFECT;
    }

    /** Those of these unknowns whose effects can cancel one another. */
    List<Integer> confounded(List<Integer> among) {
        if (among.size() < 2) {
            return List.of();
        }
        double[] lengths = among.stream().mapToDouble(this::length).toArray();
        double[][] unit = IntStream.range(0, Math.max(slopes.length, among.size()))
                .mapToObj(row -> IntStream.range(0, lengths.length)
                        .mapToDouble(k -> row < slopes.length ? slopes[row][among.get(k)] / lengths[k] : 0)
                        .toArray())
                .toArray(double[][]::new);
        SingularValueDecomposition svd = new SingularValueDecomposition(MatrixUtils.createRealMatrix(unit));
        return IntStream.range(0, among.size())
                .filter(k -> IntStream.range(0, among.size())
                        .anyMatch(direction -> svd.getSingularValues()[direction] < IN_LINE
                                && Math.abs(svd.getV().getEntry(k, direction)) > TAKES_PART))
                .mapToObj(among::get)
                .toList();
    }

    private double length(int unknown) {
        return Math.sqrt(Arrays.stream(slopes)
                .mapToDouble(row -> row[unknown] * row[unknown])
                .sum());
    }
}
