package org.sirworkbench.flat;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.expr.Expr.Call;
import org.sirworkbench.expr.Expr.Slot;
import org.sirworkbench.expr.Op;

/**
 * A model as it is at a steady state, with the same cells: a delayed formula is the formula itself, a fixed stay is the
 * exponential one that is completed as often and lasts as long, and a draw is its mean. It has the model's steady
 * states and its next-generation matrix, but not its speeds.
 */
public final class SteadyForm {
    private final List<Variable> variables;
    private final List<Event.Assignment> ordered = new ArrayList<>();
    private final BitSet done = new BitSet();
    private final BitSet open = new BitSet();

    private SteadyForm(FlatModel flat, Set<Slot> held) {
        variables = new ArrayList<>(flat.variables());
        for (Variable variable : flat.variables()) {
            if (held.contains(variable.slot())) {
                variables.set(
                        variable.slot().index(), variable.as(Variable.Kind.REGISTER, Expr.Num.ZERO, variable.at()));
            } else if (variable.kind() == Variable.Kind.RECALLED) {
                define(variable, variable.formula());
            } else if (variable.origin() instanceof Expr.Delay
                    && variable.formula() instanceof Call unlessAtOnce
                    && unlessAtOnce.op() == Op.IF
                    && unlessAtOnce.part(1) instanceof Slot recalled
                    && flat.variable(recalled).kind() == Variable.Kind.RECALLED
                    && !held.contains(recalled)) {
                define(variable, recalled);
            }
        }
        flat.dynamics()
                .random()
                .forEach(term -> define(flat.variable(term.cell()), term.kind().mean(term.arguments())));
    }

    /** The model itself if it needs no change; empty if a formula rests on its own past. */
    public static Optional<FlatModel> of(FlatModel flat) {
        return of(flat, Set.of());
    }

    /** The same, but some recalled cells stay as inputs, which keep the values that a run gave them. */
    public static Optional<FlatModel> of(FlatModel flat, Set<Slot> held) {
        Dynamics dynamics = flat.dynamics();
        if (!dynamics.hasMemory() && dynamics.drawing().isEmpty()) {
            return Optional.of(flat);
        }
        SteadyForm form = new SteadyForm(flat, held);
        if (!Stream.concat(flat.definitions().stream().map(Event.Assignment::target), dynamics.recalled().stream())
                .allMatch(form::place)) {
            return Optional.empty();
        }
        FlatParts parts = flat.parts();
        return Optional.of(new FlatModel(new FlatParts(
                new FlatParts.Symbols(
                        List.copyOf(form.variables),
                        parts.symbols().named(),
                        parts.symbols().columns()),
                parts.rates().withDefinitions(List.copyOf(form.ordered)),
                parts.start(),
                parts.changes(),
                parts.hints(),
                parts.setup(),
                new Dynamics(
                        dynamics.next(),
                        dynamics.continuous(),
                        List.of(),
                        Optional.empty(),
                        List.of(),
                        List.of(),
                        dynamics.erlangStays(),
                        dynamics.invariants()))));
    }

    private void define(Variable variable, Expr formula) {
        variables.set(variable.slot().index(), variable.as(Variable.Kind.DEFINITION, formula, variable.at()));
    }

    /** Puts a definition after those that it reads, and returns whether it could. */
    private boolean place(Slot cell) {
        Variable variable = variables.get(cell.index());
        if (variable.kind() != Variable.Kind.DEFINITION || done.get(cell.index())) {
            return true;
        } else if (open.get(cell.index())) {
            return false;
        }
        open.set(cell.index());
        boolean placed = variable.formula().find(Slot.class).stream().allMatch(this::place);
        done.set(cell.index());
        ordered.add(new Event.Assignment(cell, variable.formula()));
        return placed;
    }
}
