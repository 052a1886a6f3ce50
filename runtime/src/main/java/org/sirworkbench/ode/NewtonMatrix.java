package org.sirworkbench.ode;

import java.util.Arrays;
import org.sirworkbench.compile.SparseJacobian;
import org.sirworkbench.linear.SparseLu;
import org.sirworkbench.linear.SparsePattern;

/**
 * The sparse factors of I - cJ. They need no pivoting: a poor pivot only keeps Newton's method from converging, and the
 * shorter step that follows brings the matrix nearer to I.
 */
final class NewtonMatrix {
    private final SparseJacobian jacobian;
    private final SparseLu lu;
    private final double[] entries;
    private final double[] diagonal;

    NewtonMatrix(SparseJacobian jacobian, SparsePattern pattern) {
        this.jacobian = jacobian;
        lu = new SparseLu(pattern);
        entries = new double[jacobian.rows().length + jacobian.size()];
        Arrays.fill(entries, 1);
        diagonal = new double[jacobian.outputs()];
    }

    /** The Jacobian's entries, and then the diagonal. */
    static SparsePattern pattern(SparseJacobian jacobian) {
        int count = jacobian.rows().length;
        int[] rows = Arrays.copyOf(jacobian.rows(), count + jacobian.size());
        int[] columns = Arrays.copyOf(jacobian.columns(), rows.length);
        for (int i = 0; i < jacobian.size(); i++) {
            rows[count + i] = i;
            columns[count + i] = i;
        }
        return new SparsePattern(jacobian.size(), rows, columns);
    }

    void factor(double c, double[] slopes) {
        int[] rows = jacobian.rows();
        int[] columns = jacobian.columns();
        for (int entry = 0; entry < slopes.length; entry++) {
            entries[entry] = -slopes[entry] * (rows[entry] < diagonal.length ? c : 1);
            if (rows[entry] == columns[entry]) {
                diagonal[rows[entry]] = slopes[entry];
            }
        }
        lu.factor(entries);
    }

    /** How fast a part returns by itself after a disturbance. */
    double decay(int part) {
        return Math.abs(diagonal[part]);
    }

    /** An array for {@link #solve}: the state, and room for the extra unknowns. */
    double[] vector() {
        return new double[jacobian.size()];
    }

    void solve(double[] vector) {
        Arrays.fill(vector, diagonal.length, vector.length, 0);
        lu.solveInPlace(vector);
    }
}
