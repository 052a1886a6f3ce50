package org.sirworkbench.table.read;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.Diagnostic;
import org.sirworkbench.diagnostic.Numbers;
import org.sirworkbench.diagnostic.Span;

/**
 * A running total as counts, which add up to its whole rise.
 *
 * @param rises for each row with a total, its rise since the total before, however many blanks lie between
 * @param since the time of that total
 */
record RunningTotal(double[] rises, double[] since) {
    /** @param bridge whether totals are left out so that the rest never fall */
    static RunningTotal of(double[] totals, double[] times, boolean bridge) {
        double[] kept = bridge ? neverFalling(totals) : totals;
        double[] rises = new double[kept.length];
        double[] since = new double[kept.length];
        int before = -1;
        for (int row = 0; row < kept.length; row++) {
            rises[row] = before < 0 ? Double.NaN : kept[row] - kept[before];
            since[row] = before < 0 ? Double.NaN : times[before];
            before = Double.isNaN(kept[row]) ? before : row;
        }
        return new RunningTotal(rises, since);
    }

    /**
     * The longest subsequence that never falls, by patience sorting, with NaN for the rest. So one stray total goes
     * alone, whether it is high or low. Of two that are as long it keeps the lower total, which is the correction.
     */
    private static double[] neverFalling(double[] totals) {
        int[] tails = new int[totals.length];
        int[] before = new int[totals.length];
        int length = 0;
        for (int row = 0; row < totals.length; row++) {
            if (Double.isNaN(totals[row])) {
                continue;
            }
            int low = 0;
            int high = length;
            while (low < high) {
                int middle = (low + high) >>> 1;
                if (totals[tails[middle]] <= totals[row]) {
                    low = middle + 1;
                } else {
                    high = middle;
                }
            }
            before[row] = low == 0 ? -1 : tails[low - 1];
            tails[low] = row;
            length = Math.max(length, low + 1);
        }
        double[] kept = new double[totals.length];
        Arrays.fill(kept, Double.NaN);
        for (int row = length == 0 ? -1 : tails[length - 1]; row >= 0; row = before[row]) {
            kept[row] = totals[row];
        }
        return kept;
    }

    RunningTotal from(int first) {
        return new RunningTotal(
                Arrays.copyOfRange(rises, first, rises.length), Arrays.copyOfRange(since, first, since.length));
    }

    Optional<Diagnostic> falls(String name, IntFunction<Span> place) {
        int[] falls =
                IntStream.range(0, rises.length).filter(row -> rises[row] < 0).toArray();
        return falls.length == 0
                ? Optional.empty()
                : Optional.of(
                        Diagnostic.warning(
                                Code.DATA_READING,
                                place.apply(falls[0]),
                                "the running total '" + name + "' falls here by " + Numbers.brief(-rises[falls[0]])
                                        + (falls.length > 1 ? ", and in " + (falls.length - 1) + " more rows" : "")
                                        + "; a fall is kept as a negative count, so that the counts add up to the total",
                                "a count likelihood refuses these: add falls: 'bridge' to leave out the fewest totals so that none falls, and count the rise over the longer interval"));
    }
}
