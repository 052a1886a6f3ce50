package org.sirworkbench.script.results;

import groovy.transform.Internal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.Diagnostic;
import org.sirworkbench.diagnostic.Diagnostics;
import org.sirworkbench.diagnostic.Numbers;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.diagnostic.Span;
import org.sirworkbench.diagnostic.Spelling;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.library.BuiltIns;
import org.sirworkbench.model.Model;
import org.sirworkbench.model.Scenario;
import org.sirworkbench.model.ScenarioBuilder;
import org.sirworkbench.script.Session;
import org.sirworkbench.syntax.support.ScriptBase;

/** The models and scenarios that a session has defined. */
public final class Catalogue {
    public final List<ScenarioResult> scenarios = new ArrayList<>();
    public final List<Model> models = new ArrayList<>();

    private final Session session;
    /** Drafts whose faults no scenario has reported yet. */
    private final Set<Model> unchecked = new LinkedHashSet<>();

    /** Of interventions outside their scenario's time, which data or a forecast may yet go beyond. */
    private final Set<Diagnostic> unreached = new LinkedHashSet<>();

    private final Set<String> settingsUsed = new HashSet<>();
    private boolean settingsScreened;

    public Catalogue(Session session) {
        this.session = session;
    }

    /** Tells equal names apart. */
    @Internal
    public static List<String> distinct(List<String> names) {
        Map<String, Integer> uses = new HashMap<>();
        return names.stream()
                .map(name -> uses.merge(name, 1, Integer::sum) == 1 ? name : name + " (" + uses.get(name) + ")")
                .toList();
    }

    @Internal
    public Model add(Model model) {
        models.add(model);
        unchecked.add(model);
        return model;
    }

    @Internal
    public Optional<Model> lastModel() {
        return models.stream().reduce((first, second) -> second);
    }

    /** Applies the command line's values and checks the scenario. */
    @Internal
    public ScenarioResult build(Model model, ScenarioBuilder builder) {
        session.options.settings().forEach((name, value) -> {
            if (builder.hasParameter(name)) {
                builder.override(Expr.name(name), Expr.number(value));
                settingsUsed.add(name);
            }
        });
        unchecked.remove(model);
        Scenario scenario = builder.functions(session.guards.forScenario()).build();
        model.parameters().values().stream()
                .filter(name -> Optional.ofNullable(scenario.params().get(name.name()))
                        .filter(setting -> setting.at().equals(name.at()))
                        .isPresent())
                .forEach(name -> session.scripts().forEach(script -> warnIfStale(name, script)));
        return wrap(scenario);
    }

    private void warnIfStale(Expr.Name parameter, ScriptBase script) {
        if (parameter.fallback().orElse(null) instanceof Expr.Num copied
                && script.getBinding().getVariables().get(parameter.name()) instanceof Number now
                && now.doubleValue() != copied.value()) {
            session.warn(Diagnostic.warning(
                    Code.COPIED_VALUE,
                    parameter.at(),
                    "the model copied '" + parameter.name() + "' when it was " + Numbers.brief(copied.value())
                            + ", and does not see that the script has changed it",
                    "to use the new value, write in the scenario: params " + parameter.name() + ": "
                            + parameter.name()));
        }
    }

    ScenarioResult wrap(Scenario scenario) {
        for (Diagnostic warning : scenario.warnings()) {
            if (warning.code() == Code.OUTSIDE_THE_RUN) {
                unreached.add(warning);
            } else {
                session.warn(warning);
            }
        }
        return new ScenarioResult(session, scenario, scenarios);
    }

    /** Notes that a scenario is also run as far as this time, for data or a forecast. */
    @Internal
    public void lengthen(Scenario scenario, double end) {
        if (end > scenario.time().to() && !unreached.isEmpty()) {
            List<Span> before = outside(scenario);
            List<Span> still =
                    outside(scenario.derive().time(scenario.time().until(end)).build());
            unreached.removeIf(warning -> before.contains(warning.at()) && !still.contains(warning.at()));
        }
    }

    private static List<Span> outside(Scenario scenario) {
        return scenario.warnings().stream()
                .filter(warning -> warning.code() == Code.OUTSIDE_THE_RUN)
                .map(Diagnostic::at)
                .toList();
    }

    /** At the end of a script, warns of the interventions that nothing in it has reached. */
    @Internal
    public void warnOfUnreached() {
        unreached.forEach(session::warn);
        unreached.clear();
    }

    /** A model as its own defaults run it. */
    @Internal
    public ScenarioResult ofModel(Model model) {
        return build(model, Scenario.of(model).name(model.name()).at(model.at()));
    }

    @Internal
    public List<ScenarioResult> scenariosOrDefault() {
        if (scenarios.isEmpty()) {
            lastModel()
                    .filter(model -> !model.initial().isEmpty())
                    .map(this::ofModel)
                    .ifPresent(scenarios::add);
        }
        return List.copyOf(scenarios);
    }

    @Internal
    public List<ScenarioResult> requireScenarios() {
        if (scenariosOrDefault().isEmpty()) {
            throw new SirException(
                    Code.INCOMPLETE,
                    "this script has no scenario",
                    "add one, as in: scenario { params beta: 0.3; initial S: 999, I: 1 }");
        }
        return List.copyOf(scenarios);
    }

    @Internal
    public void checkModels(Diagnostics found) {
        for (Model model : unchecked) {
            try {
                model.checked();
            } catch (SirException e) {
                e.diagnostics().forEach(found::add);
            }
        }
        unchecked.clear();
    }

    /** @param atEnd before the end, a name is refused only if no scenario still to come could have it */
    @Internal
    public void requireSettingsUsed(boolean atEnd) {
        if (session.options.settings().isEmpty() || (settingsScreened && !atEnd)) {
            return;
        }
        settingsScreened = true;
        List<ScenarioResult> known = atEnd ? scenariosOrDefault() : scenarios;
        for (String name : session.options.settings().keySet()) {
            if (!settingsUsed.contains(name) && (atEnd || !mayStillCome(name))) {
                List<String> behind = known.stream()
                        .flatMap(result -> result.simulation().scenario().model().parametersBehind(name).stream())
                        .distinct()
                        .toList();
                List<String> names = known.stream()
                        .flatMap(result -> result.simulation().scenario().params().keySet().stream())
                        .distinct()
                        .toList();
                throw new SirException(
                        Code.UNKNOWN_NAME,
                        new Span(session.scripts().get(0).source().name(), 0, 0, 0, ""),
                        "--set " + name + ": no scenario has a parameter called '" + name + "'",
                        behind.isEmpty()
                                ? Spelling.suggest(name, names, "the parameters are")
                                : "it is computed; set what it is computed from: " + Spelling.list(behind));
            }
        }
    }

    private boolean mayStillCome(String name) {
        return session.scripts().stream()
                        .map(script -> script.source().text())
                        .anyMatch(text -> Pattern.compile("\\b(include|" + Pattern.quote(name) + ")\\b")
                                .matcher(text)
                                .find())
                || BuiltIns.names().stream()
                        .anyMatch(model -> BuiltIns.model(model).parameters().containsKey(name));
    }
}
