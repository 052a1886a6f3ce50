package org.sirworkbench.stats;

import java.io.Serializable;

/**
 * Counts values in bins that are laid out to suit a sample of them. The sample's range is cut into even parts, and a
 * part is halved more often the more of the sample it holds. What lies outside goes into one bin at each end.
 *
 * <p>A value's key is its bits, which are nearly even in its logarithm. Where values may be zero or less, an offset
 * first moves them all between two powers of two, where the bits are even in the value.
 */
@SuppressWarnings("serial")
final class Histogram implements Serializable {
    private static final int PART_BITS = 6;
    private static final int FRACTION_BITS = 52;
    private static final double MARGIN = 1.0 / 8;
    /** The share of the bins that is spread evenly, whatever the sample says. */
    private static final double EVEN = 0.25;

    private static final int FEWEST_COUNTED = 32;

    private final boolean whole;
    private final double offset;
    private final long lowest;
    private final long span;
    private final int partShift;
    /** For each part, its first bin, and the shift that takes a key in it to a bin. */
    private final int[] firsts;

    private final int[] shifts;
    private final int lastBin;
    /** The counts from one bin on. A range of a grid's runs falls into few bins, so they are made as needed. */
    private int[] counts = {};

    private int firstCounted;

    // The extremes so far. Only values in their bins, or beyond, need be compared with them.
    private double smallest = Double.POSITIVE_INFINITY;
    private double largest = Double.NEGATIVE_INFINITY;
    private int leastBin = Integer.MAX_VALUE;
    private int mostBin = -1;

    Histogram(double[] sample, int bins) {
        double least = Double.POSITIVE_INFINITY;
        double most = Double.NEGATIVE_INFINITY;
        boolean integers = true;
        for (double value : sample) {
            least = Math.min(least, value);
            most = Math.max(most, value);
            integers &= value == Math.rint(value);
        }
        whole = integers && Math.abs(least) + Math.abs(most) < 1e15;
        double margin =
                whole ? Math.ceil(Math.max(MARGIN * (most - least), bins / 16.0)) + 0.5 : MARGIN * (most - least);
        int exponent = Math.getExponent(most - least + 2 * margin) + 1;
        boolean logarithmic = !whole && least > 0;
        offset = logarithmic ? 0 : Math.scalb(1.0, exponent) - (least - margin);
        long slack = logarithmic ? (long) (MARGIN * (key(most) - key(least))) : 0;
        lowest = logarithmic ? Math.max(0, key(least) - slack) : key(least - margin);
        long range = Math.max(0, logarithmic ? key(most) - lowest + slack : key(most + margin) - lowest);
        // Whole numbers lie in the middle of their bins, which are never narrower than 1.
        int finest = whole ? FRACTION_BITS - exponent : 0;
        partShift = Math.max(finest, Long.SIZE - Long.numberOfLeadingZeros(range) - PART_BITS);
        span = range + 1;
        shifts = new int[(int) (range >> partShift) + 1];
        firsts = new int[shifts.length + 1];
        int[] held = new int[shifts.length];
        for (double value : sample) {
            held[(int) (Math.max(0, Math.min(range, key(value) - lowest)) >> partShift)]++;
        }
        firsts[0] = 1;
        for (int part = 0; part < shifts.length; part++) {
            double wanted = bins * (EVEN / shifts.length + (1 - EVEN) * held[part] / sample.length);
            int halvings = Math.max(0, Math.getExponent(Math.sqrt(2) * wanted));
            shifts[part] = whole && range >> finest < bins ? finest : Math.max(finest, partShift - halvings);
            firsts[part + 1] = firsts[part] + (1 << (partShift - shifts[part]));
        }
        lastBin = firsts[shifts.length];
        cover(0, lastBin);
    }

    /** An empty one with the same bins and extremes. */
    Histogram(Histogram layout) {
        whole = layout.whole;
        offset = layout.offset;
        lowest = layout.lowest;
        span = layout.span;
        partShift = layout.partShift;
        firsts = layout.firsts;
        shifts = layout.shifts;
        lastBin = layout.lastBin;
        takeExtremes(layout);
    }

