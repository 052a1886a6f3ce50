package org.sirworkbench.model;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.sirworkbench.diagnostic.Span;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.expr.Expr.Name;

/**
 * Movement between compartments. An empty side is outside the population ({@code none}).
 *
 * @param name present if the flow is also an output column
 * @param rate the total per unit time
 */
public record Flow(Optional<Name> name, List<Party> from, List<Party> to, Expr rate, Span at) {
    /** A compartment on one side of a flow, and how many of it take part. */
    public record Party(int count, Name compartment) {}

    public Flow {
        from = List.copyOf(from);
        to = List.copyOf(to);
    }

    public static Flow of(Name from, Name to, Expr rate) {
        return new Flow(Optional.empty(), List.of(new Party(1, from)), List.of(new Party(1, to)), rate, Span.NONE);
    }

    /** Births or arrivals. */
    public static Flow into(Name to, Expr rate) {
        return new Flow(Optional.empty(), List.of(), List.of(new Party(1, to)), rate, Span.NONE);
    }

    /** Deaths or departures. */
    public static Flow outOf(Name from, Expr rate) {
        return new Flow(Optional.empty(), List.of(new Party(1, from)), List.of(), rate, Span.NONE);
    }

    public Flow named(String column) {
        return new Flow(Optional.of(Expr.name(column)), from, to, rate, at);
    }

    /** The compartments of both sides. */
    public List<Name> ends() {
        return Stream.concat(from.stream(), to.stream()).map(Party::compartment).toList();
    }
}
