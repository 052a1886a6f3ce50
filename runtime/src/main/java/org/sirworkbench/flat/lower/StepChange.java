package org.sirworkbench.flat.lower;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.sirworkbench.expr.Algebra;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.expr.Expr.Call;
import org.sirworkbench.expr.Expr.Num;
import org.sirworkbench.expr.Expr.Slot;
import org.sirworkbench.expr.Op;
import org.sirworkbench.flat.Variable;

/**
 * The change in one step of discrete time, {@code X[t + 1] - X}, written as gains and losses so that flows can be read
 * from it. Those who stay, {@code S*a*b}, become those who go: {@code -S*(1 - a) - S*a*(1 - b)}.
 */
final class StepChange {
    private final Variables variables;
    private final Slot compartment;
    private final List<Addend> terms = new ArrayList<>();

    private record Addend(boolean negative, List<Expr> factors) {
        Expr value() {
            Expr size = factors.stream()
                    .reduce(
                            Num.ONE,
                            (a, b) -> b instanceof Call over
                                            && over.op() == Op.DIV
                                            && over.part(0).equals(Num.ONE)
                                    ? a.div(over.part(1))
                                    : Algebra.multiply(a, b));
            return negative ? size.negative() : size;
        }
    }

    private StepChange(Variables variables, Slot compartment) {
        this.variables = variables;
        this.compartment = compartment;
    }

    static Expr of(Slot compartment, Slot next, Variables variables) {
        StepChange change = new StepChange(variables, compartment);
        change.gather(variables.get(next).formula(), false, List.of());
        Optional<Addend> staying = change.terms.stream()
                .filter(change::isSurvival)
                .min(Comparator.comparingInt(term -> term.factors.size()));
        staying.ifPresent(change.terms::remove);
        staying.ifPresentOrElse(change::addLosses, () -> change.terms.add(new Addend(true, List.of(compartment))));
        return Algebra.sum(change.terms.stream().map(Addend::value).toList());
    }

    /** Opens only the brackets and definitions that carry the compartment over. */
    private void gather(Expr expr, boolean negative, List<Expr> outside) {
        if (expr instanceof Call call && (call.op() == Op.ADD || call.op() == Op.SUB)) {
            gather(call.part(0), negative, outside);
            gather(call.part(1), negative != (call.op() == Op.SUB), outside);
            return;
        }
        List<Expr> factors = new ArrayList<>(outside);
        factors(expr, factors);
        for (int i = outside.size(); i < factors.size() && !negative; i++) {
            Expr inside = opened(factors.get(i));
            if (!inside.equals(compartment) && carriesOver(inside)) {
                factors.remove(i);
                gather(inside, false, factors);
                return;
            }
        }
        terms.add(new Addend(negative, factors));
    }

    private boolean carriesOver(Expr expr) {
        if (expr instanceof Call call && (call.op() == Op.ADD || call.op() == Op.SUB)) {
            return carriesOver(opened(call.part(0))) || (call.op() == Op.ADD && carriesOver(opened(call.part(1))));
        }
        return expr.equals(compartment);
    }

    /** The compartment times shares, as opposed to contacts such as {@code beta*S*I}. */
    private boolean isSurvival(Addend term) {
        List<Expr> all = new ArrayList<>();
        term.factors.forEach(factor -> factors(opened(factor), all));
        return !term.negative
                && term.factors.contains(compartment)
                && all.stream().filter(this::isCompartment).count() == 1;
    }

    private void addLosses(Addend staying) {
        List<Expr> shares = new ArrayList<>(staying.factors);
        shares.remove(compartment);
        // Deaths come first, for what leaves by infection is as a rule written among those who live.
        shares.sort(Comparator.comparing(this::readsState));
        List<Expr> kept = new ArrayList<>(List.of(compartment));
        for (Expr share : shares) {
            List<Expr> gains = new ArrayList<>();
            Expr stays = withoutGains(share, gains);
            gains.forEach(gain -> terms.add(new Addend(
                    false, Stream.concat(Stream.of(gain), kept.stream()).toList())));
            for (Expr lost : complement(stays)) {
                terms.add(new Addend(
                        true, Stream.concat(Stream.of(lost), kept.stream()).toList()));
            }
            kept.add(0, share);
        }
    }

    /** Takes the newcomers out of a bracket such as {@code 1 - gamma + beta*S/N}, which leaves the share that stays. */
    private Expr withoutGains(Expr bracket, List<Expr> gains) {
        List<Expr> added = new ArrayList<>();
        List<Expr> taken = new ArrayList<>();
        summands(bracket, added, taken);
        if (added.size() + taken.size() > 1) {
            added.stream().filter(this::isContact).forEach(gains::add);
        }
        added.removeAll(gains);
        return gains.isEmpty() ? bracket : taken.stream().reduce(Algebra.sum(added), Expr::minus);
    }

    private void summands(Expr expr, List<Expr> added, List<Expr> taken) {
        if (opened(expr) instanceof Call call && (call.op() == Op.ADD || call.op() == Op.SUB)) {
            summands(call.part(0), added, taken);
            summands(call.part(1), call.op() == Op.ADD ? added : taken, call.op() == Op.ADD ? taken : added);
        } else {
            added.add(expr);
        }
    }

    /** As opposed to a chance of escape, such as {@code p*exp(-k*I)}. */
    private boolean isContact(Expr term) {
        List<Expr> parts = new ArrayList<>();
        factors(opened(term), parts);
        return parts.stream()
                .anyMatch(part -> readsState(part)
                        && !(opened(part) instanceof Call call && (call.op() == Op.EXP || call.op() == Op.POW)));
    }

    /** The terms of 1 less a share. */
    private static List<Expr> complement(Expr share) {
        Deque<Expr> taken = new ArrayDeque<>();
        Expr rest = share;
        while (rest instanceof Call call && call.op() == Op.SUB) {
            taken.push(call.part(1));
            rest = call.part(0);
        }
        return rest.equals(Num.ONE) ? List.copyOf(taken) : List.of(Num.ONE.minus(share));
    }

    private static void factors(Expr expr, List<Expr> into) {
        if (expr instanceof Call call && call.op() == Op.MUL) {
            call.parts().forEach(part -> factors(part, into));
        } else if (expr instanceof Call call
                && call.op() == Op.DIV
                && !call.part(0).equals(Num.ONE)) {
            factors(call.part(0), into);
            into.add(Num.ONE.div(call.part(1)));
        } else {
            into.add(expr);
        }
    }

    private Expr opened(Expr expr) {
        return expr instanceof Slot slot
                        && variables.get(slot).kind() == Variable.Kind.DEFINITION
                        && variables.get(slot).origin() instanceof Expr.Name
                ? variables.get(slot).formula()
                : expr;
    }

    private boolean isCompartment(Expr expr) {
        return expr instanceof Slot slot && variables.get(slot).kind() == Variable.Kind.COMPARTMENT;
    }

    private boolean readsState(Expr share) {
        return share.find(Slot.class).stream()
                .flatMap(cell -> opened(cell).find(Slot.class).stream())
                .anyMatch(this::isCompartment);
    }
}
