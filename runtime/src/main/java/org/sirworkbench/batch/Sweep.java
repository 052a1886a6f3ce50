package org.sirworkbench.batch;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sirworkbench.analysis.Inputs;
import org.sirworkbench.analysis.Simulation;
import org.sirworkbench.analysis.Trajectory;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.Diagnostic;
import org.sirworkbench.diagnostic.Numbers;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.diagnostic.Span;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.model.Scenario;
import org.sirworkbench.settings.SolverSettings;
import org.sirworkbench.table.Column;
import org.sirworkbench.table.Table;
import org.sirworkbench.work.Workers;

/** Many runs of one scenario, each with its own numbers. One that fails does not lose the rest. */
public final class Sweep {
    /** A measure that moves by more than this share when solved finely has under five digits. */
    private static final double AGREEMENT = 1e-4;

    /** Smaller differences than this do not count, however small the measure. */
    private static final double NOBODY = 1e-9;

    private final Inputs base;
    private final Design points;

    /** The points, each as often as it is run. */
    private final Design design;

    private final Outcomes outcomes;
    private final Workers workers;
    private final Set<Diagnostic> warnings = new LinkedHashSet<>();

    /** The runs that make one row of the table. */
    private final int runsPerRow;

    private Measurements measured;
    private double[][] results;
    private double[][] errors;
    private BitSet[] censored;

    /** Checks the names; nothing is solved until a result is asked for. */
    public Sweep(Scenario scenario, Design points, List<Outcome> outcomes, Workers workers) {
        this(scenario, points, runs(scenario, points), outcomes, workers);
    }

    /** @param design the points, each as often as it is run */
    Sweep(Scenario scenario, Design points, Design design, List<Outcome> outcomes, Workers workers) {
        this.base = Inputs.of(scenario).covering(points.names(), points.values());
        this.points = points;
        this.design = design;
        this.workers = workers;
        design.names().forEach(base::cellsSetBy);
        this.outcomes = new Outcomes(base, design.names(), outcomes);
        Design.checkedSize(
                design.size(),
                design.names().size()
                        + outcomes.size()
                        + this.outcomes.measures().size());
        boolean pooled = outcomes.stream().anyMatch(Outcome::isAggregate);
        runsPerRow = pooled ? runsPerPoint() : 1;
        outcomes.stream().filter(outcome -> pooled && outcome.isOfOneRun()).forEach(outcome -> {
            throw new SirException(
                    Code.SWEEP,
                    outcome.at(),
                    "'" + outcome.name()
                            + "' has a value for each run, but another measure has one for all the runs at a point",
                    "write mean(" + outcome.text() + "), or make two sweeps");
        });
    }

    /** The points of a grid share their luck, so that they can be compared. Those of a sample must not. */
    private static Design runs(Scenario scenario, Design points) {
        return scenario.chance()
                .map(chance ->
                        points.repeated(chance.runs(), point -> points.levels().isEmpty() ? point * chance.runs() : 0))
                .orElse(points);
    }

    public Inputs base() {
        return base;
    }

    /** The points, each once. */
    public Design design() {
        return points;
    }

    public List<Outcome> measures() {
        return outcomes.all();
    }

    public int runsPerPoint() {
        return design.size() / points.size();
    }

    /** Whether the table has a row for each of the stochastic runs at a point. */
    public boolean listsRuns() {
        return design.isRandom() && measures().stream().noneMatch(Outcome::isAggregate);
    }

    /** One row for each run, or each point: its numbers, its measures and, if any run failed, why this one did. */
    public Table table() {
        results();
        Design rows = runsPerRow == 1 ? design : points;
        List<Column<?>> columns = new ArrayList<>();
        IntStream.range(0, rows.names().size())
                .forEach(i -> columns.add(Column.of(rows.names().get(i), rows.values()[i])));
        if (listsRuns()) {
            columns.add(Column.of(
                    unused("run"),
                    IntStream.range(0, rows.size())
                            .mapToDouble(row -> row % runsPerPoint() + 1)
                            .toArray()));
        }
        for (int m = 0; m < results.length; m++) {
            columns.add(Column.of(measures().get(m).name(), known(m, results[m])));
            if (measures().get(m).isAggregate()) {
                columns.add(Column.of(unused(measures().get(m).name() + "_se"), errors(m)));
            }
        }
        if (!measured.faults.messages.isEmpty()) {
            columns.add(Column.ofText(
                    "error",
                    IntStream.range(0, rows.size())
                            .mapToObj(row -> fault(row).orElse(""))
                            .toList()));
        }
        return new Table(columns);
    }

    /** The standard error of an aggregate in each row. */
    public double[] errors(int measure) {
        results();
        return known(measure, errors[measure]);
    }

    /** How a measure is spread over some rows of the table. */
    public RunSpread spread(int measure, int from, int to) {
        double[] column = results()[measure];
        boolean rises = measures().get(measure).value() instanceof Expr.Name;
        return new RunSpread(
                IntStream.range(from, to)
                        .filter(row -> !censored[measure].get(row))
                        .mapToDouble(row -> column[row])
                        .filter(Double::isFinite)
                        .toArray(),
                censored[measure].get(from, to).cardinality(),
                rises && !measures().get(measure).isAggregate());
    }

