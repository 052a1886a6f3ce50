package org.sirworkbench.run.event;

import java.util.Arrays;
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
    void apply(Event event, double[] cells, DoubleUnaryOperator people, Residents residents) {
        Firing firing = new Firing(cells, people, residents);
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
                firing.set(line, line.assignments().get(i).target(), values[i]);
            }
            double[][] taken = new double[amounts.length][];
            Arrays.setAll(taken, i -> firing.take(line.moves().get(i), amounts[i]));
            for (int i = 0; i < taken.length; i++) {
                firing.deliver(line.moves().get(i), taken[i]);
            }
        }
    }

    private final class Firing {
        private final double[] cells;
        private final DoubleUnaryOperator people;
        private final Residents residents;

        Firing(double[] cells, DoubleUnaryOperator people, Residents residents) {
            this.cells = cells;
            this.people = people;
            this.residents = residents;
        }

        void set(Event.Effect line, Slot target, double value) {
            if (!Double.isFinite(value)) {
                throw new SirException(
                        Code.NOT_A_NUMBER,
                        line.at(),
                        when() + " this gives " + value + ", not a usable number",
                        "look for a division by zero");
            } else if (!flat.layout().isCompartment(target.index())) {
                cells[target.index()] = value;
                return;
            }
            int compartment = StateLayout.compartment(target);
            if (value < 0 && flat.hasFlows(compartment)) {
                throw new SirException(
                        Code.DRAINED,
                        line.at(),
                        when() + " this sets " + target.name() + " to " + Numbers.brief(value)
                                + ", but a compartment cannot be negative",
                        "limit the change with max(0, …)");
            }
            double wanted = rounded(compartment, value);
            double gain = wanted - held(compartment);
            if (gain < 0) {
                remove(compartment, -gain);
            } else {
                add(compartment, gain);
            }
            if (stages(compartment).size() == 1) {
                // The difference of a large and a small value has lost the small one's digits.
                cells[target.index()] = wanted;
            }
        }

        /** Returns how many it took from each stage. */
        double[] take(Transition move, double amount) {
            if (!(amount >= 0 && Double.isFinite(amount))) {
                throw new SirException(
                        Code.DRAINED,
                        move.at(),
                        when() + " this would move " + Numbers.brief(amount),
                        "the amount must be 0 or more; to move people back, swap the two sides");
            }
            if (move.from().isEmpty()) {
                return new double[] {
                    move.to().isEmpty() ? 0 : rounded(move.to().get(0).compartment(), amount)
                };
            }
            int source = move.from().get(0).compartment();
            double held = held(source);
            if (amount > held + ROUNDING * Math.abs(held)) {
                throw new SirException(
                        Code.DRAINED,
                        move.at(),
                        when() + " this would move " + Numbers.brief(amount) + " out of "
                                + flat.compartment(source).name() + ", which holds only " + Numbers.brief(held),
                        "move a share, such as 0.5*" + flat.compartment(source).baseName()
                                + ", or limit the amount with min(…)");
            }
            int counted = move.to().isEmpty() || !isAmount(source)
                    ? source
                    : move.to().get(0).compartment();
            return remove(source, Math.min(rounded(counted, Math.min(amount, held)), held));
        }

        /** Those who only change group keep their stage. */
        void deliver(Transition move, double[] taken) {
            move.column()
                    .ifPresent(total ->
                            cells[total.index()] += Arrays.stream(taken).sum());
            for (Transition.Part target : move.to()) {
                List<Integer> stages = stages(target.compartment());
                boolean travel = taken.length > 1
                        && flat.compartment(move.from().get(0).compartment())
                                .baseName()
                                .equals(flat.compartment(target.compartment()).baseName());
                for (int k = 0; k < taken.length; k++) {
                    add(stages.get(travel ? Math.min(k, stages.size() - 1) : 0), taken[k]);
                }
            }
        }

        /** Takes from each stage by its size. */
        private double[] remove(int compartment, double amount) {
            List<Integer> stages = stages(compartment);
            double[] taken = new double[stages.size()];
            double left = amount;
            double rest = held(compartment);
            for (int k = 0; k < taken.length; k++) {
                int cell = StateLayout.cell(stages.get(k));
                double here = cells[cell];
                taken[k] = taken.length == 1
                        ? left
                        : left >= rest
                                ? here
                                : Math.min(
                                        here,
                                        rounded(
                                                compartment,
                                                isAmount(compartment)
                                                        ? left * here / rest
                                                        : residents.among(left, here, rest)));
                residents.left(stages.get(k), taken[k], here);
                cells[cell] -= taken[k];
                left = Math.max(0, left - taken[k]);
                rest -= here;
            }
            return taken;
        }

        private void add(int compartment, double amount) {
            residents.came(compartment, amount);
            cells[StateLayout.cell(compartment)] += amount;
        }

        private double held(int compartment) {
            double sum = 0;
            for (int stage : stages(compartment)) {
                sum += cells[StateLayout.cell(stage)];
            }
            return sum;
        }

        private List<Integer> stages(int compartment) {
            return flat.compartmentsIn(flat.whole(compartment));
        }

        private double rounded(int compartment, double amount) {
            return isAmount(compartment) ? amount : people.applyAsDouble(amount);
        }

        private boolean isAmount(int compartment) {
            return flat.dynamics().continuous().contains(compartment);
        }

        private String when() {
            return "at t = " + Numbers.brief(cells[0]);
        }
    }
}
