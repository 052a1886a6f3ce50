package org.sirworkbench.fit;

import java.util.List;
import java.util.stream.IntStream;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.SingularValueDecomposition;

/** Which unknowns the data cannot pin down, from the slopes of the residuals at an optimum. */
final class Identifiability {
    /** Slopes this nearly in line mean a correlation above 0.99999. */
    private static final double IN_LINE = 3e-3;

    /** An unknown with more weight than this in a flat direction is named as part of it. */
    private static final double TAKES_PART = 0.1;

    /** Residuals that move by less than this do so through the solver's error. */
    private static final double NO_EFFECT = 1e-7;

    /** By unknown, then residual. */
    private final double[][] slopes;

    Identifiability(LocalModel model) {
        slopes = model.slopes;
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
        double[][] unit = IntStream.range(0, Math.max(slopes[0].length, among.size()))
                .mapToObj(row -> IntStream.range(0, lengths.length)
                        .mapToDouble(k -> row < slopes[0].length ? slopes[among.get(k)][row] / lengths[k] : 0)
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
        return Math.sqrt(LocalModel.dot(slopes[unknown], slopes[unknown]));
    }
}
