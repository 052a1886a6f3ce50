package org.sirworkbench.flat.lower;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.sirworkbench.diagnostic.Diagnostics;
import org.sirworkbench.diagnostic.Span;
import org.sirworkbench.expr.Evaluator;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.expr.Expr.Name;
import org.sirworkbench.expr.Op;
import org.sirworkbench.flat.Requirement;
import org.sirworkbench.flat.Variable;
import org.sirworkbench.model.Action;
import org.sirworkbench.model.Equation;
import org.sirworkbench.model.Scenario;
import org.sirworkbench.model.StructuralUse;

/** Holds a scenario's parameters to the values that its model's structure was made with. */
final class StructureChecks {
    private StructureChecks() {}

    /** Run when the parameters have their values, before interventions are laid over them. */
    static void run(Scenario scenario, Variables variables, Diagnostics found) {
        Map<String, Equation> params = scenario.params();
        for (StructuralUse use : scenario.model().structure()) {
            Equation setting = params.get(use.name());
            if (setting == null) {
                continue;
            }
            Optional<Span> change = change(scenario, use.name());
            if (!use.isParameterOf(scenario.model())) {
                if (!use.isKeptBy(setting)) {
                    found.add(use.doubt(setting.at()));
                }
            } else if (use.condition().isEmpty()) {
                change.ifPresent(at -> found.add(use.refusal("changed during a run", at)));
                if (!use.isKeptBy(setting)) {
                    found.add(use.refusal("set", setting.at()));
                }
            } else if (change.isPresent() || Evaluator.constant(setting.value()).isEmpty()) {
                found.add(use.doubt(change.orElse(setting.at())));
            } else {
                require(use, scenario, variables);
            }
        }
    }

    private static Optional<Span> change(Scenario scenario, String name) {
        return scenario.interventions().stream()
                .flatMap(intervention -> intervention.actions().stream())
                .filter(action -> action instanceof Action.Change change
                        && change.target().name().equals(name))
                .map(Action::at)
                .findFirst();
    }

    private static void require(StructuralUse use, Scenario scenario, Variables variables) {
        Expr condition = use.condition().orElseThrow();
        boolean taken = Evaluator.value(named(condition, name -> name.fallback().orElseThrow()), new double[0]) != 0;
        Set<String> free = scenario.params().keySet().stream()
                .filter(name -> change(scenario, name).isEmpty())
                .collect(Collectors.toSet());
        Expr test = named(
                condition,
                name -> free.contains(name.name())
                        ? variables.cells(name.name()).values().stream()
                                .filter(slot -> variables.get(slot).kind() == Variable.Kind.PARAMETER)
                                .map(Expr.class::cast)
                                .findFirst()
                                .orElse(name.fallback().orElseThrow())
                        : name.fallback().orElseThrow());
        Span at = scenario.params().get(use.name()).at();
        variables.requirements.add(new Requirement(
                taken ? test : Op.NOT.of(test),
                use.refusal("given a value that decides it the other way", at),
                List.of()));
    }

    private static Expr named(Expr expr, Function<Name, Expr> value) {
        return expr instanceof Name name ? value.apply(name) : expr.map(part -> named(part, value));
    }
}
