package org.sirworkbench.flat.lower;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.Diagnostic;
import org.sirworkbench.diagnostic.Diagnostics;
import org.sirworkbench.diagnostic.Span;
import org.sirworkbench.expr.Algebra;
import org.sirworkbench.expr.Evaluator;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.expr.Expr.Num;
import org.sirworkbench.expr.Expr.Slot;
import org.sirworkbench.expr.Op;
import org.sirworkbench.expr.Printer;
import org.sirworkbench.flat.Dynamics.Lag;
import org.sirworkbench.flat.FlatModel;
import org.sirworkbench.flat.Requirement;
import org.sirworkbench.flat.Variable;

/** Gives each {@code delay} a cell that a run fills from its past. Equal delays share one. */
final class Delays {
    final List<Lag> lags = new ArrayList<>();

    private final Variables variables;
    private final Map<Expr.Delay, Slot> made = new LinkedHashMap<>();
    private final Set<Lag> withPast = new HashSet<>();

    Delays(Variables variables) {
        this.variables = variables;
    }

    /** @param lowered the same over single cells */
    Slot cell(Expr.Delay written, Expr.Delay lowered) {
        Slot known = made.get(lowered);
        if (known != null) {
            return known;
        }
        Span at = written.at();
        String name = Printer.print(written);
        Slot source = variables.hidden(Printer.print(written.value()), Variable.Kind.DEFINITION, lowered.value(), at);
        Slot length = variables.hidden("the lag of " + name, Variable.Kind.START, lowered.lag(), at);
        Slot before = variables.hidden(
                "the past of " + source.name(),
                lowered.before().isPresent() ? Variable.Kind.DEFINITION : Variable.Kind.START,
                lowered.before().orElse(source),
                at);
        Slot recalled = variables.add(name, Variable.Kind.RECALLED, written, List.of(), source, at);
        Slot cell = variables.add(name, Variable.Kind.DEFINITION, written, List.of(), recalled, at);
        Lag lag = new Lag(recalled, source, length, before, at);
        lags.add(lag);
        lowered.before().ifPresent(any -> withPast.add(lag));
        made.put(lowered, cell);
        return cell;
    }

    /** Run when all formulas are complete. A lag of 0 is the formula itself, unless that rests on this delay. */
    void finish(boolean discrete, Diagnostics found) {
        Iterator<Slot> cells = made.values().iterator();
        for (Lag lag : lags) {
            Slot cell = cells.next();
            boolean recurs = restsOn(lag.source(), lag.cell());
            if (!recurs) {
                Expr formula = Op.IF.of(Op.GT.of(lag.length(), Num.ZERO), lag.cell(), lag.source());
                boolean literal = Evaluator.constant(variables.get(lag.length()).formula())
                                .orElse(0)
                        > 0;
                variables.define(cell, Variable.Kind.DEFINITION, literal ? lag.cell() : formula, lag.at());
            } else if (!withPast.contains(lag) && isOnlyStart(lag)) {
                found.error(
                        Code.CIRCLE,
                        lag.at(),
                        "this delay rests on itself, so it has no value at the start",
                        "give its past, as in: delay(x, 5, before: 0)");
            }
            if (discrete) {
                variables.requirements.add(new Requirement(
                        Op.EQ.of(lag.length(), Op.ROUND.of(lag.length())),
                        Diagnostic.error(
                                Code.BAD_VALUE,
                                lag.at(),
                                "in discrete time a lag is a whole number of steps, not {}",
                                "round it"),
                        List.of(lag.length())));
            }
            variables.requirements.add(new Requirement(
                    (recurs ? Op.GT : Op.GE).of(lag.length(), Num.ZERO),
                    Diagnostic.error(
                            Code.BAD_VALUE,
                            lag.at(),
                            "the lag of this delay must be " + (recurs ? "above 0" : "0 or more") + ", not {}",
                            "delay(x, 5) is what x was 5 ago"),
                    List.of(lag.length())));
        }
    }

    /** What each recalled cell holds at the start. */
    Map<Slot, Expr> starts() {
        return lags.stream()
                .collect(Collectors.toMap(Lag::cell, lag -> earlier(lag.before(), lag.length(), new HashSet<>())));
    }

    /** A formula of time as it was a lag ago. A circle is left for the sort to report. */
    private Expr earlier(Expr formula, Slot lag, Set<Slot> open) {
        return Algebra.replaceCells(formula, cell -> {
            if (cell.equals(FlatModel.TIME)) {
                return cell.minus(lag);
            } else if (variables.get(cell).kind() != Variable.Kind.DEFINITION
                    || !restsOn(cell, FlatModel.TIME)
                    || !open.add(cell)) {
                return cell;
            }
            Expr opened = earlier(variables.get(cell).formula(), lag, open);
            open.remove(cell);
            return opened;
        });
    }

    /** Whether no delay on its circle has a past of its own. */
    private boolean isOnlyStart(Lag lag) {
        return withPast.stream()
                .noneMatch(other -> restsOn(lag.source(), other.cell()) && restsOn(other.source(), lag.cell()));
    }

    private boolean restsOn(Slot from, Slot target) {
        Set<Slot> seen = new HashSet<>();
        Deque<Slot> pending = new ArrayDeque<>(List.of(from));
        while (!pending.isEmpty()) {
            Variable variable = variables.get(pending.pop());
            if (variable.kind() == Variable.Kind.DEFINITION || variable.kind() == Variable.Kind.RECALLED) {
                variable.formula().find(Slot.class).stream().filter(seen::add).forEach(pending::push);
            }
        }
        return seen.contains(target);
    }
}
