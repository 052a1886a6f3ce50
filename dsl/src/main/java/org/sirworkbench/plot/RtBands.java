package org.sirworkbench.plot;

import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.sirworkbench.analysis.Rows;
import org.sirworkbench.analysis.RtSeries;
import org.sirworkbench.batch.Bands;
import org.sirworkbench.batch.Ensemble;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.diagnostic.Span;
import org.sirworkbench.stats.RunningSummary;
import org.sirworkbench.table.Column;

/** How Rt is spread over the runs of a stochastic scenario, at each row. */
final class RtBands {
    /** The endings of the columns of {@link Bands#table}. */
    static final List<String> STATISTICS = List.of("mean", "sd", "q025", "q25", "median", "q75", "q975");

    /** Each run is made again and read at every row, one after another. */
    private static final int MOST_RUNS = 2000;

    private final List<RunningSummary> rows;

    RtBands(Ensemble ensemble) {
        int runs = ensemble.chance().runs();
        if (runs > MOST_RUNS) {
            throw new SirException(
                    Code.LIMIT,
                    "Rt is worked out run by run, for at most " + MOST_RUNS + " runs, and this scenario has " + runs,
                    "ask for fewer runs; or define it in the model, as in: Rt = R0*S/N");
        }
        Rows.requireRoom(ensemble.run(0).inputs().time().rows().length, runs, Span.NONE);
        List<double[]> each = IntStream.range(0, runs)
                .mapToObj(run -> new RtSeries(ensemble.run(run)).rows())
                .toList();
        rows = IntStream.range(0, each.get(0).length)
                .mapToObj(row -> RunningSummary.of(
                        each.stream().mapToDouble(values -> values[row]).toArray()))
                .toList();
    }

    double[] column(ToDoubleFunction<RunningSummary> statistic) {
        return rows.stream().mapToDouble(statistic).toArray();
    }

    List<Column<?>> columns() {
        List<double[]> values = new ArrayList<>(List.of(column(RunningSummary::mean), column(RunningSummary::sd)));
        Bands.SHARES.forEach(share -> values.add(column(spread -> spread.quantile(share))));
        return IntStream.range(0, values.size())
                .<Column<?>>mapToObj(i -> Column.of(RtSeries.NAME + "_" + STATISTICS.get(i), values.get(i)))
                .toList();
    }
}
