package org.sirworkbench.batch;

import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.PermutationSampler;
import org.sirworkbench.analysis.Inputs;
import org.sirworkbench.analysis.Rows;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.model.Scenario;
import org.sirworkbench.stats.RandomStreams;
import org.sirworkbench.stats.RunningSummary;
import org.sirworkbench.table.Column;
import org.sirworkbench.table.Table;
import org.sirworkbench.work.Workers;

/** How some values are spread over many runs, at each row. Its memory does not grow with the number of runs. */
public final class Bands {
    /** The quantiles that tables and charts show. */
    public static final List<Double> SHARES = List.of(0.025, 0.25, 0.5, 0.75, 0.975);

    private static final List<String> SHARE_NAMES = List.of("q025", "q25", "median", "q75", "q975");

    /** Up to this many runs are kept whole, so their quantiles are exact. */
    private static final int MOST_EXACT = 1000;

    /** Each cell has a histogram, and more would not fit in a usual heap. */
    private static final int MAX_CELLS = 200_000;

    private static final int VALUES_PER_CHUNK = 375_000;
    private static final int VALUES_KEPT = 4_000_000;
    private static final int BINS_IN_ALL = 8_000_000;

    /** A summary of more bins than this is too large for every thread to have some of its own. */
    private static final int MOST_BINS_APART = 2_500_000;

    // Runs are summarised apart in at least and at most so many ranges.
    private static final int FEWEST_RANGES = 32;
    private static final int MOST_RANGES = 256;

    private final Inputs inputs;
    private final List<String> names;
    private final double[] times;
    private final RunningSummary[] cells;
    private final int runs;
    private final int bins;

    Bands(Inputs inputs, List<String> names, int runs) {
        this.inputs = inputs;
        this.names = List.copyOf(names);
        this.runs = runs;
        names.forEach(inputs.flat()::column);
        times = inputs.time().rows();
        long count = (long) times.length * names.size();
        if (count > MAX_CELLS) {
            throw new SirException(
                    Code.LIMIT,
                    inputs.time().at(),
                    "bands for " + times.length + " rows of " + names.size() + " columns would pass the limit of "
                            + MAX_CELLS + " values",
                    "give the scenario a larger step");
        }
        int kept = (int) Math.max(50, Math.min(MOST_EXACT, VALUES_KEPT / count));
        bins = (int) Math.max(64, Math.min(1024, BINS_IN_ALL / count));
        cells = Stream.generate(() -> new RunningSummary(Math.min(kept, runs), bins))
                .limit(count)
                .toArray(RunningSummary[]::new);
    }

    /** The names of a model's compartments, named flows and outputs; of a stratified one, the totals. */
    public static List<String> usualNames(Scenario scenario) {
        return Rows.names(scenario).stream()
                .filter(name -> !scenario.flat().cellsOf(name).isEmpty())
                .toList();
    }

    public List<String> names() {
        return names;
    }

    public double[] times() {
        return times.clone();
    }

    public RunningSummary at(String name, int row) {
        return cells[row * names.size() + names.indexOf(name)];
    }

    /** One number for each row. */
    public double[] column(String name, ToDoubleFunction<RunningSummary> statistic) {
        return IntStream.range(0, times.length)
                .mapToDouble(row -> statistic.applyAsDouble(at(name, row)))
                .toArray();
    }

    /**
     * Time, and for each name its mean, sd and quantiles, as I_mean, I_sd, I_q025, I_q25, I_median, I_q75 and I_q975.
     */
    public Table table() {
        List<Column<?>> columns = Rows.timeColumns(inputs.scenario(), times());
        for (String name : names) {
            columns.add(Column.of(name + "_mean", column(name, RunningSummary::mean)));
            columns.add(Column.of(name + "_sd", column(name, RunningSummary::sd)));
            SHARES.forEach(share -> columns.add(Column.of(
                    name + "_" + SHARE_NAMES.get(SHARES.indexOf(share)),
                    column(name, spread -> spread.quantile(share)))));
        }
        return new Table(columns);
    }

    /** How many runs to hand over at a time. */
    private int chunk(int parts) {
        return Math.max(1, Math.min(Math.min(1024, (runs + parts - 1) / parts), VALUES_PER_CHUNK / cells.length));
    }

    /** An order for the runs that begins with a fair sample of them, which a grid's own order does not. */
    int[] fairOrder() {
        int[] order = PermutationSampler.natural(runs);
        UniformRandomProvider random = RandomStreams.of(0, 0);
        for (int i = 0; i < Math.min(runs, MOST_EXACT); i++) {
            int other = random.nextInt(i, runs);
            int run = order[other];
            order[other] = order[i];
            order[i] = run;
        }
        // The rest stay beside their neighbours, with which they share the rows of a step and the bins.
        Arrays.sort(order, Math.min(runs, MOST_EXACT), runs);
        return order;
    }

    /**
     * Makes all the runs. The first lay out the bins. If so many follow that a range's counts are smaller than its
     * rows, each range is summarised where it is run. The ranges, and the order in which they are merged, depend only
     * on the number of runs and cells.
     *
     * @param parts into how many chunks, at least, a few runs are cut
     * @param notes hears what is noted of each chunk, in order
     */
    <N> void gather(BandTask.RowSource<N> source, int parts, Workers workers, Consumer<N> notes) {
        Consumer<BandTask.BandPart<N>> take = part -> {
            if (part.rows() != null) {
                BandTask.add(part.rows(), cells);
            } else {
                IntStream.range(0, cells.length).forEach(cell -> cells[cell].merge(part.summaries()[cell]));
            }
            part.notes().forEach(notes);
        };
        int chunk = chunk(parts);
        int range = (Math.max(bins, runs / MOST_RANGES) / chunk + 1) * chunk;
        boolean apart = runs / range >= FEWEST_RANGES && (long) bins * cells.length <= MOST_BINS_APART;
        int first = apart ? (MOST_EXACT / chunk + 1) * chunk : runs;
        RunningSummary[] none = {};
        workers.spread(first, chunk, new BandTask<>(source, cells.length, 0, chunk, none), take);
        if (first < runs) {
            // If runs have failed, there may be no bins yet.
            RunningSummary[] layout = cells[0].isExact()
                    ? none
                    : Arrays.stream(cells).map(RunningSummary::blank).toArray(RunningSummary[]::new);
            workers.spread(
                    runs - first,
                    layout.length == 0 ? chunk : range,
                    new BandTask<>(source, cells.length, first, chunk, layout),
                    take);
        }
    }
}
