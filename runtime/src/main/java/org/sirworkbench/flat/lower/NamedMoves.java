package org.sirworkbench.flat.lower;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.Diagnostics;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.expr.Expr.Name;
import org.sirworkbench.expr.Expr.Slot;
import org.sirworkbench.expr.Printer;
import org.sirworkbench.flat.Variable;
import org.sirworkbench.model.Action;
import org.sirworkbench.model.Scenario;

/**
 * The cells of named moves. Such a name has the groups of the compartment that it draws on. Formulas read it as the
 * total so far, from a register; and a run counts it as it does a named flow, whose rate is 0.
 */
final class NamedMoves {
    private final Variables variables;
    private final Set<String> names = new HashSet<>();
    /** For each register, the cell of its rate, which has the same name. */
    private final Map<Slot, Slot> rates = new HashMap<>();

    NamedMoves(Scenario scenario, Variables variables, Shapes shapes, Diagnostics found) {
        this.variables = variables;
        Set<String> fromScript = scenario.interventions().stream()
                .flatMap(each -> Stream.concat(
                        each.timing().stream(),
                        each.actions().stream().flatMap(action -> action.expressions().stream())))
                .flatMap(expr -> expr.find(Name.class).stream())
                .filter(name -> name.fallback().isPresent())
                .map(Name::name)
                .collect(Collectors.toSet());
        for (Action.Move move : scenario.moves()) {
            if (move.name().isEmpty()) {
                continue;
            }
            Name name = move.name().get();
            Name end = move.from().or(move::to).orElseThrow();
            List<String> shape = shapes.of(end.name());
            if (!name.indices().isEmpty() && !name.indices().equals(end.indices())) {
                found.error(
                        Code.GROUPS,
                        name.at(),
                        "a move is counted in the groups of " + Printer.print(end),
                        "leave out these brackets: " + name.name() + " = move(…)");
            } else if (has(name.name())) {
                if (!shape.equals(shapes.of(name.name()))) {
                    found.error(
                            Code.GROUPS,
                            name.at(),
                            "another move called '" + name.name() + "' has other groups than " + end.name(),
                            "give each a name of its own");
                }
            } else if (variables.named.containsKey(name.name())
                    || shapes.isDimension(name.name())
                    || fromScript.contains(name.name())) {
                found.error(
                        Code.CONFLICT,
                        name.at(),
                        "'" + name.name() + "' already means something else here, so it cannot name a move",
                        "choose another name");
            } else {
                shapes.declare(name.name(), shape);
                declare(name, shapes);
            }
        }
    }

    /** Run before the shapes are learnt, so that the way in which a move is read does not settle its own. */
    static void announce(Scenario scenario, Shapes shapes) {
        Set<String> taken = scenario.model().allNames();
        scenario.counted().stream().filter(name -> !taken.contains(name)).forEach(shapes::expect);
    }

    boolean has(String name) {
        return names.contains(name);
    }

    /** The register that a move adds to, if it has a name, given the compartment that it draws on. */
    Optional<Slot> countOf(Action.Move move, Slot end) {
        return move.name()
                .map(name -> variables.cells(name.name()).get(variables.get(end).groups()))
                .filter(rates::containsKey);
    }

    /** The rate of a cell of a named move. That of a named flow is its own. */
    Slot rateOf(Slot cell) {
        return rates.getOrDefault(cell, cell);
    }

    private void declare(Name name, Shapes shapes) {
        names.add(name.name());
        variables.declare(name.name(), Variable.Kind.REGISTER, shapes, name.at());
        for (Slot cell : variables.cells(name.name()).values()) {
            rates.put(cell, variables.hidden(cell.name(), Variable.Kind.DEFINITION, Expr.Num.ZERO, name.at()));
        }
    }
}
