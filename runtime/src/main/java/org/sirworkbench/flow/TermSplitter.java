package org.sirworkbench.flow;

import java.util.ArrayList;
import java.util.List;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.expr.Expr.Call;
import org.sirworkbench.expr.Expr.Num;
import org.sirworkbench.expr.Expr.Slot;
import org.sirworkbench.expr.Op;
import org.sirworkbench.flat.Dependence;
import org.sirworkbench.flat.FlatModel;
import org.sirworkbench.flat.Variable;

/**
 * Multiplies out an equation into terms. Brackets that a modeller means as one quantity stay whole: a share such as
 * {@code 1 - p}, a chance such as {@code 1 - exp(-k*I)}, those not yet infected such as {@code N - I}, and the
 * population in a birth term.
 */
final class TermSplitter {

    /** A product that would open into more stays whole, for the count can grow exponentially. */
    private static final int MOST_TERMS = 256;

    private final FlatModel flat;
    private final boolean inline;
    private final Slot compartment;

    /** @param inline whether to look inside definitions */
    TermSplitter(FlatModel flat, boolean inline, Slot compartment) {
        this.flat = flat;
        this.inline = inline;
        this.compartment = compartment;
    }

    List<Term> terms(Expr equation) {
        return split(equation, true, false).stream()
                .filter(term -> term.coefficient() != 0)
                .toList();
    }

    /**
     * @param top whether this is a summand of the equation itself
     * @param scaled whether it is multiplied by something that depends on the compartments
     */
    private List<Term> split(Expr written, boolean top, boolean scaled) {
        Expr expr = opened(written);
        if (!(expr instanceof Call call)) {
            return List.of(Term.of(expr));
        }
        return switch (call.op()) {
            case NEG ->
                split(call.part(0), top, scaled).stream().map(Term::negated).toList();
            case ADD, SUB, TOTAL -> sum(written, call, top, scaled);
            case MUL ->
                product(
                        call,
                        split(call.part(0), false, scaled || isState(call.part(1))),
                        split(call.part(1), false, scaled || isState(call.part(0))));
            case DIV ->
                product(
                        call,
                        split(call.part(0), false, scaled),
                        List.of(single(call.part(1)).power(-1)));
            case POW ->
                List.of(
                        call.part(1) instanceof Num n && n.value() == (int) n.value() && n.value() != 0
                                ? single(call.part(0)).power((int) n.value())
                                : Term.of(written));
            default -> List.of(Term.of(written));
        };
    }

    private Expr opened(Expr expr) {
        return inline && expr instanceof Slot slot && flat.own(slot).equals(slot)
                ? flat.definition(slot).map(this::opened).orElse(expr)
                : expr;
    }

    private Term single(Expr expr) {
        List<Term> terms = split(expr, false, true);
        return terms.size() == 1
                ? terms.get(0)
                : Term.of(opened(expr) instanceof Call call && call.op() != Op.TOTAL ? call : expr);
    }

    private List<Term> product(Expr whole, List<Term> left, List<Term> right) {
        return left.size() * right.size() > MOST_TERMS
                ? List.of(Term.of(whole))
                : left.stream().flatMap(a -> right.stream().map(a::times)).toList();
    }

    private List<Term> sum(Expr written, Call call, boolean top, boolean scaled) {
        List<Term> terms = new ArrayList<>();
        for (int i = 0; i < call.parts().size(); i++) {
            Expr part = call.part(i);
            boolean chained =
                    opened(part) instanceof Call inner && (inner.op() == Op.ADD || inner.op() == Op.SUB) && i == 0;
            List<Term> inner = split(part, top || chained, scaled);
            terms.addAll(
                    call.op() == Op.SUB && i == 1
                            ? inner.stream().map(Term::negated).toList()
                            : inner);
        }
        boolean whole = !top
                && (terms.size() > MOST_TERMS
                        || (isState(call)
                                ? isRemainder(terms, scaled) || isPopulation(terms, scaled)
                                : isShare(terms)));
        return whole ? List.of(Term.of(call.op() == Op.TOTAL ? written : call)) : terms;
    }

    private boolean isShare(List<Term> terms) {
        boolean plain = terms.stream()
                .flatMap(term -> term.factors().keySet().stream())
                .allMatch(factor ->
                        factor instanceof Slot && flat.dependence(factor).isSteady());
        return !plain
                || (terms.stream().anyMatch(term -> term.factors().isEmpty())
                        && terms.stream().anyMatch(term -> term.coefficient() < 0));
    }

    private boolean isRemainder(List<Term> terms, boolean scaled) {
        Term first = terms.get(0);
        List<Term> rest = terms.subList(1, terms.size());
        boolean shape = first.coefficient() > 0
                && first.factors().keySet().stream().noneMatch(this::isCompartment)
                && rest.stream()
                        .allMatch(term -> term.coefficient() == -1
                                && term.factors().entrySet().stream()
                                        .filter(entry -> entry.getValue() > 0)
                                        .allMatch(entry -> isCompartment(entry.getKey())));
        boolean chance = first.equals(Term.ONE)
                && rest.stream()
                        .flatMap(term -> term.factors().keySet().stream())
                        .anyMatch(factor -> factor instanceof Call && isState(factor));
        return chance
                || (shape
                        && (scaled
                                || rest.stream()
                                        .anyMatch(term -> !term.factors().containsKey(compartment))));
    }

    private boolean isPopulation(List<Term> terms, boolean scaled) {
        return !scaled
                && terms.contains(Term.of(compartment))
                && terms.stream()
                        .allMatch(term -> term.coefficient() == 1
                                && term.factors().size() == 1
                                && isCompartment(
                                        term.factors().keySet().iterator().next()));
    }

    private boolean isCompartment(Expr expr) {
        return expr instanceof Slot slot && flat.variable(slot).kind() == Variable.Kind.COMPARTMENT;
    }

    private boolean isState(Expr expr) {
        return flat.dependence(expr) == Dependence.STATE;
    }
}
