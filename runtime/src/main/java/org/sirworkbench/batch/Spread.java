package org.sirworkbench.batch;

import java.util.Arrays;
import org.sirworkbench.diagnostic.Numbers;
import org.sirworkbench.diagnostic.SirException;

/**
 * The mean, sd and quantiles of a stream of values. The first values are kept, and their quantiles are exact; past
 * that, values are counted in narrow bins laid out to suit the first ones, and quantiles are read from the bins.
 */
public final class Spread {
    private final int binCount;
    private double[] kept;
    private boolean sorted;
    private long count;
    private double origin;
    private double sum;
    private double squares;
    private double least = Double.POSITIVE_INFINITY;
    private double most = Double.NEGATIVE_INFINITY;
    private int[] bins;
    /** Whether bins are even in the bits of a double, which is nearly even in its logarithm. */
    private boolean byBits;

    private boolean whole;
    private double low;
    private double perUnit;

    Spread(int exact, int binCount) {
        this.kept = new double[exact];
        this.binCount = binCount;
    }

    /** The exact spread of these values. */
    public static Spread of(double[] values) {
        Spread spread = new Spread(values.length, 0);
        spread.add(values);
        return spread;
    }

    public long count() {
        return count;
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
                    "a quantile is between 0 and 1, not " + Numbers.brief(share), "for the 90th percentile write 0.9");
        }
        if (count == 0 || Double.isNaN(sum)) {
            return Double.NaN;
        }
        double rank = share * (count - 1);
        double below = ranked((long) rank);
        return rank == (long) rank ? below : below + (rank - (long) rank) * (ranked((long) rank + 1) - below);
    }

    void add(double[] values) {
        // Sums about the first value keep their digits when the spread is small beside the mean.
        origin = count == 0 && values.length > 0 ? values[0] : origin;
        int start = 0;
        if (bins == null) {
            start = (int) Math.min(values.length, kept.length - count);
            System.arraycopy(values, 0, kept, (int) count, start);
            sorted = false;
            if (start < values.length) {
                layOut();
            }
        }
        double total = 0;
        double squared = 0;
        double smallest = least;
        double largest = most;
        for (double value : values) {
            double gap = value - origin;
            total += gap;
            squared += gap * gap;
            if (value < smallest) {
                smallest = value;
            }
            if (value > largest) {
                largest = value;
            }
        }
        sum += total;
        squares += squared;
        least = smallest;
        most = largest;
        count += values.length;
        count(values, start);
    }

    private void layOut() {
        double smallest = Double.POSITIVE_INFINITY;
        double largest = Double.NEGATIVE_INFINITY;
        whole = true;
        for (double value : kept) {
            smallest = value < smallest ? value : smallest;
            largest = value > largest ? value : largest;
            whole &= value == Math.rint(value);
        }
        byBits = !whole && smallest > 0;
        double range = position(largest) - position(smallest);
        whole &= 1.25 * range < binCount - 2;
        perUnit = whole || range == 0 ? 1 : binCount / (1.25 * range);
        low = whole ? Math.floor(smallest - (binCount - range) / 2) - 0.5 : position(smallest) - range / 8;
        bins = new int[binCount + 2];
        count(kept, 0);
        kept = null;
    }

    private double position(double value) {
        return byBits ? (double) Double.doubleToRawLongBits(value) : value;
    }

    private void count(double[] values, int start) {
        int[] counts = bins;
        for (int i = start; i < values.length; i++) {
            int bin = (int) ((position(values[i]) - low) * perUnit + 1);
            counts[bin < 0 ? 0 : Math.min(bin, binCount + 1)]++;
        }
    }

    private double ranked(long rank) {
        if (bins == null) {
            if (!sorted) {
                Arrays.sort(kept, 0, (int) count);
                sorted = true;
            }
            return kept[(int) rank];
        }
        long before = 0;
        int bin = 0;
        while (before + bins[bin] <= rank) {
            before += bins[bin++];
        }
        if (rank == 0 || rank == count - 1) {
            return rank == 0 ? least : most;
        }
        double from = bin == 0 ? least : Math.max(least, edge(bin - 1));
        double to = bin == binCount + 1 ? most : Math.min(most, edge(bin));
        double value = from + (to - from) * (rank - before + 0.5) / bins[bin];
        return whole ? Math.rint(value) : value;
    }

    private double edge(int index) {
        double position = low + index / perUnit;
        return byBits
                ? Double.longBitsToDouble((long) Math.max(0, Math.min(position, position(Double.MAX_VALUE))))
                : position;
    }
}
