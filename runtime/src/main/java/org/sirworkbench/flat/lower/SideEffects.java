package org.sirworkbench.flat.lower;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.Diagnostics;
import org.sirworkbench.diagnostic.Numbers;
import org.sirworkbench.expr.Algebra;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.expr.Expr.Call;
import org.sirworkbench.expr.Expr.Name;
import org.sirworkbench.expr.Expr.Num;
import org.sirworkbench.expr.Expr.Slot;
import org.sirworkbench.expr.Op;
import org.sirworkbench.expr.Printer;
import org.sirworkbench.flat.FlatModel;
import org.sirworkbench.flat.Transition;
import org.sirworkbench.flat.Vanishing;
import org.sirworkbench.flow.FlowGraph;
import org.sirworkbench.model.Action;
import org.sirworkbench.model.Equation;
import org.sirworkbench.model.Intervention;
import org.sirworkbench.model.Scenario;

/**
 * Warns when an intervention changes the rate of one flow and, through a definition, that of another: with {@code beta
 * = R0*gamma/N}, faster recovery is faster transmission too. Flows that share a source, or that are both transmission,
 * are meant to move together.
 */
final class SideEffects {
    private final FlatModel flat;
    private final Scenario scenario;
    private final Map<String, List<Equation>> definitions;
    private final Map<String, Set<String>> behind = new HashMap<>();
    private List<Use> uses;

    /** A flow between whole compartments, with the names that its rate depends on. */
    private record Use(Set<String> from, String text, boolean transmission, Set<String> names) {}

    private SideEffects(Scenario scenario, FlatModel flat) {
        this.flat = flat;
        this.scenario = scenario;
        definitions = scenario.model().definitions().stream()
                .collect(Collectors.groupingBy(Equation::name, LinkedHashMap::new, Collectors.toList()));
    }

    static void check(Scenario scenario, FlatModel flat, Diagnostics found) {
        SideEffects effects = new SideEffects(scenario, flat);
        for (Intervention intervention : scenario.interventions()) {
            changes(intervention).stream()
                    .filter(change -> !flat.hints().compartments().contains(name(change)))
                    .forEach(change -> effects.check(intervention, change.compound(), found));
        }
    }

    private void check(Intervention intervention, Action.Change change, Diagnostics found) {
        String changed = name(change);
        for (String follower : definitions.keySet()) {
            if (behind(follower).contains(changed) && !isHeld(follower, changed, intervention)) {
                reached(changed, follower)
                        .ifPresent(flow -> found.warn(
                                Code.SIDE_EFFECT,
                                change.at(),
                                follower + " is computed from " + changed + ", so this also changes the flow "
                                        + flow.text,
                                remedy(intervention, change, follower) + "\nif " + follower
                                        + " should follow, say so in these braces: " + follower + " *= 1"));
            }
        }
    }

    /** Whether the script shows that it knows: it changes the follower alongside, or undoes the change in a period. */
    private boolean isHeld(String follower, String changed, Intervention intervention) {
        return scenario.interventions().stream()
                .anyMatch(other -> changes(other).stream()
                        .anyMatch(change -> name(change).equals(follower)
                                && (other.equals(intervention) || reads(change.value(), changed))));
    }

    /** A flow that the change reaches through this definition, if it is itself the rate of a flow of another kind. */
    private Optional<Use> reached(String changed, String follower) {
        return uses().stream()
                .filter(flow -> flow.names.contains(follower) && (flow.transmission || isCoefficient(follower)))
                .filter(flow -> uses().stream().anyMatch(own -> isMeant(own, flow, changed, follower)))
                .findFirst();
    }

    private boolean isMeant(Use own, Use other, String changed, String follower) {
        boolean branchesHere = definitions.get(follower).stream()
                .flatMap(line -> line.value().find(Name.class).stream())
                .map(Name::name)
                .anyMatch(name -> own.names.contains(name)
                        && (name.equals(changed) || behind(name).contains(changed)));
        return branchesHere
                && !own.names.contains(follower)
                && !own.from.equals(other.from)
                && !(own.transmission && other.transmission)
                && own.names.stream()
                        .noneMatch(name ->
                                behind(name).contains(changed) && !other.names.contains(name) && isCoefficient(name));
    }

    /** Whether a definition is a rate a head, such as beta, and not a name for a term, such as {@code gamma*I}. */
    private boolean isCoefficient(String name) {
        return !new Vanishing(flat, compartment -> true).test(flat.firstCell(name));
    }

    private String remedy(Intervention intervention, Action.Change change, String follower) {
        String keep = "to keep " + follower + " as it was, ";
        String changed = name(change);
        Equation line = definitions.get(follower).get(0);
        Optional<Expr> before = before(Expr.name(follower), changed);
        if (before.isEmpty() || !change.target().indices().isEmpty()) {
            return keep + "compute it in the model from a parameter of its own, in place of " + changed;
        }
        List<Expr> above = new ArrayList<>();
        List<Expr> below = new ArrayList<>();
        gather(line.value(), below, above);
        List<Expr> moving = below.stream().filter(part -> reads(part, changed)).toList();
        List<Expr> inverse = above.stream().filter(part -> reads(part, changed)).toList();
        boolean scales = change.operator() == Action.Operator.TIMES || change.operator() == Action.Operator.DIVIDE;
        if (scales
                && !reads(change.value(), changed)
                && List.of(moving, inverse).contains(List.of(change.target()))
                && moving.size() + inverse.size() == 1) {
            boolean rises = (change.operator() == Action.Operator.TIMES) == inverse.isEmpty();
            return keep + "add in these braces: " + follower + (rises ? " /= " : " *= ")
                    + Printer.print(change.value());
        }
        Expr now = Algebra.divide(product(moving), product(inverse));
        String undo = follower + " *= "
                + Printer.print(before(now, changed).orElseThrow().div(now));
        return intervention instanceof Intervention.During
                ? keep + "add in these braces: " + undo
                : keep + "add to the scenario: after("
                        + Numbers.exact(scenario.time().from()) + ") { " + undo + " }";
    }

