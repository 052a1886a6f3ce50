package org.sirworkbench.observation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.sirworkbench.analysis.Inputs;
import org.sirworkbench.batch.BatchSolver;
import org.sirworkbench.batch.Design;
import org.sirworkbench.batch.lanes.Probe;
import org.sirworkbench.compile.Frame;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.expr.Expr.Slot;
import org.sirworkbench.flat.FlatModel;
import org.sirworkbench.run.Segment;

/** Works out the arguments of every row of every series, for many values of the names at once. For one thread. */
public final class Predictor implements Probe.Sink {
    private static final int WIDTH = 64;

    private final ObservationModel model;
    private final BatchSolver runs;
    private final Frame frame;
    private final double[] sampled;
    /** For each sampled time, what is read there. */
    private final Reading[][] readings;

    private final int[] tallies;
    /** The parameters and the columns, for a row that reads any. */
    private final double[] cells;

    private double[][] results;
    /** For each run, the running totals of the flows at each sampled time. */
    private double[][] totals = new double[0][];

    private SirException fault;

    /**
     * The rows that share an interval.
     *
     * @param start its beginning among the sampled times
     * @param outputs with {@code places}, which output goes where in the results
     * @param columns with {@code values}, the cells that hold columns of the data
     */
    private record Reading(int start, int[] outputs, int[] places, int[] columns, double[] values) {}

    private record SeriesRow(int series, int row) {}

    public Predictor(ObservationModel model, double tolerance) {
        this.model = model;
        Inputs inputs = model.inputs();
        FlatModel flat = inputs.flat();
        double from = inputs.time().from();
        Map<List<Double>, List<SeriesRow>> intervals = new LinkedHashMap<>();
        boolean anyCounts = false;
        for (int s = 0; s < model.series().size(); s++) {
            if (model.startsAfter(s)) {
                throw model.tooEarly(s, "");
            }
            Series series = model.series().get(s);
            boolean counts = model.counts(s);
            anyCounts |= counts;
            for (int row = 0; row < series.size(); row++) {
                double end = Math.max(from, series.times()[row]);
                intervals
                        .computeIfAbsent(
                                List.of(counts ? Math.max(from, series.starts()[row]) : end, end),
                                key -> new ArrayList<>())
                        .add(new SeriesRow(s, row));
            }
        }
        sampled = intervals.keySet().stream()
                .flatMapToDouble(interval -> DoubleStream.of(interval.get(0), interval.get(1)))
                .sorted()
                .distinct()
                .toArray();
        readings = new Reading[sampled.length][0];
        intervals.forEach((interval, rows) -> {
            int end = Arrays.binarySearch(sampled, interval.get(1));
            readings[end] = Arrays.copyOf(readings[end], readings[end].length + 1);
            readings[end][readings[end].length - 1] = reading(Arrays.binarySearch(sampled, interval.get(0)), rows);
        });
        tallies = anyCounts ? flat.tallies().stream().mapToInt(Slot::index).toArray() : new int[0];
        cells = new double[flat.size()];
        frame = inputs.compiled().routine(flat.watched()).frame();
        runs = new BatchSolver(
                model.end() > from ? inputs.until(model.end()) : inputs,
                model.names(),
                new Probe(sampled, anyCounts, List.of()),
                WIDTH,
                tolerance);
    }

    /** For each point, the arguments as {@link ObservationModel#offset} places them; null if it cannot be solved. */
    public double[][] predict(double[][] points) {
        results = new double[points.length][model.offset(model.series().size(), 0)];
        if (totals.length < points.length) {
            totals = new double[points.length][sampled.length * tallies.length];
        }
        runs.solve(Design.of(model.names(), points).values(), 0, points.length, this);
        return results;
    }

    /** Why the latest point that failed did so. */
    public Optional<SirException> fault() {
        return Optional.ofNullable(fault);
    }

    @Override
    public void sample(int run, int time, Segment segment, double[] state) {
        int first = state.length - tallies.length;
        double[] total = totals[run];
        System.arraycopy(state, first, total, time * tallies.length, tallies.length);
        for (Reading reading : readings[time]) {
            enter(segment, reading);
            for (int i = 0; i < tallies.length; i++) {
                frame.cells()[tallies[i]] = state[first + i] - total[reading.start * tallies.length + i];
            }
            frame.run(segment.inside(sampled[time]), state);
            for (int i = 0; i < reading.outputs.length; i++) {
                results[run][reading.places[i]] = frame.output(reading.outputs[i]);
            }
        }
    }

    @Override
    public void failed(int run, SirException why) {
        results[run] = null;
        fault = why;
    }

    /** Columns go in first, for the frame works out ahead what depends on parameters alone. */
    private void enter(Segment segment, Reading reading) {
        if (reading.columns.length == 0) {
            segment.enter(frame);
            return;
        }
        System.arraycopy(segment.cells(), 0, cells, 0, cells.length);
        for (int i = 0; i < reading.columns.length; i++) {
            cells[reading.columns[i]] = reading.values[i];
        }
        frame.enter(cells, segment.from());
    }

    private Reading reading(int start, List<SeriesRow> rows) {
        IntStream.Builder outputs = IntStream.builder();
        IntStream.Builder places = IntStream.builder();
        IntStream.Builder columns = IntStream.builder();
        DoubleStream.Builder values = DoubleStream.builder();
        for (SeriesRow row : rows) {
            Series series = model.series().get(row.series);
            for (int k = 0; k < series.observation().arguments().size(); k++) {
                outputs.add(model.firstOutput(row.series) + k);
                places.add(model.offset(row.series, row.row) + k);
            }
            int k = 0;
            for (double[] column : series.columns().values()) {
                columns.add(model.inputs()
                        .flat()
                        .firstCell(ObservationModel.columnName(row.series, k++))
                        .index());
                values.add(column[row.row]);
            }
        }
        return new Reading(
                start,
                outputs.build().toArray(),
                places.build().toArray(),
                columns.build().toArray(),
                values.build().toArray());
    }
}
