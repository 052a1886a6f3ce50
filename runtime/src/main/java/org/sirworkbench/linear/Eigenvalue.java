package org.sirworkbench.linear;

import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import org.hipparchus.linear.EigenDecompositionNonSymmetric;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.sirworkbench.diagnostic.Numbers;

/** A complex rate: the real part is growth or decay, and the imaginary part is the angular frequency of a cycle. */
public record Eigenvalue(double real, double imaginary) {
    /** The eigenvalues of a matrix, the largest real part first. */
    public static List<Eigenvalue> of(double[][] matrix) {
        RealMatrix given = MatrixUtils.createRealMatrix(matrix);
        // Hipparchus tells real from complex by an absolute tolerance, so the unit of time is taken out first.
        double norm = given.getFrobeniusNorm();
        if (norm == 0) {
            return Collections.nCopies(matrix.length, new Eigenvalue(0, 0));
        }
        return Arrays.stream(new EigenDecompositionNonSymmetric(given.scalarMultiply(1 / norm)).getEigenvalues())
                .map(value -> new Eigenvalue(norm * value.getReal(), norm * value.getImaginary()))
                .sorted(Comparator.comparingDouble(Eigenvalue::real).reversed())
                .toList();
    }

    @Override
    public String toString() {
        return Numbers.brief(real)
                + (imaginary == 0 ? "" : (imaginary > 0 ? " + " : " - ") + Numbers.brief(Math.abs(imaginary)) + "i");
    }
}
