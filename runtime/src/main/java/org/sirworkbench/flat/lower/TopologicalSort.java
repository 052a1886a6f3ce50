package org.sirworkbench.flat.lower;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.Diagnostics;
import org.sirworkbench.diagnostic.Span;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.expr.Expr.Slot;
import org.sirworkbench.flat.Event;
import org.sirworkbench.flat.Variable;

/** Puts cells in an order in which each comes after those it reads, and reports circles. */
final class TopologicalSort {
    private final List<Variable> variables;
    private final Function<Variable, Optional<Expr>> formulas;
    private final Diagnostics found;
    private final List<Event.Assignment> ordered = new ArrayList<>();
    private final BitSet done = new BitSet();
    private final BitSet open = new BitSet();

    private record Visit(Variable variable, Expr formula, Iterator<Slot> reads) {}

    /** @param formulas empty for a cell that is given rather than computed */
    TopologicalSort(List<Variable> variables, Function<Variable, Optional<Expr>> formulas, Diagnostics found) {
        this.variables = variables;
        this.formulas = formulas;
        this.found = found;
    }

    /** What must be computed, in order, to have the cells that pass the test. */
    List<Event.Assignment> order(Predicate<Variable> wanted) {
        Deque<Visit> path = new ArrayDeque<>();
        for (Variable root : variables) {
            if (wanted.test(root)) {
                enter(root, path);
            }
            while (!path.isEmpty()) {
                Visit visit = path.peek();
                if (visit.reads().hasNext()) {
                    enter(variables.get(visit.reads().next().index()), path);
                } else {
                    path.pop();
                    open.clear(visit.variable().slot().index());
                    ordered.add(new Event.Assignment(visit.variable().slot(), visit.formula()));
                }
            }
        }
        return ordered;
    }

    private void enter(Variable variable, Deque<Visit> path) {
        int index = variable.slot().index();
        if (open.get(index)) {
            circle(variable, path);
        } else if (!done.get(index)) {
            done.set(index);
            formulas.apply(variable).ifPresent(formula -> {
                open.set(index);
                path.push(new Visit(variable, formula, formula.find(Slot.class).iterator()));
            });
        }
    }

    private void circle(Variable start, Deque<Visit> path) {
        List<Variable> members = new ArrayList<>();
        for (Visit visit : path) {
            members.add(0, visit.variable());
            if (visit.variable().slot().equals(start.slot())) {
                break;
            }
        }
        Collections.rotate(
                members,
                -members.indexOf(Collections.min(
                        members, Comparator.comparingInt(member -> member.slot().index()))));
        List<String> names = members.stream().map(Variable::baseName).distinct().toList();
        boolean starting = members.stream().anyMatch(member -> member.kind() != Variable.Kind.DEFINITION);
        Span at = members.stream()
                .filter(member -> !starting || member.kind() == Variable.Kind.START)
                .map(Variable::at)
                .findFirst()
                .orElse(start.at());
        String remedy = "write one of them in terms of parameters and compartments alone";
        if (starting) {
            remedy = names.contains("N")
                    ? "N depends on the starting values here; give the population as a number or a parameter, as in: params N: 1000"
                    : "a starting value can use parameters and other starting values, but not what is computed from it";
        } else if (names.size() == 1) {
            remedy =
                    "a definition is a formula, not an update; for a quantity that accumulates, write an equation such as dX = …";
        }
        found.error(
                Code.CIRCLE,
                at,
                names.size() == 1
                        ? "'" + names.get(0) + "' is defined in terms of itself"
                        : "these are defined in a circle: " + String.join(" needs ", names) + " needs " + names.get(0),
                remedy);
    }
}
