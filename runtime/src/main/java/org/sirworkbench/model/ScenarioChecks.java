package org.sirworkbench.model;

import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.Diagnostic;
import org.sirworkbench.diagnostic.Diagnostics;
import org.sirworkbench.diagnostic.Numbers;
import org.sirworkbench.diagnostic.Spelling;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.expr.Expr.Name;
import org.sirworkbench.expr.Printer;
import org.sirworkbench.settings.StochasticSettings;

/** The checks that hold a scenario's names against its model. */
public final class ScenarioChecks {

    /** A dt such as 0.333333 is meant to divide 1. */
    private static final double ROUNDING = 1e-6;

    /** With so many steps between rows, a row lags by under 2% of their spacing. */
    private static final int ENOUGH_STEPS = 50;

    private final Scenario scenario;
    private final Model model;
    private final Diagnostics found;
    private final Map<String, Equation> params;
    /** The names that have an effect in this scenario. */
    private final Map<String, Name> read = new LinkedHashMap<>();

    private ScenarioChecks(Scenario scenario, Diagnostics found) {
        this.scenario = scenario;
        this.model = scenario.model();
        this.found = found;
        this.params = scenario.params();
        read.putAll(model.names().read);
        model.outputs().forEach(output -> read.putIfAbsent(output.name(), output));
        scenario.expressions().forEach(expr -> model.names().noteReads(expr, Set.of(), read));
    }

    public static void run(Scenario scenario, Diagnostics found) {
        ScenarioChecks checks = new ScenarioChecks(scenario, found);
        scenario.time().check(found);
        scenario.solver().check(found);
        scenario.chance().ifPresent(chance -> chance.check(found));
        scenario.chance().ifPresent(checks::rowsOnSteps);
        checks.startingValues();
        checks.missingValues();
        checks.changesTooLate();
        scenario.settings().params.values().forEach(checks::setting);
        scenario.model().written().params.values().forEach(checks::modelSetting);
        scenario.sliders().values().forEach(checks::slider);
    }

    private void rowsOnSteps(StochasticSettings chance) {
        double steps = scenario.time().step() / chance.dt();
        if (steps < ENOUGH_STEPS && Math.abs(steps - Math.rint(steps)) > ROUNDING * steps) {
            found.warn(
                    Code.STOCHASTIC_DOUBT,
                    chance.at(),
                    "dt does not divide the step between rows, "
                            + Numbers.brief(scenario.time().step()) + ", so rows lag behind by uneven amounts",
                    "write dt: " + Numbers.exact(scenario.time().step() / Math.ceil(steps))
                            + ", or give time a step that is a multiple of dt");
        }
    }

    private void startingValues() {
        if (scenario.initial().isEmpty() && !model.compartments().isEmpty()) {
            found.error(
                    Code.NO_VALUE,
                    scenario.at(),
                    "no compartment has a starting value",
                    "add a line such as: initial " + model.compartments().get(0) + ": 1000");
        }
        scenario.settings().initial.values().forEach(start -> ModelChecks.isCompartment(model, start.target(), found));
    }

    private List<String> missing() {
        return model.parameters().keySet().stream()
                .filter(name -> read.containsKey(name)
                        && !params.containsKey(name)
                        && !Set.of("N", "pi", "none").contains(name))
                .toList();
    }

    private void changesTooLate() {
        List<Action> actions = scenario.interventions().stream()
                .flatMap(intervention -> intervention.actions().stream())
                .toList();
        List<String> used = Stream.concat(
                        scenario.interventions().stream().flatMap(intervention -> intervention.timing().stream()),
                        actions.stream()
                                .<Expr>map(action -> action instanceof Action.Change change
                                        ? change.value()
                                        : ((Action.Move) action).amount()))
                .flatMap(expr -> expr.find(Name.class).stream())
                .map(Name::name)
                .toList();
        for (Action action : actions) {
            if (action instanceof Action.Change change
                    && model.parameters().containsKey(change.target().name())
                    && !model.names().read.containsKey(change.target().name())
                    && !used.contains(change.target().name())
                    && scenario.initial().values().stream()
                            .anyMatch(start -> reads(start, change.target().name()))) {
                found.warn(
                        Code.NO_EFFECT,
                        change.target().at(),
                        "'" + change.target().name() + "' is read only at the start, so this has no effect",
                        "to add people during a run, write: at(10) { move S >> I, 50 }");
            }
        }
    }

