package org.sirworkbench.model;

import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.Diagnostic;
import org.sirworkbench.diagnostic.Diagnostics;
import org.sirworkbench.diagnostic.Spelling;
import org.sirworkbench.expr.Expr.Name;
import org.sirworkbench.expr.Index;

/** The checks on the names of a model, which need no values. */
final class ModelChecks {
    private final Model model;
    private final ModelNames names;
    private final Diagnostics found;

    private ModelChecks(Model model, Diagnostics found) {
        this.model = model;
        this.names = model.names();
        this.found = found;
    }

    static void run(Model model, Diagnostics found) {
        ModelChecks checks = new ModelChecks(model, found);
        checks.hasCompartments();
        checks.reservedNames();
        checks.oneRoleEach();
        checks.forgottenCompartments();
        checks.declarations();
        checks.oneKindOfTime();
        model.flows().forEach(checks::movesSomething);
        model.time().ifPresent(time -> time.check(found));
    }

    private void hasCompartments() {
        if (names.compartments.isEmpty()) {
            found.error(
                    Code.INCOMPLETE,
                    model.at(),
                    "this model has no compartments",
                    "write an equation such as dI = -gamma*I, or a flow such as: flow I >> R, gamma*I");
        }
    }

    private void oneKindOfTime() {
        Map<Object, Name> stepped = new HashMap<>();
        names.next.forEach(line -> once(stepped, line.target(), "given its next value"));
        Stream.concat(
                        model.flows().stream().map(Flow::at),
                        names.derivatives.stream().map(Equation::at))
                .filter(any -> !names.next.isEmpty())
                .findFirst()
                .ifPresent(at -> found.add(Diagnostic.error(
                                Code.CONFLICT,
                                at,
                                "this line is in continuous time, but the model goes in steps",
                                "write every compartment in one form, as in: R[t + 1] = R + gamma*I")
                        .also(names.next.get(0).at(), "this line makes time discrete")));
    }

    private void reservedNames() {
        Stream.of(
                        names.compartments.values().stream(),
                        names.computed.values().stream(),
                        model.defaults().values().stream().map(Equation::target))
                .flatMap(Function.identity())
                .forEach(name -> {
                    if (name.name().equals("t") || name.name().equals("none")) {
                        found.error(
                                Code.CONFLICT,
                                name.at(),
                                "'" + name.name() + "' is reserved: 't' is time and 'none' is outside the population",
                                "choose another name");
                    } else if (model.strata().containsKey(name.name())) {
                        found.error(
                                Code.CONFLICT,
                                name.at(),
                                "'" + name.name() + "' is already a dimension of the strata",
                                "choose another name");
                    }
                });
        Optional.ofNullable(names.read.get("none"))
                .ifPresent(use -> found.error(
                        Code.NOT_A_FORMULA,
                        use.at(),
                        "'none' has no value",
                        "it can only be one end of a flow, as in: flow S >> none, mu*S"));
    }

    private void oneRoleEach() {
        Map<Object, Name> defined = new HashMap<>();
        Stream.concat(
                        Stream.concat(names.constants.stream(), names.definitions.stream())
                                .map(Equation::target),
                        model.flows().stream().flatMap(flow -> flow.name().stream()))
                .sorted(Comparator.comparingInt(name -> name.at().line()))
                .forEach(name -> {
                    once(defined, name, "defined");
                    Equation setting = model.written().params.get(name.name());
                    if (setting != null) {
                        found.add(Diagnostic.error(
                                        Code.CONFLICT,
                                        setting.at(),
                                        "'" + name.name() + "' has both a definition and a value in params",
                                        "keep one of them")
                                .also(name.at(), "it is defined here"));
                    }
                    notCompartment(
                            name,
                            "for its starting value write: initial " + name.name()
                                    + ": …; for its rate of change write: d" + name.name() + " = …");
                });
        model.written()
                .params
                .values()
                .forEach(setting -> notCompartment(
                        setting.target(), "for its starting value write: initial " + setting.name() + ": …"));
        Map<Object, Name> differentiated = new HashMap<>();
        Map<String, Name> ends = new HashMap<>();
        model.flows().forEach(flow -> flow.ends().forEach(end -> ends.putIfAbsent(end.name(), end)));
        for (Equation derivative : names.derivatives) {
            once(differentiated, derivative.target().renamed("d" + derivative.name()), "defined");
            Optional.ofNullable(ends.get(derivative.name()))
                    .ifPresent(end -> found.add(Diagnostic.error(
                                    Code.CONFLICT,
                                    derivative.at(),
                                    "'" + end.name() + "' has both an equation and flows",
                                    "each compartment uses one form: write all its terms as flows, or all in its equation")
                            .also(end.at(), "a flow uses it here")));
        }
    }

