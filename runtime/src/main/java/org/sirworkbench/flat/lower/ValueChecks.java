package org.sirworkbench.flat.lower;

import java.util.BitSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.Diagnostics;
import org.sirworkbench.diagnostic.Numbers;
import org.sirworkbench.diagnostic.Spelling;
import org.sirworkbench.expr.Evaluator;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.expr.Expr.Call;
import org.sirworkbench.expr.Expr.Slot;
import org.sirworkbench.expr.Op;
import org.sirworkbench.expr.Printer;
import org.sirworkbench.flat.Dependence;
import org.sirworkbench.flat.Event;
import org.sirworkbench.flat.FlatModel;
import org.sirworkbench.flat.FlatParts;
import org.sirworkbench.flat.InputChecks;
import org.sirworkbench.flat.Variable;
import org.sirworkbench.flow.FlowGraph;
import org.sirworkbench.model.Equation;
import org.sirworkbench.model.Labels;
import org.sirworkbench.model.Scenario;
import org.sirworkbench.time.Grid;
import org.sirworkbench.time.TimeSpan;

/** The checks that need the numbers of a scenario but no solving. */
final class ValueChecks {
    private ValueChecks() {}

    static void run(Scenario scenario, FlatModel flat, Diagnostics found) {
        timesAreFixed(flat, found);
        flat.events().stream().filter(Event::isTriggered).forEach(event -> condition(flat, event, found));
        instants(flat, found);
        labels(scenario, flat, found);
        double[] cells = flat.started(flat.defaults());
        InputChecks.faults(flat, cells).forEach(found::add);
        found.throwErrors();
        outsideTheRun(flat, cells, found);
        flat.events().stream().filter(Event::isTriggered).forEach(event -> compounding(flat, event, found));
        SideEffects.check(scenario, flat, found);
        flat.start().implicitTotal().ifPresent(total -> onePopulation(flat, total, found));
    }

    private static void timesAreFixed(FlatModel flat, Diagnostics found) {
        for (Slot time : flat.parts().changes().times()) {
            Variable cell = flat.variable(time);
            if (flat.dependence(cell.formula()) == Dependence.JUMPS) {
                found.warn(
                        Code.NO_EFFECT,
                        cell.at(),
                        "the time " + Printer.print(cell.formula())
                                + " is worked out once, at the start, so later changes to it have no effect",
                        "to act on a condition, write: when(I < 100) { … }; or test the time in an equation, as in t < end ? 0.1 : 0.3");
            } else if (flat.dependence(cell.formula()) != Dependence.CONSTANT) {
                found.error(
                        Code.INTERVENTION,
                        cell.at(),
                        "the time of an intervention cannot depend on t or on a compartment",
                        "to act on a condition, write: when(I > 500) { … }");
            }
        }
    }

    private static void condition(FlatModel flat, Event event, Diagnostics found) {
        Expr condition = event.timing().get(0);
        while (condition instanceof Slot slot && flat.definition(slot).isPresent()) {
            condition = flat.definition(slot).get();
        }
        if (!(condition instanceof Call call && (call.op().isDiscrete() || call.op() == Op.IF))) {
            found.error(
                    Code.INTERVENTION,
                    event.at(),
                    "'when' needs a condition",
                    "write a comparison, such as when(I > 500); for a time, write at(30)");
        } else if (flat.setup().chance().isEmpty()
                && condition.find(Call.class).stream()
                        .anyMatch(part -> part.op() == Op.EQ && varies(flat, part, Dependence.STATE))) {
            found.error(
                    Code.INTERVENTION,
                    event.at(),
                    "a compartment passes through a level without being exactly equal to it",
                    "write >= or <= in place of ==");
        }
    }

