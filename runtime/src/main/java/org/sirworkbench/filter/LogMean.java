package org.sirworkbench.filter;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.sirworkbench.stats.RunningSummary;

/**
 * The logarithm of the mean of some filters' likelihoods. Each is unbiased, though its logarithm is not.
 *
 * @param se by the jackknife; NaN for one filter, or if all collapsed, and infinite if all but one did
 */
public record LogMean(double value, double se) {
    static LogMean of(double[] logs) {
        int count = logs.length;
        double value = logMean(logs, -1);
        double[] without = IntStream.range(0, count)
                .mapToDouble(left -> logMean(logs, left))
                .toArray();
        if (count == 1 || value == Double.NEGATIVE_INFINITY) {
            return new LogMean(value, Double.NaN);
        }
        return new LogMean(
                value,
                Arrays.stream(without).allMatch(Double::isFinite)
                        ? RunningSummary.of(without).sd() * (count - 1) / Math.sqrt(count)
                        : Double.POSITIVE_INFINITY);
    }

    /** Whether it is higher than another by more than a margin and the noise of both. */
    public boolean isAbove(LogMean other, double margin) {
        double noise = 2 * Math.hypot(se, other.se);
        return value - other.value > margin + (Double.isFinite(noise) ? noise : 0);
    }

    /** @param left one to leave out, or -1 */
    static double logMean(double[] logs, int left) {
        double[] kept = IntStream.range(0, logs.length)
                .filter(i -> i != left)
                .mapToDouble(i -> logs[i])
                .toArray();
        double top = Arrays.stream(kept).max().orElse(Double.NEGATIVE_INFINITY);
        return top == Double.NEGATIVE_INFINITY
                ? top
                : top
                        + Math.log(Arrays.stream(kept)
                                        .map(log -> Math.exp(log - top))
                                        .sum()
                                / kept.length);
    }
}
