package org.sirworkbench.flat.lower;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.Diagnostics;
import org.sirworkbench.diagnostic.Spelling;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.expr.Expr.Grouped;
import org.sirworkbench.expr.Expr.Num;
import org.sirworkbench.expr.Printer;
import org.sirworkbench.flat.Group;

/** Picks one cell's value out of a vector, matrix or map, by label and never by position. */
final class GroupValues {
    private final Shapes shapes;
    private final Diagnostics found;
    /** The dimension that each set of labels was found to belong to, so that each is checked once. */
    private final IdentityHashMap<Grouped, Map<List<String>, Optional<String>>> matched = new IdentityHashMap<>();

    GroupValues(Shapes shapes, Diagnostics found) {
        this.shapes = shapes;
        this.found = found;
    }

    /**
     * The part of {@code value} for these groups.
     *
     * @param zeroIfMissing whether a map may leave groups out, as a starting map may
     */
    Expr pick(Expr value, List<Group> groups, String what, boolean zeroIfMissing) {
        if (!(value instanceof Grouped grouped)) {
            return value;
        }
        List<String> candidates = new ArrayList<>(groups.size());
        groups.forEach(group -> candidates.add(group.dimension()));
        Optional<String> dimension = matched.computeIfAbsent(grouped, key -> new HashMap<>())
                .computeIfAbsent(candidates, key -> match(grouped, key, what));
        if (dimension.isEmpty()) {
            return Num.ZERO;
        }
        List<Group> rest = new ArrayList<>(groups);
        Expr part = grouped.values()
                .get(rest.remove(candidates.indexOf(dimension.get())).label());
        if (part == null && !shapes.labels(dimension.get()).contains(Grouped.DEFAULT)) {
            part = grouped.values().get(Grouped.DEFAULT);
        }
        if (part == null && (grouped.whole() || !zeroIfMissing)) {
            List<String> missing = shapes.labels(dimension.get()).stream()
                    .filter(label -> !grouped.values().containsKey(label))
                    .toList();
            found.error(
                    Code.GROUPS,
                    grouped.at(),
                    what + " has no value for " + Spelling.list(missing),
                    "give one for every group of '" + dimension.get() + "'"
                            + (grouped.whole() ? "" : ", or one for all the rest, as in [default: 0, …]"));
        }
        return part == null ? Num.ZERO : pick(part, rest, what, zeroIfMissing);
    }

    private Optional<String> match(Grouped grouped, List<String> candidates, String what) {
        if (candidates.isEmpty()) {
            found.error(
                    Code.GROUPS,
                    grouped.at(),
                    what + " is one number here, but is given a value for each of "
                            + Spelling.list(grouped.values().keySet()),
                    "give one number, or index it in the equations, as in x[age]");
            return Optional.empty();
        }
        String dimension =
                shapes.dimensionOf(grouped.values().keySet(), candidates).orElse(candidates.get(0));
        List<String> unknown = grouped.values().keySet().stream()
                .filter(label -> shapes.position(new Group(dimension, label)) < 0 && !label.equals(Grouped.DEFAULT))
                .toList();
        if (!unknown.isEmpty()) {
            List<String> unused = shapes.labels(dimension).stream()
                    .filter(label -> !grouped.values().containsKey(label))
                    .toList();
            found.error(
                    Code.GROUPS,
                    grouped.at(),
                    what + " names "
                            + Spelling.list(unknown.stream().map(Printer::quote).toList()) + ", but '" + dimension
                            + "' has no such group",
                    Spelling.nearest(unknown.get(0), unused)
                            .map(label -> "did you mean '" + label + "'?")
                            .orElse("the groups are " + Spelling.list(shapes.labels(dimension))));
            return Optional.empty();
        }
        return Optional.of(dimension);
    }
}
