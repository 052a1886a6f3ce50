package org.sirworkbench.batch;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.sirworkbench.analysis.Inputs;
import org.sirworkbench.analysis.Simulation;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.Diagnostic;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.settings.StochasticSettings;
import org.sirworkbench.work.Progress;
import org.sirworkbench.work.Workers;

/** Each measure of each run of a design. Those of a run that fails are NaN. */
public final class Measurements {
    static final int CHUNKS = 16;
    private static final int LARGEST_CHUNK = 16_384;

    final Inputs base;
    final Design design;
    final double[][] values;
    final FailedRuns faults = new FailedRuns();
    private final List<Measure> measures;

    /** Nothing is run until they are taken. */
    public Measurements(Inputs base, Design design, List<Measure> measures) {
        this.base = base;
        this.design = design;
        this.measures = measures;
        values = new double[measures.size()][design.size()];
    }

    /** What is doubtful about so many stochastic runs, before any is made. Throws if they would take too long. */
    public static List<Diagnostic> foreseen(Inputs inputs, double runs) {
        return foreseen(inputs, runs, new Workers(1, Progress.NONE));
    }

    static List<Diagnostic> foreseen(Inputs inputs, double runs, Workers workers) {
        try {
            StochasticSettings chance = inputs.scenario().chance().orElseThrow().withRuns((int) runs);
            return new Ensemble(inputs, chance, workers).warnings();
        } catch (SirException fault) {
            if (fault.diagnostics().get(0).code() == Code.LIMIT) {
                throw fault;
            }
            // Any other fault may be of these numbers alone, and the runs will show it.
            return List.of();
        }
    }

    /** Makes the runs on this thread. */
    public Measurements take(double tolerance) {
        keep(new MeasureReader(base, design, measures, tolerance).work(0, design.size()));
        return this;
    }

    public Measurements take(double tolerance, Workers workers) {
        int chunk = Math.max(1, Math.min(LARGEST_CHUNK, design.size() / CHUNKS));
        boolean wide = design.size() > BatchSolver.usualWidth() && !design.isRandom();
        workers.spread(
                design.size(),
                wide ? Math.max(chunk, BatchSolver.usualWidth()) : chunk,
                new MeasureReader.MeasureTask(base, design, measures, tolerance),
                this::keep);
        return this;
    }

    private void keep(MeasureReader.MeasuredRange range) {
        for (int m = 0; m < values.length; m++) {
            System.arraycopy(range.values()[m], 0, values[m], range.from(), range.values()[m].length);
        }
        faults.addAll(range.faults(), range.from());
    }

    /** Reads a design of one run from the whole of that run. */
    public Measurements takeFrom(Simulation run) {
        Arrays.setAll(values, m -> new double[] {measures.get(m).from(run)});
        return this;
    }

    /** One measure of every run. */
    public double[] of(Measure measure) {
        return values[measures.indexOf(measure)].clone();
    }

    /** Why the first of some runs failed, if any did. */
    public Optional<String> fault(int from, int to) {
        return faults.among(from, to);
    }
}
