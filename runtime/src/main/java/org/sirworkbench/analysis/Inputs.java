package org.sirworkbench.analysis;

import java.io.Serializable;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sirworkbench.compile.Backend;
import org.sirworkbench.compile.CompiledModel;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.diagnostic.Span;
import org.sirworkbench.diagnostic.Spelling;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.expr.Expr.Grouped;
import org.sirworkbench.expr.Expr.Slot;
import org.sirworkbench.flat.FlatModel;
import org.sirworkbench.flat.StateLayout;
import org.sirworkbench.flat.Variable;
import org.sirworkbench.model.Scenario;
import org.sirworkbench.model.ScenarioBuilder;
import org.sirworkbench.ode.Leeway;
import org.sirworkbench.ode.MapRun;
import org.sirworkbench.ode.OdeRun;
import org.sirworkbench.reproduction.EpidemicReading;
import org.sirworkbench.run.RunState;
import org.sirworkbench.run.Step;
import org.sirworkbench.settings.SolverSettings;
import org.sirworkbench.settings.StochasticSettings;
import org.sirworkbench.stochastic.Simulator;
import org.sirworkbench.time.TimeSpan;

/**
 * A scenario with some numbers replaced. It shares the scenario's compiled code, which is what lets sweeps, fits and
 * sliders try values without compiling again.
 */
@SuppressWarnings("serial")
public final class Inputs implements Serializable {
    private final PreparedScenario prepared;
    private final Scenario scenario;
    private final Set<String> replaced;
    private final TimeSpan time;
    private final double[] cells;

    private Inputs(PreparedScenario prepared, Set<String> replaced, TimeSpan time, double[] cells) {
        this.prepared = prepared;
        this.scenario = prepared.scenario();
        this.replaced = replaced;
        this.time = time;
        this.cells = cells;
    }

    public static Inputs of(Scenario scenario) {
        return of(scenario, Backend.BYTECODE);
    }

    public static Inputs of(Scenario scenario, Backend backend) {
        return new Inputs(
                new PreparedScenario(scenario, backend),
                Set.of(),
                scenario.time(),
                scenario.flat().defaults());
    }

    public PreparedScenario prepared() {
        return prepared;
    }

    public CompiledModel compiled() {
        return prepared.compiled();
    }

    public EpidemicReading reading() {
        return prepared.reading();
    }

    /** Solves the equations with these numbers, and hands every step to an observer. */
    public void solve(SolverSettings settings, Consumer<Step> observer) {
        solve(settings, Leeway.NONE, observer);
    }

    void solve(SolverSettings settings, Leeway leeway, Consumer<Step> observer) {
        RunState run = flat().dynamics().isDiscrete()
                ? MapRun.start(prepared.equations(), time, started(), settings.relative(0))
                : OdeRun.start(prepared.equations(), time, started(), settings, leeway);
        run.advanceTo(time.to(), observer);
    }

    public Simulator simulator(StochasticSettings chance) {
        return new Simulator(prepared.reactions(), time, started(), chance);
    }

    public Scenario scenario() {
        return scenario;
    }

    public FlatModel flat() {
        return scenario.flat();
    }

    public TimeSpan time() {
        return time;
    }

    /** A fresh array with the start time and the parameters filled in. */
    public double[] cells() {
        return cells.clone();
    }

    /** A fresh array with the starting values filled in too, and not checked. */
    public double[] started() {
        return flat().started(cells());
    }

    /** Replaces a parameter or a starting value. A stratified name without labels stands for every group. */
    public Inputs with(String name, double value) {
        return with(name, cell -> value);
    }

    /** Multiplies a parameter or starting value, in every group. */
    public Inputs scaled(String name, double factor) {
        double[] values = values(name);
        return with(name, cell -> factor * values[cell]);
    }

    private Inputs with(String name, IntToDoubleFunction values) {
        double[] changed = cells();
        int[] targets = cellsSetBy(name);
        for (int i = 0; i < targets.length; i++) {
            changed[targets[i]] = values.applyAsDouble(i);
        }
        Set<String> more = new LinkedHashSet<>(replaced);
        more.add(name);
        return new Inputs(prepared, more, time, changed);
    }

    /** Whether a name decides how many stages a stay has, and so takes whole numbers only. */
    public boolean countsStages(String name) {
        BitSet read = flat().reads(flat().dynamics().erlangStays().stream()
                .map(stay -> flat().variable(stay.count()).formula())
                .toList());
        return named(name).stream().anyMatch(slot -> read.get(slot.index()));
    }

    /**
     * The same numbers, with room for the stages that any of some runs needs. Its flat model may be another.
     *
     * @param values for each name, its number in each run
     */
    public Inputs covering(List<String> names, double[][] values) {
        int[] counting = IntStream.range(0, names.size())
                .filter(i -> countsStages(names.get(i)))
                .toArray();
        double most = 0;
        for (int run = 0; counting.length > 0 && run < values[counting[0]].length; run++) {
            Inputs one = this;
            for (int i : counting) {
                one = one.with(names.get(i), values[i][run]);
            }
            most = Math.max(
                    most, one.stagesNeeded().filter(Double::isFinite).max().orElse(1));
        }
        return counting.length == 0
                ? this
                : of(
                        toScenario().derive().stageRoom((int) Math.max(1, most)).build(),
                        compiled().backend());
    }

    /** This, or if its numbers need more or fewer stages than its flat model has, the same on one that has them. */
    public Inputs staged() {
        if (flat().dynamics().erlangStays().isEmpty() || scenario.stageRoom() > 0) {
            return this;
        }
        double[] had = flat().dynamics().erlangStays().stream()
                .mapToDouble(stay -> stay.stages().size())
                .toArray();
        return Arrays.equals(stagesNeeded().toArray(), had)
                ? this
                : of(toScenario(), compiled().backend());
    }

