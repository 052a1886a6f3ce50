package org.sirworkbench.flat.lower;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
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
import org.sirworkbench.model.Flow;
import org.sirworkbench.model.Model;

/** Works out which dimensions each name runs over, from the way it is indexed. */
final class Shapes {
    /** The most cells that one name may have. */
    static final int MAX_CELLS = 1_000_000;

    private final Map<String, List<String>> strata;
    private final Set<String> rings;
    private final List<Flow> flows;
    private final Map<String, Map<String, Integer>> positions = new HashMap<>();
    private final Diagnostics found;
    private final Map<String, String[]> dimensions = new HashMap<>();
    private final Map<String, Name> firstUse = new LinkedHashMap<>();
    /** The pairs of dimensions that some name has one index for, as in {@code X[home, home]}. */
    private final Set<List<String>> tied = new HashSet<>();

    /** The named flows and moves, whose dimensions are those of their ends. */
    private final Set<String> derived = new HashSet<>();

    /** An indexed name, with the dimension of each index of the sums around it. */
    private record IndexedName(Name name, Map<String, String> summed) {}

    Shapes(Model model, Diagnostics found) {
        this.strata = model.strata();
        this.rings = model.rings();
        this.flows = model.flows();
        this.found = found;
        model.flows().forEach(flow -> flow.name().ifPresent(name -> derived.add(name.name())));
        strata.forEach((dimension, labels) -> {
            Map<String, Integer> byLabel = new HashMap<>();
            labels.forEach(label -> byLabel.putIfAbsent(label, byLabel.size()));
            positions.put(dimension, byLabel);
        });
    }

    /**
     * Learns from indexed names in these expressions. Indices say more than labels, so they go first. A name with fewer
     * indices than it has elsewhere is a total, and tells nothing.
     */
    void learn(List<? extends Expr> expressions) {
        List<IndexedName> uses = new ArrayList<>();
        expressions.forEach(expr -> gather(expr, Map.of(), uses));
        uses.removeIf(use -> derived.contains(use.name.name()));
        // A diagonal comes last, for its index is at home in only one of its places.
        uses.sort(Comparator.comparing(use -> Index.repeats(use.name.indices())));
        uses.forEach(use -> firstUse.merge(
                use.name.name(),
                use.name,
                (first, other) -> other.indices().size() > first.indices().size() ? other : first));
        firstUse.forEach(
                (name, use) -> dimensions.put(name, new String[use.indices().size()]));
        uses.removeIf(use -> use.name.indices().size() < dimensions.get(use.name.name()).length);
        uses.forEach(this::learnFromIndices);
        uses.forEach(use -> learnFromLabels(use.name));
        uses.forEach(use -> learnTies(use.name));
        uses.forEach(this::check);
    }

    /** Hears of a name whose dimensions will be {@linkplain #declare declared}. */
    void expect(String name) {
        derived.add(name);
    }

    /** Gives a name that is never indexed the dimensions of its value. */
    void learnFromValue(Name name, Expr value) {
        List<String> shape = new ArrayList<>();
        for (Expr level = value;
                level instanceof Grouped grouped && !grouped.values().isEmpty();
                level = grouped.parts().stream()
                        .filter(Grouped.class::isInstance)
                        .findFirst()
                        .orElse(null)) {
            Optional<String> dimension = dimensionOf(grouped.values().keySet(), strata.keySet());
            if (dimension.isEmpty()) {
                return;
            }
            shape.add(dimension.get());
        }
        if (!shape.isEmpty()) {
            learnRest(name.name(), shape);
        }
    }

    /** Sets the dimensions of a name that takes them from elsewhere, however it is read. */
    void declare(String name, List<String> shape) {
        dimensions.put(name, shape.toArray(new String[0]));
    }

    private void learnRest(String name, List<String> shape) {
        String[] known = dimensions.computeIfAbsent(name, key -> new String[shape.size()]);
        for (int i = 0; i < Math.min(known.length, shape.size()); i++) {
            known[i] = known[i] == null ? shape.get(i) : known[i];
        }
    }

    /** In {@code X[town] >> X[j], rate[town, j]}, the end tells what j runs over, if no value of the rate has. */
    private void learnFromEnds(Flow flow) {
        Map<Index, String> places = new HashMap<>();
        for (Name end : flow.ends()) {
            String[] shape = dimensions.getOrDefault(end.name(), new String[0]);
            for (int i = 0; i < Math.min(shape.length, end.indices().size()); i++) {
                places.putIfAbsent(end.indices().get(i), shape[i]);
            }
        }
        flow.rate().find(Name.class).stream()
                .filter(name -> dimensions.containsKey(name.name())
                        && dimensions.get(name.name()).length == name.indices().size())
                .forEach(name -> learnRest(
                        name.name(), name.indices().stream().map(places::get).toList()));
    }