    private void missingValues() {
        for (String name : missing()) {
            String remedy = "give it one in the scenario: params " + name + ": …";
            Set<String> others = new LinkedHashSet<>(model.allNames());
            others.addAll(params.keySet());
            others.removeAll(missing());
            Optional<String> near = Spelling.nearest(name, others);
            if (near.isPresent()) {
                remedy = "did you mean '" + near.get() + "'? If not, " + remedy;
            } else if (name.equals("time")) {
                remedy = "time is called 't' in equations";
            }
            found.error(
                    Code.NO_VALUE,
                    model.parameters().get(name).at().or(scenario.at()),
                    "'" + name + "' has no value",
                    remedy);
        }
    }

    private void setting(Equation setting) {
        String name = setting.name();
        if (model.names().compartments.containsKey(name)) {
            found.error(
                    Code.CONFLICT,
                    setting.at(),
                    "'" + name + "' is a compartment, not a parameter",
                    "for its starting value write: initial " + name + ": …");
        } else if (model.names().computed.containsKey(name)) {
            List<String> sources = model.parametersBehind(name);
            found.error(
                    Code.COMPUTED,
                    setting.at(),
                    "'" + name + "' is computed by the model, so it cannot be set",
                    sources.isEmpty()
                            ? "change its formula in the model"
                            : "set what it is computed from: " + Spelling.list(sources));
        } else if (read.containsKey(name) || model.parameters().containsKey(name)) {
            replacedFormulas(setting);
        } else if (scenario.settings().ownParams.containsKey(name)) {
            unread(setting);
        } else {
            found.warn(
                    Code.NO_EFFECT,
                    setting.at(),
                    "the inherited parameter '" + name + "' has no effect in this scenario",
                    "nothing in its model reads it");
        }
    }

    private void unread(Equation setting) {
        Set<String> known = new LinkedHashSet<>(model.parameters().keySet());
        read.keySet().stream()
                .filter(name -> !model.allNames().contains(name) && !name.equals("t"))
                .forEach(known::add);
        String verb = model.defaults().containsKey(setting.name()) ? "reads" : "is called";
        found.error(
                Code.UNKNOWN_NAME,
                setting.at(),
                "nothing in this model " + verb + " '" + setting.name() + "'",
                Spelling.suggest(setting.name(), known, "the parameters are"));
    }

    private void replacedFormulas(Equation setting) {
        if (model.names().read.containsKey(setting.name())) {
            return;
        }
        scenario.settings().initial.forEach((compartment, start) -> {
            Equation formula = model.initial().get(compartment);
            if (formula != null && reads(formula, setting.name()) && !reads(start, setting.name())) {
                found.add(Diagnostic.warning(
                                Code.NO_EFFECT,
                                start.at(),
                                "this replaces the model's formula " + compartment + " = "
                                        + Printer.print(formula.value()) + ", so '" + setting.name() + "' has no effect"
                                        + (read.containsKey(setting.name()) ? " on " + compartment : ""),
                                "leave out 'initial " + compartment + ":' to use the formula")
                        .also(setting.at(), "'" + setting.name() + "' is set here"));
            }
        });
    }

    private static boolean reads(Equation equation, String name) {
        return equation.value().find(Name.class).stream()
                .anyMatch(use -> use.name().equals(name));
    }

    /** A model may hold a default for what only some scenarios read, so only a likely misspelling is an error. */
    private void modelSetting(Equation setting) {
        if (read.containsKey(setting.name())
                || model.parameters().containsKey(setting.name())
                || model.names().computed.containsKey(setting.name())
                || model.names().compartments.containsKey(setting.name())) {
            return;
        }
        if (Spelling.nearest(
                        setting.name(),
                        model.parameters().keySet().stream()
                                .filter(name -> name.length() > 2)
                                .toList())
                .isPresent()) {
            unread(setting);
        } else {
            found.warn(
                    Code.NO_EFFECT,
                    setting.at(),
                    "nothing reads '" + setting.name() + "', so it has no effect",
                    "remove it, or move it to the scenario that uses it");
        }
    }

    private void slider(Slider slider) {
        slider.check(found);
        Set<String> known = new LinkedHashSet<>(model.allNames());
        known.addAll(params.keySet());
        known.add("time");
        if (!known.contains(slider.name())) {
            found.error(
                    Code.UNKNOWN_NAME,
                    slider.at(),
                    "there is nothing called '" + slider.name() + "' to slide",
                    Spelling.suggest(slider.name(), known, "this model has"));
        } else if (slider.hasRange() && model.names().computed.containsKey(slider.name())) {
            found.error(
                    Code.COMPUTED,
                    slider.at(),
                    "'" + slider.name() + "' is computed by the model, so it cannot slide",
                    "give the slider to what it is computed from: "
                            + Spelling.list(model.parametersBehind(slider.name())));
        } else if (slider.hasRange()) {
            model.fixing(slider.name()).ifPresent(use -> found.add(use.refusal("given a slider", slider.at())));
        }
    }
}
