package org.sirworkbench.flat.terms;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.rng.core.source64.SplitMix64;
import org.sirworkbench.expr.Evaluator;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.expr.Expr.Call;
import org.sirworkbench.expr.Expr.External;
import org.sirworkbench.expr.Expr.Num;
import org.sirworkbench.expr.Expr.Slot;
import org.sirworkbench.expr.FlatVisitor;
import org.sirworkbench.expr.Op;
import org.sirworkbench.flat.Dependence;
import org.sirworkbench.flat.FlatModel;
import org.sirworkbench.flat.Variable;
import org.sirworkbench.flat.terms.Factor.Form;

/**
 * Multiplies formulas out, through definitions, so that naming or factoring a part changes nothing. A bracket stays
 * whole only where its terms mean nothing apart: a share, a remainder, or a chance such as {@code 1 - exp(-k*I)}.
 */
public final class Expansion implements FlatVisitor<List<Monomial>> {
    /** A longer sum stays one factor, which keeps the work in proportion to the model where many groups share it. */
    private static final int LONGEST_SUM = 32;
    /** The most terms that one product, power or choice may open into. */
    private static final int MOST_TERMS = 2048;

    /** Higher powers are no mass action, and stay whole. */
    private static final int HIGHEST_POWER = 4;

    public final List<Factor> factors = new ArrayList<>();
    /** Every cell at the scenario's own start. */
    public final double[] start;

    private final FlatModel flat;
    private final Map<Object, Factor> known = new HashMap<>();
    private final Map<Slot, List<Monomial>> opened = new HashMap<>();
    private final Map<Slot, List<Monomial>> bracketed = new HashMap<>();
    private final SplitMix64 random = new SplitMix64(1L);

    public Expansion(FlatModel flat) {
        this.flat = flat;
        start = flat.started(flat.defaults());
        start[flat.acting().index()] = 0;
        flat.evaluate(start);
    }

    /** The value of each factor, from cells whose definitions have been worked out. */
    public double[] values(double[] cells) {
        double[] values = new double[factors.size()];
        Arrays.setAll(values, id -> Evaluator.value(factors.get(id).expr, cells));
        return values;
    }

    /** The value of each factor, from the time, state and parameters alone. */
    public double[] valuesAt(double[] given) {
        double[] cells = given.clone();
        flat.evaluate(cells);
        return values(cells);
    }

    public List<Monomial> terms(Expr expr) {
        return expr.accept(this);
    }

    @Override
    public List<Monomial> number(Num number) {
        return number.value() == 0 ? List.of() : List.of(Monomial.of(number.value()));
    }

    @Override
    public List<Monomial> slot(Slot slot) {
        return remembered(opened, slot, this::cell);
    }

    @Override
    public List<Monomial> external(External call) {
        return opaque(call);
    }

    @Override
    public List<Monomial> call(Call call) {
        return switch (call.op()) {
            case NEG -> Monomial.scaled(terms(call.part(0)), -1);
            case ADD, TOTAL ->
                call.parts().stream().flatMap(part -> terms(part).stream()).toList();
            case SUB -> subtraction(call);
            case MUL -> product(call, asFactor(call.part(0)), asFactor(call.part(1)));
            case DIV -> product(call, asFactor(call.part(0)), reciprocal(call.part(1)));
            case POW -> power(call);
            case IF -> isOfState(call) ? choice(call, call.part(0), call.part(1), call.part(2)) : opaque(call);
            case MAX -> positivePart(call);
            default -> call.op().isComparison() ? condition(call) : opaque(call);
        };
    }

    public static List<Monomial> product(List<Monomial> left, List<Monomial> right) {
        List<Monomial> terms = new ArrayList<>(left.size() * right.size());
        left.forEach(a -> right.forEach(b -> terms.add(a.times(b))));
        return terms;
    }

