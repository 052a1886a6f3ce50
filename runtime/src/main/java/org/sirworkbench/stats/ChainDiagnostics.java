package org.sirworkbench.stats;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/**
 * Split R-hat and the effective sample size of one unknown (Gelman et al., Bayesian Data Analysis, 3rd edition, 11.4
 * and 11.5).
 */
public record ChainDiagnostics(double rhat, double ess) {

    /** It bounds the work; a chain still correlated at this lag is warned of anyway. */
    private static final int LONGEST_LAG = 2000;

    public static ChainDiagnostics of(List<double[]> chains) {
        int n = chains.get(0).length / 2;
        List<double[]> halves = chains.stream()
                .flatMap(chain -> Stream.of(
                        Arrays.copyOfRange(chain, 0, n), Arrays.copyOfRange(chain, chain.length - n, chain.length)))
                .toList();
        double within = halves.stream()
                .mapToDouble(half -> Math.pow(RunningSummary.of(half).sd(), 2))
                .average()
                .orElseThrow();
        double between = Math.pow(
                RunningSummary.of(halves.stream()
                                .mapToDouble(half -> RunningSummary.of(half).mean())
                                .toArray())
                        .sd(),
                2);
        double variance = within * (n - 1) / n + between;
        // Geyer's rule: add correlations in pairs for as long as a pair is positive, never letting a pair grow.
        double sum = 0;
        double last = Double.POSITIVE_INFINITY;
        for (int lag = 0; lag + 1 < Math.min(n, LONGEST_LAG) && last > 0; lag += 2) {
            last = Math.min(last, 2 - (variogram(halves, lag) + variogram(halves, lag + 1)) / (2 * variance));
            sum += Math.max(0, last);
        }
        return new ChainDiagnostics(Math.sqrt(variance / within), halves.size() * n / Math.max(2 * sum - 1, 0.5));
    }

    private static double variogram(List<double[]> halves, int lag) {
        double sum = 0;
        for (double[] half : halves) {
            for (int i = lag; i < half.length; i++) {
                sum += (half[i] - half[i - lag]) * (half[i] - half[i - lag]);
            }
        }
        return sum / halves.size() / (halves.get(0).length - lag);
    }
}