    /** Reports the names whose dimensions are still unknown. Nothing can be expanded if there are any. */
    void finish() {
        flows.forEach(this::learnFromEnds);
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
        if (shape == null) {
            return List.of();
        }
        List<String> known = new ArrayList<>(Arrays.asList(shape));
        known.removeIf(Objects::isNull);
        return known;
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

    /** The group so many places on. Past either end there is none, unless the dimension is a ring. */
    Optional<Group> neighbour(Group group, int offset) {
        List<String> labels = labels(group.dimension());
        long place = (long) position(group) + offset;
        if (rings.contains(group.dimension())) {
            place = Math.floorMod((int) (place % labels.size()), labels.size());
        }
        return place < 0 || place >= labels.size()
                ? Optional.empty()
                : Optional.of(new Group(group.dimension(), labels.get((int) place)));
    }

    /** Whether an index of one dimension may stand where the other's belongs. */
    boolean fits(String one, String other) {
        return one.equals(other) || tied.contains(List.of(one, other));
    }

    /** The dimensions of a shape that an index could stand for: its own, or those that have it as a label. */
    List<String> placesOf(Index index, List<String> shape, Scope scope) {
        String word = index instanceof Index.Running running ? running.name() : ((Index.Label) index).label();
        Group bound = index instanceof Index.Running ? scope.indices().get(word) : null;
        return shape.stream()
                .filter(dimension -> bound != null
                        ? bound.dimension().equals(dimension)
                        : (index instanceof Index.Running && isDimension(word))
                                ? word.equals(dimension)
                                : positions.get(dimension).containsKey(word))
                .toList();
    }

    /** Whether an index is a label without its quotes, as in {@code S[young]}. */
    boolean isBareLabel(Index.Running index, String dimension, Scope scope) {
        return index.offset() == 0
                && !isDimension(index.name())
                && !scope.indices().containsKey(index.name())
                && positions.get(dimension).containsKey(index.name());
    }

    /** The dimension of each index of a name that the scope leaves free. */
    Map<String, String> freeIndices(Name name, Scope scope) {
        Map<String, String> free = new LinkedHashMap<>();
        List<String> shape = of(name.name());
        for (int i = 0; i < Math.min(shape.size(), name.indices().size()); i++) {
            if (name.indices().get(i) instanceof Index.Running index
                    && !scope.indices().containsKey(index.name())) {
                if (isDimension(index.name())) {
                    free.putIfAbsent(index.name(), index.name());
                } else if (name.indices().size() == shape.size() && !isBareLabel(index, shape.get(i), scope)) {
                    free.putIfAbsent(index.name(), shape.get(i));
                }
            }
        }
        return free;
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

    private void gather(Expr expr, Map<String, String> summed, List<IndexedName> uses) {
        if (expr instanceof Name name && !name.indices().isEmpty()) {
            uses.add(new IndexedName(name, summed));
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
            gather(part, inner, uses);
        }
    }

    /** The dimension that an index names or is summed over; null for any other. */
    private String namedBy(IndexedName use, int place) {
        return use.name.indices().get(place) instanceof Index.Running index
                ? use.summed.getOrDefault(index.name(), isDimension(index.name()) ? index.name() : null)
                : null;
    }

    private void learnFromIndices(IndexedName use) {
        String[] shape = dimensions.get(use.name.name());
        Arrays.setAll(shape, i -> shape[i] == null ? namedBy(use, i) : shape[i]);
    }

    private void learnFromLabels(Name use) {
        String[] shape = dimensions.get(use.name());
        for (int i = 0; i < shape.length; i++) {
            if (shape[i] == null) {
                String label = use.indices().get(i) instanceof Index.Label index
                        ? index.label()
                        : use.indices().get(i).toString();
                shape[i] = dimensionOf(Set.of(label), strata.keySet()).orElse(null);
            }
        }
    }

    /** Two dimensions may have the same labels by chance, so it takes a diagonal to show that they are of one kind. */
    private void learnTies(Name use) {
        String[] shape = dimensions.get(use.name());
        for (int i = 0; i < shape.length; i++) {
            for (int j = 0; j < shape.length; j++) {
                if (i != j
                        && shape[i] != null
                        && shape[j] != null
                        && use.indices().get(i) instanceof Index.Running one
                        && use.indices().get(j) instanceof Index.Running other
                        && one.name().equals(other.name())
                        && positions.get(shape[i]).keySet().containsAll(labels(shape[j]))) {
                    tied.add(List.of(shape[i], shape[j]));
                    tied.add(List.of(shape[j], shape[i]));
                }
            }
        }
    }

    private void check(IndexedName use) {
        String[] shape = dimensions.get(use.name.name());
        Name first = firstUse.get(use.name.name());
        for (int i = 0; i < shape.length; i++) {
            String dimension = namedBy(use, i);
            if (dimension != null && !fits(dimension, shape[i])) {
                found.add(Diagnostic.error(
                                Code.GROUPS,
                                use.name.at(),
                                "'" + Printer.print(use.name) + "' does not match '" + Printer.print(first) + "'",
                                Index.repeats(use.name.indices())
                                        ? "one index can stand for two dimensions only if they have the same labels"
                                        : "give '" + first.name()
                                                + "' the same dimensions, in the same order, everywhere")
                        .also(first.at(), "it is first indexed here"));
            }
        }
    }
}
