package org.sirworkbench.model;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.sirworkbench.diagnostic.Diagnostics;
import org.sirworkbench.diagnostic.Span;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.expr.Expr.Name;
import org.sirworkbench.expr.NumericFunction;
import org.sirworkbench.settings.SolverSettings;
import org.sirworkbench.settings.StochasticSettings;
import org.sirworkbench.time.TimeSpan;

/** Gathers the lines of a scenario. {@link #build} checks them and throws all faults at once. */
public final class ScenarioBuilder {
    final Map<String, Equation> params = new LinkedHashMap<>();
    final Map<String, Equation> initial = new LinkedHashMap<>();
    final Map<String, Slider> sliders = new LinkedHashMap<>();
    final Map<String, Equation> labels = new LinkedHashMap<>();
    final List<Intervention> interventions = new ArrayList<>();
    final List<Scenario.WatchedFormula> watched = new ArrayList<>();
    final Map<String, double[]> stageShares = new LinkedHashMap<>();
    final Set<String> tallies = new LinkedHashSet<>();
    final Diagnostics found = new Diagnostics();
    /** The values given in this block, as opposed to inherited. */
    final Map<String, Equation> ownParams = new LinkedHashMap<>();

    Model model;
    int stageRoom;
    String name = "";
    Span at = Span.NONE;
    Optional<TimeSpan> time = Optional.empty();
    SolverSettings solver = SolverSettings.AUTO;
    Optional<StochasticSettings> chance = Optional.empty();
    Optional<Span> normalized = Optional.empty();
    UnaryOperator<NumericFunction> functions = UnaryOperator.identity();
    private final Map<String, Equation> ownInitial = new LinkedHashMap<>();
    private final Map<String, Equation> ownLabels = new LinkedHashMap<>();

    ScenarioBuilder(Model model) {
        this.model = model;
    }

    /** Inherits every setting of {@code base}. */
    ScenarioBuilder(ScenarioBuilder base) {
        this(base.model);
        name = base.name;
        at = base.at;
        params.putAll(base.params);
        initial.putAll(base.initial);
        sliders.putAll(base.sliders);
        labels.putAll(base.labels);
        interventions.addAll(base.interventions);
        watched.addAll(base.watched);
        time = base.time;
        solver = base.solver;
        chance = base.chance;
        normalized = base.normalized;
        functions = base.functions;
        stageRoom = base.stageRoom;
        stageShares.putAll(base.stageShares);
        tallies.addAll(base.tallies);
    }

    public ScenarioBuilder name(String title) {
        name = title;
        return this;
    }

    /** Where the scenario's block starts. */
    public ScenarioBuilder at(Span place) {
        at = place;
        return this;
    }

    /** Lets a parameter give an Erlang stay any number of stages up to this, with no new scenario. Internal. */
    public ScenarioBuilder stageRoom(int most) {
        stageRoom = most;
        return this;
    }

    /** How those who start in a cell such as 'E[young]' are spread over its stages; none means the first. Internal. */
    public ScenarioBuilder stageShares(String cell, double... shares) {
        stageShares.put(cell, shares.clone());
        return this;
    }

    /** Leaves out of an undefined N a running total that is carried over from another run. Internal. */
    public ScenarioBuilder tally(String compartment) {
        tallies.add(compartment);
        return this;
    }

    public ScenarioBuilder model(Model other) {
        model = other;
        return this;
    }

    public ScenarioBuilder param(String parameter, double value) {
        return param(Expr.name(parameter), Expr.number(value));
    }

    /** A value: a number, a {@link Expr.Grouped} or a {@link Expr.Schedule}. */
    public ScenarioBuilder param(Name parameter, Expr value) {
        return set(ownParams, params, new Equation(parameter, value));
    }

    /** Replaces a parameter's value, whatever this block or its model gave it. */
    public ScenarioBuilder override(Name parameter, Expr value) {
        params.put(parameter.name(), new Equation(parameter, value));
        return this;
    }

    /** Whether the model reads a parameter of this name, or the scenario has one. */
    public boolean hasParameter(String parameter) {
        return params.containsKey(parameter)
                || model.parameters().containsKey(parameter)
                || model.defaults().containsKey(parameter);
    }

    public ScenarioBuilder initial(String compartment, double value) {
        return initial(Expr.name(compartment), Expr.number(value));
    }

    /** A starting value, which may use parameters. */
    public ScenarioBuilder initial(Name compartment, Expr value) {
        forgetStages(compartment);
        return set(ownInitial, initial, new Equation(compartment, value));
    }

    /** Replaces a starting value, whatever this block gave it. Internal. */
    public ScenarioBuilder restart(Name compartment, Expr value) {
        forgetStages(compartment);
        initial.put(compartment.name(), new Equation(compartment, value));
        return this;
    }

    /** Whether the lines so far, or those inherited, ask for a run that counts whole people. Internal. */
    public boolean countsWhole() {
        return chance.filter(settings -> settings.method() != StochasticSettings.Method.DIFFUSION)
                .isPresent();
    }

    /** A span with a NaN step, or with no start date, keeps the one it had. */
    public ScenarioBuilder time(TimeSpan span) {
        TimeSpan before = time.or(model::time).orElse(TimeSpan.DEFAULT);
        double step = Double.isNaN(span.step()) ? before.step() : span.step();
        time = Optional.of(
                new TimeSpan(span.from(), span.to(), step, span.start().or(before::start), span.at()));
        return this;
    }

    public ScenarioBuilder time(double from, double to) {
        return time(TimeSpan.of(from, to, Double.NaN));
    }

    public ScenarioBuilder slider(Slider slider) {
        sliders.put(slider.name(), slider);
        return this;
    }

    /** The words for a name, in place of the model's. */
    public ScenarioBuilder label(Name target, String words) {
        return set(ownLabels, labels, new Equation(target, new Expr.Text(words, target.at())));
    }

    public ScenarioBuilder intervention(Intervention intervention) {
        interventions.add(intervention);
        return this;
    }

    /** Adds an expression for a fit to compare with data; a named flow in it is a count. Internal. */
    public ScenarioBuilder watch(Expr expression, Map<String, String> groups) {
        watched.add(new Scenario.WatchedFormula(expression, groups));
        return this;
    }

    /** Gives what this scenario calls in place of each function in its equations. Internal. */
    public ScenarioBuilder functions(UnaryOperator<NumericFunction> replacement) {
        functions = replacement;
        return this;
    }

    public ScenarioBuilder solver(SolverSettings settings) {
        solver = settings;
        return this;
    }

    /** Simulates with chance, or with an empty value solves the equations again. */
    public ScenarioBuilder chance(Optional<StochasticSettings> settings) {
        chance = settings;
        return this;
    }

    /** Scales the starting values to sum to 1. */
    public ScenarioBuilder normalize(Span place) {
        normalized = Optional.of(place);
        return this;
    }

    public Scenario build() {
        ScenarioBuilder frozen = new ScenarioBuilder(this);
        frozen.model = model.starting(initial.keySet());
        found.errors().forEach(frozen.found::add);
        frozen.ownParams.putAll(ownParams);
        return new Scenario(frozen);
    }

    private void forgetStages(Name compartment) {
        stageShares
                .keySet()
                .removeIf(cell -> cell.equals(compartment.name()) || cell.startsWith(compartment.name() + "["));
    }

    private ScenarioBuilder set(Map<String, Equation> own, Map<String, Equation> all, Equation setting) {
        Settings.put(own, setting, found);
        all.put(setting.name(), setting);
        return this;
    }
}
