package org.sirworkbench.run.event;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.sirworkbench.expr.Curve;
import org.sirworkbench.expr.Derivative;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.expr.Expr.Call;
import org.sirworkbench.expr.Expr.External;
import org.sirworkbench.expr.Expr.Num;
import org.sirworkbench.expr.Expr.Slot;
import org.sirworkbench.expr.Op;
import org.sirworkbench.flat.Dependence;
import org.sirworkbench.flat.Event;
import org.sirworkbench.flat.FlatModel;
import org.sirworkbench.flat.StateLayout;
import org.sirworkbench.flat.Transition;

/**
 * Finds every place where the rates and triggers of a scenario switch on time, or where a rate could pass by in a short
 * pulse. What is only watched makes no stop, so it cannot change a run.
 */
final class SwitchList {
    /** Conditions, roundings and remainders of time. The solver stops wherever one jumps. */
    final List<Call> jumps;

    /** The jumps, and conditions that change at the centre of each smooth pulse: a step that ends there notices it. */
    final List<Call> jumpsAndPulses;

    final List<Curve> curves;

    /** The definitions of parameters alone that the jumps read. */
    final List<Event.Assignment> constants;

    /** Whether time passes through a function of the script, whose switches cannot be seen. */
    final boolean opaque;

    private final FlatModel flat;
    private final Derivative inTime = new Derivative(this::slope, factor -> false);

    SwitchList(FlatModel flat) {
        this.flat = flat;
        List<Expr> rates = nodes(Stream.concat(
                        flat.rates().stream(), flat.writtenFlows().stream().map(Transition::rate))
                .toList());
        List<Expr> all = new ArrayList<>(rates);
        all.addAll(nodes(flat.events().stream()
                .filter(Event::isTriggered)
                .map(event -> event.timing().get(0))
                .toList()));
        jumps = ofTime(all.stream().flatMap(this::jump));
        jumpsAndPulses = ofTime(Stream.concat(jumps.stream(), rates.stream().flatMap(this::pulse)));
        curves = all.stream()
                .flatMap(node -> node instanceof External call && call.function() instanceof Curve curve
                        ? Stream.of(curve)
                        : Stream.empty())
                .distinct()
                .toList();
        constants = flat.needed(jumpsAndPulses).stream()
                .filter(line -> flat.dependence(line.target()) == Dependence.CONSTANT)
                .toList();
        opaque = rates.stream()
                .anyMatch(node -> node instanceof External call
                        && !(call.function() instanceof Curve)
                        && flat.reads(call.parts()).get(0));
    }

    /** None if time plays no part, which spares a large model the search. */
    private List<Expr> nodes(List<Expr> roots) {
        if (!flat.reads(roots).get(StateLayout.TIME)) {
            return List.of();
        }
        return Stream.concat(flat.needed(roots).stream().map(Event.Assignment::value), roots.stream())
                .flatMap(formula -> formula.find(Expr.class).stream())
                .toList();
    }

    private List<Call> ofTime(Stream<? extends Expr> conditions) {
        return conditions
                .map(Call.class::cast)
                // Bounds cannot show that a value equals itself, and would be halved in vain.
                .filter(call -> !call.op().isComparison() || !call.part(0).equals(call.part(1)))
                .filter(call -> call.parts().stream().map(flat::dependence).reduce(Dependence.CONSTANT, Dependence::and)
                        == Dependence.TIME)
                .distinct()
                .toList();
    }

    private Stream<Expr> jump(Expr node) {
        if (!(node instanceof Call call)) {
            return Stream.empty();
        }
        return switch (call.op()) {
            case MOD ->
                Stream.of(
                        flat.dependence(call.part(1)).isSteady()
                                ? call
                                : Op.FLOOR.of(call.part(0).div(call.part(1))));
            case ABS -> Stream.of(Op.GE.of(call.part(0), Num.ZERO));
            case MIN, MAX -> Stream.of(Op.LT.of(call.part(0), call.part(1)));
            default -> call.op().isDiscrete() ? Stream.of(call) : Stream.empty();
        };
    }

    private Stream<Expr> pulse(Expr node) {
        if (!(node instanceof Call call)) {
            return Stream.empty();
        }
        return switch (call.op()) {
            case EXP, TANH, ATAN, COSH -> Stream.of(Op.GT.of(call.part(0), Num.ZERO), turning(call.part(0)));
            case POW -> Stream.of(turning(call.part(0)));
            case DIV -> Stream.of(turning(call.part(1)));
            default -> Stream.empty();
        };
    }

    private Expr turning(Expr expr) {
        return Op.GT.of(flat.dependence(expr) == Dependence.TIME ? inTime.of(expr) : Num.ZERO, Num.ZERO);
    }

    private Expr slope(Expr leaf) {
        if (leaf.equals(FlatModel.TIME)) {
            return Num.ONE;
        }
        return flat.dependence(leaf) == Dependence.TIME
                ? inTime.of(flat.definition((Slot) leaf).orElseThrow())
                : Num.ZERO;
    }
}
