package org.sirworkbench.run.event;

import java.util.IdentityHashMap;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Stream;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.Numbers;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.expr.Evaluator;
import org.sirworkbench.expr.Expr.Slot;
import org.sirworkbench.flat.Event;
import org.sirworkbench.flat.FlatModel;
import org.sirworkbench.flat.StateLayout;
import org.sirworkbench.flat.Transition;
import org.sirworkbench.flat.Variable;

/** Carries out the lines of an event. */
final class EventHandler {

    /** A move of all that is there may pass it by this share. */
    private static final double ROUNDING = 1e-9;

    private final FlatModel flat;
    private final IdentityHashMap<Event.Effect, List<Event.Assignment>> needs = new IdentityHashMap<>();

    EventHandler(FlatModel flat) {
        this.flat = flat;
        flat.events().stream()
                .flatMap(event -> event.lines().stream())
                .forEach(line -> needs.put(
                        line,
                        flat.needed(Stream.concat(
                                        line.assignments().stream().map(Event.Assignment::value),
                                        line.moves().stream().map(Transition::rate))
                                .toList())));
    }

    /**
     * Changes {@code cells}, which holds the time and the state too.
     *
     * @param people turns an amount into the number that moves
     */
    void apply(Event event, double[] cells, DoubleUnaryOperator people) {
        for (Event.Effect line : event.lines()) {
            for (Event.Assignment definition : needs.get(line)) {
                cells[definition.target().index()] = Evaluator.valueOrNaN(definition.value(), cells);
            }
            double[] values = line.assignments().stream()
                    .mapToDouble(change -> flat.value(change.value(), cells))
                    .toArray();
            double[] amounts = line.moves().stream()
                    .mapToDouble(move -> flat.value(move.rate(), cells))
                    .toArray();
            for (int i = 0; i < values.length; i++) {
                set(line, line.assignments().get(i).target(), values[i], cells, people);
            }
            for (int i = 0; i < amounts.length; i++) {
                amounts[i] = take(line.moves().get(i), amounts[i], cells, people);
            }
            for (int i = 0; i < amounts.length; i++) {
                for (Transition.Part target : line.moves().get(i).to()) {
                    cells[StateLayout.cell(target.compartment())] += amounts[i];
                }
            }
        }
    }

    private void set(Event.Effect line, Slot target, double value, double[] cells, DoubleUnaryOperator people) {
        boolean compartment = flat.variable(target).kind() == Variable.Kind.COMPARTMENT;
        if (!Double.isFinite(value)) {
            throw new SirException(
                    Code.NOT_A_NUMBER,
                    line.at(),
                    when(cells) + " this gives " + value + ", not a usable number",
                    "look for a division by zero");
        }
        if (compartment && value < 0 && flat.hasFlows(StateLayout.compartment(target))) {
            throw new SirException(
                    Code.DRAINED,
                    line.at(),
                    when(cells) + " this sets " + target.name() + " to " + Numbers.brief(value)
                            + ", but a compartment cannot be negative",
                    "limit the change with max(0, …)");
        }
        cells[target.index()] = compartment ? people.applyAsDouble(value) : value;
    }

    private double take(Transition move, double amount, double[] cells, DoubleUnaryOperator people) {
        if (!(amount >= 0 && Double.isFinite(amount))) {
            throw new SirException(
                    Code.DRAINED,
                    move.at(),
                    when(cells) + " this would move " + Numbers.brief(amount),
                    "the amount must be 0 or more; to move people back, swap the two sides");
        }
        if (move.from().isEmpty()) {
            return people.applyAsDouble(amount);
        }
        Slot source = flat.compartments().get(move.from().get(0).compartment());
        double held = cells[source.index()];
        if (amount > held + ROUNDING * Math.abs(held)) {
            throw new SirException(
                    Code.DRAINED,
                    move.at(),
                    when(cells) + " this would move " + Numbers.brief(amount) + " out of " + source.name()
                            + ", which holds only " + Numbers.brief(held),
                    "move a share, such as 0.5*" + flat.variable(source).baseName()
                            + ", or limit the amount with min(…)");
        }
        double moved = people.applyAsDouble(Math.min(amount, held));
        cells[source.index()] -= moved;
        return moved;
    }

    private static String when(double[] cells) {
        return "at t = " + Numbers.brief(cells[0]);
    }
}
