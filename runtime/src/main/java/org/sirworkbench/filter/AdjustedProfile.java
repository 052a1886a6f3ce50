package org.sirworkbench.filter;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;
import org.hipparchus.linear.Array2DRowRealMatrix;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;
import org.hipparchus.linear.SingularValueDecomposition;

/**
 * A 95% interval from noisy points on a profile likelihood: the Monte Carlo adjusted profile of Ionides, Bretó, Park,
 * Smith and King (2017). The points are smoothed by local quadratics, and the cutoff is raised by as much as their
 * noise leaves the place of the top in doubt.
 */
final class AdjustedProfile {
    /** The 95% point of chi-squared with one degree of freedom. */
    static final double CHI_SQUARED = 3.841458820694124;

    /**
     * The shares of the points that each quadratic may rest on. The widest is the usual, but bends a skewed profile.
     */
    private static final double[] SPANS = {0.75, 0.6, 0.45};

    private static final int GRID = 400;
    private static final int TERMS = 3;

    /** Evenly spaced from the first point to the last, with how far the smooth profile is there below its top. */
    final double[] grid;

    final double[] drops;
    final double top;
    final double cutoff;

    /** The places in the grid of the interval's ends. */
    final int lower;

    final int upper;

    private final double[] x;
    private final double[] y;
    private final double span;

    /** About a centre, in units of the distance to the furthest point that has weight. */
    private record Quadratic(RealVector terms, RealMatrix covariance) {}

    AdjustedProfile(double[] x, double[] y, double span) {
        this.span = span;
        this.x = x;
        this.y = y;
        grid = IntStream.rangeClosed(0, GRID)
                .mapToDouble(k -> x[0] + (x[x.length - 1] - x[0]) * k / GRID)
                .toArray();
        double[] smooth =
                Arrays.stream(grid).map(at -> near(at, -1).terms.getEntry(0)).toArray();
        int highest = IntStream.rangeClosed(0, GRID)
                .reduce((a, b) -> smooth[b] > smooth[a] ? b : a)
                .orElseThrow();
        top = smooth[highest];
        drops = Arrays.stream(smooth).map(height -> top - height).toArray();
        cutoff = CHI_SQUARED * (0.5 + (highest == 0 || highest == GRID ? 0 : doubt(near(grid[highest], -1))));
        int[] inside =
                IntStream.rangeClosed(0, GRID).filter(k -> drops[k] < cutoff).toArray();
        lower = inside[0];
        upper = inside[inside.length - 1];
    }

    /**
     * With the span under which the other points best foretell each of the inner ones.
     *
     * @param x rising
     */
    static AdjustedProfile of(double[] x, double[] y) {
        return Arrays.stream(SPANS)
                .mapToObj(span -> new AdjustedProfile(x, y, span))
                .min(Comparator.comparingDouble(AdjustedProfile::error))
                .orElseThrow();
    }

    private double error() {
        return IntStream.range(1, x.length - 1)
                .mapToDouble(i -> Math.pow(near(x[i], i).terms.getEntry(0) - y[i], 2))
                .sum();
    }

    /**
     * For the quadratic c + bx - ax², a times the variance of the place of its top, b/2a. Where the profile is flat
     * that has no limit, but the height of the top is in no more doubt than the quadratic's own.
     */
    private static double doubt(Quadratic fit) {
        double a = -fit.terms.getEntry(2);
        double ratio = fit.terms.getEntry(1) / a;
        RealMatrix covariance = fit.covariance;
        double doubt = (covariance.getEntry(1, 1)
                        + 2 * ratio * covariance.getEntry(1, 2)
                        + ratio * ratio * covariance.getEntry(2, 2))
                / (4 * a);
        double most = Math.sqrt(covariance.getEntry(0, 0));
        return a > 0 ? Math.min(doubt, most) : most;
    }

    /** By least squares, with tricube weights, and without one point unless that is -1. */
    private Quadratic near(double centre, int without) {
        double[] distances =
                Arrays.stream(x).map(at -> Math.abs(at - centre)).sorted().toArray();
        double reach = distances[Math.min(x.length - 1, (int) (span * x.length))];
        RealMatrix design = new Array2DRowRealMatrix(x.length, TERMS);
        RealVector seen = new ArrayRealVector(x.length);
        int used = 0;
        for (int i = 0; i < x.length; i++) {
            double gap = (x[i] - centre) / reach;
            double root = i == without ? 0 : Math.pow(Math.max(0, 1 - Math.pow(Math.abs(gap), 3)), 1.5);
            design.setRow(i, new double[] {root, root * gap, root * gap * gap});
            seen.setEntry(i, root * y[i]);
            used += root > 0 ? 1 : 0;
        }
        RealMatrix inverse = new SingularValueDecomposition(design).getSolver().getInverse();
        RealVector terms = inverse.operate(seen);
        RealVector residuals = seen.subtract(design.operate(terms));
        return new Quadratic(
                terms,
                inverse.multiplyTransposed(inverse)
                        .scalarMultiply(residuals.dotProduct(residuals) / Math.max(1, used - TERMS)));
    }
}
