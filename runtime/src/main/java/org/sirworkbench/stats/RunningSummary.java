package org.sirworkbench.stats;

import java.io.Serializable;
import java.util.Arrays;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.Numbers;
import org.sirworkbench.diagnostic.SirException;

/**
 * The mean, sd and quantiles of a stream of values. The first values are kept, and their quantiles are exact; past
 * that, quantiles are read from a histogram laid out to suit the first ones, which must be a fair sample.
 */
@SuppressWarnings("serial")
public final class RunningSummary implements Serializable {
    private final int binCount;
    private double[] kept;
    private boolean sorted;
    private long count;
    private double origin;
    private double sum;
    private double squares;
    private Histogram bins;

    public RunningSummary(int exact, int binCount) {
        this.kept = new double[exact];
        this.binCount = binCount;
    }

    /** The exact spread of these values. */
    public static RunningSummary of(double[] values) {
        RunningSummary spread = new RunningSummary(values.length, 0);
        spread.add(values, 0, values.length);
        return spread;
    }

    public double mean() {
        return origin + sum / count;
    }

    /** With n - 1 below the line. */
    public double sd() {
        return Math.sqrt(Math.max(0, squares - sum * sum / count) / (count - 1));
    }

    public boolean isExact() {
        return bins == null;
    }

    /** Interpolates between ranks as R's quantile does by default. */
    public double quantile(double share) {
        if (!(share >= 0 && share <= 1)) {
            throw new SirException(
                    Code.ARGUMENT,
                    "a quantile is between 0 and 1, not " + Numbers.brief(share),
                    "for the 90th percentile write 0.9");
        }
        if (count == 0 || !Double.isFinite(sum)) {
            return Double.NaN;
        }
        double rank = share * (count - 1);
        double below = ranked((long) rank);
        return rank == (long) rank ? below : below + (rank - (long) rank) * (ranked((long) rank + 1) - below);
    }

    public void add(double[] values, int from, int to) {
        // Sums about the first value keep their digits when the spread is small beside the mean.
        origin = count == 0 && bins == null && from < to ? values[from] : origin;
        int binned = from;
        if (bins == null) {
            binned += (int) Math.min(to - from, kept.length - count);
            System.arraycopy(values, from, kept, (int) count, binned - from);
            sorted = false;
            if (binned < to) {
                // With such a value there are no quantiles, but the bins still need a layout.
                Arrays.setAll(kept, i -> Double.isFinite(kept[i]) ? kept[i] : 0);
                bins = new Histogram(kept, binCount);
                bins.add(kept, 0, kept.length);
                kept = null;
            }
        }
        addMoments(values, from, to);
        count += to - from;
        if (binned < to) {
            bins.add(values, binned, to);
        }
    }

    /** Four values at a time, so that the additions need not wait for each other. */
    private void addMoments(double[] values, int from, int to) {
        double total = 0;
        double squared = 0;
        int i = from;
        for (; i < to - 3; i += 4) {
            double a = values[i] - origin;
            double b = values[i + 1] - origin;
            double c = values[i + 2] - origin;
            double d = values[i + 3] - origin;
            total += (a + b) + (c + d);
            squared += (a * a + b * b) + (c * c + d * d);
        }
        for (; i < to; i++) {
            double gap = values[i] - origin;
            total += gap;
            squared += gap * gap;
        }
        sum += total;
        squares += squared;
    }

    /** An empty summary with the same bins, for {@link #merge}. This one must be past its exact values. */
    public RunningSummary blank() {
        RunningSummary blank = new RunningSummary(0, binCount);
        blank.origin = origin;
        blank.bins = new Histogram(bins);
        return blank;
    }

    /** Takes in what a {@link #blank} of this has been given. The last digits of sums depend on the order. */
    public void merge(RunningSummary part) {
        sum += part.sum;
        squares += part.squares;
        count += part.count;
        bins.merge(part.bins);
    }

    private double ranked(long rank) {
        if (bins == null) {
            if (!sorted) {
                Arrays.sort(kept, 0, (int) count);
                sorted = true;
            }
            return kept[(int) rank];
        }
        return bins.ranked(rank, count);
    }
}
