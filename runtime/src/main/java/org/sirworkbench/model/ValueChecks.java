package org.sirworkbench.model;

import java.util.BitSet;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Collectors;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.Diagnostics;
import org.sirworkbench.diagnostic.Numbers;
import org.sirworkbench.expr.Evaluator;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.expr.Expr.Call;
import org.sirworkbench.expr.Expr.Slot;
import org.sirworkbench.expr.Op;
import org.sirworkbench.expr.Printer;

/** The checks that need the numbers of a scenario but no solving. */
final class ValueChecks {
    private ValueChecks() {}

    static void run(Scenario scenario, Dynamics dynamics, Diagnostics found) {
        timesAreFixed(dynamics, found);
        dynamics.events().stream().filter(Event::isTriggered).forEach(event -> condition(dynamics, event, found));
        instants(dynamics, found);
        Labels.check(scenario, dynamics, found);
        double[] memory = dynamics.started(dynamics.defaults());
        InputChecks.faults(dynamics, memory).forEach(found::add);
        found.throwErrors();
        outsideTheRun(dynamics, memory, found);
        Iterator<Event> triggers =
                dynamics.events().stream().filter(Event::isTriggered).iterator();
        scenario.interventions().stream()
                .filter(Intervention.When.class::isInstance)
                .forEachOrdered(when -> compounding(dynamics, when, triggers.next(), found));
        SideEffects.check(scenario, dynamics, found);
        dynamics.start().implicitTotal().ifPresent(total -> onePopulation(dynamics, total, found));
    }

    private static void timesAreFixed(Dynamics dynamics, Diagnostics found) {
for (Slot time : dynamics.parts().changes().times()) {
Variable cell = dynamics.variable(time);
if (dynamics.dependence(cell.formula()) == Dependence.JUMPS) {
found.warn(Code.NO_EFFECT, cell.at(),
"the time " + Printer.print(cell.formula()) + " is worked out once, at the start, so later changes to it have no effect",
"to act on a condition, write: when(I < 100) { … }; or test the time in an equation, as in t < end ? 0.1 : 0.3");
} else if (dynamics.dependence(cell.formula()) != Dependence.CONSTANT) {
found.error(Code.INTERVENTION, cell.at(),
"the time of an intervention cannot depend on t or on a compartment",
"to act on a condition, write: when(I > 500) { … }");
}
}
}

private static void condition(Dynamics dynamics, Event event, Diagnostics found) {
        Expr condition = event.timing().get(0);
        while (condition instanceof Slot slot && dynamics.definition(slot).isPresent()) {
            condition = dynamics.definition(slot).get();
        }
        if (!(condition instanceof Call call && (call.op().isDiscrete() || call.op() == Op.IF))) {
            found.error(Code.INTERVENTION, 
                    event.at(),
                    "'when' needs a condition",
                    "write a comparison, such as when(I > 500); for a time, write at(30)");
        } else if (dynamics.setup().chance().isEmpty()
                && condition.find(Call.class).stream()
                        .anyMatch(part -> part.op() == Op.EQ && varies(dynamics, part, Dependence.STATE))) {
            found.error(Code.INTERVENTION, 
                    event.at(),
                    "a compartment passes through a level without being exactly equal to it",
                    "write >= or <= in place of ==");
        }
    }

    /** By chance a count crosses and recrosses a level, and a trigger fires each time. */
    private static void compounding(Dynamics dynamics, Intervention source, Event event, Diagnostics found) {
        if (dynamics.setup().chance().isEmpty()) {
            return;
        }
        BitSet read = dynamics.reads(event.timing());
        boolean disarms = event.lines().stream()
                .flatMap(line -> line.assignments().stream())
                .anyMatch(change -> read.get(change.target().index()));
        boolean scales = source.actions().stream()
                .anyMatch(action -> action instanceof Action.Change change
                        && (change.operator() == Action.Operator.TIMES || change.operator() == Action.Operator.DIVIDE));
        if (scales && !disarms) {
            found.warn(Code.STOCHASTIC_DOUBT, 
                    event.at(),
                    "in a stochastic run this can fire several times as a count wavers about its level, and the scaling compounds",
                    "to act once, write: params done: 0; when(I > 500 && done == 0) { beta *= 0.5; done = 1 }");
        }
    }

    private static void instants(Dynamics dynamics, Diagnostics found) {
        for (Event.Assignment line : dynamics.needed(dynamics.derivatives())) {
            if (line.value().find(Call.class).stream()
                    .anyMatch(part -> part.op() == Op.EQ && varies(dynamics, part, Dependence.TIME))) {
                found.warn(Code.NO_EFFECT, 
                        dynamics.variable(line.target()).at(),
                        "a condition with == on time holds for an instant only, so it changes nothing",
                        "for a sudden change, write in the scenario: at(20) { … }");
            }
        }
    }

    /** Whether a side of a comparison glides with time or state, and does not go by jumps as a rounding does. */
    private static boolean varies(Dynamics dynamics, Call comparison, Dependence how) {
        return comparison.parts().stream().anyMatch(side -> dynamics.dependence(side) == how && glides(dynamics, side));
    }

    private static boolean glides(Dynamics dynamics, Expr expr) {
        if (dynamics.dependence(expr).isSteady()
                || (expr instanceof Call call && call.op().isDiscrete())) {
            return false;
        }
        return expr instanceof Slot slot
                ? dynamics.definition(slot)
                        .map(formula -> glides(dynamics, formula))
                        .orElse(true)
                : expr.parts().stream().anyMatch(part -> glides(dynamics, part));
    }

    private static void outsideTheRun(Dynamics dynamics, double[] memory, Diagnostics found) {
        TimeSpan time = dynamics.setup().time();
        String run = "the run is from " + Numbers.brief(time.from()) + " to " + Numbers.brief(time.to());
        for (Event event : dynamics.events()) {
            double first = event.isTriggered()
                    ? time.from()
                    : Grid.tidy(Evaluator.value(event.timing().get(0), memory));
            if (first > time.to() || (first < time.from() && event.kind() == Event.Kind.AT)) {
                found.warn(Code.NO_EFFECT, event.at(), "this never happens: its time is " + Numbers.brief(first), run);
            }
        }
        for (FlatParts.Period period : dynamics.periods()) {
            if (memory[period.from().index()] > time.to()
                    || period.to()
                            .filter(to -> memory[to.index()] < time.from())
                            .isPresent()) {
                found.warn(Code.NO_EFFECT, period.at(), "this period lies outside the run, so it has no effect", run);
            }
        }
    }

    private static void onePopulation(Dynamics dynamics, Slot total, Diagnostics found) {
        FlowGraph graph = new FlowGraph(dynamics);
        if (graph.refusal().isEmpty() && graph.populations().size() > 1) {
            List<String> groups = graph.populations().stream()
                    .map(members -> members.stream()
                            .map(i -> dynamics.compartment(i).name())
                            .collect(Collectors.joining(" + ")))
                    .toList();
            found.error(Code.TOTAL, 
                    dynamics.variable(total).at(),
                    "N must be defined, because this model has several populations: " + String.join("; ", groups),
                    "add a definition such as N = " + groups.get(0)
                            + "\nif these should be one population, check that what leaves one equation enters another");
        }
    }
}
