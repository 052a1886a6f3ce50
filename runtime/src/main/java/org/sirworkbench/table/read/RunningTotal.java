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
    /** @param bridge whether a total above a later one is left out, as one that was corrected */
    static RunningTotal of(double[] totals, double[] times, boolean bridge) {
        double[] kept = totals.clone();
        double least = Double.POSITIVE_INFINITY;
        for (int row = kept.length - 1; bridge && row >= 0; row--) {
            if (kept[row] <= least) {
                least = kept[row];
            } else {
                kept[row] = Double.NaN;
            }
        }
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
                                "a count likelihood refuses these: add falls: 'bridge' to leave out each total that is above a later one, and count the rise over the longer interval"));
    }
}
