package org.sirworkbench.expr;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.sirworkbench.expr.Expr.Call;
import org.sirworkbench.expr.Expr.Num;

/** Regroups products so that their steady factors can be multiplied out once: beta*S*I/N becomes (beta/N)*S*I. */
public final class Products {
    private Products() {}

    /** Conditions are left as written, because a change in rounding could change their answer. */
    public static Expr regrouped(Expr expr, Predicate<Expr> steady) {
        if (!(expr instanceof Call call) || call.op().isDiscrete() || steady.test(expr)) {
            return expr;
        }
        if (call.op() != Op.MUL && call.op() != Op.DIV) {
            return expr.map(part -> regrouped(part, steady));
        }
        List<Expr> above = new ArrayList<>();
        List<Expr> below = new ArrayList<>();
        gather(call, above, below);
        BiFunction<List<Expr>, Boolean, Stream<Expr>> chosen = (factors, wanted) -> factors.stream()
                .filter(factor -> steady.test(factor) == wanted)
                .map(factor -> regrouped(factor, steady));
        Expr constant = Algebra.divide(
                chosen.apply(above, true).reduce(Num.ONE, Products::times),
                chosen.apply(below, true).reduce(Num.ONE, Products::times));
        return chosen.apply(below, false)
                .reduce(chosen.apply(above, false).reduce(constant, Products::times), Expr::div);
    }

    private static Expr times(Expr a, Expr b) {
        return a.equals(Num.ONE) ? b : a.times(b);
    }

    private static void gather(Expr expr, List<Expr> above, List<Expr> below) {
        if (expr instanceof Call call && (call.op() == Op.MUL || call.op() == Op.DIV)) {
            gather(call.part(0), above, below);
            if (call.op() == Op.MUL) {
                gather(call.part(1), above, below);
            } else {
                below.add(call.part(1));
            }
        } else {
            above.add(expr);
        }
    }
}
