package org.sirworkbench.stats;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Stream;
import org.hipparchus.special.Erf;

/**
 * How well the chains of one quantity have mixed (Vehtari, Gelman, Simpson, Carpenter and Bürkner 2021). All are NaN
 * for a quantity that is constant, or not always a number.
 *
 * @param rhat split and rank-normalised: the larger of those for the draws and for their distances from the median
 * @param bulk the effective sample size of the ranks
 * @param tail the smaller of those of the 5% and 95% quantiles
 */
public record ChainDiagnostics(double rhat, double bulk, double tail) {

    /** It bounds the work; a chain still correlated at this lag is warned of anyway. */
    private static final int LONGEST_LAG = 2000;

    public static ChainDiagnostics of(List<double[]> chains) {
        RunningSummary all = RunningSummary.of(pooled(chains));
        if (!(all.sd() > 0)) {
            return new ChainDiagnostics(Double.NaN, Double.NaN, Double.NaN);
        }
        double median = all.quantile(0.5);
        double low = all.quantile(0.05);
        double high = all.quantile(0.95);
        int n = chains.get(0).length / 2;
        List<double[]> halves = chains.stream()
                .flatMap(chain -> Stream.of(
                        Arrays.copyOfRange(chain, 0, n), Arrays.copyOfRange(chain, chain.length - n, chain.length)))
                .toList();
        Variances ranks = new Variances(normalised(halves));
        return new ChainDiagnostics(
                Math.max(ranks.rhat(), new Variances(normalised(mapped(halves, x -> Math.abs(x - median)))).rhat()),
                ranks.effectiveSize(),
                Math.min(
                        effectiveSize(mapped(halves, x -> x <= low ? 1 : 0)),
                        effectiveSize(mapped(halves, x -> x <= high ? 1 : 0))));
    }

    /** Of the mean of these chains as they are, neither split nor ranked. */
    public static double effectiveSize(List<double[]> chains) {
        return new Variances(chains).effectiveSize();
    }

    /** Each draw as the normal quantile of its rank. Ties share their mean rank. */
    private static List<double[]> normalised(List<double[]> chains) {
        double[] sorted = pooled(chains);
        Arrays.sort(sorted);
        double[] scores = new double[sorted.length];
        for (int from = 0, to = 0; from < sorted.length; from = to) {
            while (to < sorted.length && sorted[to] == sorted[from]) {
                to++;
            }
            double share = ((from + to + 1) / 2.0 - 0.375) / (sorted.length + 0.25);
            Arrays.fill(scores, from, to, Math.sqrt(2) * Erf.erfInv(2 * share - 1));
        }
        return mapped(chains, x -> scores[Arrays.binarySearch(sorted, x)]);
    }

    private static double[] pooled(List<double[]> chains) {
        return chains.stream().flatMapToDouble(Arrays::stream).toArray();
    }

    private static List<double[]> mapped(List<double[]> chains, DoubleUnaryOperator change) {
        return chains.stream()
                .map(chain -> Arrays.stream(chain).map(change).toArray())
                .toList();
    }

    /** The variance within chains, and the estimate of the whole that adds that between them. */
    private static final class Variances {
        private final double[][] centred;
        private final int n;
        private final double within;
        private final double whole;

        Variances(List<double[]> chains) {
            n = chains.get(0).length;
            double[] means = chains.stream()
                    .mapToDouble(chain -> Arrays.stream(chain).sum() / n)
                    .toArray();
            centred = new double[means.length][];
            Arrays.setAll(
                    centred,
                    c -> Arrays.stream(chains.get(c)).map(x -> x - means[c]).toArray());
            within = autocovariance(0) * n / (n - 1);
            whole = autocovariance(0) + Math.pow(RunningSummary.of(means).sd(), 2);
        }

        double rhat() {
            return Math.sqrt(whole / within);
        }

        /** Geyer's rule: add correlations in pairs for as long as a pair is positive, never letting a pair grow. */
        double effectiveSize() {
            double draws = (double) centred.length * n;
            double even = 1;
            double pair = even + correlation(1);
            double least = pair;
            double sum = 0;
            for (int lag = 2; pair > 0 && lag < Math.min(n - 3, LONGEST_LAG); lag += 2) {
                least = Math.min(least, pair);
                sum += least;
                even = correlation(lag);
                pair = even + correlation(lag + 1);
            }
            return whole == 0 ? draws : draws / Math.max(2 * sum - 1 + Math.max(0, even), 1 / Math.log10(draws));
        }

        private double correlation(int lag) {
            return 1 - (within - autocovariance(lag)) / whole;
        }

        private double autocovariance(int lag) {
            double sum = 0;
            for (double[] chain : centred) {
                for (int i = lag; i < n; i++) {
                    sum += chain[i] * chain[i - lag];
                }
            }
            return sum / centred.length / n;
        }
    }
}
