package org.sirworkbench.flat.lower;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.Diagnostic;
import org.sirworkbench.diagnostic.Diagnostics;
import org.sirworkbench.diagnostic.Span;
import org.sirworkbench.diagnostic.Spelling;
import org.sirworkbench.expr.Algebra;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.expr.Expr.Name;
import org.sirworkbench.expr.Expr.Num;
import org.sirworkbench.expr.Expr.Slot;
import org.sirworkbench.expr.Op;
import org.sirworkbench.expr.Printer;
import org.sirworkbench.flat.Event;
import org.sirworkbench.flat.FlatModel;
import org.sirworkbench.flat.FlatParts;
import org.sirworkbench.flat.Requirement;
import org.sirworkbench.flat.StateLayout;
import org.sirworkbench.flat.Transition;
import org.sirworkbench.flat.Variable;
import org.sirworkbench.model.Action;
import org.sirworkbench.model.Equation;
import org.sirworkbench.model.Intervention;
import org.sirworkbench.time.TimeSpan;

/**
 * Expands interventions. A value is built in layers: its own formula; then what events have done to it, kept as a
 * factor and a shift; then the periods that are in force.
 */
final class InterventionLayers {
    final List<Event> events = new ArrayList<>();
    final List<FlatParts.Period> periods = new ArrayList<>();
    /** For each cell that an intervention changes, the cell that holds its own value. */
    final Map<Slot, Slot> own = new LinkedHashMap<>();

    private final Variables variables;
    private final Shapes shapes;
    private final Expander expander;
    private final Diagnostics found;
    private final Slot acting;
    private final Map<Slot, Registers> registers = new HashMap<>();

    private record Registers(Slot factor, Slot shift, Slot result) {}

    InterventionLayers(Variables variables, Shapes shapes, Expander expander, Slot acting, Diagnostics found) {
        this.variables = variables;
        this.shapes = shapes;
        this.expander = expander;
        this.acting = acting;
        this.found = found;
    }

    void add(List<Intervention> interventions, TimeSpan time) {
        for (Intervention intervention : interventions) {
            if (intervention.actions().isEmpty()) {
                found.error(
                        Code.INTERVENTION,
                        intervention.at(),
                        "this intervention changes nothing",
                        "put a change in its braces, such as: beta *= 0.5");
            }
            if (!(intervention instanceof Intervention.During)) {
                Event.Timing kind = intervention instanceof Intervention.When
                        ? Event.Timing.WHEN
                        : intervention instanceof Intervention.Every ? Event.Timing.EVERY : Event.Timing.AT;
                events.add(new Event(
                        kind,
                        timing(intervention, time),
                        intervention.actions().stream().map(this::line).toList(),
                        intervention.at()));
            }
        }
        interventions.stream()
                .filter(Intervention.During.class::isInstance)
                .forEach(during -> period((Intervention.During) during));
    }

    private List<Expr> timing(Intervention intervention, TimeSpan time) {
        Span at = intervention.at();
        if (intervention instanceof Intervention.When when) {
            return List.of(expander.expand(when.condition(), Scope.EMPTY));
        }
        Slot first = fixed(intervention.timing().get(0), at);
        if (!(intervention instanceof Intervention.Every every)) {
            return List.of(first);
        }
        variables.requirements.add(new Requirement(
                Op.GT.of(first, Num.ZERO),
                Diagnostic.error(
                        Code.INTERVENTION,
                        at,
                        "the period of 'every' must be above 0, not {}",
                        "write, for example, every(365) { … }"),
                List.of(first)));
        return List.of(fixed(every.from().orElse(Expr.number(time.from()).plus(first)), at), first);
    }

    private Slot fixed(Expr time, Span at) {
        Slot slot = variables.hidden(
                "the time " + Printer.print(time), Variable.Kind.START, expander.expand(time, Scope.EMPTY), at);
        variables.times.add(slot);
        return slot;
    }

    private void period(Intervention.During during) {
        Slot from = fixed(during.from(), during.at());
        Optional<Slot> to = during.to().map(end -> fixed(end, during.at()));
        periods.add(new FlatParts.Period(from, to, during.at()));
        to.ifPresent(end -> variables.requirements.add(new Requirement(
                Op.GE.of(end, from),
                Diagnostic.error(
                        Code.INTERVENTION,
                        during.at(),
                        "this period runs backward, from {} to {}",
                        "write the start and then the end (not the length), as in during(20..20 + 7)"),
                List.of(from, end))));
        Expr begun = Op.AND.of(acting, Op.GE.of(FlatModel.TIME, from));
        Slot inForce = variables.hidden(
                "the period",
                Variable.Kind.DEFINITION,
                to.map(end -> Op.AND.of(begun, Op.LT.of(FlatModel.TIME, end))).orElse(begun),
                during.at());
        for (Action action : during.actions()) {
            if (!(action instanceof Action.Change change) || isCompartment(change.target())) {
                found.error(
                        Code.INTERVENTION,
                        action.at(),
                        "'during' and 'after' change parameters and definitions, not compartments",
                        "to move people once, use at(time) { … }; to move them steadily, change a flow's rate");
                continue;
            }
            forEachCell(change, (target, value) -> {
                Slot below = pushDown(target);
                Expr changed = apply(change.operator(), below, Algebra.replace(value, target, below));
                variables.define(target, Variable.Kind.DEFINITION, Op.IF.of(inForce, changed, below), change.at());
            });
        }
    }

