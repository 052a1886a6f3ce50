package org.sirworkbench.batch;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import org.sirworkbench.stats.RunningSummary;

/** How a measure is spread over some runs. What the runs that have not died out leave unknown is NaN. */
public final class RunSpread {
    /** How many runs have no value, because they had not died out by their end. */
    public final int unknown;

    private final RunningSummary known;
    private final double[] sorted;
    private final boolean ranked;

    /** @param above whether the unknown values are above all the others */
    RunSpread(double[] values, int unknown, boolean above) {
        this.unknown = unknown;
        known = RunningSummary.of(values);
        sorted = DoubleStream.concat(
                        Arrays.stream(values).sorted(),
                        DoubleStream.generate(() -> Double.POSITIVE_INFINITY).limit(unknown))
                .toArray();
        ranked = sorted.length > 0 && (above || unknown == 0);
    }

    public static RunSpread of(double[] values) {
        return new RunSpread(values, 0, false);
    }

    public double mean() {
        return unknown == 0 ? known.mean() : Double.NaN;
    }

    public double sd() {
        return unknown == 0 && sorted.length > 1 ? known.sd() : Double.NaN;
    }

    /** The standard error of the mean. */
    public double error() {
        return sd() / Math.sqrt(sorted.length);
    }

    public double quantile(double share) {
        double value = ranked ? Aggregate.quantile(sorted, share) : Double.NaN;
        return Double.isFinite(value) ? value : Double.NaN;
    }
}
