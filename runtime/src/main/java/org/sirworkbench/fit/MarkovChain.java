package org.sirworkbench.fit;

import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.AhrensDieterMarsagliaTsangGammaSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.hipparchus.linear.Array2DRowRealMatrix;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.CholeskyDecomposition;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;
import org.hipparchus.stat.correlation.Covariance;
import org.sirworkbench.fit.Likelihood.Point;

/**
 * One Markov chain. During warm-up it learns the posterior's shape as in adaptive Metropolis (Haario, Saksman and
 * Tamminen 2001) and tunes its step; then both are frozen. It alternates random-walk moves with independent draws from
 * a wide t distribution of that shape, which cross a well-behaved posterior in one move.
 */
final class MarkovChain {

    /** Tails heavier than the posterior's keep independent draws from sticking. */
    private static final double FREEDOM = 5;

    private static final double WIDER = 1.2;

    /** Between the best for one unknown, 0.44, and for many, 0.23 (Gelman, Roberts and Gilks 1996). */
    private static final double TARGET_ACCEPTANCE = 0.3;

    private static final int WINDOWS = 5;

    private final Likelihood posterior;
    private final UniformRandomProvider random;
    private final ZigguratSampler.NormalizedGaussian normal;
    private final int size;
    private final Runnable tick;
    private Point point;
    private double[] centre;
    private RealMatrix covariance;
    private double[][] root;
    private double stride;

    /** @param tick hears of each draw, warm-up included */
    MarkovChain(
            Likelihood posterior, Point optimum, RealMatrix covariance, UniformRandomProvider random, Runnable tick) {
        this.posterior = posterior;
        this.random = random;
        this.tick = tick;
        normal = ZigguratSampler.NormalizedGaussian.of(random);
        size = optimum.position().length;
        stride = 2.38 / Math.sqrt(size);
        shape(optimum.position(), covariance);
        // Chains start apart, so that R-hat can tell whether they meet.
        point = Stream.generate(() -> posterior.at(moved(centre, 2)))
                .limit(20)
                .filter(Point::isPossible)
                .findFirst()
                .orElse(optimum);
    }

    /** For each unknown, its value in each draw. */
    double[][] run(int warmUp, int draws) {
        int done = 0;
        for (int window = 1; window <= WINDOWS; window++) {
            double[][] visited = new double[(int) (((long) warmUp << window) >> WINDOWS) - done][];
            for (int i = 0; i < visited.length; i++) {
                draw(1 / Math.sqrt(i + 10.0));
                visited[i] = point.position();
            }
            done += visited.length;
            learn(visited);
        }
        double[][] values = new double[size][draws];
        for (int i = 0; i < draws; i++) {
            draw(0);
            double[] value = posterior.problem.values(point.position());
            for (int k = 0; k < size; k++) {
                values[k][i] = value[k];
            }
        }
        return values;
    }

    /** More unknowns need more moves for each draw to be worth as much. */
    private void draw(double tuning) {
        for (int move = 0; move < (size + 2) / 3; move++) {
            boolean walked = accept(moved(point.position(), stride), 0);
            stride *= Math.exp(tuning * ((walked ? 1 : 0) - TARGET_ACCEPTANCE));
            double[] leap = moved(
                    centre,
                    WIDER
                            / Math.sqrt(AhrensDieterMarsagliaTsangGammaSampler.of(random, FREEDOM / 2, 2 / FREEDOM)
                                    .sample()));
            accept(leap, logProposal(point.position()) - logProposal(leap));
        }
        tick.run();
    }

    private boolean accept(double[] position, double correction) {
        Point proposed = posterior.at(position);
        boolean accepted = Math.log(random.nextDouble()) < proposed.score() - point.score() + correction;
        point = accepted ? proposed : point;
        return accepted;
    }

    private double[] moved(double[] from, double scale) {
        double[] to = from.clone();
        for (int j = 0; j < size; j++) {
            double step = scale * normal.sample();
            for (int i = j; i < size; i++) {
                to[i] += root[i][j] * step;
            }
        }
        return to;
    }

    private double logProposal(double[] position) {
        RealVector standard = MatrixUtils.createRealVector(position).subtract(new ArrayRealVector(centre, false));
        MatrixUtils.solveLowerTriangularSystem(new Array2DRowRealMatrix(root, false), standard);
        double squares = standard.dotProduct(standard);
        return -(FREEDOM + size) / 2 * Math.log1p(squares / (WIDER * WIDER * FREEDOM));
    }

    /** A little of the old shape stays, so that a window in which the chain barely moved does no harm. */
    private void learn(double[][] visited) {
        double kept = 5.0 * size / (visited.length + 5.0 * size);
        double[] mean = IntStream.range(0, size)
                .mapToDouble(k -> Arrays.stream(visited)
                        .mapToDouble(position -> position[k])
                        .average()
                        .orElseThrow())
                .toArray();
        shape(
                mean,
                new Covariance(visited)
                        .getCovarianceMatrix()
                        .scalarMultiply(1 - kept)
                        .add(covariance.scalarMultiply(kept)));
    }

    private void shape(double[] mean, RealMatrix spread) {
        centre = mean;
        covariance = spread.add(spread.transpose())
                .scalarMultiply(0.5)
                .add(MatrixUtils.createRealDiagonalMatrix(IntStream.range(0, size)
                        .mapToDouble(i -> 1e-9 * spread.getEntry(i, i) + 1e-30)
                        .toArray()));
        root = new CholeskyDecomposition(covariance, 1e-9, 0).getL().getData();
    }
}