    private DoubleStream stagesNeeded() {
        double[] started = started();
        return flat().dynamics().erlangStays().stream()
                .mapToDouble(stay -> started[stay.count().index()]);
    }

    public Inputs until(double end) {
        return over(time.until(end));
    }

    /** Changes the end and the rows; the start stays. */
    public Inputs over(TimeSpan span) {
        return new Inputs(prepared, replaced, span.checked(), cells);
    }

    /** Whether this name is a parameter with a number that can be varied, or a compartment. */
    public boolean accepts(String name) {
        return named(name).stream()
                .map(slot -> flat().variable(flat().own(slot)))
                .filter(variable -> scenario.model().fixing(variable.baseName()).isEmpty())
                .map(Variable::kind)
                .anyMatch(kind -> kind == Variable.Kind.PARAMETER || kind == Variable.Kind.COMPARTMENT);
    }

    /** The places in {@link #cells()} that a name sets. */
    public int[] cellsSetBy(String name) {
        List<Slot> slots = named(name);
        String base = name.replaceFirst("\\[.*", "");
        if (scenario.params().containsKey(base) && flat().cellsOf(base).isEmpty()) {
            throw new SirException(
                    Code.COMPUTED,
                    "'" + base
                            + "' gives the weights of a very long sum, and is read as fixed numbers, so it cannot be varied",
                    "multiply it by a parameter in the model, and vary that");
        } else if (slots.isEmpty()) {
            throw new SirException(
                    Code.UNKNOWN_NAME,
                    "nothing in this scenario is called '" + name + "'",
                    Spelling.suggest(name, names(), "it has"));
        }
        return slots.stream()
                .mapToInt(slot -> cell(name, flat().variable(flat().own(slot))))
                .toArray();
    }

    /** The names without labels that {@link #with} accepts: parameters, then compartments. */
    public List<String> names() {
        return Stream.concat(scenario.params().keySet().stream(), scenario.model().compartments().stream())
                .filter(this::accepts)
                .toList();
    }

    /**
     * The value of a parameter, or a compartment's starting value before normalising; of the first group, if several.
     */
    public double value(String name) {
        return values(name)[0];
    }

    /** As {@link #value}, for each group. */
    public double[] values(String name) {
        double[] started = started();
        return named(name).stream()
                .map(flat()::own)
                .mapToDouble(slot -> started[
                        flat().variable(slot).kind() == Variable.Kind.COMPARTMENT
                                ? flat().start()
                                        .given()
                                        .get(StateLayout.compartment(slot))
                                        .index()
                                : slot.index()])
                .toArray();
    }

    /** A scenario of its own that has these numbers. */
    public Scenario toScenario() {
        ScenarioBuilder builder = scenario.derive().time(time);
        Set<String> bases = new LinkedHashSet<>();
        replaced.forEach(name -> bases.add(flat().variable(named(name).get(0)).baseName()));
        for (String base : bases) {
            List<Variable> targets = named(base).stream().map(flat()::variable).toList();
            double[] values = values(base);
            Expr value = grouped(
                    targets,
                    0,
                    cell -> values[cell.slot().index() - targets.get(0).slot().index()]);
            if (targets.get(0).kind() == Variable.Kind.COMPARTMENT) {
                builder.initial(Expr.name(base), value);
            } else {
                builder.override(Expr.name(base), value);
            }
        }
        return builder.build();
    }

    private static Expr grouped(List<Variable> targets, int depth, ToDoubleFunction<Variable> value) {
        if (targets.stream().mapToDouble(value).distinct().count() == 1 && (depth == 0 || targets.size() == 1)) {
            return Expr.number(value.applyAsDouble(targets.get(0)));
        }
        Map<String, Expr> byLabel = new LinkedHashMap<>();
        targets.stream()
                .collect(Collectors.groupingBy(
                        cell -> cell.groups().get(depth).label(), LinkedHashMap::new, Collectors.toList()))
                .forEach((label, part) -> byLabel.put(label, grouped(part, depth + 1, value)));
        return new Grouped(byLabel, false, Span.NONE);
    }

    private List<Slot> named(String name) {
        List<Slot> all = flat().cellsOf(name);
        // A starting value goes to the first stage of a stay.
        return (all.isEmpty() ? flat().find(name).stream() : all.stream())
                .map(slot -> flat().compartmentsIn(slot).stream()
                        .findFirst()
                        .map(flat().compartments()::get)
                        .orElse(slot))
                .toList();
    }

    private int cell(String name, Variable variable) {
        scenario.model().fixing(variable.baseName()).ifPresent(use -> {
            throw new SirException(List.of(use.refusal("varied", Span.NONE)));
        });
        if (variable.kind() == Variable.Kind.COMPARTMENT) {
            return flat().start()
                    .overrides()
                    .get(StateLayout.compartment(variable.slot()))
                    .index();
        } else if (variable.kind() == Variable.Kind.PARAMETER) {
            return variable.slot().index();
        } else if (scenario.params().containsKey(variable.baseName())) {
            throw new SirException(
                    Code.COMPUTED,
                    "'" + name + "' follows a schedule, so it has no single value to vary",
                    "use parameters in the schedule, as in steps(0: before, 20: after), and vary those");
        }
        List<String> sources = scenario.model().parametersBehind(variable.baseName());
        throw new SirException(
                Code.COMPUTED,
                "'" + name + "' is computed by the model, so it cannot be varied",
                "vary what it is computed from: "
                        + Spelling.list(sources.isEmpty() ? scenario.model().compartments() : sources));
    }
}
