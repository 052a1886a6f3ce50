package org.sirworkbench.model;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.expr.Expr.Name;
import org.sirworkbench.expr.Expr.Sum;
import org.sirworkbench.expr.Index;

/** Sorts the names of a model into compartments, definitions and parameters. */
public final class ModelNames {
    public final Map<String, Name> compartments = new LinkedHashMap<>();
    final List<Equation> derivatives = new ArrayList<>();
    final List<Equation> next = new ArrayList<>();
    final List<Equation> definitions = new ArrayList<>();
    final Map<String, Name> parameters = new LinkedHashMap<>();
    final Map<String, Equation> defaults = new LinkedHashMap<>();
    /** The names that the equations and flows read. */
    public final Map<String, Name> read = new LinkedHashMap<>();
    /** The names that are computed: definitions, named flows and the {@code dX} of each derivative. */
    public final Map<String, Name> computed = new LinkedHashMap<>();
    /** Definitions such as {@code gamma = 1/7}, which are parameters. */
    public final List<Equation> constants = new ArrayList<>();

    private final ModelBuilder written;
    private final boolean discrete;
    private final Set<String> definedByLabel = new HashSet<>();

    ModelNames(ModelBuilder written, Set<String> started) {
        this.written = written;
        discrete = written.lines.stream().anyMatch(line -> line.kind() == ModelBuilder.LineKind.NEXT);
        Set<String> assigned = new HashSet<>(written.params.keySet());
        for (ModelBuilder.Line line : written.lines) {
            assigned.add(line.equation().name());
            if (line.equation().target().indices().stream().anyMatch(Index.Label.class::isInstance)) {
                definedByLabel.add(line.equation().name());
            }
            noteReads(line.equation().value(), indicesOf(List.of(line.equation().target())), read);
        }
        for (Flow flow : written.flows) {
            flow.name().ifPresent(name -> assigned.add(name.name()));
            flow.expressions().forEach(formula -> noteReads(formula, indicesOf(flow.ends()), read));
        }
        IdentityHashMap<Name, Name> compartmentOf = new IdentityHashMap<>();
        written.flows.forEach(flow -> flow.ends().forEach(end -> compartmentOf.put(end, end)));
        Set<String> known = new HashSet<>(started);
        known.addAll(written.initial.keySet());
        written.continuous.forEach(amount -> known.add(amount.name()));
        compartmentOf.keySet().forEach(end -> known.add(end.name()));
        for (ModelBuilder.Line line : written.lines) {
            Optional<Name> compartment = compartment(line, assigned, known);
            compartment.ifPresent(name -> compartmentOf.put(line.equation().target(), name));
            if (line.kind() == ModelBuilder.LineKind.NEXT) {
                next.add(line.equation());
            } else {
                sort(line.equation(), compartment);
            }
        }
        written.mentioned.stream()
                .map(compartmentOf::get)
                .filter(Objects::nonNull)
                .forEach(name -> compartments.putIfAbsent(name.name(), name));
        written.flows.forEach(flow -> flow.name().ifPresent(name -> computed.putIfAbsent(name.name(), name)));
        findParameters();
    }

    /** The x of a line {@code dx = …} that could be a derivative or a definition. */
    static Optional<String> possibleCompartment(ModelBuilder.Line line) {
        return Optional.of(line.equation().name())
                .filter(name -> line.kind() == ModelBuilder.LineKind.EITHER)
                .filter(name -> name.length() > 1 && name.startsWith("d") && !name.equals("dt"))
                .map(name -> name.substring(1));
    }

    private Optional<Name> compartment(ModelBuilder.Line line, Set<String> assigned, Set<String> known) {
        Name target = line.equation().target();
        if (line.kind() == ModelBuilder.LineKind.DERIVATIVE || line.kind() == ModelBuilder.LineKind.NEXT) {
            return Optional.of(target);
        } else if (discrete && read.containsKey(target.name())) {
            // In discrete time a dI that other lines read is the change in one step.
            return Optional.empty();
        }
        return possibleCompartment(line)
                .filter(name -> Character.isUpperCase(name.codePointAt(0))
                        || known.contains(name)
                        || (read.containsKey(name) && !assigned.contains(name)))
                .map(target::renamed);
    }

    private void sort(Equation equation, Optional<Name> compartment) {
        if (compartment.isPresent()) {
            derivatives.add(new Equation(compartment.get(), equation.value()));
            computed.putIfAbsent("d" + compartment.get().name(), equation.target());
        } else if (isConstant(equation)) {
            constants.add(equation);
        } else {
            definitions.add(equation);
            computed.putIfAbsent(equation.name(), equation.target());
        }
    }

    private boolean isConstant(Equation equation) {
        return equation.value().find(Expr.class).stream()
                        .noneMatch(part ->
                                part instanceof Name || part instanceof Expr.Variate || part instanceof Expr.Delay)
                && !definedByLabel.contains(equation.name());
    }

    private void findParameters() {
        Map<String, Name> wanted = new LinkedHashMap<>(read);
        Stream.of(written.initial, written.diseaseFree, written.params)
                .forEach(
                        settings -> settings.values().forEach(setting -> noteReads(setting.value(), Set.of(), wanted)));
        wanted.forEach((name, use) -> {
            if (!name.equals("t") && !compartments.containsKey(name) && !computed.containsKey(name)) {
                parameters.put(name, use);
            }
        });
        defaults.putAll(written.params);
        constants.forEach(constant -> defaults.put(
                constant.name(), new Equation(constant.target().renamed(constant.name()), constant.value())));
        parameters.forEach((name, use) ->
                use.fallback().ifPresent(value -> defaults.putIfAbsent(name, new Equation(use, value))));
    }

    /** Adds the names that an expression reads, leaving out its indices. */
    void noteReads(Expr expr, Set<String> indices, Map<String, Name> into) {
        if (expr instanceof Name name) {
            if (!indices.contains(name.name()) && !written.strata.containsKey(name.name())) {
                into.putIfAbsent(name.name(), name);
            }
            return;
        }
        Set<String> inner = indices;
        if (expr instanceof Sum sum) {
            inner = new HashSet<>(indices);
            inner.add(sum.index());
        }
        for (Expr part : expr.parts()) {
            noteReads(part, inner, into);
        }
    }

    private static Set<String> indicesOf(List<Name> names) {
        return names.stream()
                .flatMap(name -> name.indices().stream())
                .filter(Index.Running.class::isInstance)
                .map(index -> ((Index.Running) index).name())
                .collect(Collectors.toSet());
    }
}