    private List<Monomial> cell(Slot slot) {
        if (flat.variable(slot).kind() == Variable.Kind.COMPARTMENT) {
            return single(slot, slot, Form.COMPARTMENT, List.of());
        }
        if (flat.variable(slot).kind() == Variable.Kind.PARAMETER
                && flat.variable(slot).groups().size() > 1
                && start[slot.index()] < 0) {
            // The diagonal of a matrix of travel is a loss, though it is written as a gain.
            return Monomial.scaled(single(slot, slot.negative(), Form.OTHER, List.of()), -1);
        }
        Slot own = flat.own(slot);
        if (!own.equals(slot) && !isOfState(slot)) {
            return single(slot, slot, Form.OTHER, terms(own));
        }
        return flat.definition(slot).map(this::terms).orElseGet(() -> single(slot, slot, Form.OTHER, List.of()));
    }

    /** A chance such as {@code 1 - exp(-k*I)} stays whole in a sum too. */
    private List<Monomial> subtraction(Call call) {
        List<Monomial> terms = difference(terms(call.part(0)), terms(call.part(1)));
        boolean chance = call.part(0).equals(Num.ONE)
                && terms.size() == 2
                && terms.get(1).rate().isEmpty()
                && wholeForm(call, terms).equals(Optional.of(Form.OTHER));
        return chance ? single(key(terms), call, Form.OTHER, terms) : terms;
    }

    /** A compartment that is added and taken away again, as in {@code N - I} where N is the total, drops out. */
    private static List<Monomial> difference(List<Monomial> left, List<Monomial> right) {
        List<Monomial> terms = new ArrayList<>(left);
        for (Monomial term : right) {
            if (!(isUnit(term) && left.size() <= LONGEST_SUM && terms.remove(term))) {
                terms.add(term.times(-1));
            }
        }
        return terms;
    }

    private List<Monomial> product(Call whole, List<Monomial> left, List<Monomial> right) {
        boolean tooLong = Math.min(left.size(), right.size()) > 2 && left.size() * right.size() > MOST_TERMS;
        return tooLong ? opaque(whole) : product(left, right);
    }

    private List<Monomial> power(Call call) {
        if (!(call.part(1) instanceof Num n && n.value() == (int) n.value() && Math.abs(n.value()) <= HIGHEST_POWER)) {
            return opaque(call);
        }
        List<Monomial> base = n.value() < 0 ? reciprocal(call.part(0)) : asFactor(call.part(0));
        List<Monomial> terms = List.of(Monomial.of(1));
        for (int k = 0; k < Math.abs(n.value()); k++) {
            terms = base.size() > 1 ? opaque(call) : product(terms, base);
        }
        return terms;
    }

    private List<Monomial> positivePart(Call call) {
        int zero = call.parts().indexOf(Num.ZERO);
        if (zero < 0 || !isOfState(call)) {
            return opaque(call);
        }
        Expr value = call.part(1 - zero);
        return product(condition(Op.GE.of(value, Num.ZERO)), asFactor(value));
    }

    private List<Monomial> choice(Call whole, Expr test, Expr ifTrue, Expr ifFalse) {
        List<Monomial> yes = asFactor(ifTrue);
        List<Monomial> no = asFactor(ifFalse);
        if (yes.size() + no.size() > 2 * LONGEST_SUM) {
            return opaque(whole);
        }
        return Stream.concat(
                        product(condition(Op.NE.of(test, Num.ZERO)), yes).stream(),
                        product(condition(Op.EQ.of(test, Num.ZERO)), no).stream())
                .toList();
    }

    private List<Monomial> condition(Expr test) {
        return single(test, test, Form.CONDITION, List.of());
    }

    private List<Monomial> reciprocal(Expr expr) {
        List<Monomial> terms = asFactor(expr);
        Monomial whole = (terms.size() == 1 ? terms : single(key(terms), expr, Form.OTHER, terms)).get(0);
        Monomial inverse = Monomial.of(1 / whole.number());
        for (Factor factor :
                Stream.concat(whole.rate().stream(), whole.shape().stream()).toList()) {
            if (factor.inverse == null) {
                factor.inverse = add(Num.ONE.div(factor.expr), Form.RECIPROCAL, List.of(), 1 / factor.generic);
                factor.inverse.inverse = factor;
            }
            inverse = inverse.times(Monomial.of(factor.inverse));
        }
        return List.of(inverse);
    }

    /** The terms of something that is about to be multiplied. */
    private List<Monomial> asFactor(Expr expr) {
        if (expr instanceof Call call && call.op() == Op.NEG) {
            return Monomial.scaled(asFactor(call.part(0)), -1);
        }
        return expr instanceof Slot slot ? remembered(bracketed, slot, this::bracket) : bracket(expr);
    }

