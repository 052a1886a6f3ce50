package org.sirworkbench.flat.lower;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.Diagnostic;
import org.sirworkbench.diagnostic.Diagnostics;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.diagnostic.Span;
import org.sirworkbench.diagnostic.Spelling;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.expr.Expr.Grouped;
import org.sirworkbench.expr.Expr.Name;
import org.sirworkbench.expr.Expr.Sum;
import org.sirworkbench.expr.Index;
import org.sirworkbench.expr.Printer;
import org.sirworkbench.flat.Group;

/** Works out which dimensions each name runs over, from the way it is indexed. */
final class Shapes {
    /** The most cells that one name may have. */
    static final int MAX_CELLS = 1_000_000;

    private final Map<String, List<String>> strata;
    private final Map<String, Map<String, Integer>> positions = new HashMap<>();
    private final Diagnostics found;
    private final Map<String, String[]> dimensions = new HashMap<>();
    private final Map<String, Name> firstUse = new LinkedHashMap<>();

    Shapes(Map<String, List<String>> strata, Diagnostics found) {
        this.strata = strata;
        this.found = found;
        strata.forEach((dimension, labels) -> {
            Map<String, Integer> byLabel = new HashMap<>();
            labels.forEach(label -> byLabel.putIfAbsent(label, byLabel.size()));
            positions.put(dimension, byLabel);
        });
    }

    /** Learns from indexed names in these expressions. Indices say more than labels, so they go first. */
    void learn(List<? extends Expr> expressions) {
        expressions.forEach(expr -> learn(expr, Map.of()));
        for (Expr expr : expressions) {
            expr.find(Name.class).forEach(this::learnFromLabels);
        }
    }

    /** Gives a name that is never indexed the dimensions of its value. */
    void learnFromValue(Name name, Expr value) {
        List<String> shape = new ArrayList<>();
        for (Expr level = value;
                level instanceof Grouped grouped && !grouped.values().isEmpty();
                level = grouped.parts().get(0)) {
            Optional<String> dimension = dimensionOf(grouped.values().keySet(), strata.keySet());
            if (dimension.isEmpty()) {
                return;
            }
            shape.add(dimension.get());
        }
        if (!shape.isEmpty()) {
            declare(name.name(), shape);
        }
    }

    void declare(String name, List<String> shape) {
        String[] known = dimensions.computeIfAbsent(name, key -> new String[shape.size()]);
        for (int i = 0; i < Math.min(known.length, shape.size()); i++) {
            known[i] = known[i] == null ? shape.get(i) : known[i];
        }
    }

    /** Reports the names whose dimensions are still unknown. Nothing can be expanded if there are any. */
    void finish() {
        firstUse.values().stream()
                .filter(use -> Arrays.asList(dimensions.get(use.name())).contains(null))
                .forEach(use -> found.error(
                        Code.GROUPS,
                        use.at(),
                        "it is not clear which groups '" + Printer.print(use) + "' runs over",
                        strata.isEmpty()
                                ? "declare the groups in the model, as in: strata age: ['child', 'adult']"
                                : "index it with a dimension (" + Spelling.list(strata.keySet())
                                        + ") or with one of its labels in quotes"));
    }

    List<String> of(String name) {
        String[] shape = dimensions.get(name);
        return shape == null
                ? List.of()
                : Arrays.stream(shape).filter(Objects::nonNull).toList();
    }

    boolean isDimension(String name) {
        return strata.containsKey(name);
    }

    List<String> labels(String dimension) {
        return strata.get(dimension);
    }

    /** The place of a label in its dimension, or -1. */
    int position(Group group) {
        return positions.get(group.dimension()).getOrDefault(group.label(), -1);
    }

    /** The candidate that has most of these labels, if any has one. */
    Optional<String> dimensionOf(Set<String> labels, Collection<String> candidates) {
        String best = null;
        long most = 0;
        for (String dimension : candidates) {
            long shared = labels.stream()
                    .filter(positions.get(dimension)::containsKey)
                    .count();
            if (shared > most) {
                best = dimension;
                most = shared;
            }
        }
        return Optional.ofNullable(best);
    }

    /** Every combination of groups, the last dimension fastest. */
    List<List<Group>> cells(List<String> shape, Span at) {
        if (shape.stream().mapToDouble(dimension -> labels(dimension).size()).reduce(1, (a, b) -> a * b) > MAX_CELLS) {
            throw new SirException(
                    Code.LIMIT,
                    at,
                    "this runs over more than " + MAX_CELLS + " combinations of groups, which is the limit",
                    "use fewer groups or dimensions");
        }
        List<List<Group>> cells = List.of(List.of());
        for (String dimension : shape) {
            List<Group> groups = labels(dimension).stream()
                    .map(label -> new Group(dimension, label))
                    .toList();
            cells = cells.stream()
                    .flatMap(cell -> groups.stream()
                            .map(group -> Stream.concat(cell.stream(), Stream.of(group))
                                    .toList()))
                    .toList();
        }
        return cells;
    }

    private void learn(Expr expr, Map<String, String> summed) {
        if (expr instanceof Name name && !name.indices().isEmpty()) {
            learnFromIndices(name, summed);
        }
        Map<String, String> inner = summed;
        if (expr instanceof Sum sum && !sum.index().isEmpty()) {
            if (!isDimension(sum.dimension())) {
                found.error(
                        Code.GROUPS,
                        sum.at(),
                        "there is no dimension called '" + sum.dimension() + "'",
                        Spelling.suggest(sum.dimension(), strata.keySet(), "the strata are"));
                return;
            }
            inner = new HashMap<>(summed);
            inner.put(sum.index(), sum.dimension());
        }
        for (Expr part : expr.parts()) {
            learn(part, inner);
        }
    }

    private void learnFromIndices(Name use, Map<String, String> summed) {
        Name first = firstUse.computeIfAbsent(use.name(), key -> use);
        String[] shape = dimensions.computeIfAbsent(
                use.name(), key -> new String[use.indices().size()]);
        boolean fits = shape.length == use.indices().size();
        for (int i = 0; fits && i < shape.length; i++) {
            if (use.indices().get(i) instanceof Index.Running index) {
                String dimension =
                        summed.getOrDefault(index.name(), isDimension(index.name()) ? index.name() : shape[i]);
                fits = shape[i] == null || shape[i].equals(dimension);
                shape[i] = fits ? dimension : shape[i];
            }
        }
        if (!fits) {
            found.add(Diagnostic.error(
                            Code.GROUPS,
                            use.at(),
                            "'" + Printer.print(use) + "' does not match '" + Printer.print(first) + "'",
                            "give '" + use.name() + "' the same dimensions, in the same order, everywhere")
                    .also(first.at(), "it is first indexed here"));
        }
    }

    private void learnFromLabels(Name use) {
        String[] shape = dimensions.get(use.name());
        for (int i = 0;
                shape != null && i < Math.min(shape.length, use.indices().size());
                i++) {
            if (shape[i] == null && use.indices().get(i) instanceof Index.Label index) {
                shape[i] = dimensionOf(Set.of(index.label()), strata.keySet()).orElse(null);
            }
        }
    }
}
