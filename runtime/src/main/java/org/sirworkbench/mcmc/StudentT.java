package org.sirworkbench.mcmc;

import java.io.Serializable;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.AhrensDieterMarsagliaTsangGammaSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.hipparchus.linear.Array2DRowRealMatrix;
import org.hipparchus.linear.CholeskyDecomposition;

/** A multivariate t distribution. */
@SuppressWarnings("serial")
public final class StudentT implements Serializable {
    /** Tails heavier than the target's keep a walker from sticking in them. */
    static final double FREEDOM = 8;

    /** As a share of each variance. It keeps rounding from making a scale singular. */
    private static final double JITTER = 1e-10;

    final double[] centre;
    final double[][] scale;

    private final double[][] root;
    private final double[][] inverseRoot;
    private final double logHeight;

    /** @param scale the covariance, but for the tails; only its lower triangle is read */
    public StudentT(double[] centre, double[][] scale) {
        this.centre = centre;
        this.scale = new double[centre.length][centre.length];
        for (int i = 0; i < centre.length; i++) {
            for (int j = 0; j < i; j++) {
                this.scale[i][j] = scale[i][j];
                this.scale[j][i] = scale[i][j];
            }
            this.scale[i][i] = scale[i][i] * (1 + JITTER) + Double.MIN_NORMAL;
        }
        root = new CholeskyDecomposition(new Array2DRowRealMatrix(this.scale, false), 0, 0)
                .getL()
                .getData();
        inverseRoot = new double[centre.length][centre.length];
        for (int i = 0; i < centre.length; i++) {
            inverseRoot[i][i] = 1 / root[i][i];
            for (int k = 0; k < i; k++) {
                for (int j = 0; j <= k; j++) {
                    inverseRoot[i][j] -= root[i][k] * inverseRoot[k][j] / root[i][i];
                }
            }
        }
        double logVolume = 0;
        for (int i = 0; i < centre.length; i++) {
            logVolume += Math.log(root[i][i]);
        }
        logHeight = -logVolume;
    }

    public double[] centre() {
        return centre.clone();
    }

    /** Of one coordinate, but for the tails. */
    public double sd(int coordinate) {
        return Math.sqrt(scale[coordinate][coordinate]);
    }

    /** The square of the Mahalanobis distance from the centre. */
    public double distance(double[] point) {
        return distance(point, centre);
    }

    double distance(double[] point, double[] other) {
        double sum = 0;
        for (int i = 0; i < centre.length; i++) {
            double[] row = inverseRoot[i];
            double standard = 0;
            for (int j = 0; j <= i; j++) {
                standard += row[j] * (point[j] - other[j]);
            }
            sum += standard * standard;
        }
        return sum;
    }

    /** At a {@link #distance}, up to a constant that all of this dimension share. */
    double logDensity(double distance) {
        return logHeight - (FREEDOM + centre.length) / 2 * Math.log(1 + distance / FREEDOM);
    }

    double[] draw(UniformRandomProvider random) {
        return scattered(random, centre.clone(), spread(random, FREEDOM, FREEDOM));
    }

    /**
     * A move that is reversible under this distribution: the Crank–Nicolson step (Cotter et al. 2013) of the normal
     * that the t is a mixture of, with its variance drawn given the point.
     *
     * @param length from 0, which stays, to 1, which forgets all but the distance from the centre
     */
    double[] step(UniformRandomProvider random, double[] from, double length) {
        double kept = Math.sqrt(1 - length * length);
        double[] to = new double[from.length];
        for (int i = 0; i < to.length; i++) {
            to[i] = centre[i] + kept * (from[i] - centre[i]);
        }
        return scattered(random, to, length * spread(random, FREEDOM + from.length, FREEDOM + distance(from)));
    }

    private static double spread(UniformRandomProvider random, double freedom, double squares) {
        return Math.sqrt(squares
                / AhrensDieterMarsagliaTsangGammaSampler.of(random, freedom / 2, 2)
                        .sample());
    }

    private double[] scattered(UniformRandomProvider random, double[] point, double spread) {
        ZigguratSampler.NormalizedGaussian normal = ZigguratSampler.NormalizedGaussian.of(random);
        for (int j = 0; j < point.length; j++) {
            double step = spread * normal.sample();
            for (int i = j; i < point.length; i++) {
                point[i] += root[i][j] * step;
            }
        }
        return point;
    }
}
