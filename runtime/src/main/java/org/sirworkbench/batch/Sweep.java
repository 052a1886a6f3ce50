package org.sirworkbench.batch;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.stream.IntStream;
import org.sirworkbench.analysis.Inputs;
import org.sirworkbench.analysis.Simulation;
import org.sirworkbench.analysis.Trajectory;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.Diagnostic;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.diagnostic.Span;
import org.sirworkbench.model.Scenario;
import org.sirworkbench.settings.SolverSettings;
import org.sirworkbench.table.Column;
import org.sirworkbench.table.Table;
import org.sirworkbench.work.Workers;

/** Many runs of one scenario, each with its own numbers. One that fails does not lose the rest. */
public final class Sweep {
    private static final int CHUNKS = 16;
    private static final int LARGEST_CHUNK = 16_384;

    /** A measure that moves by more than this share when solved finely has under five digits. */
    private static final double AGREEMENT = 1e-4;

    /** Smaller differences than this do not count, however small the measure. */
    private static final double NOBODY = 1e-9;

    private final Inputs base;
    private final Design design;
    private final List<Measure> measures;
    private final Workers workers;
    private final FailedRuns faults = new FailedRuns();
    private final Set<Diagnostic> warnings = new LinkedHashSet<>();
    private double[][] results;

    /** Keeps only each run's message, for a million exceptions would not fit. */
    static final class FailedRuns {
        final ConcurrentSkipListMap<Integer, String> messages = new ConcurrentSkipListMap<>();

        void add(int run, SirException fault) {
            messages.put(run, fault.diagnostics().get(0).message().intern());
        }
    }

    /** Checks the names; nothing is solved until a result is asked for. */
    public Sweep(Scenario scenario, Design design, List<Measure> measures, Workers workers) {
        if (scenario.chance().isPresent()) {
            throw new SirException(
                    Code.SWEEP,
                    "a sweep solves the equations, but this scenario is stochastic",
                    "sweep the scenario it was made from, or loop over values and make a stochastic scenario for each");
        }
        this.base = Inputs.of(scenario);
        this.design = design;
        this.measures = List.copyOf(measures);
        this.workers = workers;
        design.names().forEach(base::cellsSetBy);
        measures.forEach(measure -> measure.check(base));
        Design.checkedSize(design.size(), design.names().size() + measures.size());
    }

    public Inputs base() {
        return base;
    }

    public Design design() {
        return design;
    }

    public List<Measure> measures() {
        return measures;
    }

    /** One row for each run: its numbers, its measures and, if any run failed, why this one did. */
    public Table table() {
        List<Column<?>> columns = new ArrayList<>();
        IntStream.range(0, design.names().size())
                .forEach(i -> columns.add(Column.of(design.names().get(i), design.values()[i])));
        IntStream.range(0, measures.size())
                .forEach(m -> columns.add(Column.of(measures.get(m).name(), results()[m])));
        if (!faults.messages.isEmpty()) {
            columns.add(Column.ofText(
                    "error",
                    IntStream.range(0, design.size())
                            .mapToObj(run -> faults.messages.getOrDefault(run, ""))
                            .toList()));
        }
        return new Table(columns);
    }

    /** How these names are spread over the runs, at each row of the scenario. */
    public Bands bands(List<String> names) {
        Bands bands = new Bands(base, names, design.size());
        int[] order = bands.fairOrder();
        workers.run(
                design.size(),
                bands.chunk(),
                () -> new RowSampling(base, design, order, bands, faults)::solve,
                bands::add);
        bands.finish();
        review();
        return bands;
    }

    /** Each run in full, by its numbers. For a short sweep. */
    public Map<String, Simulation> each() {
        Map<String, Simulation> runs = new LinkedHashMap<>();
        IntStream.range(0, design.size())
                .forEach(run -> runs.put(design.describe(run), Simulation.of(design.inputs(base, run))));
        return runs;
    }

    public List<Diagnostic> warnings() {
        return List.copyOf(warnings);
    }

    double[][] results() {
        if (results == null) {
            double[][] made = new double[measures.size()][design.size()];
            int chunk = Math.max(1, Math.min(LARGEST_CHUNK, design.size() / CHUNKS));
            workers.run(
                    design.size(),
                    design.size() > BatchSolver.usualWidth() ? Math.max(chunk, BatchSolver.usualWidth()) : chunk,
                    () -> {
                        MeasureReader measuring = new MeasureReader(base, design, measures, made, faults);
                        return (from, to) -> {
                            measuring.solve(from, to);
                            return to;
                        };
                    },
                    done -> {});
            results = made;
            review();
        }
        return results;
    }

    private void review() {
        if (!faults.messages.isEmpty()) {
            Map.Entry<Integer, String> first = faults.messages.firstEntry();
            warn(
                    faults.messages.size() + " of " + design.size() + " runs failed",
                    "the first, with " + design.describe(first.getKey()) + ": " + first.getValue()
                            + (results == null
                                    ? "\nthey are left out of the bands"
                                    : "\ntheir measures are missing, and the column 'error' says why"));
        }
        for (int m = 0; results != null && m < results.length; m++) {
            double[] column = results[m];
            long blank = IntStream.range(0, column.length)
                    .filter(run -> !Double.isFinite(column[run]) && !faults.messages.containsKey(run))
                    .count();
            if (blank > 0) {
                warn(
                        "'" + measures.get(m).name() + "' is not a number in " + blank + " of " + column.length
                                + " runs",
                        "look for a division by zero in what it measures");
            }
        }
        IntStream.of(0, design.size() / 2, design.size() - 1)
                .distinct()
                .filter(run -> !faults.messages.containsKey(run))
                .forEach(this::spotCheck);
    }

    /** Solves a run again with the ordinary driver, for its warnings and as a test of the kernel's accuracy. */
    private void spotCheck(int run) {
        try {
            SolverSettings settings = base.scenario().solver();
            Simulation again = Simulation.of(Trajectory.of(design.inputs(base, run), settings));
            again.trajectory();
            for (int m = 0; results != null && m < results.length; m++) {
                double value = measures.get(m).from(again);
                boolean comparable = measures.get(m).kind() != Measure.Type.PEAK_TIME
                        && Double.isNaN(settings.rtol())
                        && Double.isNaN(settings.atol());
                if (comparable && Math.abs(value - results[m][run]) > AGREEMENT * Math.abs(value) + NOBODY) {
                    warn(
                            "some runs are so sensitive to solver error that their measures are not good to five digits",
                            "add to the scenario: solver 'dp853', rtol: 1e-12; if it still changes, the model may be chaotic");
                }
            }
            again.warnings().stream()
                    .filter(warning ->
                            warnings.stream().noneMatch(known -> known.at().equals(warning.at())))
                    .toList()
                    .forEach(warnings::add);
        } catch (SirException fault) {
            warn(
                    "the run with " + design.describe(run) + " is doubtful: solved more finely, "
                            + fault.diagnostics().get(0).message(),
                    "run it as a scenario of its own");
        }
    }

    private void warn(String message, String remedy) {
        warnings.add(Diagnostic.warning(Code.SWEEP_DOUBT, Span.NONE, message, remedy));
    }
}
