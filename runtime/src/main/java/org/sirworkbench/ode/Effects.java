package org.sirworkbench.ode;

import java.util.IdentityHashMap;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Stream;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.Numbers;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.expr.Evaluator;
import org.sirworkbench.expr.Expr.Slot;
import org.sirworkbench.model.Dynamics;
import org.sirworkbench.model.Event;
import org.sirworkbench.model.StateLayout;
import org.sirworkbench.model.Transition;
import org.sirworkbench.model.Variable;

/** Carries out the lines of an event. */
final class Effects {

    /** A move of all that is there may pass it by this share. */
    private static final double ROUNDING = 1e-9;

    private final Dynamics dynamics;
    private final IdentityHashMap<Event.Line, List<Event.Assignment>> needs = new IdentityHashMap<>();

    Effects(Dynamics dynamics) {
        this.dynamics = dynamics;
        dynamics.events().stream()
                .flatMap(event -> event.lines().stream())
                .forEach(line -> needs.put(
                        line,
                        dynamics.needed(Stream.concat(
                                        line.assignments().stream().map(Event.Assignment::value),
                                        line.moves().stream().map(Transition::rate))
                                .toList())));
    }

    /**
     * Changes {@code memory}, which holds the time and the state too.
     *
     * @param people turns an amount into the number that moves
     */
    void apply(Event event, double[] memory, DoubleUnaryOperator people) {
        for (Event.Line line : event.lines()) {
            for (Event.Assignment definition : needs.get(line)) {
                memory[definition.target().index()] = Evaluator.valueOrNaN(definition.value(), memory);
            }
            double[] values = line.assignments().stream()
                    .mapToDouble(change -> dynamics.value(change.value(), memory))
                    .toArray();
            double[] amounts = line.moves().stream()
                    .mapToDouble(move -> dynamics.value(move.rate(), memory))
                    .toArray();
            for (int i = 0; i < values.length; i++) {
                set(line, line.assignments().get(i).target(), values[i], memory, people);
            }
            for (int i = 0; i < amounts.length; i++) {
                amounts[i] = take(line.moves().get(i), amounts[i], memory, people);
            }
            for (int i = 0; i < amounts.length; i++) {
                for (Transition.Part target : line.moves().get(i).to()) {
                    memory[StateLayout.cell(target.compartment())] += amounts[i];
                }
            }
        }
    }

    private void set(Event.Line line, Slot target, double value, double[] memory, DoubleUnaryOperator people) {
        boolean compartment = dynamics.variable(target).kind() == Variable.Kind.COMPARTMENT;
        if (!Double.isFinite(value)) {
            throw new SirException(Code.NOT_A_NUMBER, 
                    line.at(),
                    when(memory) + " this gives " + value + ", not a usable number",
                    "look for a division by zero");
        }
        if (compartment && value < 0 && dynamics.hasFlows(StateLayout.compartment(target))) {
            throw new SirException(Code.DRAINED, 
                    line.at(),
                    when(memory) + " this sets " + target.name() + " to " + Numbers.brief(value)
                            + ", but a compartment cannot be negative",
                    "limit the change with max(0, …)");
        }
        memory[target.index()] = compartment ? people.applyAsDouble(value) : value;
    }

    private double take(Transition move, double amount, double[] memory, DoubleUnaryOperator people) {
        if (!(amount >= 0 && Double.isFinite(amount))) {
            throw new SirException(Code.DRAINED, 
                    move.at(),
                    when(memory) + " this would move " + Numbers.brief(amount),
                    "the amount must be 0 or more; to move people back, swap the two sides");
        }
        if (move.from().isEmpty()) {
            return people.applyAsDouble(amount);
        }
        Slot source = dynamics.compartments().get(move.from().get(0).compartment());
        double held = memory[source.index()];
        if (amount > held + ROUNDING * Math.abs(held)) {
            throw new SirException(Code.DRAINED, 
                    move.at(),
                    when(memory) + " this would move " + Numbers.brief(amount) + " out of " + source.name()
                            + ", which holds only " + Numbers.brief(held),
                    "move a share, such as 0.5*" + dynamics.variable(source).baseName()
                            + ", or limit the amount with min(…)");
        }
        double moved = people.applyAsDouble(Math.min(amount, held));
        memory[source.index()] -= moved;
        return moved;
    }

    private static String when(double[] memory) {
        return "at t = " + Numbers.brief(memory[0]);
    }
}
