package org.sirworkbench.model;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.sirworkbench.diagnostic.Diagnostic;
import org.sirworkbench.diagnostic.Diagnostics;
import org.sirworkbench.diagnostic.Numbers;
import org.sirworkbench.expr.Evaluator;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.expr.Expr.Call;
import org.sirworkbench.expr.Expr.Slot;
import org.sirworkbench.expr.Op;

/** The checks that need the numbers of a scenario but no solving. */
public final class ValueChecks {
    private ValueChecks() {}

    static void run(Dynamics dynamics, Diagnostics found) {
        timesAreFixed(dynamics, found);
        dynamics.events().stream().filter(Event::isTriggered).forEach(event -> condition(dynamics, event, found));
        instants(dynamics, found);
        Labels.check(dynamics, found);
        double[] memory = started(dynamics, Inputs.defaults(dynamics));
        faults(dynamics, memory).forEach(found::add);
        found.throwErrors();
        outsideTheRun(dynamics, memory, found);
        dynamics.events().forEach(event -> compounding(dynamics, event, found));
        SideEffects.check(dynamics, found);
        dynamics.implicitTotal.ifPresent(total -> onePopulation(dynamics, total, found));
    }

    static double[] started(Dynamics dynamics, double[] memory) {
        dynamics.programs()
                .start()
                .forEach(line -> memory[line.target().index()] = Evaluator.value(line.value(), memory));
        return memory;
    }

    /** What is wrong with the parameters, starting values and times in {@code memory}. */
    public static List<Diagnostic> faults(Dynamics dynamics, double[] memory) {
        List<Diagnostic> faults = new ArrayList<>(0);
        for (Variable variable : dynamics.cells.all) {
            double value = memory[variable.slot().index()];
            if (!Double.isFinite(value)
                    && (variable.kind() == Variable.Kind.PARAMETER || variable.kind() == Variable.Kind.START)
                    && (Double.isNaN(value) || !dynamics.cells.times.contains(variable.slot()))) {
                String what = dynamics.start.given.contains(variable.slot())
                        ? "the starting value of " + variable.name()
                        : "'" + variable.name() + "'";
                return List.of(Diagnostic.error(
                        variable.at(),
                        what + " is " + value + ", not a usable number",
                        "look for a division by zero or a missing value"));
            }
        }
        double total = 0;
        for (int i = 0; i < dynamics.start.given.size(); i++) {
            Slot given = dynamics.start.given.get(i);
            total += memory[given.index()];
            if (memory[given.index()] < 0 && dynamics.hasFlows(i)) {
                faults.add(Diagnostic.error(
                        dynamics.variable(given).at(),
                        given.name() + " starts at " + Numbers.brief(memory[given.index()])
                                + ", but a compartment cannot be negative",
                        "give it a starting value of 0 or more"));
            }
        }
        if (total <= 0 && dynamics.scenario.normalized().isPresent()) {
            faults.add(Diagnostic.error(
                    dynamics.scenario.normalized().get(),
                    "the starting values sum to " + Numbers.brief(total) + ", so they cannot be scaled to 1",
                    "give a compartment a starting value above 0"));
        }
        for (Requirement requirement : dynamics.cells.requirements) {
            requirement.fault(memory).ifPresent(faults::add);
        }
        return faults;
    }

    /** The warning that {@code normalize()} had work to do. */
    public static Optional<Diagnostic> normalising(Dynamics dynamics, double[] memory) {
        double total = dynamics.start.given.stream()
                .mapToDouble(slot -> memory[slot.index()])
                .sum();
        return dynamics.scenario
                .normalized()
                .filter(at -> Math.abs(total - 1) > 1e-9)
                .map(at -> Diagnostic.warning(
                        at,
                        "the starting values sum to " + Numbers.rounded(total, 10) + ", not 1",
                        "each has been divided by that sum"));
    }

    private static void timesAreFixed(Dynamics dynamics, Diagnostics found) {
        for (Slot time : dynamics.cells.times) {
            BitSet read = dynamics.reads(List.of(dynamics.variable(time).formula()));
            if (read.previousSetBit(dynamics.compartments().size()) >= 0
                    && dynamics.dependence(dynamics.variable(time).formula()) != Dependence.JUMPS) {
                found.error(
                        dynamics.variable(time).at(),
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
            found.error(
                    event.source().at(),
                    "'when' needs a condition",
                    "write a comparison, such as when(I > 500); for a time, write at(30)");
        } else if (dynamics.scenario.chance().isEmpty()
                && condition.find(Call.class).stream()
                        .anyMatch(part -> part.op() == Op.EQ && varies(dynamics, part, Dependence.STATE))) {
            found.error(
                    event.source().at(),
                    "a compartment passes through a level without being exactly equal to it",
                    "write >= or <= in place of ==");
        }
    }

    /** By chance a count crosses and recrosses a level, and a trigger fires each time. */
    private static void compounding(Dynamics dynamics, Event event, Diagnostics found) {
        if (!event.isTriggered() || dynamics.scenario.chance().isEmpty()) {
            return;
        }
        BitSet read = dynamics.reads(event.timing());
        boolean disarms = event.lines().stream()
                .flatMap(line -> line.assignments().stream())
                .anyMatch(change -> read.get(change.target().index()));
        boolean scales = event.source().actions().stream()
                .anyMatch(action -> action instanceof Action.Change change
                        && List.of("*=", "/=").contains(change.operator().symbol()));
        if (scales && !disarms) {
            found.warn(
                    event.source().at(),
                    "in a stochastic run this can fire several times as a count wavers about its level, and the scaling compounds",
                    "to act once, write: params done: 0; when(I > 500 && done == 0) { beta *= 0.5; done = 1 }");
        }
    }

    private static void instants(Dynamics dynamics, Diagnostics found) {
        for (Event.Assignment line : dynamics.needed(dynamics.derivatives())) {
            if (line.value().find(Call.class).stream()
                    .anyMatch(part -> part.op() == Op.EQ && varies(dynamics, part, Dependence.TIME))) {
                found.warn(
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
        TimeSpan time = dynamics.scenario.time();
        String run = "the run is from " + Numbers.brief(time.from()) + " to " + Numbers.brief(time.to());
        for (Event event : dynamics.events()) {
            double first = event.isTriggered()
                    ? time.from()
                    : Grid.tidy(Evaluator.value(event.timing().get(0), memory));
            if (first > time.to() || (first < time.from() && event.source() instanceof Intervention.At)) {
                found.warn(event.source().at(), "this never happens: its time is " + Numbers.brief(first), run);
            }
        }
        for (Dynamics.Period period : dynamics.periods()) {
            if (memory[period.from().index()] > time.to()
                    || period.to()
                            .filter(to -> memory[to.index()] < time.from())
                            .isPresent()) {
                found.warn(period.source().at(), "this period lies outside the run, so it has no effect", run);
            }
        }
    }

    private static void onePopulation(Dynamics dynamics, Slot total, Diagnostics found) {
        FlowGraph graph = FlowGraph.of(dynamics);
        if (graph.refusal().isEmpty() && graph.populations().size() > 1) {
            List<String> groups = graph.populations().stream()
                    .map(members -> members.stream()
                            .map(i -> dynamics.compartment(i).name())
                            .collect(Collectors.joining(" + ")))
                    .toList();
            found.error(
                    dynamics.variable(total).at(),
                    "N must be defined, because this model has several populations: " + String.join("; ", groups),
                    "add a definition such as N = " + groups.get(0)
                            + "\nif these should be one population, check that what leaves one equation enters another");
        }
    }
}
