package org.sirworkbench.flat.lower;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.Diagnostics;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.diagnostic.Span;
import org.sirworkbench.expr.Algebra;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.expr.Expr.Name;
import org.sirworkbench.expr.Expr.Slot;
import org.sirworkbench.expr.Index;
import org.sirworkbench.flat.Group;
import org.sirworkbench.flat.StateLayout;
import org.sirworkbench.flat.Transition;
import org.sirworkbench.flat.Variable;
import org.sirworkbench.model.Equation;
import org.sirworkbench.model.Flow;
import org.sirworkbench.model.Model;
import org.sirworkbench.model.Stay;

/** Expands the equations and flows of a model over its groups. */
final class ModelExpansion {
    /** The most compartments, counting each group, that a model may have. */
    static final int MAX_COMPARTMENTS = 100_000;

    private static final String NEXT = "the next ";

    /** As the model names them, without hidden stages. */
    final List<Slot> compartments = new ArrayList<>();
    /** The rate of change of each compartment. */
    final List<Slot> derivatives = new ArrayList<>();

    final List<Transition> flows = new ArrayList<>();

    /** In discrete time, the value of each compartment after one step. */
    final List<Slot> next = new ArrayList<>();

    final Stays stays;

    private final Model model;
    private final Shapes shapes;
    private final Variables variables;
    private final Expander expander;
    private final Diagnostics found;

    ModelExpansion(Model model, Shapes shapes, Variables variables, Expander expander, Diagnostics found) {
        this.model = model;
        this.shapes = shapes;
        this.variables = variables;
        this.expander = expander;
        this.found = found;
        stays = new Stays(variables, flows, found);
    }

    /** Every expression of the model, targets included. */
    static List<Expr> expressions(Model model) {
        List<Expr> all = new ArrayList<>();
        model.flows().forEach(flow -> all.addAll(flow.ends()));
        Stream.of(model.derivatives(), model.next(), model.definitions(), model.names().constants)
                .flatMap(List::stream)
                .forEach(line -> {
                    all.add(line.target());
                    all.add(line.value());
                });
        model.flows().forEach(flow -> all.addAll(flow.expressions()));
        return all;
    }

    /** Settles the dimensions of what takes them from elsewhere: derivatives and named flows. */
    void deriveShapes() {
        model.derivatives().forEach(line -> shapes.declare("d" + line.name(), shapes.of(line.name())));
        model.next().forEach(line -> shapes.declare(NEXT + line.name(), shapes.of(line.name())));
        for (Flow flow : model.flows()) {
            flow.name()
                    .ifPresent(name -> shapes.declare(
                            name.name(), List.copyOf(indicesOf(flow).values())));
        }
    }

    /** Time is cell 0 and the compartments follow it. */
    void declare(Map<Integer, Stages.Size> stages) {
        variables.declare("t", Variable.Kind.TIME, shapes, Span.NONE);
        model.names().compartments.forEach((name, use) -> {
            variables.declare(name, Variable.Kind.COMPARTMENT, shapes, use.at());
            if (variables.all.size() - 1 > MAX_COMPARTMENTS) {
                throw new SirException(
                        Code.LIMIT,
                        use.at(),
                        "this model has more than " + MAX_COMPARTMENTS + " compartments, which is the limit",
                        "use fewer groups");
            }
        });
        variables.all.stream().skip(1).forEach(variable -> compartments.add(variable.slot()));
        stays.stages.declare(stages);
        model.next()
                .forEach(line -> variables.declare(NEXT + line.name(), Variable.Kind.DEFINITION, shapes, line.at()));
        model.names()
                .computed
                .forEach((name, use) -> variables.declare(name, Variable.Kind.DEFINITION, shapes, use.at()));
    }

    void expand() {
        List<Equation> lines = new ArrayList<>(model.definitions());
        model.derivatives()
                .forEach(line -> lines.add(new Equation(line.target().renamed("d" + line.name()), line.value())));
        model.next().forEach(line -> lines.add(new Equation(line.target().renamed(NEXT + line.name()), line.value())));
        // A line for one labelled group overrides a line for all groups.
        lines.sort(Comparator.comparingLong(line -> line.target().indices().stream()
                .filter(Index.Label.class::isInstance)
                .count()));
        Set<Slot> defined = new HashSet<>();
        for (Equation line : lines) {
            for (Scope scope : expander.scopes(List.of(line.target()), line.at())) {
                expander.cell(line.target(), scope).filter(this::isDefinition).ifPresent(slot -> {
                    variables.define(slot, Variable.Kind.DEFINITION, expander.expand(line.value(), scope), line.at());
                    defined.add(slot);
                });
            }
        }
        for (Equation line : lines) {
            variables.cells(line.name()).values().stream()
                    .filter(slot -> isDefinition(slot) && !defined.contains(slot))
                    .findFirst()
                    .filter(slot -> !line.target().indices().isEmpty())
                    .ifPresent(slot -> found.error(
                            Code.GROUPS,
                            variables.get(slot).at(),
                            "there is no equation for " + slot.name(),
                            "write one line with an index for all groups, then lines with labels for the exceptions"));
        }
        model.flows().forEach(this::expand);
        for (Slot slot : model.next().isEmpty() ? List.<Slot>of() : compartments) {
            Variable compartment = variables.get(slot);
            next.add(variables.cells(NEXT + compartment.baseName()).getOrDefault(compartment.groups(), slot));
        }
        model.next().forEach(line -> variables.named.remove(NEXT + line.name()));
    }

