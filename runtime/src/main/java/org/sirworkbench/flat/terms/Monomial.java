package org.sirworkbench.flat.terms;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.sirworkbench.expr.Algebra;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.expr.Expr.Num;
import org.sirworkbench.expr.Op;

/**
 * One term of an equation that has been multiplied out.
 *
 * @param rate the factors that do not depend on the compartments, in a fixed order
 * @param shape those that do
 */
public record Monomial(double number, List<Factor> rate, List<Factor> shape) {
    /** Sums that differ by less than this share are equal but for rounding. */
    public static final double ROUNDING = 1e-11;

    public static Monomial of(double number) {
        return new Monomial(number, List.of(), List.of());
    }

    public static Monomial of(Factor factor) {
        return factor.ofState
                ? new Monomial(1, List.of(), List.of(factor))
                : new Monomial(1, List.of(factor), List.of());
    }

    public static boolean same(double a, double b) {
        return Math.abs(a - b) <= ROUNDING * Math.abs(a);
    }

    public static List<Monomial> scaled(List<Monomial> terms, double by) {
        return terms.stream().map(term -> term.times(by)).toList();
    }

    public static List<Monomial> rates(List<Monomial> terms) {
        return terms.stream()
                .map(term -> new Monomial(term.number, term.rate, List.of()))
                .toList();
    }

    public static double generic(List<Monomial> terms) {
        return terms.stream().mapToDouble(Monomial::generic).sum();
    }

    public static Expr toExpr(List<Monomial> terms) {
        return Algebra.sum(terms.stream().map(Monomial::toExpr).toList());
    }

    /** What is left of a list of factors without those of another; empty if it lacks any of them. */
    public static Optional<List<Factor>> quotient(List<Factor> whole, List<Factor> part) {
        List<Factor> left = new ArrayList<>(whole);
        return part.stream().allMatch(left::remove) ? Optional.of(left) : Optional.empty();
    }

    public boolean isPositive() {
        return number > 0;
    }

    boolean isNumber() {
        return rate.isEmpty() && shape.isEmpty();
    }

    public Monomial times(double by) {
        return new Monomial(number * by, rate, shape);
    }

    public Monomial times(Monomial other) {
        return new Monomial(number * other.number, merged(rate, other.rate), merged(shape, other.shape));
    }

    public Monomial without(Factor factor) {
        List<Factor> one = List.of(factor);
        return new Monomial(
                number, quotient(rate, one).orElse(rate), quotient(shape, one).orElse(shape));
    }

    /** Whether the other's rate is this one's times something more. */
    public boolean divides(Monomial other) {
        return quotient(other.rate, rate).isPresent();
    }

    /** Its coefficient when parameters stand for no number in particular. */
    public double generic() {
        double product = number;
        for (Factor factor : rate) {
            product *= factor.generic;
        }
        return product;
    }

    /** Its coefficient with the given values, but for any number in place of a 0, which would hide it. */
    public double typical(double[] values) {
        double product = number;
        for (Factor factor : rate) {
            product *= values[factor.id] == 0 ? factor.generic : values[factor.id];
        }
        return product;
    }

    /** Its coefficient, given the value of each factor. */
    public double coefficient(double[] values) {
        double product = number;
        for (Factor factor : rate) {
            if (values[factor.id] == 0) {
                return 0;
            }
            product *= values[factor.id];
        }
        return product;
    }

    /** Its value. A condition that fails guards the other factors, which may then be undefined. */
    public double value(double[] values) {
        double product = coefficient(values);
        if (product == 0) {
            return 0;
        }
        for (Factor factor : shape) {
            if (factor.form == Factor.Form.CONDITION && values[factor.id] == 0) {
                return 0;
            }
            product *= values[factor.id];
        }
        return product;
    }

    public Expr toExpr() {
        List<Factor> all = Stream.concat(rate.stream(), shape.stream()).toList();
        Expr product = Expr.number(number);
        for (Factor factor : all) {
            product = factor.form == Factor.Form.CONDITION ? product : Algebra.multiply(product, factor.expr);
        }
        for (Factor factor : all) {
            product = factor.form == Factor.Form.CONDITION ? Op.IF.of(factor.expr, product, Num.ZERO) : product;
        }
        return product;
    }

    private static List<Factor> merged(List<Factor> a, List<Factor> b) {
        if (a.isEmpty() || b.isEmpty()) {
            return a.isEmpty() ? b : a;
        }
        List<Factor> all = new ArrayList<>(a);
        for (Factor factor : b) {
            if (factor.inverse == null || !all.remove(factor.inverse)) {
                all.add(factor);
            }
        }
        all.sort(Comparator.comparingInt(factor -> factor.id));
        return List.copyOf(all);
    }
}
