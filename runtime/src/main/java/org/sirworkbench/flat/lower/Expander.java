package org.sirworkbench.flat.lower;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.Diagnostics;
import org.sirworkbench.diagnostic.Span;
import org.sirworkbench.diagnostic.Spelling;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.expr.Expr.Call;
import org.sirworkbench.expr.Expr.Day;
import org.sirworkbench.expr.Expr.External;
import org.sirworkbench.expr.Expr.Grouped;
import org.sirworkbench.expr.Expr.Name;
import org.sirworkbench.expr.Expr.Num;
import org.sirworkbench.expr.Expr.Schedule;
import org.sirworkbench.expr.Expr.Slot;
import org.sirworkbench.expr.Expr.Sum;
import org.sirworkbench.expr.Expr.Text;
import org.sirworkbench.expr.ExprVisitor;
import org.sirworkbench.expr.Index;
import org.sirworkbench.expr.NumericFunction;
import org.sirworkbench.expr.Printer;
import org.sirworkbench.flat.Group;
import org.sirworkbench.flat.Variable;
import org.sirworkbench.model.Equation;

/** Turns an expression with names, indices and sums into one over single cells. */
final class Expander {
    /** Gives the function to call for each that is written. */
    UnaryOperator<NumericFunction> functions = UnaryOperator.identity();

    private final Shapes shapes;
    private final Variables variables;
    private final Diagnostics found;
    private final GroupValues values;
    private final Sums sums;
    private final ToDoubleFunction<Expr> dates;

    Expander(Shapes shapes, Variables variables, ToDoubleFunction<Expr> dates, Diagnostics found) {
        this.shapes = shapes;
        this.variables = variables;
        this.dates = dates;
        this.found = found;
        this.values = new GroupValues(shapes, found);
        this.sums = new Sums(this, shapes, variables, found);
    }

    /** One scope for each combination of the running indices of these targets. */
    List<Scope> scopes(List<Name> targets, Span at) {
        return scopes(targets, Scope.EMPTY, at);
    }

    /** The same within a scope, whose indices stay as they are. */
    List<Scope> scopes(List<Name> targets, Scope outer, Span at) {
        return scopes(runningIndices(targets, outer), outer, at);
    }

    /** One scope for each combination of the indices of a formula that no sum runs over. */
    List<Scope> scopes(Expr formula, Span at) {
        Map<String, String> free = new LinkedHashMap<>();
        freeIndices(formula, Set.of(), free);
        return scopes(free, Scope.EMPTY, at);
    }

    private List<Scope> scopes(Map<String, String> running, Scope outer, Span at) {
        List<String> names = List.copyOf(running.keySet());
        return shapes.cells(List.copyOf(running.values()), at).stream()
                .map(cell -> outer.with(names, cell))
                .toList();
    }

    private void freeIndices(Expr expr, Set<String> summed, Map<String, String> free) {
        if (expr instanceof Name name) {
            Map<String, String> own = shapes.isDimension(name.name())
                    ? Map.of(name.name(), name.name())
                    : shapes.freeIndices(name, Scope.EMPTY);
            own.forEach((index, dimension) -> {
                if (!summed.contains(index)) {
                    free.putIfAbsent(index, dimension);
                }
            });
        } else if (!(expr instanceof Sum sum)) {
            expr.parts().forEach(part -> freeIndices(part, summed, free));
        } else if (!sum.index().isEmpty()) {
            Set<String> inner = new HashSet<>(summed);
            inner.add(sum.index());
            freeIndices(sum.body(), inner, free);
        }
    }

    /** The dimension of each running index of these targets. */
    Map<String, String> runningIndices(List<Name> targets) {
        return runningIndices(targets, Scope.EMPTY);
    }

    private Map<String, String> runningIndices(List<Name> targets, Scope outer) {
        Map<String, String> running = new LinkedHashMap<>();
        targets.forEach(target -> shapes.freeIndices(target, outer).forEach(running::putIfAbsent));
        return running;
    }

    /** The cell that a target names; empty beyond the first or last group, or after a fault. */
    Optional<Slot> cell(Name name, Scope scope) {
        return groups(name, scope).map(variables.cells(name.name())::get);
    }

    /** The value given to one cell in {@code params} or {@code initial}. */
    Expr value(Equation setting, List<Group> cell, boolean zeroIfMissing) {
        return value(setting, cell, zeroIfMissing, Scope.EMPTY);
    }

    Expr value(Equation setting, List<Group> cell, boolean zeroIfMissing, Scope outer) {
        return expand(bind(setting.value(), cell, "'" + setting.name() + "'", zeroIfMissing), outer.ofCell(cell));
    }

    Expr expand(Expr expr, Scope scope) {
        return expr.accept(new InScope(scope));
    }

