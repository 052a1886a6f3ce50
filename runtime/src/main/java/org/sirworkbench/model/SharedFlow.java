package org.sirworkbench.model;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.Span;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.expr.Expr.Name;

/** {@code flow all >> none, each: mu}: one flow for each compartment of people. */
record SharedFlow(Name all, List<Flow.Party> to, Expr each, Span at) {
    /** The usual names of the dead, whom the equations do not tell from the recovered. */
    private static final String DEAD = "D|D[_\\d].*|(?i:dead|death|died|deceased).*";

    /** The flows that a model's lines of this kind stand for. */
    static List<Flow> expand(ModelBuilder model) {
        boolean own = model.mentioned.stream().anyMatch(name -> name.name().equals("all"));
        List<Name> people = own ? List.of() : people(model);
        List<Flow> flows = new ArrayList<>();
        for (SharedFlow line : model.shared) {
            if (!own && people.isEmpty()) {
                model.found.error(
                        Code.NOT_A_FORMULA,
                        line.at,
                        "'all' stands for the compartments that flows join, and this model has none",
                        "in equations, write the term in each, as in: dS = … - mu*S");
            }
            (own ? List.of(line.all) : people)
                    .stream()
                            .filter(source -> line.to.stream()
                                    .noneMatch(end -> end.compartment().equals(source)))
                            .forEach(source -> flows.add(new Flow(
                                    Optional.empty(),
                                    List.of(new Flow.Party(1, source)),
                                    line.to,
                                    line.each.times(source),
                                    line.at)));
        }
        return flows;
    }

    private static List<Name> people(ModelBuilder model) {
        Set<String> left = new HashSet<>();
        model.flows.forEach(
                flow -> flow.from().forEach(end -> left.add(end.compartment().name())));
        List<Set<String>> populations = populations(model, left);
        if (!model.hosts.isEmpty()) {
            populations.removeIf(members -> model.hosts.stream().noneMatch(host -> members.contains(host.name())));
        } else if (populations.size() > 1) {
            model.found.warn(
                    Code.READING,
                    model.shared.get(0).at,
                    "'all' is taken to be every population: "
                            + populations.stream()
                                    .map(members -> String.join(", ", members))
                                    .collect(Collectors.joining("; ")),
                    "name in the model a compartment of each that it is for, as in: hosts "
                            + populations.get(0).iterator().next());
        }
        Set<String> counted = headCount(model);
        List<Name> ends =
                model.flows.stream().flatMap(flow -> flow.ends().stream()).toList();
        return populations.stream()
                .flatMap(members -> members.stream()
                        .filter(name -> left.contains(name)
                                || (Collections.disjoint(members, counted)
                                        ? isAlive(name, members, model)
                                        : isCounted(name, counted, model))))
                .map(name -> Flow.general(
                                ends.stream()
                                        .filter(end -> end.name().equals(name))
                                        .toList(),
                                model.strata)
                        .placed(model.shared.get(0).all.at()))
                .toList();
    }

    /** The sets of compartments that flows join. A further target that nobody leaves is a tally. */
    private static List<Set<String>> populations(ModelBuilder model, Set<String> left) {
        List<Set<String>> joined = new ArrayList<>();
        for (Flow flow : model.flows) {
            Set<String> members = new LinkedHashSet<>();
            flow.from().forEach(end -> members.add(end.compartment().name()));
            List<String> targets =
                    flow.to().stream().map(end -> end.compartment().name()).toList();
            List<String> onward = targets.stream().filter(left::contains).toList();
            members.addAll(onward.isEmpty() ? targets.stream().limit(1).toList() : onward);
            if (!flow.from().isEmpty() && !targets.isEmpty()) {
                Set<String> merged = new LinkedHashSet<>();
                List<Set<String>> met = joined.stream()
                        .filter(other -> !Collections.disjoint(other, members))
                        .toList();
                met.forEach(merged::addAll);
                joined.removeAll(met);
                merged.addAll(members);
                joined.add(merged);
            }
        }
        if (joined.isEmpty()) {
            model.flows.forEach(flow -> flow.ends().stream()
                    .map(end -> (Set<String>) new LinkedHashSet<>(List.of(end.name())))
                    .filter(one -> !joined.contains(one))
                    .forEach(joined::add));
        }
        joined.forEach(members -> model.continuous.forEach(amount -> members.remove(amount.name())));
        joined.removeIf(Set::isEmpty);
        return joined;
    }

    /** The names that the model's N adds up. */
    private static Set<String> headCount(ModelBuilder model) {
        return model.lines.stream()
                .map(ModelBuilder.Line::equation)
                .filter(line -> line.name().equals("N"))
                .flatMap(line -> line.value().find(Name.class).stream())
                .map(Name::name)
                .collect(Collectors.toSet());
    }

    private static boolean isCounted(String name, Set<String> counted, ModelBuilder model) {
        if (!counted.contains(name) && !name.matches(DEAD) && !gathers(name, model)) {
            model.found.warn(
                    Code.READING,
                    model.shared.get(0).at,
                    "'all' leaves out " + name + ", because N does",
                    "if those in " + name + " are alive, add it to N; if not, give it a name such as Dead" + name);
        }
        return counted.contains(name);
    }

    private static boolean gathers(String name, ModelBuilder model) {
        return model.shared.stream()
                .anyMatch(line -> line.to.stream()
                        .anyMatch(end -> end.compartment().name().equals(name)));
    }

    private static boolean isAlive(String name, Set<String> members, ModelBuilder model) {
        if (!gathers(name, model) && name.matches(DEAD)) {
            model.found.warn(
                    Code.READING,
                    model.shared.get(0).at,
                    "'all' leaves out " + name + ", going by its name",
                    "say in the model who is alive, with " + name + " or without: N = "
                            + members.stream()
                                    .filter(other -> !other.equals(name))
                                    .collect(Collectors.joining(" + ")));
        }
        return !name.matches(DEAD);
    }
}
