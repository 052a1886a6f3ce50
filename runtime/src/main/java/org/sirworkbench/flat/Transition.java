package org.sirworkbench.flat;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.sirworkbench.diagnostic.Span;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.expr.Expr.Slot;

/**
 * A flow between single compartments, which are numbered from 0.
 *
 * @param column the cell of a named flow
 * @param partial whether it is a share of an outflow whose remainder has no destination
 */
public record Transition(List<Part> from, List<Part> to, Expr rate, Optional<Slot> column, boolean partial, Span at) {
    /** A compartment and a number of it. */
    public record Part(int compartment, int count) {}

    public Transition {
        from = List.copyOf(from);
        to = List.copyOf(to);
    }

    /** The net change to each compartment when this happens once. */
    public List<Part> changes() {
        Map<Integer, Integer> net = new LinkedHashMap<>();
        from.forEach(part -> net.merge(part.compartment(), -part.count(), Integer::sum));
        to.forEach(part -> net.merge(part.compartment(), part.count(), Integer::sum));
        return net.entrySet().stream()
                .filter(entry -> entry.getValue() != 0)
                .map(entry -> new Part(entry.getKey(), entry.getValue()))
                .toList();
    }

    /** The compartments that lose by it. */
    public List<Integer> sources() {
        return changes().stream()
                .filter(part -> part.count() < 0)
                .map(Part::compartment)
                .toList();
    }

    /** The compartments that gain by it. */
    public List<Integer> targets() {
        return changes().stream()
                .filter(part -> part.count() > 0)
                .map(Part::compartment)
                .toList();
    }

    public Transition withRate(Expr other) {
        return new Transition(from, to, other, column, partial, at);
    }

    public Transition alsoInto(int compartment) {
        return new Transition(
                from,
                Stream.concat(to.stream(), Stream.of(new Part(compartment, 1))).toList(),
                rate,
                column,
                partial,
                at);
    }
}
