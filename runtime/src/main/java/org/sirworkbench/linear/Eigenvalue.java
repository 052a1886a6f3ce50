package org.sirworkbench.linear;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.SchurTransformer;
import org.sirworkbench.diagnostic.Numbers;

/** A complex rate: the real part is growth or decay, and the imaginary part is the angular frequency of a cycle. */
public record Eigenvalue(double real, double imaginary) {
    /** The eigenvalues of a matrix, the largest real part first, read from its real Schur form. */
    public static List<Eigenvalue> of(double[][] matrix) {
        List<Eigenvalue> values = new ArrayList<>();
        double[][] t = matrix.length < 3
                ? matrix
                : new SchurTransformer(MatrixUtils.createRealMatrix(matrix))
                        .getT()
                        .getData();
        int i = 0;
        while (i < t.length) {
            if (i + 1 == t.length || t[i + 1][i] == 0) {
                values.add(new Eigenvalue(t[i][i], 0));
                i++;
                continue;
            }
            double mean = (t[i][i] + t[i + 1][i + 1]) / 2;
            double gap = t[i][i] - mean;
            double discriminant = gap * gap + t[i][i + 1] * t[i + 1][i];
            boolean block = i + 2 == t.length || Math.abs(t[i + 2][i + 1]) <= Math.abs(t[i + 1][i]);
            double root = Math.sqrt(Math.abs(discriminant));
            if (!block) {
                values.add(new Eigenvalue(t[i][i], 0));
            } else if (discriminant < 0) {
                values.addAll(List.of(new Eigenvalue(mean, root), new Eigenvalue(mean, -root)));
            } else {
                values.addAll(List.of(new Eigenvalue(mean + root, 0), new Eigenvalue(mean - root, 0)));
            }
            i += block ? 2 : 1;
        }
        values.sort(Comparator.comparingDouble(Eigenvalue::real).reversed());
        return values;
    }

    @Override
    public String toString() {
        return Numbers.brief(real)
                + (imaginary == 0 ? "" : (imaginary > 0 ? " + " : " - ") + Numbers.brief(Math.abs(imaginary)) + "i");
    }
}