    private final class InScope implements ExprVisitor<Expr> {
        private final Scope scope;

        InScope(Scope scope) {
            this.scope = scope;
        }

        @Override
        public Expr number(Num number) {
            return number;
        }

        @Override
        public Expr slot(Slot slot) {
            return slot;
        }

        @Override
        public Expr name(Name name) {
            return Expander.this.name(name, scope);
        }

        @Override
        public Expr sum(Sum sum) {
            return sums.of(sum, scope);
        }

        @Override
        public Expr text(Text text) {
            return Expr.number(dates.applyAsDouble(text));
        }

        @Override
        public Expr day(Day day) {
            return Expr.number(dates.applyAsDouble(day));
        }

        @Override
        public Expr delay(Expr.Delay delay) {
            return variables.delays.cell(delay, (Expr.Delay) delay.map(part -> part.accept(this)));
        }

        @Override
        public Expr variate(Expr.Variate variate) {
            return variables.random(
                    variate, variate.map(part -> part.accept(this)).parts());
        }

        @Override
        public Expr grouped(Grouped grouped) {
            return values.pick(grouped, List.copyOf(scope.indices().values()), "this", false)
                    .accept(this);
        }

        @Override
        public Expr schedule(Schedule schedule) {
            return Schedules.lower((Schedule) schedule.map(part -> part.accept(this)), variables, found);
        }

        @Override
        public Expr external(External call) {
            return new External(call.name(), functions.apply(call.function()), call.parts())
                    .map(part -> part.accept(this));
        }

        @Override
        public Expr call(Call call) {
            boolean ofGroups = call.op().isComparison()
                    && call.parts().stream()
                            .allMatch(part -> part instanceof Text
                                    || indexNamed(part, scope).isPresent());
            Optional<Group> group = ofGroups
                    ? call.parts().stream()
                            .flatMap(part -> indexNamed(part, scope).stream())
                            .findFirst()
                    : Optional.empty();
            return call.map(part -> group.isPresent()
                    ? Expr.number(position(part, group.get().dimension(), scope))
                    : part.accept(this));
        }
    }

    private Expr bind(Expr value, List<Group> cell, String what, boolean zeroIfMissing) {
        if (value instanceof Name name
                && name.indices().isEmpty()
                && !variables.named.containsKey(name.name())
                && given(name).isPresent()) {
            return bind(given(name).get(), cell, what, zeroIfMissing);
        }
        if (value instanceof Grouped) {
            return values.pick(value, cell, what, zeroIfMissing);
        }
        return value instanceof Sum ? value : value.map(part -> bind(part, cell, what, zeroIfMissing));
    }

    private static Optional<Group> indexNamed(Expr expr, Scope scope) {
        return expr instanceof Name name ? Optional.ofNullable(scope.indices().get(name.name())) : Optional.empty();
    }

    private int position(Expr part, String dimension, Scope scope) {
        if (part instanceof Text text) {
            return label(dimension, text.text(), text.at())
                    .map(shapes::position)
                    .orElse(0);
        }
        return shapes.position(indexNamed(part, scope).orElseThrow());
    }

    private Expr name(Name name, Scope scope) {
        Optional<Group> index = indexNamed(name, scope);
        if (index.isPresent()) {
            return numericLabel(name, index.get());
        }
        if (!variables.named.containsKey(name.name())) {
            return undeclared(name, scope);
        }
        List<String> shape = shapes.of(name.name());
        if (name.indices().isEmpty() && !shape.isEmpty()) {
            if (scope.indices().isEmpty() && hasTotal(name)) {
                return sums.of(new Sum("", "", name, name.at()), scope);
            }
            if (scope.cell().isPresent() && scope.indices().keySet().containsAll(shape)) {
                return variables
                        .cells(name.name())
                        .get(shape.stream().map(scope.indices()::get).toList());
            }
        }
        if (!name.indices().isEmpty() && name.indices().size() < shape.size() && hasTotal(name)) {
            return partialTotal(name, shape, scope);
        }
        return cell(name, scope).map(Expr.class::cast).orElse(Num.ZERO);
    }

    private boolean hasTotal(Name name) {
        return variables
                        .get(variables.cells(name.name()).values().iterator().next())
                        .kind()
                != Variable.Kind.PARAMETER;
    }

    /** {@code S[age]} of {@code S[age, region]}: the total over the dimensions that are left out. */
    private Expr partialTotal(Name name, List<String> shape, Scope scope) {
        Map<String, Group> kept = new HashMap<>();
        for (Index index : name.indices()) {
            List<String> places = shapes.placesOf(index, shape, scope);
            if (places.size() != 1 || kept.containsKey(places.get(0))) {
                found.error(
                        Code.GROUPS,
                        name.at(),
                        "it is not clear which total " + Printer.print(name) + " is: '" + name.name()
                                + "' has a value for each " + String.join(" and ", shape),
                        "give every index, and say which to add up, as in sum(j in " + shape.get(shape.size() - 1)
                                + ") { " + name.name() + "[" + String.join(", ", shape.subList(0, shape.size() - 1))
                                + ", j] }");
                return Num.ZERO;
            }
            Optional<Group> group = group(index, places.get(0), name, scope);
            if (group.isEmpty()) {
                return Num.ZERO;
            }
            kept.put(places.get(0), group.get());
        }
        return sums.within(name, kept);
    }