    /** A formula with what the changed name was in its place. Empty if groups or a schedule leave no short one. */
    private Optional<Expr> before(Expr expr, String changed) {
        Expr result = expr;
        for (Name name : expr.find(Name.class)) {
            List<Equation> lines = definitions.getOrDefault(name.name(), List.of());
            if (!reads(name, changed)) {
                continue;
            }
            Optional<Expr> old = lines.isEmpty()
                    ? Optional.ofNullable(scenario.params().get(changed))
                            .map(Equation::value)
                            .filter(Num.class::isInstance)
                    : Optional.of(lines.get(0))
                            .filter(line -> line.target().indices().isEmpty())
                            .flatMap(line -> before(line.value(), changed));
            if (old.isEmpty()) {
                return old;
            }
            result = Algebra.replace(result, name, old.get());
        }
        return Optional.of(result);
    }

    private static void gather(Expr expr, List<Expr> factors, List<Expr> divisors) {
        if (expr instanceof Call call && (call.op() == Op.MUL || call.op() == Op.DIV)) {
            gather(call.part(0), factors, divisors);
            gather(call.part(1), call.op() == Op.MUL ? factors : divisors, call.op() == Op.MUL ? divisors : factors);
        } else {
            factors.add(expr);
        }
    }

    private static Expr product(List<Expr> factors) {
        return factors.stream().reduce(Num.ONE, Algebra::multiply);
    }

    private boolean reads(Expr expr, String name) {
        return expr.find(Name.class).stream()
                .anyMatch(
                        part -> part.name().equals(name) || behind(part.name()).contains(name));
    }

    /** All the names that a definition is computed from. */
    private Set<String> behind(String name) {
        Set<String> all = behind.get(name);
        if (all == null) {
            all = new HashSet<>();
            behind.put(name, all);
            for (Equation line : definitions.getOrDefault(name, List.of())) {
                for (Name part : line.value().find(Name.class)) {
                    all.add(part.name());
                    all.addAll(Set.copyOf(behind(part.name())));
                }
            }
        }
        return all;
    }

    /** One for all the groups of a flow. */
    private List<Use> uses() {
        if (uses == null) {
            FlowGraph graph = new FlowGraph(flat);
            List<Transition> flows = graph.refusal().isEmpty() ? graph.flows("") : flat.writtenFlows();
            Map<List<Object>, Use> found = new LinkedHashMap<>();
            flows.stream()
                    .filter(flow -> !flow.changes().stream().allMatch(part -> graph.isCounter(part.compartment())))
                    .forEach(flow -> found.computeIfAbsent(
                            List.of(text(flow), flow.at(), names(flow.rate())), key -> use(flow)));
            uses = List.copyOf(found.values());
        }
        return uses;
    }

    private Use use(Transition flow) {
        Set<String> names = flat.reads(List.of(flow.rate())).stream()
                .mapToObj(i -> flat.variables().get(i).baseName())
                .collect(Collectors.toCollection(HashSet::new));

        // Pairing may have opened a definition, which its equation then reads and whose parts the rate reads.
        int compartment = flow.changes().get(0).compartment();
        BitSet read = flat.reads(List.of(flat.derivatives().get(compartment)));
        definitions.keySet().stream()
                .filter(name -> !flat.hasFlows(compartment)
                        && flat.cellsOf(name).stream().anyMatch(slot -> read.get(slot.index()))
                        && behind(name).stream()
                                .allMatch(part -> names.contains(part) || definitions.containsKey(part)))
                .toList()
                .forEach(names::add);
        return new Use(
                Set.copyOf(compartments(flow.sources())),
                text(flow),
                new Vanishing(flat, other -> !flow.sources().contains(other)).test(flow.rate()),
                names);
    }

    private Set<String> names(Expr rate) {
        return rate.find(Slot.class).stream()
                .filter(slot -> flat.variable(slot).origin() instanceof Name)
                .map(slot -> flat.variable(slot).baseName())
                .collect(Collectors.toSet());
    }

    private String text(Transition flow) {
        return List.of(flow.sources(), flow.targets()).stream()
                .map(side -> side.isEmpty() ? "none" : String.join(" + ", compartments(side)))
                .collect(Collectors.joining(" >> "));
    }

    private List<String> compartments(List<Integer> side) {
        return side.stream().map(i -> flat.compartment(i).baseName()).toList();
    }

    private static List<Action.Change> changes(Intervention intervention) {
        return intervention.actions().stream()
                .filter(Action.Change.class::isInstance)
                .map(Action.Change.class::cast)
                .toList();
    }

    private static String name(Action.Change change) {
        return change.target().name();
    }
}
