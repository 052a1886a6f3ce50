package org.sirworkbench.analysis;

import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.Diagnostic;
import org.sirworkbench.diagnostic.Numbers;
import org.sirworkbench.diagnostic.Span;
import org.sirworkbench.expr.Expr.Slot;
import org.sirworkbench.flat.StateLayout;
import org.sirworkbench.model.Scenario;
import org.sirworkbench.ode.Peak;
import org.sirworkbench.reproduction.Reproduction;
import org.sirworkbench.run.Readout;
import org.sirworkbench.run.Step;
import org.sirworkbench.run.observe.FlowCounter;
import org.sirworkbench.run.observe.PeakFinder;
import org.sirworkbench.run.observe.TimeAboveLevel;
import org.sirworkbench.table.Column;
import org.sirworkbench.table.Table;
import org.sirworkbench.work.Progress;

/** The results of one run. It is solved when a result is first asked for, once. */
public final class Simulation {
    private final Inputs inputs;
    private final Supplier<Trajectory> solver;
    private final Progress progress;
    private final Set<Diagnostic> warnings = Collections.synchronizedSet(new LinkedHashSet<>());
    private final Map<Slot, Peak> peaks = new HashMap<>();
    private final Map<String, Column<?>> columns = new HashMap<>();
    /** Present for a stochastic run. */
    Optional<Firings> firings = Optional.empty();

    private Trajectory trajectory;
    private Table table;
    private Equilibrium equilibrium;

    private Simulation(Inputs inputs, Progress progress, Function<Consumer<Diagnostic>, Trajectory> solver) {
        this.inputs = inputs;
        this.progress = progress;
        this.solver = () -> solver.apply(warnings::add);
    }

    /** The solution of a scenario's equations. */
    public static Simulation of(Scenario scenario) {
        return of(Inputs.of(scenario));
    }

    /** Internal. */
    public static Simulation of(Inputs inputs) {
        return of(inputs, Progress.NONE);
    }

    /** Internal. */
    public static Simulation of(Inputs inputs, Progress progress) {
        Inputs staged = inputs.staged();
        return new Simulation(staged, progress, warn -> AccuracyCheck.solve(staged, progress, warn));
    }

    /** The results of a run made elsewhere, without the second solve that tests its accuracy. Internal. */
    public static Simulation of(Trajectory run) {
        return new Simulation(run.inputs(), Progress.NONE, warn -> AccuracyCheck.watch(run, warn));
    }

    /** The results of a stochastic run. Internal. */
    public static Simulation of(Trajectory run, Firings firings) {
        Simulation simulation = of(run);
        simulation.firings = Optional.of(firings);
        return simulation;
    }

    public Scenario scenario() {
        return inputs.scenario();
    }

    /** Internal. */
    public Inputs inputs() {
        return inputs;
    }

    /** Internal. */
    public synchronized Trajectory trajectory() {
        if (trajectory == null) {
            trajectory = solver.get();
        }
        return trajectory;
    }

    /** What has been found doubtful in the results asked for so far. */
    public List<Diagnostic> warnings() {
        return List.copyOf(warnings);
    }

    /** Time, the date if there is a calendar, compartments, named flows and outputs. */
    public synchronized Table table() {
        if (table == null) {
            table = Rows.table(trajectory(), Rows.names(inputs.scenario()), warnings::add);
        }
        return table;
    }

    /**
     * 'time', 'date', or a compartment, definition or named flow. A flow's row holds what moved since the row before.
     */
    public synchronized Column<?> column(String name) {
        if (table != null && table.has(name)) {
            return table.column(name);
        }
        return columns.computeIfAbsent(
                name,
                key -> isRt(key)
                        ? Column.of(key, new RtSeries(this).rows())
                        : Rows.column(trajectory(), key, warnings::add));
    }

    /** The value at any time of the run. For a named flow this is its rate. */
    public double value(String name, double t) {
        if (isRt(name)) {
            return rt(t);
        }
        Slot slot = inputs.flat().column(name);
        Step step = stepAt(t);
        double value = new Readout(inputs.compiled(), List.of(slot)).at(step, t).get(0);
        Rows.notANumber(inputs.flat(), slot, t, value).ifPresent(warnings::add);
        trajectory().unfollowed(slot, t, value).ifPresent(warnings::add);
        return value;
    }

    public double last(String name) {
        return value(name, inputs.time().to());
    }

