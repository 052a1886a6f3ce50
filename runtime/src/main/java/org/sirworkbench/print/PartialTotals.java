package org.sirworkbench.print;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.sirworkbench.diagnostic.Span;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.expr.Expr.Name;
import org.sirworkbench.expr.Expr.Sum;
import org.sirworkbench.expr.Index;
import org.sirworkbench.model.Equation;
import org.sirworkbench.model.Flow;
import org.sirworkbench.model.Model;

/** Writes {@code S[age]} of {@code S[age, region]} as the sum that it stands for. */
final class PartialTotals {
    private final Model model;
    /** The dimensions of each compartment and definition. */
    private final Map<String, List<String>> shapes = new HashMap<>();

    PartialTotals(Model model) {
        this.model = model;
        Stream.concat(
                        Stream.of(model.derivatives(), model.next(), model.definitions())
                                .flatMap(List::stream)
                                .map(Equation::target),
                        model.flows().stream().flatMap(flow -> flow.ends().stream()))
                .collect(Collectors.groupingBy(Name::name))
                .forEach((name, uses) -> shapes.put(
                        name,
                        Flow.general(uses, model.strata()).indices().stream()
                                .map(Index::toString)
                                .toList()));
    }

    /** Letters that can index a sum, for they mean nothing else in this formula. */
    static List<String> freeIndices(Expr formula, List<Name> ends, Model model) {
        Set<String> taken = new HashSet<>(model.strata().keySet());
        formula.find(Sum.class).forEach(sum -> taken.add(sum.index()));
        Stream.concat(formula.find(Name.class).stream(), ends.stream()).forEach(name -> {
            taken.add(name.name());
            name.indices().forEach(index -> taken.add(index.toString()));
        });
        return Stream.concat(
                        Stream.of("j", "k", "l", "m"),
                        Stream.of(1, 2, 3, 4, 5, 6, 7, 8, 9).map(n -> "j" + n))
                .filter(letter -> !taken.contains(letter))
                .toList();
    }

    Equation spelledOut(Equation line) {
        return new Equation(line.target(), spelledOut(line.value(), List.of(line.target())));
    }

    /** @param ends the names whose indices the formula can use */
    Expr spelledOut(Expr formula, List<Name> ends) {
        Map<String, String> bound = new HashMap<>();
        ends.forEach(end -> end.indices().stream()
                .filter(index -> index instanceof Index.Running running
                        && !model.strata().containsKey(running.name()))
                .forEach(index -> bound.put(((Index.Running) index).name(), dimensionOf(index, end))));
        return spelledOut(formula, bound, freeIndices(formula, ends, model));
    }

    /** That of the place where the index stands in a name. */
    String dimensionOf(Index index, Name name) {
        return shapes.get(name.name()).get(name.indices().indexOf(index));
    }

    private Expr spelledOut(Expr expr, Map<String, String> bound, List<String> free) {
        if (expr instanceof Sum sum) {
            Map<String, String> inner = new HashMap<>(bound);
            inner.put(sum.index(), sum.dimension());
            return sum.map(body -> spelledOut(body, inner, free));
        }
        return expr instanceof Name name ? total(name, bound, free) : expr.map(part -> spelledOut(part, bound, free));
    }

    private Expr total(Name name, Map<String, String> bound, List<String> free) {
        List<String> shape = shapes.getOrDefault(name.name(), List.of());
        if (name.indices().isEmpty() || name.indices().size() >= shape.size()) {
            return name;
        }
        List<Index> indices = new ArrayList<>();
        List<Integer> summed = new ArrayList<>();
        for (String dimension : shape) {
            List<Index> given = name.indices().stream()
                    .filter(index -> isOf(index, dimension, bound))
                    .toList();
            indices.add(given.isEmpty() ? Index.over(free.get(summed.size())) : given.get(0));
            if (given.isEmpty()) {
                summed.add(0, indices.size() - 1);
            }
        }
        Expr total = Expr.name(name.name(), indices.toArray(Index[]::new));
        for (int place : summed) {
            total = new Sum(indices.get(place).toString(), shape.get(place), total, Span.NONE);
        }
        return summed.size() + name.indices().size() == shape.size() ? total : name;
    }

    private boolean isOf(Index index, String dimension, Map<String, String> bound) {
        return Flow.quoted(index, model.strata()) instanceof Index.Label label
                ? model.strata().getOrDefault(dimension, List.of()).contains(label.label())
                : index instanceof Index.Running running
                        && bound.getOrDefault(running.name(), running.name()).equals(dimension);
    }
}