    private void once(Map<Object, Name> seen, Name name, String what) {
        List<Object> labels = name.indices().stream()
                .map(index -> index instanceof Index.Label ? index : (Object) "")
                .toList();
        Name first =
                seen.putIfAbsent(List.of(name.name(), labels.stream().allMatch(""::equals) ? List.of() : labels), name);
        if (first != null) {
            found.add(Settings.twice(name, first, what));
        }
    }

    private void notCompartment(Name name, String remedy) {
        if (names.compartments.containsKey(name.name())) {
            found.add(Diagnostic.error(
                            Code.CONFLICT,
                            name.at(),
                            "'" + name.name()
                                    + "' is a compartment, so it cannot also be given a formula or parameter value",
                            remedy)
                    .also(names.compartments.get(name.name()).at(), "it is a compartment here"));
        }
    }

    private void forgottenCompartments() {
        Stream.concat(names.constants.stream(), names.definitions.stream())
                .filter(definition ->
                        definition.name().matches("d.+") && !definition.name().equals("dt"))
                .filter(definition -> !isUsed(definition.name()))
                .forEach(definition -> found.error(
                        Code.UNUSED,
                        definition.at(),
                        "nothing reads '" + definition.name() + "', so it is neither a compartment nor an output",
                        "if it is the rate of change of a compartment, add: initial "
                                + definition.name().substring(1) + ": 0\n"
                                + "if it is a value to report or to use in a scenario, add: output "
                                + definition.name()));
    }

    private boolean isUsed(String name) {
        return names.read.containsKey(name)
                || Stream.concat(
                                model.outputs().stream(),
                                model.initial().values().stream()
                                        .flatMap(start -> start.value().find(Name.class).stream()))
                        .anyMatch(use -> use.name().equals(name));
    }

    private void declarations() {
        Stream.concat(
                        Stream.of(model.infected(), model.hosts(), model.continuous())
                                .flatMap(List::stream),
                        Stream.concat(model.initial().values().stream(), model.diseaseFree().values().stream())
                                .map(Equation::target))
                .forEach(name -> isCompartment(model, name, found));
        model.unforced().values().forEach(setting -> isAmong(setting.target(), names.parameters.keySet(), "parameter"));
        Set<String> all = model.allNames();
        model.outputs().forEach(name -> isAmong(name, all, "definition"));
        for (Slider slider : model.sliders().values()) {
            slider.check(found);
        }
    }

    /** Reports a name that should be a compartment and is not. */
    static boolean isCompartment(Model model, Name name, Diagnostics found) {
        String text = name.name();
        if (model.names().compartments.containsKey(text)) {
            return true;
        }
        String remedy = Spelling.suggest(text, model.compartments(), "the compartments are");
        if (model.parameters().containsKey(text)) {
            remedy = "it is a parameter, which is set with: params " + text
                    + ": …\nif it should change with time, add an equation: d" + text + " = …";
        }
        found.error(Code.UNKNOWN_NAME, name.at(), "this model has no compartment called '" + text + "'", remedy);
        return false;
    }

    private void isAmong(Name name, Set<String> known, String kind) {
        if (!known.contains(name.name())) {
            found.error(
                    Code.UNKNOWN_NAME,
                    name.at(),
                    "this model has no " + kind + " called '" + name.name() + "'",
                    Spelling.suggest(name.name(), known, "it has"));
        }
    }

    private void movesSomething(Flow flow) {
        if (flow.from().equals(flow.to())) {
            found.error(
                    Code.NOT_A_FORMULA,
                    flow.at(),
                    "this flow starts and ends in the same place",
                    "name two different compartments, as in: flow S >> I, …");
        }
    }
}