    /** The value of a name that has no cells. */
    private Optional<Expr> given(Name name) {
        return Optional.ofNullable(variables.tables.get(name.name())).or(name::fallback);
    }

    private Expr undeclared(Name name, Scope scope) {
        if (given(name).isPresent()) {
            List<Group> groups = name.indices().isEmpty()
                    ? scope.cell().orElse(List.of())
                    : groups(name, scope).orElse(null);
            return groups == null
                    ? Num.ZERO
                    : expand(values.pick(given(name).get(), groups, "'" + name.name() + "'", false), scope);
        }
        if (name.name().equals("pi")) {
            return Expr.number(Math.PI);
        }
        unknown(name);
        return Num.ZERO;
    }

    void unknown(Name name) {
        String remedy = Spelling.nearest(name.name(), variables.named.keySet())
                .map(near -> "did you mean '" + near + "'?")
                .orElse("to make it a parameter, add to the scenario: params " + name.name() + ": …");
        found.error(Code.UNKNOWN_NAME, name.at(), "nothing in this model is called '" + name.name() + "'", remedy);
    }

    private Expr numericLabel(Name index, Group group) {
        if (group.label().matches("-?\\d+(\\.\\d+)?")) {
            return Expr.number(Double.parseDouble(group.label()));
        }
        found.error(
                Code.GROUPS,
                index.at(),
                "'" + index.name() + "' stands for a group, not a number",
                "use it in brackets, as in S[" + index.name() + "], or compare it with a label in quotes");
        return Num.ZERO;
    }

    private Optional<List<Group>> groups(Name name, Scope scope) {
        List<String> shape = shapes.of(name.name());
        if (shape.isEmpty() && !name.indices().isEmpty()) {
            found.error(Code.GROUPS, name.at(), "'" + name.name() + "' has no groups", "leave out the brackets");
            return Optional.empty();
        } else if (shape.size() != name.indices().size()) {
            found.error(
                    Code.GROUPS,
                    name.at(),
                    "'" + name.name() + "' has a value for each " + String.join(" and ", shape) + ", so it needs "
                            + (name.indices().isEmpty() ? "an index" : "an index for each") + " here",
                    "write " + name.name() + shape + " for one group, or sum(" + name.name() + ") for the total");
            return Optional.empty();
        }
        List<Group> groups = new ArrayList<>(shape.size());
        for (int i = 0; i < shape.size(); i++) {
            Optional<Group> group = group(name.indices().get(i), shape.get(i), name, scope);
            if (group.isEmpty()) {
                return Optional.empty();
            }
            groups.add(group.get());
        }
        return Optional.of(groups);
    }

    private Optional<Group> group(Index index, String dimension, Name name, Scope scope) {
        return index instanceof Index.Label fixed
                ? label(dimension, fixed.label(), name.at())
                : running((Index.Running) index, dimension, name, scope);
    }

    private Optional<Group> label(String dimension, String label, Span at) {
        Group group = new Group(dimension, label);
        if (shapes.position(group) < 0) {
            found.error(
                    Code.GROUPS,
                    at,
                    "'" + dimension + "' has no group called '" + label + "'",
                    Spelling.suggest(label, shapes.labels(dimension), "the groups are"));
            return Optional.empty();
        }
        return Optional.of(group);
    }

    private Optional<Group> running(Index.Running index, String dimension, Name name, Scope scope) {
        if (shapes.isBareLabel(index, dimension, scope)) {
            return Optional.of(new Group(dimension, index.name()));
        }
        Group group = scope.indices().get(index.name());
        if (group == null || !shapes.fits(group.dimension(), dimension)) {
            found.error(
                    Code.GROUPS,
                    name.at(),
                    "'" + index.name() + "' does not stand for a group of '" + dimension + "' here",
                    "put the index on the left side too, sum over it with sum("
                            + (shapes.isDimension(index.name()) ? "j" : index.name()) + " in " + dimension
                            + ") { … }, or write a label in quotes");
            return Optional.empty();
        }
        Optional<Group> reached = index.offset() == 0 ? Optional.of(group) : shapes.neighbour(group, index.offset());
        return group.dimension().equals(dimension)
                ? reached
                : reached.flatMap(other -> label(dimension, other.label(), name.at()));
    }
}
