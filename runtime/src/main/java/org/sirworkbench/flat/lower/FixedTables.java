package org.sirworkbench.flat.lower;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.expr.Expr.Grouped;
import org.sirworkbench.expr.Expr.Name;
import org.sirworkbench.expr.Expr.Sum;
import org.sirworkbench.expr.Index;
import org.sirworkbench.model.Equation;
import org.sirworkbench.model.Intervention;
import org.sirworkbench.model.Model;

/**
 * Finds the tables that are read as numbers, and get no cells: the matrices and coordinates from which a huge sum takes
 * a weight for each pair of groups. As parameters they would leave a formula in each of its terms.
 */
final class FixedTables {
    /** A sum over this many pairs of groups is huge. */
    static final int MANY_PAIRS = 100_000;

    /** Without chance, tables have cells up to this many pairs, for sweeps and fits may vary them. */
    private static final int MOST_VARIED_PAIRS = 1_000_000;

    /** A model that is checked by itself may leave its tables to the scenario. */
    private static final Expr WANTING = Expr.Num.ONE;

    private FixedTables() {}

    static Map<String, Expr> of(
            Model model,
            Map<String, Equation> params,
            List<Intervention> interventions,
            Shapes shapes,
            boolean stochastic) {
        int many = stochastic ? MANY_PAIRS : MOST_VARIED_PAIRS;
        Set<String> names = new HashSet<>();
        ModelExpansion.expressions(model).stream()
                .flatMap(expr -> expr.find(Sum.class).stream())
                .filter(sum -> shapes.isDimension(sum.dimension()))
                .forEach(sum -> names.addAll(readInPairs(sum, shapes, many)));
        interventions.stream()
                .flatMap(intervention -> intervention.actions().stream())
                .flatMap(action -> action.expressions().stream())
                .forEach(expr -> expr.find(Name.class).forEach(name -> names.remove(name.name())));
        Map<String, Expr> tables = new HashMap<>();
        for (String name : names) {
            Expr value = params.containsKey(name) ? params.get(name).value() : WANTING;
            if (value instanceof Name variable
                    && (variable.name().equals(name)
                            || !(model.allNames().contains(variable.name()) || params.containsKey(variable.name())))) {
                value = variable.fallback().orElse(null);
            }
            if ((value instanceof Grouped || !params.containsKey(name))
                    && isNumbers(value)
                    && (model.parameters().containsKey(name) || model.defaults().containsKey(name))) {
                tables.put(name, value);
            }
        }
        return tables;
    }

    /** The names that a sum reads both by its own index and by another, if that makes many pairs. */
    private static Set<String> readInPairs(Sum sum, Shapes shapes, int many) {
        Set<String> byOwn = new HashSet<>();
        Set<String> byOther = new HashSet<>();
        long size = shapes.labels(sum.dimension()).size();
        for (Name name : sum.find(Name.class)) {
            List<String> shape = shapes.of(name.name());
            for (int i = 0; i < Math.min(shape.size(), name.indices().size()); i++) {
                if (name.indices().get(i) instanceof Index.Running index) {
                    if (index.name().equals(sum.index())) {
                        byOwn.add(name.name());
                    } else if (size * shapes.labels(shape.get(i)).size() >= many) {
                        byOther.add(name.name());
                    }
                }
            }
        }
        byOwn.retainAll(byOther);
        return byOwn;
    }

    private static boolean isNumbers(Expr value) {
        return value instanceof Grouped grouped
                ? grouped.values().values().stream().allMatch(FixedTables::isNumbers)
                : value instanceof Expr.Num;
    }
}