    /** By chance a count crosses and recrosses a level, and a trigger fires each time. */
    private static void compounding(FlatModel flat, Event event, Diagnostics found) {
        if (flat.setup().chance().isEmpty() || flat.dependence(event.timing().get(0)) != Dependence.STATE) {
            return;
        }
        BitSet read = flat.reads(event.timing());
        boolean disarms = event.lines().stream()
                .flatMap(line -> line.assignments().stream())
                .anyMatch(change -> read.get(change.target().index()));
        boolean scales = event.lines().stream()
                .flatMap(line -> line.assignments().stream())
                .anyMatch(change -> change.value() instanceof Call call
                        && (call.op() == Op.MUL || call.op() == Op.DIV)
                        && call.part(0).equals(change.target()));
        if (scales && !disarms) {
            found.warn(
                    Code.STOCHASTIC_DOUBT,
                    event.at(),
                    "in a stochastic run this can fire several times as a count wavers about its level, and the scaling compounds",
                    "to act once, write: params done: 0; when(I > 500 && done == 0) { beta *= 0.5; done = 1 }\nfor each group by itself, index the flag: done[town]");
        }
    }

    private static void instants(FlatModel flat, Diagnostics found) {
        if (flat.dynamics().isDiscrete()) {
            return;
        }
        for (Event.Assignment line : flat.needed(flat.derivatives())) {
            if (line.value().find(Call.class).stream()
                    .anyMatch(part -> part.op() == Op.EQ && varies(flat, part, Dependence.TIME))) {
                found.warn(
                        Code.NO_EFFECT,
                        flat.variable(line.target()).at(),
                        "a condition with == on time holds for an instant only, so it changes nothing",
                        "for a sudden change, write in the scenario: at(20) { … }");
            }
        }
    }

    /** Whether a side of a comparison glides with time or state, and does not go by jumps as a rounding does. */
    private static boolean varies(FlatModel flat, Call comparison, Dependence how) {
        return comparison.parts().stream().anyMatch(side -> flat.dependence(side) == how && glides(flat, side));
    }

    private static boolean glides(FlatModel flat, Expr expr) {
        if (flat.dependence(expr).isSteady()
                || (expr instanceof Call call && call.op().isDiscrete())) {
            return false;
        }
        return expr instanceof Slot slot
                ? flat.definition(slot).map(formula -> glides(flat, formula)).orElse(true)
                : expr.parts().stream().anyMatch(part -> glides(flat, part));
    }

    private static void outsideTheRun(FlatModel flat, double[] cells, Diagnostics found) {
        TimeSpan time = flat.setup().time();
        String run = "the run is from " + Numbers.brief(time.from()) + " to " + Numbers.brief(time.to());
        for (Event event : flat.events()) {
            double first = event.isTriggered()
                    ? time.from()
                    : Grid.tidy(Evaluator.value(event.timing().get(0), cells));
            if (first > time.to() || (first < time.from() && event.kind() == Event.Timing.AT)) {
                found.warn(
                        Code.OUTSIDE_THE_RUN,
                        event.at(),
                        "this never happens: its time is " + Numbers.brief(first),
                        run);
            }
        }
        for (FlatParts.Period period : flat.periods()) {
            if (period.spans(cells, time).findAny().isEmpty()) {
                found.warn(
                        Code.OUTSIDE_THE_RUN,
                        period.at(),
                        "this period lies outside the run, so it has no effect",
                        run);
            }
        }
    }

    private static void onePopulation(FlatModel flat, Slot total, Diagnostics found) {
        FlowGraph graph = new FlowGraph(flat);
        if (graph.refusal().isEmpty() && graph.people().size() > 1) {
            List<String> groups = graph.people().stream().map(graph::sumOf).toList();
            found.error(
                    Code.TOTAL,
                    flat.variable(total).at(),
                    "N must be defined, because this model has several populations: " + String.join("; ", groups),
                    "add a definition such as N = " + groups.get(0)
                            + "\nif these should be one population, check that what leaves one equation enters another");
        }
    }

    private static void labels(Scenario scenario, FlatModel flat, Diagnostics found) {
        Set<String> known = new LinkedHashSet<>(scenario.model().allNames());
        known.addAll(scenario.params().keySet());
        for (Equation label : Labels.written(scenario).values()) {
            if (!known.contains(label.name()) && flat.find(label.name()).isEmpty()) {
                found.error(
                        Code.UNKNOWN_NAME,
                        label.at(),
                        "there is nothing called '" + label.name() + "' to label",
                        Spelling.suggest(label.name(), known, "this model has"));
            }
        }
    }
}
