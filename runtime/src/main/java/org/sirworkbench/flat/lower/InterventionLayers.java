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
    private static final int MOST_REPEATS = 100_000;
    /** A period from 0.1 to 0.4 may come every 0.3. */
    private static final double ROUNDING = 1e-9;

    final List<Event> events = new ArrayList<>();
    final List<FlatParts.Period> periods = new ArrayList<>();
    /** For each cell that an intervention changes, the cell that holds its own value. */
    final Map<Slot, Slot> own = new LinkedHashMap<>();

    private final Variables variables;
    private final Shapes shapes;
    private final Expander expander;
    private final NamedMoves named;
    private final Diagnostics found;
    private final Slot acting;
    private final Map<Slot, Registers> registers = new HashMap<>();

    private record Registers(Slot factor, Slot shift, Slot result) {}

    InterventionLayers(
            Variables variables, Shapes shapes, Expander expander, NamedMoves named, Slot acting, Diagnostics found) {
        this.named = named;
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
            if (intervention instanceof Intervention.When when) {
                for (Scope scope : expander.scopes(when.condition(), when.at())) {
                    event(Event.Timing.WHEN, List.of(expander.expand(when.condition(), scope)), when, scope);
                }
            } else if (!(intervention instanceof Intervention.During)) {
                Event.Timing kind = intervention instanceof Intervention.Every ? Event.Timing.EVERY : Event.Timing.AT;
                event(kind, timing(intervention, time), intervention, Scope.EMPTY);
            }
        }
        interventions.stream()
                .filter(Intervention.During.class::isInstance)
                .forEach(during -> period((Intervention.During) during, time));
    }

    private void event(Event.Timing kind, List<Expr> timing, Intervention source, Scope scope) {
        events.add(new Event(
                kind,
                timing,
                source.actions().stream().map(action -> line(action, scope)).toList(),
                source.at()));
    }

    private List<Expr> timing(Intervention intervention, TimeSpan time) {
        Span at = intervention.at();
        Slot first = fixed(intervention.timing().get(0), at);
        if (!(intervention instanceof Intervention.Every every)) {
            return List.of(first);
        }
        require(
                Op.GT.of(first, Num.ZERO),
                at,
                "the period of 'every' must be above 0, not {}",
                "write, for example, every(365) { … }",
                first);
        return List.of(fixed(every.from().orElse(Expr.number(time.from()).plus(first)), at), first);
    }

    private Slot fixed(Expr time, Span at) {
        Slot slot = variables.hidden(
                "the time " + Printer.print(time), Variable.Kind.START, expander.expand(time, Scope.EMPTY), at);
        variables.times.add(slot);
        return slot;
    }

    /** @param shown the cells whose values take the places of {@code {}} in the message */
    private void require(Expr condition, Span at, String message, String remedy, Slot... shown) {
        variables.requirements.add(
                new Requirement(condition, Diagnostic.error(Code.INTERVENTION, at, message, remedy), List.of(shown)));
    }

    /** The condition that a period holds. */
    private Expr holds(Intervention.During during, TimeSpan time) {
        Span at = during.at();
        Slot from = fixed(during.from(), at);
        Optional<Slot> to = during.to().map(end -> fixed(end, at));
        Optional<Slot> every = during.every().map(gap -> fixed(gap, at));
        periods.add(new FlatParts.Period(from, to, every, at));
        Expr begun = Op.AND.of(acting, Op.GE.of(FlatModel.TIME, from));
        if (to.isEmpty()) {
            return begun;
        }
        Slot end = to.get();
        require(
                Op.GE.of(end, from),
                at,
                "this period runs backward, from {} to {}",
                every.isEmpty()
                        ? "write the start and then the end (not the length), as in during(20..20 + 7)"
                        : "let the end pass into the next round, as in during(350..375, every: 365); to have it at the start too, during(-15..10, every: 365)",
                from,
                end);
        if (every.isEmpty()) {
            return Op.AND.of(begun, Op.LT.of(FlatModel.TIME, end));
        }
        Slot gap = every.get();
        Expr length = end.minus(from);
        require(
                Op.AND.of(Op.GT.of(gap, Num.ZERO), Op.GE.of(gap.times(Expr.number(1 + ROUNDING)), length)),
                at,
                "the period from {} to {} cannot come every {}",
                "'every:' is from one start to the next, so it is at least the length: during(200..251, every: 365)",
                from,
                end,
                gap);
        require(
                Op.OR.of(
                        Op.LE.of(gap, Num.ZERO),
                        Op.GE.of(gap.times(Expr.number(MOST_REPEATS)), Expr.number(time.to() - time.from()))),
                at,
                "a period that comes every {} would come more than " + MOST_REPEATS + " times, which is the limit",
                "repeat it less often, or use its average effect",
                gap);
        return Op.AND.of(begun, Op.LT.of(Op.MOD.of(FlatModel.TIME.minus(from), gap), length));
    }

    private void period(Intervention.During during, TimeSpan time) {
        Slot inForce = variables.hidden("the period", Variable.Kind.DEFINITION, holds(during, time), during.at());
        for (Action action : during.actions()) {
            if (!(action instanceof Action.Change change) || isCompartment(change.target())) {
                found.error(
                        Code.INTERVENTION,
                        action.at(),
                        "'during' and 'after' change parameters and definitions, not compartments",
                        "to move people once, use at(time) { … }; to move them steadily, change a flow's rate");
                continue;
            }
            forEachCell(change, Scope.EMPTY, (target, value) -> {
                Slot below = pushDown(target);
                Expr changed = apply(change.operator(), below, Algebra.replace(value, target, below));
                variables.define(target, Variable.Kind.DEFINITION, Op.IF.of(inForce, changed, below), change.at());
            });
        }
    }

    private Event.Effect line(Action action, Scope scope) {
        if (action instanceof Action.Move move) {
            return new Event.Effect(List.of(), moves(move, scope), move.at());
        }
        Action.Change change = ((Action.Change) action).compound();
        List<Event.Assignment> assignments = new ArrayList<>();
        forEachCell(change, scope, (target, value) -> {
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

    private List<Transition> moves(Action.Move move, Scope outer) {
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
        for (Scope scope : expander.scopes(ends, outer, move.at())) {
            List<Transition.Part> from = side(move.from(), scope);
            List<Transition.Part> to = side(move.to(), scope);
            if (from.size() + to.size() == ends.size() && !from.equals(to)) {
                Optional<Slot> count = expander.cell(ends.get(0), scope).flatMap(end -> named.countOf(move, end));
                moves.add(new Transition(from, to, expander.expand(move.amount(), scope), count, false, move.at()));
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

    private void forEachCell(Action.Change change, Scope outer, BiConsumer<Slot, Expr> use) {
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
        } else if (named.has(target.name())) {
            found.error(
                    Code.INTERVENTION,
                    target.at(),
                    "'" + target.name() + "' counts a move, so it cannot be changed",
                    "change the amount of the move");
        } else if (target.indices().isEmpty() && !shapes.of(target.name()).isEmpty()) {
            requireClearReach(target, outer);
            variables
                    .cells(target.name())
                    .forEach((cell, slot) ->
                            use.accept(slot, expander.value(new Equation(target, change.value()), cell, false, outer)));
        } else {
            for (Scope scope : expander.scopes(List.of(target), outer, target.at())) {
                expander.cell(target, scope)
                        .ifPresent(slot -> use.accept(slot, expander.expand(change.value(), scope)));
            }
        }
    }

    /** In one town's trigger, a bare {@code beta} could be that town's or everyone's. */
    private void requireClearReach(Name target, Scope outer) {
        List<String> shape = shapes.of(target.name());
        outer.indices().forEach((index, group) -> {
            int place = shape.indexOf(group.dimension());
            if (place >= 0) {
                List<String> own = new ArrayList<>(shape);
                List<String> all = new ArrayList<>(shape);
                own.set(place, index);
                all.set(place, index.equals("j") ? "k" : "j");
                found.error(
                        Code.GROUPS,
                        target.at(),
                        "each " + group.dimension() + " has its own trigger, so it is not clear whose '" + target.name()
                                + "' this changes",
                        "write " + target.name() + own + " for its own, or " + target.name() + all + " for everyone's");
            }
        });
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