    private Event.Effect line(Action action) {
        if (action instanceof Action.Move move) {
            return new Event.Effect(List.of(), moves(move), move.at());
        }
        Action.Change change = ((Action.Change) action).compound();
        List<Event.Assignment> assignments = new ArrayList<>();
        forEachCell(change, (target, value) -> {
            if (isCompartment(change.target())) {
                assignments.add(new Event.Assignment(target, apply(change.operator(), target, value)));
                return;
            }
            Registers kept = registers.computeIfAbsent(target, this::addRegisters);
            Expr operand = Algebra.replace(value, target, kept.result());
            assignments.add(new Event.Assignment(kept.shift(), apply(change.operator(), kept.shift(), operand)));
            if (change.operator() != Action.Operator.PLUS && change.operator() != Action.Operator.MINUS) {
                assignments.add(new Event.Assignment(
                        kept.factor(),
                        change.operator() == Action.Operator.SET
                                ? Num.ZERO
                                : apply(change.operator(), kept.factor(), operand)));
            }
        });
        return new Event.Effect(assignments, List.of(), change.at());
    }

    private List<Transition> moves(Action.Move move) {
        List<Name> ends =
                Stream.concat(move.from().stream(), move.to().stream()).toList();
        for (Name end : ends) {
            if (!isCompartment(end)) {
                List<String> known = variables.named.keySet().stream()
                        .filter(name -> isCompartment(Expr.name(name)))
                        .toList();
                found.error(
                        Code.UNKNOWN_NAME,
                        end.at(),
                        "this model has no compartment called '" + end.name() + "'",
                        Spelling.suggest(end.name(), known, "the compartments are"));
                return List.of();
            }
        }
        List<Transition> moves = new ArrayList<>();
        for (Scope scope : expander.scopes(ends, move.at())) {
            List<Transition.Part> from = side(move.from(), scope);
            List<Transition.Part> to = side(move.to(), scope);
            if (from.size() + to.size() == ends.size()) {
                moves.add(new Transition(
                        from, to, expander.expand(move.amount(), scope), Optional.empty(), false, move.at()));
            }
        }
        return moves;
    }

    private List<Transition.Part> side(Optional<Name> end, Scope scope) {
        return end
                .flatMap(name -> expander.cell(name, scope))
                .map(slot -> new Transition.Part(StateLayout.compartment(slot), 1))
                .stream()
                .toList();
    }

    private boolean isCompartment(Name name) {
        return variables.cells(name.name()).values().stream()
                .limit(1)
                .anyMatch(slot -> variables.get(slot).kind() == Variable.Kind.COMPARTMENT);
    }

    private void forEachCell(Action.Change change, BiConsumer<Slot, Expr> use) {
        Name target = change.target();
        if (target.name().equals("t")) {
            found.error(
                    Code.INTERVENTION,
                    target.at(),
                    "time cannot be changed",
                    "change a parameter, a definition or a compartment");
        } else if (!variables.named.containsKey(target.name())) {
            found.error(
                    Code.UNKNOWN_NAME,
                    target.at(),
                    "nothing in this model is called '" + target.name() + "'",
                    Spelling.suggest(target.name(), variables.named.keySet(), "it has"));
        } else if (target.indices().isEmpty() && !shapes.of(target.name()).isEmpty()) {
            variables
                    .cells(target.name())
                    .forEach((cell, slot) ->
                            use.accept(slot, expander.value(new Equation(target, change.value()), cell, false)));
        } else {
            for (Scope scope : expander.scopes(List.of(target), target.at())) {
                expander.cell(target, scope)
                        .ifPresent(slot -> use.accept(slot, expander.expand(change.value(), scope)));
            }
        }
    }

    private Registers addRegisters(Slot target) {
        Span at = variables.get(target).at();
        Slot below = pushDown(target);
        Slot factor = variables.hidden("the factor on " + target.name(), Variable.Kind.REGISTER, Num.ONE, at);
        Slot shift = variables.hidden("the shift of " + target.name(), Variable.Kind.REGISTER, Num.ZERO, at);
        Slot result = variables.hidden(
                target.name(),
                Variable.Kind.DEFINITION,
                Op.IF.of(factor, factor.times(below).plus(shift), shift),
                at);
        variables.define(target, Variable.Kind.DEFINITION, result, at);
        return new Registers(factor, shift, result);
    }

    /** Moves what a cell is so far into a new cell, so that a layer can go on top. */
    private Slot pushDown(Slot target) {
        Variable top = variables.get(target);
        Slot below = variables.add(top.name(), top.kind(), top.origin(), top.groups(), top.formula(), top.at());
        own.putIfAbsent(target, below);
        return below;
    }

    private static Expr apply(Action.Operator operator, Expr old, Expr value) {
        return operator.op().map(op -> op.of(old, value)).orElse(value);
    }
}