    /** All that a named flow moves over the run. */
    public double total(String flow) {
        int[] positions = Rows.flowPositions(inputs.flat(), flow);
        double[] state = trajectory().last().state(inputs.time().to());
        double total = FlowCounter.total(state, positions);
        trajectory().unfollowed(flow, total).ifPresent(warnings::add);
        return total;
    }

    /** The true maximum, between rows too. */
    public synchronized Peak peak(String name) {
        if (isRt(name)) {
            return new RtSeries(this).peak();
        }
        Trajectory run = trajectory();
        return peaks.computeIfAbsent(inputs.flat().column(name), slot -> {
            try (Progress.Meter meter =
                    progress.over(inputs.time().to() - inputs.time().from())) {
                Peak peak = run.replay(new PeakFinder(inputs.compiled(), slot, meter))
                        .peak();
                run.unfollowed(slot, peak.time(), peak.value()).ifPresent(warnings::add);
                return peak;
            }
        });
    }

    /** From the first time to the last at or above a level; 0 if it is never reached. */
    public double duration(String name, double level) {
        if (isRt(name)) {
            double[] ends = new RtSeries(this).above(level);
            return ends.length == 0 ? 0 : duration(name, level, ends[1], ends[1] - ends[0]);
        }
        TimeAboveLevel above = trajectory()
                .replay(new TimeAboveLevel(inputs.compiled(), inputs.flat().column(name), level));
        return duration(name, level, above.last(), above.duration());
    }

    private double duration(String name, double level, double last, double duration) {
        if (last == inputs.time().to()) {
            warnings.add(Diagnostic.warning(
                    Code.CUT_SHORT,
                    Span.NONE,
                    name + " is still at or above " + Numbers.brief(level)
                            + " when the run ends, so its duration is cut short",
                    "run for longer to see the whole of it"));
        }
        return duration;
    }

    /** The basic reproduction number, by next-generation matrix: with nobody immune, and before any intervention. */
    public double r0() {
        return inputs.reading().reproduction().r0(Baseline.of(inputs, "R0", warnings::add).cells, warnings::add);
    }

    /** The reproduction number at the disease-free steady state, with the model's own vaccination in place. */
    public double rc() {
        return inputs.reading().reproduction().rc(Baseline.of(inputs, "Rc", warnings::add).cells);
    }

    /** The reproduction number from the state and the rates at a time. */
    public double rt(double t) {
        Reproduction reproduction = inputs.reading().reproduction();
        double[] cells = stepAt(t).cells(t, inputs.flat().layout());
        reproduction.requireSound(cells);
        return reproduction.rt(cells);
    }

    /** The share of hosts who must be immune for the infection not to grow; 0 where R0 is below 1. */
    public double herdThreshold() {
        return inputs.reading()
                .reproduction()
                .herdThreshold(Baseline.of(inputs, "R0", warnings::add).cells, warnings::add);
    }

    /** The share of hosts ever infected. */
    public double attackRate() {
        inputs.reading().infection();
        return Outbreak.of(this).orElseThrow().attackRate();
    }

    /** Each compartment that is not empty where R0 is taken, with its total over any groups. Internal. */
    public Map<String, Double> stateOfR0() {
        double[] state =
                inputs.reading().reproduction().susceptibleState(Baseline.of(inputs, "R0", warnings::add).cells);
        Map<String, Double> totals = new LinkedHashMap<>();
        BitSet read = inputs.flat().reads(inputs.flat().derivatives());
        IntStream.range(0, state.length)
                .filter(i -> state[i] != 0 && read.get(StateLayout.cell(i)))
                .forEach(i -> totals.merge(inputs.flat().compartment(i).baseName(), state[i], Double::sum));
        return totals;
    }

    /** The endemic equilibrium, else the disease-free one, before any intervention. */
    public synchronized Equilibrium equilibrium() {
        if (equilibrium == null) {
            equilibrium = new EquilibriumSearch(Baseline.of(inputs, "the equilibrium", warnings::add), this::trajectory)
                    .find();
        }
        return equilibrium;
    }

    void warn(Diagnostic warning) {
        warnings.add(warning);
    }

    private boolean isRt(String name) {
        return RtSeries.isMeant(inputs.flat(), name);
    }

    private Step stepAt(double t) {
        inputs.time().require(t);
        return t == inputs.time().to() ? trajectory().last() : trajectory().stepAt(t);
    }
}
