package org.sirworkbench.flat.lower;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.Diagnostics;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.expr.Algebra;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.expr.Expr.Call;
import org.sirworkbench.expr.Expr.Name;
import org.sirworkbench.expr.Expr.Slot;
import org.sirworkbench.expr.Expr.Sum;
import org.sirworkbench.expr.Index;
import org.sirworkbench.expr.Op;
import org.sirworkbench.expr.Printer;
import org.sirworkbench.flat.Group;
import org.sirworkbench.flat.Variable;

/** Expands sums over groups. Each is computed once for the groups it depends on, however many equations use it. */
final class Sums {
    /** The most terms that the sums of one scenario may have. */
    private static final int MAX_TERMS = 5_000_000;

    private final Expander expander;
    private final Shapes shapes;
    private final Variables variables;
    private final Diagnostics found;
    private final Map<List<Object>, Slot> made = new HashMap<>();
    private final Map<List<List<String>>, SumTerms> overIndices = new HashMap<>();
    private int termCount;

    Sums(Expander expander, Shapes shapes, Variables variables, Diagnostics found) {
        this.expander = expander;
        this.shapes = shapes;
        this.variables = variables;
        this.found = found;
    }

    Expr of(Sum sum, Scope scope) {
        List<Expr> outside = new ArrayList<>();
        Expr rest = isHuge(sum, scope) ? withoutSource(sum.body(), sum.index(), outside) : sum.body();
        return outside.isEmpty()
                ? cell(sum, scope)
                : expander.expand(outside.get(0), scope)
                        .times(cell(new Sum(sum.index(), sum.dimension(), rest, sum.at()), scope));
    }

    private boolean isHuge(Sum sum, Scope scope) {
        return shapes.isDimension(sum.dimension())
                && scope.indices().values().stream()
                        .anyMatch(
                                group -> (long) shapes.labels(group.dimension()).size()
                                                * shapes.labels(sum.dimension()).size()
                                        >= FixedTables.MANY_PAIRS);
    }

    /**
     * Takes out of a term a compartment that is the same in all, as S[k] is in {@code S[k]*I[j]}, so that the model is
     * not read as a contact for each pair. One with an equation stays, for its terms are paired into flows.
     */
    private Expr withoutSource(Expr term, String index, List<Expr> taken) {
        if (taken.isEmpty() && term instanceof Name name && isSource(name, index)) {
            taken.add(name);
            return Expr.Num.ONE;
        }
        if (!(term instanceof Call call)) {
            return term;
        }
        if (call.op() == Op.MUL) {
            return Algebra.multiply(
                    withoutSource(call.part(0), index, taken), withoutSource(call.part(1), index, taken));
        } else if (call.op() == Op.DIV) {
            return withoutSource(call.part(0), index, taken).div(call.part(1));
        }
        return call.op() == Op.IF && (Algebra.isZero(call.part(1)) || Algebra.isZero(call.part(2)))
                ? Op.IF.of(
                        call.part(0),
                        withoutSource(call.part(1), index, taken),
                        withoutSource(call.part(2), index, taken))
                : term;
    }

    private boolean isSource(Name name, String index) {
        return !name.indices().isEmpty()
                && !SumTerms.wordsIn(name).contains(index)
                && !variables.named.containsKey("d" + name.name())
                && variables.cells(name.name()).values().stream()
                        .limit(1)
                        .anyMatch(slot -> variables.get(slot).kind() == Variable.Kind.COMPARTMENT);
    }

    private Expr cell(Sum sum, Scope scope) {
        Map<String, Group> outer = new HashMap<>(scope.indices());
        outer.keySet().retainAll(SumTerms.wordsIn(sum));
        outer.remove(sum.index());
        // Script variables are no part of a name's identity, but two sums that differ in them are different sums.
        List<Object> key = List.of(
                sum,
                outer,
                sum.find(Name.class).stream()
                        .map(name -> name.fallback().map(System::identityHashCode))
                        .toList());
        Slot slot = made.get(key);
        if (slot == null) {
            List<Expr> terms = terms(sum, new Scope(outer, Optional.empty()));
            Expr total = terms.stream().allMatch(Expr.Num.class::isInstance)
                    ? terms.stream().reduce(Expr.Num.ZERO, Algebra::add)
                    : Algebra.sum(terms);
            slot = variables.add(Printer.print(sum), Variable.Kind.DEFINITION, sum, List.of(), total, sum.at());
            made.put(key, slot);
        }
        return slot;
    }

    /** The total of a name's cells in these groups, which are given by dimension. */
    Expr within(Name name, Map<String, Group> kept) {
        List<String> shape = shapes.of(name.name());
        List<Index> indices = new ArrayList<>();
        for (int i = 0; i < shape.size(); i++) {
            Group group = kept.get(shape.get(i));
            indices.add(group == null ? everyGroup(shape, i, Scope.EMPTY) : Index.label(group.label()));
        }
        return of(new Sum("", "", new Name(name.name(), indices, name.at(), Optional.empty()), name.at()), Scope.EMPTY);
    }

    private List<Expr> terms(Sum sum, Scope scope) {
        Map<String, String> summed = new LinkedHashMap<>();
        Expr body = sum.body();
        if (sum.index().isEmpty()) {
            body = indexed(body, scope, summed);
        } else {
            summed.put(sum.index(), sum.dimension());
        }
        if (summed.isEmpty()) {
            found.error(
                    Code.GROUPS,
                    sum.at(),
                    "there are no groups to add up in " + Printer.print(sum),
                    "write sum(I) for all groups of I, or sum(j in age) { … I[j] … }");
        }
        List<String> names = List.copyOf(summed.keySet());
        List<String> dimensions = List.copyOf(summed.values());
        SumTerms terms = overIndices.computeIfAbsent(
                List.of(names, dimensions),
                key -> new SumTerms(expander, shapes, names, shapes.cells(dimensions, sum.at())));
        termCount += terms.size();
        if (termCount > MAX_TERMS) {
            throw new SirException(
                    Code.LIMIT,
                    sum.at(),
                    "the sums of this model have more than " + MAX_TERMS + " terms, which is the limit",
                    "use fewer groups, or give an inner sum a definition of its own");
        }
        return terms.of(body, scope);
    }

    /** Gives indices to the bare names in {@code sum(body)}, and notes every index that the sum runs over. */
    private Expr indexed(Expr expr, Scope scope, Map<String, String> summed) {
        if (!(expr instanceof Name name)) {
            return expr instanceof Sum ? expr : expr.map(part -> indexed(part, scope, summed));
        }
        List<String> shape = shapes.of(name.name());
        if (!name.indices().isEmpty()) {
            shapes.freeIndices(name, scope).forEach(summed::putIfAbsent);
            return name;
        }
        List<Index> indices = new ArrayList<>();
        for (int i = 0; i < shape.size(); i++) {
            Index.Running index = everyGroup(shape, i, scope);
            indices.add(index);
            summed.put(index.name(), shape.get(i));
        }
        return new Name(name.name(), indices, name.at(), name.fallback());
    }

    /** An index for one place of a shape that neither the scope nor an earlier place has taken. */
    private static Index.Running everyGroup(List<String> shape, int place, Scope scope) {
        String dimension = shape.get(place);
        boolean free = shape.indexOf(dimension) == place && !scope.indices().containsKey(dimension);
        return new Index.Running(
                free ? dimension : dimension + "#" + Collections.frequency(shape.subList(0, place), dimension), 0);
    }
}
