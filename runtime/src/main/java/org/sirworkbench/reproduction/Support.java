package org.sirworkbench.reproduction;

import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.sirworkbench.expr.Algebra;
import org.sirworkbench.expr.Evaluator;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.expr.Expr.Call;
import org.sirworkbench.expr.Expr.External;
import org.sirworkbench.expr.Expr.Num;
import org.sirworkbench.expr.Expr.Slot;
import org.sirworkbench.expr.Op;
import org.sirworkbench.flat.Dependence;
import org.sirworkbench.flat.FlatModel;
import org.sirworkbench.flat.StateLayout;
import org.sirworkbench.flat.terms.Factor;

/** Tells from the form of a formula which compartments it needs. A kind is a compartment's name without its labels. */
final class Support {
    final List<String> kinds;

    private final FlatModel flat;
    private final double[] start;
    private final int[] kindOf;
    private final Map<Slot, BitSet> carriers = new ConcurrentHashMap<>();
    private final Map<Factor, BitSet> ofFactors = new ConcurrentHashMap<>();
    private final Map<Slot, Set<Integer>> needs = new ConcurrentHashMap<>();

    Support(FlatModel flat, double[] start) {
        this.flat = flat;
        this.start = start;
        kinds = flat.hints().compartments();
        kindOf = new int[flat.compartments().size()];
        for (int kind = 0; kind < kinds.size(); kind++) {
            for (int compartment : flat.compartmentsOf(kinds.get(kind))) {
                kindOf[compartment] = kind;
            }
        }
    }

    /** The kind of a compartment; -1 for outside. */
    int kind(int compartment) {
        return compartment < 0 ? -1 : kindOf[compartment];
    }

    /** The kinds that carry a factor: with all of them empty it is zero, but for any constant added to them. */
    BitSet carriers(Factor factor) {
        return ofFactors.computeIfAbsent(factor, key -> switch (factor.form) {
            case COMPARTMENT, SUM, OTHER -> carriers(factor.expr);
            default -> new BitSet();
        });
    }

    List<String> names(BitSet some) {
        return some.stream().mapToObj(kinds::get).toList();
    }

    /** Whether a factor is zero whenever one compartment is empty. */
    boolean needs(Factor factor, int compartment) {
        return factor.form == Factor.Form.OTHER
                ? needs(factor.expr).contains(compartment)
                : compartment >= 0 && factor.compartment() == compartment;
    }

    boolean needs(List<Factor> shape, int compartment) {
        return shape.stream().anyMatch(factor -> needs(factor, compartment));
    }

    /** Do not change the result. */
    BitSet carriers(Expr expr) {
        if (flat.dependence(expr) != Dependence.STATE) {
            return new BitSet();
        } else if (expr instanceof Slot slot) {
            BitSet found = carriers.get(slot);
            if (found == null) {
                found = flat.definition(slot)
                        .map(this::carriers)
                        .orElseGet(() -> only(kindOf[StateLayout.compartment(slot)]));
                carriers.put(slot, found);
            }
            return found;
        } else if (expr instanceof External call) {
            List<Expr> vital = vitalArguments(call);
            return union(vital.isEmpty() ? call.parts() : vital);
        }
        Call call = (Call) expr;
        return switch (call.op()) {
            case DIV -> carriers(call.part(0));
            case POW -> Evaluator.value(call.part(1), start) < 0 ? new BitSet() : carriers(call.part(0));
            case IF -> union(call.parts().subList(1, 3));
            case SUB -> call.part(0).equals(Num.ONE) ? escaped(call.part(1)) : carriers(call.part(0));
            case EXP, COS, COSH -> new BitSet();
            default -> call.op().isComparison() ? new BitSet() : union(call.parts());
        };
    }

    static BitSet only(int member) {
        BitSet set = new BitSet();
        set.set(member);
        return set;
    }

    /** The kinds that lower a chance of escape from 1: the I of {@code exp(-k*I)} or of {@code (1 - p)**I}. */
    private BitSet escaped(Expr chance) {
        if (chance instanceof Slot slot) {
            return flat.definition(slot).map(this::escaped).orElseGet(BitSet::new);
        }
        if (!(chance instanceof Call call)) {
            return new BitSet();
        }
        return switch (call.op()) {
            case EXP -> carriers(call.part(0));
            case POW ->
                call.part(0) instanceof Call base && base.op() == Op.SUB
                        ? union(List.of(base.part(1), call.part(1)))
                        : union(call.parts());
            case DIV -> carriers(call.part(0)).isEmpty() ? carriers(call.part(1)) : new BitSet();
            case MUL -> {
                BitSet both = (BitSet) escaped(call.part(0)).clone();
                both.or(escaped(call.part(1)));
                yield both;
            }
            default -> new BitSet();
        };
    }

    private BitSet union(List<Expr> parts) {
        BitSet all = new BitSet();
        parts.forEach(part -> all.or(carriers(part)));
        return all;
    }

    private Set<Integer> needs(Expr expr) {
        if (flat.dependence(expr) != Dependence.STATE) {
            return Set.of();
        } else if (expr instanceof Slot slot) {
            Set<Integer> found = needs.get(slot);
            if (found == null) {
                found = flat.definition(slot).map(this::needs).orElse(Set.of(StateLayout.compartment(slot)));
                needs.put(slot, found);
            }
            return found;
        } else if (expr instanceof External call) {
            return neededByAny(vitalArguments(call));
        }
        Call call = (Call) expr;
        return switch (call.op()) {
            case MUL, MIN -> neededByAny(call.parts());
            case DIV, POW, NEG, SQRT, ABS, SIN, TAN, SINH, TANH, ATAN -> needs(call.part(0));
            case SUB ->
                call.part(0).equals(Num.ONE) && call.part(1) instanceof Call escape && escape.op() == Op.EXP
                        ? needs(escape.part(0))
                        : neededByAll(call.parts());
            case ADD, TOTAL, MAX -> neededByAll(call.parts());
            case IF -> neededByAll(call.parts().subList(1, 3));
            default -> Set.of();
        };
    }

    private Set<Integer> neededByAny(List<Expr> parts) {
        return parts.stream().flatMap(part -> needs(part).stream()).collect(Collectors.toSet());
    }

    private Set<Integer> neededByAll(List<Expr> parts) {
        return parts.stream()
                .filter(part -> !Algebra.isZero(part))
                .map(this::needs)
                .reduce((a, b) -> a.stream().filter(b::contains).collect(Collectors.toSet()))
                .orElse(Set.of());
    }

    /** A function of the script cannot be read, so it is tried with each argument at zero. */
    private List<Expr> vitalArguments(External call) {
        double[] usual = call.parts().stream()
                .mapToDouble(part -> Evaluator.value(part, start))
                .map(value -> value == 0 ? 0.5 : value)
                .toArray();
        return IntStream.range(0, usual.length)
                .filter(k -> flat.dependence(call.parts().get(k)) == Dependence.STATE)
                .filter(k -> {
                    double[] arguments = usual.clone();
                    arguments[k] = 0;
                    return call.function().apply(arguments) == 0;
                })
                .mapToObj(call.parts()::get)
                .toList();
    }
}