    private double[] known(int measure, double[] column) {
        double[] known = censored[measure].isEmpty() ? column : column.clone();
        censored[measure].stream().forEach(row -> known[row] = Double.NaN);
        return known;
    }

    /** The user's own names come first. */
    private String unused(String name) {
        boolean used = points.names().contains(name)
                || measures().stream().anyMatch(measure -> measure.name().equals(name));
        return used ? unused(name + "_") : name;
    }

    private Optional<String> fault(int row) {
        return measured.fault(row * runsPerRow, (row + 1) * runsPerRow);
    }

    /** How these names are spread over the runs, at each row of the scenario. */
    public Bands bands(List<String> names) {
        Bands bands = new Bands(base, names, design.size());

        FailedRuns faults = new FailedRuns();
        forewarn();
        bands.gather(
                new RowSampling.SweptRows(base, design, bands.fairOrder(), bands.names()),
                Measurements.CHUNKS,
                workers,
                some -> faults.addAll(some, 0));
        review(faults);
        return bands;
    }

    /** The solution at each point, by its numbers. For a short sweep. */
    public Map<String, Simulation> each() {
        Map<String, Simulation> runs = new LinkedHashMap<>();
        IntStream.range(0, points.size())
                .forEach(point -> runs.put(points.describe(point), Simulation.of(points.inputs(base, point))));
        return runs;
    }

    public List<Diagnostic> warnings() {
        return List.copyOf(warnings);
    }

    /** For each measure and row. A run that has not died out counts as doing so at its end. */
    double[][] results() {
        if (results == null) {
            forewarn();
            measured = new Measurements(base, design, outcomes.measures()).take(BatchSolver.TOLERANCE, workers);
            Outcomes.Appraiser reader = outcomes.reader(measured);
            int rows = design.size() / runsPerRow;
            double[][] made = new double[measures().size()][rows];
            errors = new double[made.length][design.isRandom() ? rows : 0];
            censored = Stream.generate(BitSet::new).limit(made.length).toArray(BitSet[]::new);
            for (int m = 0; m < made.length; m++) {
                for (int row = 0; row < rows; row++) {
                    Outcomes.Appraisal reading = reader.read(m, row * runsPerRow, runsPerRow);
                    made[m][row] = reading.value();
                    censored[m].set(row, reading.censored());
                    if (design.isRandom()) {
                        errors[m][row] = reading.error();
                    }
                }
            }
            results = made;
            review(measured.faults);
        }
        return results;
    }

    private void review(FailedRuns faults) {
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
            String name = "'" + measures().get(m).name() + "'";
            String rows = " of " + column.length + (runsPerRow == 1 ? " runs" : " points");
            long blank = IntStream.range(0, column.length)
                    .filter(row -> !Double.isFinite(column[row]) && fault(row).isEmpty())
                    .count();
            if (blank > 0) {
                warn(name + " is not a number in " + blank + rows, "look for a division by zero in what it measures");
            }
            if (!censored[m].isEmpty()) {
                String end = Numbers.brief(base.time().to());
                warnings.add(Diagnostic.warning(
                        Code.CUT_SHORT,
                        measures().get(m).at(),
                        name + " is not known in " + censored[m].cardinality() + rows
                                + ", for some runs have not died out by t = " + end,
                        "a table leaves such values out, and Sobol indices count them as dying out then\nrun for longer, or measure what is known, as in min(extinctionTime, "
                                + end + ") or probability(extinctionTime <= " + end + ")"));
            }
        }
        checked().filter(run -> !design.isRandom() && !faults.has(run)).forEach(this::spotCheck);
    }

    private IntStream checked() {
        return IntStream.of(0, design.size() / 2, design.size() - 1).distinct();
    }

    private void forewarn() {
        checked()
                .filter(run -> design.isRandom())
                .forEach(run -> pass(Measurements.foreseen(design.inputs(base, run), design.size(), workers)));
    }

    private void pass(List<Diagnostic> found) {
        found.stream()
                .filter(warning ->
                        warnings.stream().noneMatch(known -> known.at().equals(warning.at())))
                .toList()
                .forEach(warnings::add);
    }

    /** Solves a run again with the ordinary driver, for its warnings and as a test of the kernel's accuracy. */
    private void spotCheck(int run) {
        try {
            SolverSettings settings = base.scenario().solver();
            Simulation again = Simulation.of(Trajectory.of(design.inputs(base, run), settings));
            again.trajectory();
            List<Measure> measures = outcomes.measures();
            for (int m = 0; results != null && m < measures.size(); m++) {
                double value = measures.get(m).from(again);
                boolean comparable = measures.get(m).kind() != Measure.Type.PEAK_TIME
                        && Double.isNaN(settings.rtol())
                        && Double.isNaN(settings.atol());
                if (comparable && Math.abs(value - measured.values[m][run]) > AGREEMENT * Math.abs(value) + NOBODY) {
                    warn(
                            "some runs are so sensitive to solver error that their measures are not good to five digits",
                            "add to the scenario: solver 'dp853', rtol: 1e-12; if it still changes, the model may be chaotic");
                }
            }
            pass(again.warnings());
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
