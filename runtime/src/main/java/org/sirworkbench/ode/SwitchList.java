package org.sirworkbench.ode;

import java.util.BitSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.sirworkbench.expr.Curve;
import org.sirworkbench.expr.Derivative;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.expr.Expr.Call;
import org.sirworkbench.expr.Expr.External;
import org.sirworkbench.expr.Expr.Num;
import org.sirworkbench.expr.Expr.Slot;
import org.sirworkbench.expr.Op;
import org.sirworkbench.model.Dependence;
import org.sirworkbench.model.Dynamics;
import org.sirworkbench.model.Event;

/** Finds every place where the formulas of a scenario switch on time, or could pass by in a short pulse. */
final class SwitchList {
    /** Conditions, roundings and remainders of time. The solver stops wherever one jumps. */
    final List<Call> jumps;

    final List<Curve> curves;
    /** The definitions of parameters alone that the jumps read. */
    final List<Event.Assignment> constants;
    /** Whether time passes through a function of the script, whose switches cannot be seen. */
    final boolean opaque;

    private final Dynamics dynamics;
    private final Set<Call> found = new LinkedHashSet<>();
    private final Set<Curve> schedules = new LinkedHashSet<>();
    private final Derivative inTime = new Derivative(this::slope, factor -> false);

    private SwitchList(Dynamics dynamics) {
        this.dynamics = dynamics;
        BitSet integrated = dynamics.reads(dynamics.derivatives());
        dynamics.programs()
                .definitions()
                .forEach(line ->
                        search(line.value(), integrated.get(line.target().index())));
        dynamics.events().stream()
                .filter(Event::isTriggered)
                .forEach(event -> search(event.timing().get(0), false));
        jumps = List.copyOf(found);
        curves = List.copyOf(schedules);
        constants = dynamics.needed(jumps).stream()
                .filter(line -> dynamics.dependence(line.target()) == Dependence.CONSTANT)
                .toList();
        opaque = dynamics.needed(dynamics.derivatives()).stream()
                .flatMap(line -> line.value().find(External.class).stream())
                .anyMatch(call -> !(call.function() instanceof Curve)
                        && dynamics.reads(call.parts()).get(0));
    }

    static SwitchList of(Dynamics dynamics) {
        return dynamics.derived(SwitchList.class, SwitchList::new);
    }

    private void search(Expr formula, boolean integrated) {
        formula.walk(node -> {
            if (node instanceof External call && call.function() instanceof Curve curve) {
                schedules.add(curve);
            } else if (node instanceof Call call) {
                marks(call, integrated).stream()
                        .map(Call.class::cast)
                        .filter(this::followsTime)
                        .forEach(found::add);
            }
        });
    }

    private boolean followsTime(Call call) {
        return call.parts().stream().map(dynamics::dependence).reduce(Dependence.CONSTANT, Dependence::and)
                == Dependence.TIME;
    }

    /** Stopping at the centre of a smooth pulse makes the step that ends there notice it. */
    private List<Expr> marks(Call call, boolean integrated) {
        Expr first = call.parts().isEmpty() ? Num.ZERO : call.part(0);
        return switch (call.op()) {
            case MOD ->
                List.of(dynamics.dependence(call.part(1)).isSteady() ? call : Op.FLOOR.of(first.div(call.part(1))));
            case ABS -> List.of(Op.GE.of(first, Num.ZERO));
            case MIN, MAX -> List.of(Op.LT.of(first, call.part(1)));
            case EXP, TANH, ATAN, COSH -> List.of(Op.GT.of(first, Num.ZERO), turning(first));
            case POW -> List.of(turning(first));
            case DIV -> List.of(turning(call.part(1)));
            // Steps follow a wave that drives the equations, but not one that is only watched.
            case SIN, COS -> integrated ? List.of() : List.of(turning(call));
            default -> call.op().isDiscrete() ? List.of(call) : List.of();
        };
    }

    private Expr turning(Expr expr) {
        return Op.GT.of(dynamics.dependence(expr) == Dependence.TIME ? inTime.of(expr) : Num.ZERO, Num.ZERO);
    }

    private Expr slope(Expr leaf) {
        if (leaf.equals(Dynamics.TIME)) {
            return Num.ONE;
        }
        return dynamics.dependence(leaf) == Dependence.TIME
                ? inTime.of(dynamics.definition((Slot) leaf).orElseThrow())
                : Num.ZERO;
    }
}
