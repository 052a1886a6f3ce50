package org.sirworkbench.model;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sirworkbench.diagnostic.Span;
import org.sirworkbench.expr.Algebra;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.expr.Expr.Name;
import org.sirworkbench.expr.Index;

/**
 * Movement between compartments. An empty side is outside the population ({@code none}).
 *
 * @param name present if the flow is also an output column
 * @param rate the total per unit time; for a flow that ends a stay, that of an exponential stay with the same mean
 */
public record Flow(Optional<Name> name, List<Party> from, List<Party> to, Expr rate, Optional<Stay> stay, Span at) {
    /** A compartment on one side of a flow, and how many of it take part. */
    public record Party(int count, Name compartment) {}

    public Flow {
        from = List.copyOf(from);
        to = List.copyOf(to);
    }

    public Flow(Optional<Name> name, List<Party> from, List<Party> to, Expr rate, Span at) {
        this(name, from, to, rate, Optional.empty(), at);
    }

    /** The flow that ends a stay. Internal. */
    public static Flow ending(Stay stay, Optional<Name> name, Name from, List<Party> to, Span at) {
        Expr rate = Algebra.multiply(stay.share(), from).div(stay.mean());
        return new Flow(name, List.of(new Party(1, from)), to, rate, Optional.of(stay), at);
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
        return new Flow(Optional.of(Expr.name(column)), from, to, rate, stay, at);
    }

    /** Its rate, and the formulas of its stay. */
    public List<Expr> expressions() {
        return Stream.concat(Stream.of(rate), stay.stream().flatMap(own -> own.expressions().stream()))
                .toList();
    }

    /** The compartments of both sides. */
    public List<Name> ends() {
        return Stream.concat(from.stream(), to.stream()).map(Party::compartment).toList();
    }

    /** The compartment with a running index in each place where any of its uses has one. Internal. */
    public static Name general(List<Name> uses, Map<String, List<String>> strata) {
        Name first = uses.get(0);
        return Expr.name(
                first.name(),
                IntStream.range(0, first.indices().size())
                        .mapToObj(position -> uses.stream()
                                .sorted(Comparator.comparing(use -> Index.repeats(use.indices())))
                                .map(use -> quoted(use.indices().get(position), strata))
                                .map(index -> index instanceof Index.Running running
                                        ? running.name()
                                        : dimensionOf((Index.Label) index, strata))
                                .min(Comparator.comparing(name -> !strata.containsKey(name)))
                                .map(Index::over)
                                .orElseThrow())
                        .toArray(Index[]::new));
    }

    /** A label may be written without its quotes. Internal. */
    public static Index quoted(Index index, Map<String, List<String>> strata) {
        String word = index.toString();
        return !strata.containsKey(word) && strata.values().stream().anyMatch(labels -> labels.contains(word))
                ? Index.label(word)
                : index;
    }

    private static String dimensionOf(Index.Label index, Map<String, List<String>> strata) {
        return strata.entrySet().stream()
                .filter(entry -> entry.getValue().contains(index.label()))
                .map(Map.Entry::getKey)
                .findFirst()
                .orElse(index.label());
    }
}
