package org.sirworkbench.model;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.expr.Expr.Call;
import org.sirworkbench.expr.Expr.Slot;
import org.sirworkbench.expr.Op;

/** The usual meanings of S, E, I and R, each only if the compartment of that name plays that part in the flows. */
final class UsualLetters {
    final Map<String, String> words = new HashMap<>();

    private final Dynamics dynamics;
    private final Map<Slot, Set<String>> factors = new HashMap<>();
    private final Set<Link> links = new HashSet<>();

    /** A flow between whole compartments, with the others whose numbers raise its rate. */
    private record Link(Set<String> from, Set<String> to, Set<String> drivers) {}

    private UsualLetters(Dynamics dynamics) {
        this.dynamics = dynamics;
        if (!dynamics.scenario().model().compartments().containsAll(List.of("S", "I"))
                || FlowGraph.of(dynamics).refusal().isPresent()) {
            return;
        }
        for (Transition flow : FlowGraph.of(dynamics).flows("a legend")) {
            Set<String> drivers = new HashSet<>(factors(flow.rate()));
            drivers.removeAll(names(flow.sources()));
            links.add(new Link(names(flow.sources()), names(flow.targets()), drivers));
        }
        Set<String> caught = links.stream()
                .filter(link -> link.from.contains("S") && !link.drivers.isEmpty())
                .flatMap(link -> link.to.stream())
                .collect(Collectors.toSet());
        Set<String> later = closure(caught, this::next);
        Set<String> infectious = closure(Set.of("S"), this::driversOf);
        infectious.remove("S");
        if (infectious.stream().noneMatch(later::contains)) {
            return;
        }
        words.put("S", "Susceptible");
        if (later.contains("I") && infectious.contains("I")) {
            words.put("I", "Infectious");
        }
        if (caught.contains("E") && !infectious.contains("E") && leadsTo("E", infectious)) {
            words.put("E", "Exposed");
        }
        if (later.contains("R") && !infectious.contains("R") && next("R").allMatch(Set.of("R")::contains)) {
            words.put("R", "Recovered");
        }
    }

    static UsualLetters of(Dynamics dynamics) {
        return dynamics.derived(UsualLetters.class, UsualLetters::new);
    }

    private boolean leadsTo(String name, Set<String> others) {
        return closure(Set.of(name), this::next).stream().anyMatch(others::contains);
    }

    /** Where people go on to by themselves, short of becoming susceptible again. */
    private Stream<String> next(String name) {
        return links.stream()
                .filter(link -> link.from.contains(name) && link.drivers.isEmpty())
                .flatMap(link -> link.to.stream())
                .filter(target -> !target.equals("S"));
    }

    /** What infects S; and what infects a vector, or is shed into water, that does. */
    private Stream<String> driversOf(String name) {
        return links.stream()
                .filter(link -> name.equals("S")
                        ? link.from.contains(name)
                        : !link.drivers.contains(name)
                                && link.to.stream().anyMatch(to -> !to.equals("S") && leadsTo(to, Set.of(name))))
                .flatMap(link -> link.drivers.stream());
    }

    private static Set<String> closure(Set<String> start, Function<String, Stream<String>> step) {
        Set<String> all = new HashSet<>(start);
        Set<String> fresh = start;
        while (!fresh.isEmpty()) {
            fresh = fresh.stream().flatMap(step).filter(all::add).collect(Collectors.toSet());
        }
        return all;
    }

    private Set<String> names(List<Integer> compartments) {
        return compartments.stream()
                .map(i -> dynamics.compartment(i).baseName())
                .collect(Collectors.toSet());
    }

    /** The compartments that a rate reads, other than in a denominator or a condition. */
    private Set<String> factors(Expr expr) {
        if (expr instanceof Slot slot) {
            if (!factors.containsKey(slot)) {
                Variable variable = dynamics.variable(slot);
                Set<String> own = variable.kind() == Variable.Kind.COMPARTMENT
                        ? Set.of(variable.baseName())
                        : dynamics.definition(slot).map(this::factors).orElse(Set.of());
                factors.put(slot, own);
            }
            return factors.get(slot);
        }
        List<Expr> parts = expr.parts();
        if (expr instanceof Call call && (call.op() == Op.DIV || call.op() == Op.IF)) {
            parts = call.op() == Op.DIV ? parts.subList(0, 1) : parts.subList(1, parts.size());
        }
        return parts.stream().flatMap(part -> factors(part).stream()).collect(Collectors.toSet());
    }
}
