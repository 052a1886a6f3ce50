package org.sirworkbench.flow;

import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.sirworkbench.expr.Algebra;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.expr.Expr.Num;

/** A number times powers of factors that are not taken apart any further. */
record Term(double coefficient, Map<Expr, Integer> factors) {
    static final Term ONE = new Term(1, Map.of());

    static Term of(Expr factor) {
        return factor instanceof Num number ? new Term(number.value(), Map.of()) : new Term(1, Map.of(factor, 1));
    }

    Term times(Term other) {
        Map<Expr, Integer> product = new LinkedHashMap<>(factors);
        other.factors.forEach((factor, power) -> product.merge(factor, power, Integer::sum));
        product.values().removeIf(power -> power == 0);
        return new Term(coefficient * other.coefficient, product);
    }

    Term power(int exponent) {
        Map<Expr, Integer> raised = new LinkedHashMap<>();
        factors.forEach((factor, power) -> raised.put(factor, power * exponent));
        return new Term(Math.pow(coefficient, exponent), raised);
    }

    Term negated() {
        return new Term(-coefficient, factors);
    }

    Term over(Term other) {
        return times(other.power(-1));
    }

    /** Whether every factor of the other is among this one's. */
    boolean contains(Term other) {
        return other.factors.entrySet().stream()
                .allMatch(entry -> factors.getOrDefault(entry.getKey(), 0) / entry.getValue() >= 1);
    }

    Map<Expr, Integer> factorsWhere(Predicate<Expr> test) {
        Map<Expr, Integer> kept = new LinkedHashMap<>(factors);
        kept.keySet().removeIf(test.negate());
        return kept;
    }

    /** The sum of several terms as one, with their common factors outside the bracket. */
    static Term sum(List<Term> terms) {
        if (terms.stream().allMatch(term -> term.factors.equals(terms.get(0).factors))) {
            return new Term(terms.stream().mapToDouble(Term::coefficient).sum(), terms.get(0).factors);
        }
        Term common = new Term(
                1,
                terms.get(0)
                        .factorsWhere(factor -> terms.stream()
                                .allMatch(
                                        term -> terms.get(0).factors.get(factor).equals(term.factors.get(factor)))));
        Expr bracket = Algebra.sum(terms.stream()
                .sorted(Comparator.comparing(term -> term.coefficient < 0))
                .map(term -> term.over(common).toExpr())
                .toList());
        return of(bracket).times(common);
    }

    Expr toExpr() {
        Expr above = Expr.number(Math.abs(coefficient));
        Expr below = Num.ONE;
        for (Map.Entry<Expr, Integer> entry : factors.entrySet()) {
            Expr raised = Algebra.power(entry.getKey(), Expr.number(Math.abs(entry.getValue())));
            if (entry.getValue() > 0) {
                above = Algebra.multiply(above, raised);
            } else {
                below = Algebra.multiply(below, raised);
            }
        }
        Expr size = Algebra.divide(above, below);
        return coefficient < 0 ? Algebra.negate(size) : size;
    }
}
