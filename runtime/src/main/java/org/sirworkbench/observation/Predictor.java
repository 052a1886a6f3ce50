package org.sirworkbench.observation;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.sirworkbench.analysis.Inputs;
import org.sirworkbench.batch.BatchSolver;
import org.sirworkbench.batch.Design;
import org.sirworkbench.batch.lanes.Probe;
import org.sirworkbench.compile.Frame;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.expr.Expr.Slot;
import org.sirworkbench.flat.FlatModel;
import org.sirworkbench.flat.StateLayout;
import org.sirworkbench.observation.Readings.Reading;
import org.sirworkbench.observation.Readings.SeriesRow;
import org.sirworkbench.run.Segment;

/** Works out the arguments of every row of every series, for many values of the names at once. For one thread. */
public final class Predictor implements Probe.Sink {
    private static final int WIDTH = 64;

    private final ObservationModel model;
    private final BatchSolver runs;
    private final StateLayout layout;
    private final Frame frame;
    private final Readings readings;
    private final double[] sampled;

    private final int[] tallies;
    /** The parameters and the columns, for a row that reads any. */
    private final double[] cells;

    private double[][] results;
    /** For each run, the running totals of the flows at each sampled time. */
    private double[][] totals = new double[0][];

    private SirException fault;

    public Predictor(ObservationModel model, double tolerance) {
        this.model = model;
        Inputs inputs = model.inputs();
        FlatModel flat = inputs.flat();
        double from = inputs.time().from();
        readings = new Readings(model);
        sampled = readings.times;
        boolean anyCounts = IntStream.range(0, model.series().size()).anyMatch(model::counts);
        tallies = anyCounts ? flat.tallies().stream().mapToInt(Slot::index).toArray() : new int[0];
        layout = flat.layout();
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
        int first = layout.compartments();
        double[] total = totals[run];
        System.arraycopy(state, first, total, time * tallies.length, tallies.length);
        for (Reading reading : readings.at(time)) {
            enter(segment, reading);
            for (int i = 0; i < tallies.length; i++) {
                frame.cells()[tallies[i]] = state[first + i] - total[reading.start() * tallies.length + i];
            }
            frame.run(segment.inside(sampled[time]), state);
            for (SeriesRow row : reading.rows()) {
                for (int k = 0; k < row.family().arity(); k++) {
                    results[run][row.place() + k] = frame.output(row.output() + k);
                }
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
        if (reading.columns().length == 0) {
            segment.enter(frame);
            return;
        }
        System.arraycopy(segment.cells(), 0, cells, 0, cells.length);
        for (int i = 0; i < reading.columns().length; i++) {
            cells[reading.columns()[i]] = reading.values()[i];
        }
        frame.enter(cells, segment.from());
    }
}