    private boolean isDefinition(Slot slot) {
        return variables.get(slot).kind() == Variable.Kind.DEFINITION;
    }

    private Map<String, String> indicesOf(Flow flow) {
        Map<String, String> running = expander.runningIndices(flow.ends());
        Map<String, String> ordered = new LinkedHashMap<>();
        for (Index index : flow.name().map(Name::indices).orElse(List.of())) {
            if (index instanceof Index.Running named && running.containsKey(named.name())) {
                ordered.put(named.name(), running.get(named.name()));
            }
        }
        ordered.putAll(running);
        return ordered;
    }

    private void expand(Flow flow) {
        List<String> indices = List.copyOf(indicesOf(flow).keySet());
        for (Scope scope : expander.scopes(flow.ends(), flow.at())) {
            List<Transition.Part> from = parts(flow.from(), scope);
            List<Transition.Part> to = parts(flow.to(), scope);
            if (from.size() < flow.from().size() || to.size() < flow.to().size() || from.equals(to)) {
                continue;
            }
            Expr rate = expander.expand(flow.rate(), scope);
            List<Group> cell = indices.stream().map(scope.indices()::get).toList();
            Optional<Slot> column = flow.name()
                    .map(name -> variables.cells(name.name()).get(cell))
                    .filter(this::isDefinition);
            column.ifPresent(slot -> variables.define(slot, Variable.Kind.DEFINITION, rate, flow.at()));
            Slot slot = column.orElseGet(() -> variables.add(
                    "the flow " + side(from) + " >> " + side(to),
                    Variable.Kind.DEFINITION,
                    flow.rate(),
                    cell,
                    rate,
                    flow.at()));
            flows.add(new Transition(from, to, slot, column, false, flow.at()));
            UnaryOperator<Expr> here = formula -> expander.expand(formula, scope);
            flow.stay()
                    .ifPresent(stay -> stays.add(
                            compartments.get(from.get(0).compartment()),
                            new Stay(here.apply(stay.mean()), stay.stages().map(here), here.apply(stay.share())),
                            flow.at()));
        }
    }

    private List<Transition.Part> parts(List<Flow.Party> side, Scope scope) {
        return side.stream()
                .flatMap(party -> expander
                        .cell(party.compartment(), scope)
                        .filter(slot -> slot.index() > 0)
                        .map(slot -> new Transition.Part(StateLayout.compartment(slot), party.count()))
                        .stream())
                .toList();
    }

    private String side(List<Transition.Part> parts) {
        return parts.isEmpty()
                ? "none"
                : parts.stream()
                        .map(part -> compartments.get(part.compartment()).name())
                        .collect(Collectors.joining(" + "));
    }

    /** Run when the stays have been lowered. */
    void sumFlows() {
        List<Slot> all = Stream.concat(compartments.stream(), stays.stages.added.stream())
                .toList();
        List<List<Expr>> terms =
                Stream.<List<Expr>>generate(ArrayList::new).limit(all.size()).toList();
        for (Transition flow : flows) {
            for (Transition.Part change : flow.changes()) {
                Expr amount = Algebra.multiply(Expr.number(Math.abs(change.count())), flow.rate());
                terms.get(change.compartment()).add(change.count() < 0 ? amount.negative() : amount);
            }
        }
        Set<String> withEquation =
                model.derivatives().stream().map(Equation::name).collect(Collectors.toSet());
        for (int i = 0; i < next.size(); i++) {
            terms.get(i).add(StepChange.of(all.get(i), next.get(i), variables));
        }
        for (Slot slot : all) {
            Variable compartment = variables.get(slot);
            Slot written = withEquation.contains(compartment.baseName())
                    ? variables.cells("d" + compartment.baseName()).get(compartment.groups())
                    : null;
            derivatives.add(
                    written != null
                            ? written
                            : variables.hidden(
                                    "d" + slot.name(),
                                    Variable.Kind.DEFINITION,
                                    Algebra.sum(terms.get(StateLayout.compartment(slot))),
                                    compartment.at()));
        }
    }
}
