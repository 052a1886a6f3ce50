package org.sirworkbench.optimise;

import java.util.Arrays;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.diagnostic.Span;

/**
 * Something to choose. Searches see it as a position from 0 to 1, in which each of a discrete choice's values has an
 * equal stretch.
 *
 * @param whole whether it takes the whole numbers of its range
 * @param listed its values in order, if it takes only these; else empty
 */
public record Decision(String name, double low, double high, boolean whole, double[] listed, Span at) {
    /** To see whether an end of a range matters, it is moved out by this share of the range. */
    private static final double WIDENING = 0.1;

    public static Decision between(String name, double low, double high, boolean whole, Span at) {
        double from = whole ? Math.ceil(low) : low;
        double to = whole ? Math.floor(high) : high;
        if (!(from < to && Double.isFinite(to - from))) {
            throw new SirException(
                    Code.SWEEP,
                    at,
                    "the range of '" + name + "' must go from a lower " + (whole ? "whole " : "")
                            + "number to a higher one",
                    "write, for example: choose " + name + ": " + (whole ? "whole(1..10)" : "0..1"));
        }
        return new Decision(name, from, to, whole, new double[0], at);
    }

    public static Decision among(String name, double[] values, Span at) {
        double[] sorted = Arrays.stream(values).sorted().distinct().toArray();
        if (sorted.length == 0 || !Arrays.stream(sorted).allMatch(Double::isFinite)) {
            throw new SirException(
                    Code.SWEEP,
                    at,
                    "the list of '" + name + "' must hold numbers, and at least one",
                    "write, for example: choose " + name + ": [7, 14, 21]");
        }
        return new Decision(name, sorted[0], sorted[sorted.length - 1], false, sorted, at);
    }

    public boolean isDiscrete() {
        return whole || listed.length > 0;
    }

    /** How many values a discrete choice has. */
    double count() {
        return whole ? high - low + 1 : listed.length;
    }

    double value(double position) {
        if (!isDiscrete()) {
            return position == 1 ? high : low + position * (high - low);
        }
        return whole ? low + rank(position) : listed[(int) rank(position)];
    }

    double position(double value) {
        if (!isDiscrete()) {
            return snapped((value - low) / (high - low));
        }
        return snapped(((whole ? value - low : Math.abs(Arrays.binarySearch(listed, value))) + 0.5) / count());
    }

    /** Within the range, and in the middle of a discrete value's stretch. */
    double snapped(double position) {
        return isDiscrete() ? (rank(position) + 0.5) / count() : Math.max(0, Math.min(1, position));
    }

    /** A discrete choice moves by at least one value. */
    double moved(double position, double step) {
        return snapped(position + (isDiscrete() ? Math.copySign(Math.max(1 / count(), Math.abs(step)), step) : step));
    }

    /**
     * With the end that this value is at moved outwards. A list is all that can be had; and 0, and the 1 of a share,
     * are walls that nothing passes.
     */
    Decision widened(double value) {
        double more = whole ? Math.ceil(WIDENING * (high - low)) : WIDENING * (high - low);
        double floor = low >= 0 ? 0 : Double.NEGATIVE_INFINITY;
        double ceiling = high <= 0 ? 0 : high <= 1 ? 1 : Double.POSITIVE_INFINITY;
        return listed.length > 0
                ? this
                : new Decision(
                        name,
                        value == low ? Math.max(floor, low - more) : low,
                        value == high ? Math.min(ceiling, high + more) : high,
                        whole,
                        listed,
                        at);
    }

    private double rank(double position) {
        return Math.max(0, Math.min(count() - 1, Math.floor(position * count())));
    }
}
