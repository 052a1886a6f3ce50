package org.sirworkbench.flat.lower;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.sirworkbench.diagnostic.Span;
import org.sirworkbench.expr.Algebra;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.expr.Expr.External;
import org.sirworkbench.expr.Expr.Num;
import org.sirworkbench.expr.Expr.Slot;
import org.sirworkbench.expr.Fallback;
import org.sirworkbench.flat.StateLayout;
import org.sirworkbench.flat.Variable;
import org.sirworkbench.model.Equation;
import org.sirworkbench.model.Scenario;

/** Expands {@code initial}, {@code normalize()}, {@code diseaseFree} and the {@code N} that nothing defines. */
final class StartingValues {
    /** For each compartment, the cell that overrides its starting value unless it holds NaN. */
    final List<Slot> overrides = new ArrayList<>();
    /** For each compartment, its starting value before normalising. */
    final List<Slot> given = new ArrayList<>();

    final Map<Integer, Slot> diseaseFree = new LinkedHashMap<>();
    final Map<Slot, Expr> unforced = new LinkedHashMap<>();

    StartingValues(Scenario scenario, List<Slot> compartments, Variables variables, Expander expander) {
        for (Slot slot : compartments) {
            overrides.add(variables.hidden(slot.name(), Variable.Kind.REGISTER, Expr.number(Double.NaN), Span.NONE));
            given.add(variables.hidden(slot.name(), Variable.Kind.START, Num.ZERO, Span.NONE));
        }
        Expr total = variables.hidden("the total", Variable.Kind.DEFINITION, Algebra.sum(given), scenario.at());
        Map<String, Equation> initial = scenario.initial();
        for (int i = 0; i < compartments.size(); i++) {
            Variable compartment = variables.get(compartments.get(i));
            Equation start = initial.get(compartment.baseName());
            Expr value = start == null ? Num.ZERO : fromGiven(expander.value(start, compartment.groups(), true));
            Expr overridden = new External("override", Fallback.INSTANCE, List.of(overrides.get(i), value));
            variables.define(
                    given.get(i), Variable.Kind.START, overridden, start == null ? compartment.at() : start.at());
            variables.define(
                    compartment.slot(),
                    Variable.Kind.COMPARTMENT,
                    scenario.normalized().isPresent() ? given.get(i).div(total) : given.get(i),
                    compartment.at());
            Equation free = scenario.model().diseaseFree().get(compartment.baseName());
            if (free != null) {
                diseaseFree.put(
                        i,
                        variables.hidden(
                                compartment.name(),
                                Variable.Kind.START,
                                expander.value(free, compartment.groups(), true),
                                free.at()));
            }
        }
        scenario.model()
                .unforced()
                .forEach((name, setting) -> variables
                        .cells(name)
                        .forEach((cell, slot) -> unforced.put(slot, expander.value(setting, cell, false))));
    }

    private Expr fromGiven(Expr expr) {
        return expr instanceof Slot slot && slot.index() >= 1 && slot.index() <= given.size()
                ? given.get(StateLayout.compartment(slot))
                : expr.map(this::fromGiven);
    }
}