    private List<Monomial> bracket(Expr expr) {
        List<Monomial> terms = terms(expr);
        return (terms.size() < 2 ? Optional.<Form>empty() : wholeForm(expr, terms))
                .map(form -> single(form == Form.SUM ? expr : key(terms), expr, form, terms))
                .orElse(terms);
    }

    private Optional<Form> wholeForm(Expr expr, List<Monomial> terms) {
        List<Monomial> added = terms.stream().filter(Monomial::isPositive).toList();
        List<Monomial> taken = terms.stream().filter(term -> !term.isPositive()).toList();
        if (taken.isEmpty()) {
            boolean common = terms.size() > LONGEST_SUM
                    && terms.get(0).shape().stream().anyMatch(factor -> isCommon(factor, terms));
            return Optional.of(Form.SUM).filter(form -> terms.size() > LONGEST_SUM && !common);
        } else if (added.isEmpty()) {
            return Optional.empty();
        }
        boolean fromNumber = added.size() == 1 && added.get(0).isNumber();
        if (!isOfState(expr)) {
            return fromNumber
                    ? Optional.of(Form.SHARE)
                    : Optional.of(Form.DIFFERENCE).filter(form -> Evaluator.value(expr, start) >= 0);
        } else if (fromNumber && taken.stream().allMatch(term -> !term.shape().isEmpty())) {
            boolean counted = taken.stream()
                    .flatMap(term -> term.shape().stream())
                    .anyMatch(factor -> factor.form == Form.COMPARTMENT || factor.form == Form.SUM);
            return Optional.of(counted ? Form.REMAINDER : Form.OTHER);
        }
        boolean headCount = added.stream().allMatch(term -> term.shape().isEmpty() || isUnit(term))
                && taken.stream().anyMatch(Expansion::isUnit)
                && taken.stream().allMatch(term -> term.shape().isEmpty() || isUnit(term));
        return Optional.of(Form.REMAINDER).filter(form -> headCount);
    }

    private static boolean isCommon(Factor factor, List<Monomial> terms) {
        return factor.form == Form.COMPARTMENT
                && terms.stream().allMatch(term -> term.shape().contains(factor));
    }

    public static boolean isUnit(Monomial term) {
        return Math.abs(term.number()) == 1
                && term.rate().isEmpty()
                && term.shape().size() == 1
                && term.shape().get(0).form == Form.COMPARTMENT;
    }

    private List<Monomial> opaque(Expr expr) {
        Object function = expr instanceof Call call ? call.op() : ((External) expr).function();
        List<Object> arguments =
                expr.parts().stream().map(part -> key(asFactor(part))).toList();
        return single(List.of(function, arguments), expr, Form.OTHER, List.of());
    }

    /** The same for the same terms in any order. */
    private static Object key(List<Monomial> terms) {
        return terms.stream().collect(Collectors.groupingBy(term -> term, Collectors.counting()));
    }

    private List<Monomial> single(Object key, Expr expr, Form form, List<Monomial> inside) {
        Factor factor = known.get(key);
        if (factor == null) {
            // Below a half, so that 1 - p - q stays a share.
            double generic = inside.isEmpty() ? random.nextDouble(0.1, 0.4) : Monomial.generic(inside);
            factor = add(expr, form, inside, generic);
            known.put(key, factor);
        }
        return List.of(Monomial.of(factor));
    }

    private Factor add(Expr expr, Form form, List<Monomial> inside, double generic) {
        Factor factor = new Factor(factors.size(), expr, form, isOfState(expr), inside, generic);
        factors.add(factor);
        return factor;
    }

    private boolean isOfState(Expr expr) {
        return flat.dependence(expr) == Dependence.STATE;
    }

    private static List<Monomial> remembered(
            Map<Slot, List<Monomial>> kept, Slot slot, Function<Slot, List<Monomial>> make) {
        // Not computeIfAbsent: one definition opens others.
        List<Monomial> terms = kept.get(slot);
        if (terms == null) {
            terms = make.apply(slot);
            kept.put(slot, terms);
        }
        return terms;
    }
}
