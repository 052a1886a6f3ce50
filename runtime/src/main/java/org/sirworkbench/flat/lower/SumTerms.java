package org.sirworkbench.flat.lower;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.function.IntFunction;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.expr.Expr.Call;
import org.sirworkbench.expr.Expr.External;
import org.sirworkbench.expr.Expr.Name;
import org.sirworkbench.expr.Expr.Num;
import org.sirworkbench.expr.Index;
import org.sirworkbench.expr.Op;
import org.sirworkbench.flat.Group;

/**
 * The terms of sums over some indices. A sum for each of a thousand groups has a million, so each part of a formula is
 * expanded once for the groups that it names, and arithmetic on numbers is done at once.
 */
final class SumTerms {
    private final Expander expander;
    private final Shapes shapes;
    private final List<String> indices;
    private final List<List<Group>> cells;

    /** The parts that name no index from outside their sum, in each cell. */
    private final IdentityHashMap<Expr, Expr[]> columns = new IdentityHashMap<>();

    SumTerms(Expander expander, Shapes shapes, List<String> indices, List<List<Group>> cells) {
        this.expander = expander;
        this.shapes = shapes;
        this.indices = indices;
        this.cells = cells;
    }

    int size() {
        return cells.size();
    }

    List<Expr> of(Expr body, Scope outer) {
        IntFunction<Expr> term = part(body, outer);
        List<Expr> terms = new ArrayList<>(cells.size());
        for (int cell = 0; cell < cells.size(); cell++) {
            terms.add(term.apply(cell));
        }
        return terms;
    }

    /** Every word of a formula that could be an index. */
    static Set<String> wordsIn(Expr expr) {
        Set<String> words = new HashSet<>();
        for (Name name : expr.find(Name.class)) {
            words.add(name.name());
            for (Index index : name.indices()) {
                if (index instanceof Index.Running running) {
                    words.add(running.name());
                }
            }
        }
        return words;
    }

    private IntFunction<Expr> part(Expr expr, Scope outer) {
        IntFunction<Expr> each = inEachCell(expr, outer);
        // Each term has a random term or a delay of its own.
        if (!expr.find(Expr.class).stream().allMatch(SumTerms::isShareable)) {
            return each;
        }
        Set<String> words = wordsIn(expr);
        if (Collections.disjoint(words, indices)) {
            IntFunction<Expr> first = remembered(each, new Expr[1]);
            return cell -> first.apply(0);
        } else if (Collections.disjoint(words, outer.indices().keySet())) {
            return remembered(each, columns.computeIfAbsent(expr, key -> new Expr[cells.size()]));
        }
        return each;
    }

    private static IntFunction<Expr> remembered(IntFunction<Expr> each, Expr[] known) {
        return cell -> {
            if (known[cell] == null) {
                known[cell] = each.apply(cell);
            }
            return known[cell];
        };
    }

    private static boolean isShareable(Expr node) {
        return node instanceof Num || node instanceof Name || node instanceof Call || node instanceof External;
    }

    private IntFunction<Expr> inEachCell(Expr expr, Scope outer) {
        if (!(expr instanceof Call || expr instanceof External) || comparesLabels(expr)) {
            return cell -> folded(expander.expand(expr, outer.with(indices, cells.get(cell))));
        }
        boolean places = expr instanceof Call call
                && call.op().isComparison()
                && call.parts().stream().allMatch(side -> isIndex(side, outer));
        List<IntFunction<Expr>> parts = expr.parts().stream()
                .map(part -> places ? place(((Name) part).name(), outer) : part(part, outer))
                .toList();
        return cell -> {
            Expr[] values = new Expr[parts.size()];
            for (int i = 0; i < values.length; i++) {
                values[i] = parts.get(i).apply(cell);
            }
            return expr instanceof External call
                    ? new External(call.name(), expander.functions.apply(call.function()), List.of(values))
                    : folded(((Call) expr).op(), values);
        };
    }

    private static boolean comparesLabels(Expr expr) {
        return expr instanceof Call call
                && call.op().isComparison()
                && call.parts().stream().anyMatch(Expr.Text.class::isInstance);
    }

    private boolean isIndex(Expr expr, Scope outer) {
        return expr instanceof Name name
                && (indices.contains(name.name()) || outer.indices().containsKey(name.name()));
    }

    /** Two indices are compared by their places, whatever their labels. */
    private IntFunction<Expr> place(String index, Scope outer) {
        int summed = indices.indexOf(index);
        return cell -> Expr.number(shapes.position(
                summed < 0 ? outer.indices().get(index) : cells.get(cell).get(summed)));
    }

    private static Expr folded(Expr expr) {
        return expr instanceof Call call ? folded(call.op(), call.parts().toArray(new Expr[0])) : expr;
    }

    /** A weight of 0 leaves no term, so that a sparse matrix makes a short sum. */
    private static Expr folded(Op op, Expr[] parts) {
        double[] numbers = new double[parts.length];
        int known = 0;
        while (known < parts.length && parts[known] instanceof Num number) {
            numbers[known++] = number.value();
        }
        if (known == parts.length) {
            return Expr.number(op.apply(numbers));
        } else if (op == Op.IF && known > 0 && !Double.isNaN(numbers[0])) {
            return parts[numbers[0] != 0 ? 1 : 2];
        }
        boolean nothing = known > 0
                ? numbers[0] == 0 && (op == Op.MUL || op == Op.DIV || op == Op.AND)
                : op == Op.MUL && parts[1] instanceof Num number && number.value() == 0;
        return nothing ? Num.ZERO : op.of(parts);
    }
}
