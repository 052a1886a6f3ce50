package org.sirworkbench.mcmc;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.hipparchus.linear.Array2DRowRealMatrix;
import org.hipparchus.linear.LUDecomposition;
import org.sirworkbench.stats.RunningSummary;

/**
 * A {@link Warp} for each value. A ridge that is bent in one set of coordinates can be straight in another: growth is
 * linear in a rate, and a product is linear in logarithms.
 */
record Coordinates(List<Warp> warps) {
    private static final int SWEEPS = 3;

    double[] warped(double[] values) {
        double[] warped = new double[values.length];
        Arrays.setAll(warped, i -> warps.get(i).warped(values[i]));
        return warped;
    }

    double[] values(double[] warped) {
        double[] values = new double[warped.length];
        Arrays.setAll(values, i -> warps.get(i).value(warped[i]));
        return values;
    }

    /** What a log-density of the warped coordinates gains as one of the values. */
    double logSlope(double[] values) {
        double sum = 0;
        for (int i = 0; i < values.length; i++) {
            sum += warps.get(i).logSlope(values[i]);
        }
        return sum;
    }

    /** A distribution in other coordinates as it looks in these, near its centre. Every warp must rise. */
    StudentT converted(StudentT shape, Coordinates from) {
        double[] values = from.values(shape.centre);
        double[] stretch = IntStream.range(0, values.length)
                .mapToDouble(i -> Math.exp(
                        warps.get(i).logSlope(values[i]) - from.warps.get(i).logSlope(values[i])))
                .toArray();
        double[][] scale = new double[values.length][values.length];
        for (int i = 0; i < values.length; i++) {
            for (int j = 0; j <= i; j++) {
                scale[i][j] = shape.scale[i][j] * stretch[i] * stretch[j];
            }
        }
        return new StudentT(warped(values), scale);
    }

    /** Changes one warp at a time, to the choice under which these points are most like a joint normal. */
    Coordinates straightened(List<double[]> points, List<List<Warp>> choices) {
        List<List<Marginal>> columns = IntStream.range(0, warps.size())
                .mapToObj(i -> choices.get(i).stream()
                        .map(warp -> Marginal.of(points, i, warp))
                        .toList())
                .toList();
        List<Marginal> chosen = new ArrayList<>();
        for (int i = 0; i < warps.size(); i++) {
            chosen.add(columns.get(i).get(choices.get(i).indexOf(warps.get(i))));
        }
        double[][] correlations = new double[warps.size()][warps.size()];
        IntStream.range(0, warps.size()).forEach(i -> correlate(chosen, i, correlations));
        double best = likelihood(chosen, correlations);
        for (int turn = 0; turn < SWEEPS * warps.size(); turn++) {
            int i = turn % warps.size();
            Marginal kept = chosen.get(i);
            for (Marginal column : columns.get(i)) {
                chosen.set(i, column);
                correlate(chosen, i, correlations);
                double likelihood = likelihood(chosen, correlations);
                if (likelihood > best && Double.isFinite(likelihood)) {
                    best = likelihood;
                    kept = column;
                }
            }
            chosen.set(i, kept);
            correlate(chosen, i, correlations);
        }
        return new Coordinates(chosen.stream().map(Marginal::warp).toList());
    }

    private static void correlate(List<Marginal> chosen, int i, double[][] correlations) {
        double[] own = chosen.get(i).standard;
        for (int j = 0; j < chosen.size(); j++) {
            double[] other = chosen.get(j).standard;
            double sum = 0;
            for (int k = 0; k < own.length; k++) {
                sum += own[k] * other[k];
            }
            correlations[i][j] = sum / own.length;
            correlations[j][i] = correlations[i][j];
        }
    }

    private static double likelihood(List<Marginal> chosen, double[][] correlations) {
        return chosen.stream().mapToDouble(Marginal::likelihood).sum()
                - Math.log(new LUDecomposition(new Array2DRowRealMatrix(correlations), 0).getDeterminant()) / 2;
    }

    /**
     * One value of each point, warped.
     *
     * @param standard with mean 0 and sd 1
     * @param likelihood the mean log-density of the values, if this alone were normal
     */
    private record Marginal(Warp warp, double[] standard, double likelihood) {
        static Marginal of(List<double[]> points, int i, Warp warp) {
            double[] warped =
                    points.stream().mapToDouble(point -> warp.warped(point[i])).toArray();
            RunningSummary spread = RunningSummary.of(warped);
            double mean = spread.mean();
            double sd = spread.sd();
            Arrays.setAll(warped, k -> (warped[k] - mean) / sd);
            double slope = points.stream()
                    .mapToDouble(point -> warp.logSlope(point[i]))
                    .average()
                    .orElseThrow();
            return new Marginal(warp, warped, slope - Math.log(sd));
        }
    }
}