    /** The other has the same bins, and this one was made from a sample, so that it counts them all. */
    void merge(Histogram other) {
        takeExtremes(other);
        for (int k = 0; k < other.counts.length; k++) {
            counts[other.firstCounted + k] += other.counts[k];
        }
    }

    /** Neighbours in a grid mostly share a bin, and are counted together. */
    void add(double[] values, int from, int to) {
        for (int i = from; i < to; ) {
            long key = key(values[i]);
            long place = key - lowest;
            int bin = key < lowest ? 0 : lastBin;
            int end = i + 1;
            if (key >= lowest && place < span) {
                int part = (int) (place >> partShift);
                int shift = shifts[part];
                bin = firsts[part] + (int) ((place & ((1L << partShift) - 1)) >> shift);
                // The last bin of the span may be cut short.
                if (place >> shift < span >> shift) {
                    end = endOfBin(values, end, to, lowest + (place >> shift << shift), shift);
                }
            }
            count(bin, end - i);
            if (bin <= leastBin || bin >= mostBin) {
                leastBin = Math.min(leastBin, bin);
                mostBin = Math.max(mostBin, bin);
                for (; i != end; i++) {
                    see(values[i]);
                }
            }
            i = end;
        }
    }

    /** The first value whose key is not among the 2^shift from {@code start}. */
    private int endOfBin(double[] values, int from, int to, long start, int shift) {
        int i = from;
        while (i + 3 < to
                && ((key(values[i]) - start)
                                        | (key(values[i + 1]) - start)
                                        | (key(values[i + 2]) - start)
                                        | (key(values[i + 3]) - start))
                                >>> shift
                        == 0) {
            i += 4;
        }
        while (i != to && (key(values[i]) - start) >>> shift == 0) {
            i++;
        }
        return i;
    }

    private void takeExtremes(Histogram other) {
        smallest = Math.min(smallest, other.smallest);
        largest = Math.max(largest, other.largest);
        leastBin = Math.min(leastBin, other.leastBin);
        mostBin = Math.max(mostBin, other.mostBin);
    }

    private void see(double value) {
        smallest = value < smallest ? value : smallest;
        largest = value > largest ? value : largest;
    }

    private void count(int bin, int more) {
        if (bin < firstCounted || bin >= firstCounted + counts.length) {
            int room = Math.max(FEWEST_COUNTED, counts.length);
            firstCounted = counts.length == 0 ? bin : firstCounted;
            cover(
                    Math.max(0, Math.min(firstCounted, bin - room)),
                    Math.min(lastBin, Math.max(firstCounted + counts.length, bin + room)));
        }
        counts[bin - firstCounted] += more;
    }

    private void cover(int first, int last) {
        int[] wider = new int[last - first + 1];
        System.arraycopy(counts, 0, wider, firstCounted - first, counts.length);
        counts = wider;
        firstCounted = first;
    }

    /** The value of a rank, taking those in a bin to be evenly spaced. Only for one made from a sample. */
    double ranked(long rank, long count) {
        if (rank == 0 || rank == count - 1) {
            return rank == 0 ? smallest : largest;
        }
        long before = 0;
        int bin = 0;
        while (before + counts[bin] <= rank) {
            before += counts[bin++];
        }
        double from = bin == 0 ? smallest : Math.max(smallest, edge(bin));
        double to = bin == lastBin ? largest : Math.min(largest, edge(bin + 1));
        double value = from + (to - from) * (rank - before + 0.5) / counts[bin];
        return whole ? Math.rint(value) : value;
    }

    /** Where a bin begins. */
    private double edge(int bin) {
        int part = 0;
        while (part < shifts.length - 1 && firsts[part + 1] <= bin) {
            part++;
        }
        long place = ((long) part << partShift) + ((long) (bin - firsts[part]) << shifts[part]);
        return Double.longBitsToDouble(lowest + Math.min(place, span)) - offset;
    }

    private long key(double value) {
        return Double.doubleToRawLongBits(value + offset);
    }
}
