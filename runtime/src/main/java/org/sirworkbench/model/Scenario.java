package org.sirworkbench.model;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.sirworkbench.diagnostic.Diagnostic;
import org.sirworkbench.diagnostic.Span;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.expr.NumericFunction;
import org.sirworkbench.flat.FlatModel;
import org.sirworkbench.flat.lower.Flattener;
import org.sirworkbench.settings.SolverSettings;
import org.sirworkbench.settings.StochasticSettings;
import org.sirworkbench.time.Calendar;
import org.sirworkbench.time.TimeSpan;

/** A checked, unchangeable model with all that a run needs: values, a time span and interventions. */
public final class Scenario {
    private final ScenarioBuilder settings;
    private final FlatModel flat;

    Scenario(ScenarioBuilder settings) {
        this.settings = settings;
        this.flat = Flattener.flatten(this, settings.found);
    }

    /** One that has been lowered already. */
    Scenario(ScenarioBuilder settings, FlatModel flat) {
        this.settings = settings;
        this.flat = flat;
    }

    /** Starts a scenario of a model. */
    public static ScenarioBuilder of(Model model) {
        return new ScenarioBuilder(model);
    }

    /** Starts a scenario that inherits all from this one, which stays as it is. */
    public ScenarioBuilder derive() {
        return new ScenarioBuilder(settings);
    }

    /** May be empty. */
    public String name() {
        return settings.name;
    }

    public Span at() {
        return settings.at;
    }

    public Model model() {
        return settings.model;
    }

    /** The parameter values: the model's defaults, overridden by this scenario's. */
    public Map<String, Equation> params() {
        return merged(model().defaults(), settings.params);
    }

    /** The starting values: the model's, overridden by this scenario's. */
    public Map<String, Equation> initial() {
        return merged(model().initial(), settings.initial);
    }

    public Map<String, Slider> sliders() {
        return merged(model().sliders(), settings.sliders);
    }

    public TimeSpan time() {
        return settings.time.or(model()::time).orElse(TimeSpan.DEFAULT);
    }

    /** Present if time 0 has a date. */
    public Optional<Calendar> calendar() {
        return time().start().map(start -> Calendar.of(start, model().unit()));
    }

    public List<Intervention> interventions() {
        return List.copyOf(settings.interventions);
    }

    /** The names of what a run counts: the model's named flows, then the named moves. */
    public List<String> counted() {
        return Stream.concat(
                        model().flows().stream().flatMap(flow -> flow.name().stream()),
                        moves().stream().flatMap(move -> move.name().stream()))
                .map(Expr.Name::name)
                .distinct()
                .toList();
    }

    /** The moves of all interventions. */
    public List<Action.Move> moves() {
        return settings.interventions.stream()
                .flatMap(intervention -> intervention.actions().stream())
                .filter(Action.Move.class::isInstance)
                .map(Action.Move.class::cast)
                .toList();
    }

    public SolverSettings solver() {
        return settings.solver;
    }

    /** Present if the scenario is simulated with chance. */
    public Optional<StochasticSettings> chance() {
        return settings.chance;
    }

    /** Where {@code normalize()} was asked for, if it was. */
    public Optional<Span> normalized() {
        return settings.normalized;
    }

    /** The flat form that solvers and analysis read. Internal. */
    public FlatModel flat() {
        return flat;
    }

    /** Whether this is a name of the model, or a parameter that the scenario brings. */
    boolean has(String name) {
        return flat.find(name).isPresent();
    }

    /** What the checks had to say short of an error. */
    public List<Diagnostic> warnings() {
        return settings.found.warnings();
    }

    /** The expressions that the scenario brings: values, starting values and interventions. */
    public List<Expr> expressions() {
        List<Expr> all = new ArrayList<>();
        settings.watched.forEach(watched -> all.add(watched.expression()));
        Stream.of(params(), initial(), model().diseaseFree())
                .forEach(values -> values.values().forEach(setting -> all.add(setting.value())));
        for (Intervention intervention : settings.interventions) {
            all.addAll(intervention.timing());
            intervention.actions().forEach(action -> all.addAll(action.expressions()));
        }
        return all;
    }

    /** @param groups the label that each dimension stands for in it */
    public record WatchedFormula(Expr expression, Map<String, String> groups) {}

    public List<WatchedFormula> watched() {
        return List.copyOf(settings.watched);
    }

    /** Gives the function to call for each that is written. */
    public UnaryOperator<NumericFunction> functions() {
        return settings.functions;
    }

    /** See {@link ScenarioBuilder#stageRoom}. Internal. */
    public int stageRoom() {
        return settings.stageRoom;
    }

    /** See {@link ScenarioBuilder#tally}. Internal. */
    public boolean isTally(String compartment) {
        return settings.tallies.contains(compartment);
    }

    /** See {@link ScenarioBuilder#stageShares}. Internal. */
    public double[] stageShares(String cell) {
        return settings.stageShares.getOrDefault(cell, new double[0]).clone();
    }

    ScenarioBuilder settings() {
        return settings;
    }

    private static <V> Map<String, V> merged(Map<String, V> defaults, Map<String, V> overrides) {
        Map<String, V> all = new LinkedHashMap<>(defaults);
        all.putAll(overrides);
        return Collections.unmodifiableMap(all);
    }
}
