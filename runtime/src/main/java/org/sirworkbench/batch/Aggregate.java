package org.sirworkbench.batch;

import java.util.Arrays;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.stats.RunningSummary;

/**
 * One number from all the stochastic runs at a point, such as the mean of a formula of measures.
 *
 * @param share that of a quantile
 */
public record Aggregate(String name, Reduction kind, Expr of, double share) {
    /** What is taken. */
    public enum Reduction {
        MEAN,
        PROBABILITY,
        QUANTILE,
        SD
    }

    double value(double[] runs) {
        if (kind == Reduction.QUANTILE) {
            return Arrays.stream(runs).anyMatch(Double::isNaN)
                    ? Double.NaN
                    : quantile(Arrays.stream(runs).sorted().toArray(), share);
        }
        RunningSummary spread = RunningSummary.of(runs);
        return kind == Reduction.SD ? spread.sd() : spread.mean();
    }

    /** Each run's influence: to first order, the error of the value is the mean of these. */
    double[] influences(double[] runs, double value) {
        double mean = RunningSummary.of(runs).mean();
        double spacing = kind == Reduction.QUANTILE ? spacing(runs) : 0;
        return Arrays.stream(runs)
                .map(x -> switch (kind) {
                    case MEAN, PROBABILITY -> x - value;
                    case SD -> value == 0 ? 0 : ((x - mean) * (x - mean) - value * value) / (2 * value);
                    case QUANTILE -> spacing * (share - (x <= value ? 1 : 0));
                })
                .toArray();
    }

    /** One over the density at the quantile, from the ranks two standard errors to each side. */
    private double spacing(double[] runs) {
        double[] sorted = Arrays.stream(runs).sorted().toArray();
        double reach = Math.max(1.0 / runs.length, 2 * Math.sqrt(share * (1 - share) / runs.length));
        double low = Math.max(0, share - reach);
        double high = Math.min(1, share + reach);
        return (quantile(sorted, high) - quantile(sorted, low)) / (high - low);
    }

    /** As {@link RunningSummary#quantile}, but the highest values may be infinite. */
    static double quantile(double[] sorted, double share) {
        double rank = share * (sorted.length - 1);
        double below = sorted[(int) rank];
        double above = sorted[(int) Math.ceil(rank)];
        return below == above ? below : below + (rank - (int) rank) * (above - below);
    }
}
