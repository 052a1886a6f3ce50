package org.sirworkbench.reproduction;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.sirworkbench.flat.terms.Factor;
import org.sirworkbench.flat.terms.Monomial;

/**
 * A gain from outside that slows as its own compartment fills: infection of susceptibles who have no equation, as in
 * {@code beta*I*(N - I - R)}, or else logistic growth.
 *
 * @param corrections where the bracket has been multiplied out, the movements that its other terms became
 * @param room the terms of the bracket that give the whole
 * @param own those that take the gain's own compartment from it
 * @param members the compartments that take up the room
 */
record Vacancy(
        Movement gain, List<Movement> corrections, List<Monomial> room, List<Monomial> own, Set<Integer> members) {
    /** One for each gain of this form. */
    static List<Vacancy> all(Network network) {
        return network.movements.stream()
                .filter(gain -> gain.to() != Movement.OUTSIDE
                        && (gain.from() == Movement.OUTSIDE || gain.from() == gain.to() || gain.partial())
                        && gain.isForward()
                        && !gain.shape().isEmpty())
                .flatMap(gain -> of(network, gain).stream())
                .toList();
    }

    static Optional<Vacancy> of(Network network, Movement gain) {
        return bracketed(gain).or(() -> multipliedOut(network, gain));
    }

    /** How many there is room for, given the factors' values in a state where only some of each are infected. */
    double size(double[] values, double infected) {
        ToDoubleFunction<Monomial> value = term -> term.value(values);
        return infected
                * room.stream().mapToDouble(value).sum()
                / -own.stream().mapToDouble(value).sum();
    }

    private static Optional<Vacancy> bracketed(Movement gain) {
        for (Factor factor : gain.from() == Movement.OUTSIDE ? gain.shape() : List.<Factor>of()) {
            List<Monomial> taken = factor.inside.stream()
                    .filter(term -> !term.isPositive() && !term.shape().isEmpty())
                    .toList();
            List<Monomial> own = taken.stream()
                    .filter(term -> Network.counted(List.of(term)).anyMatch(i -> i == gain.to()))
                    .toList();
            if (factor.form == Factor.Form.REMAINDER && !own.isEmpty()) {
                List<Monomial> room = new ArrayList<>(factor.inside);
                room.removeAll(taken);
                return Optional.of(new Vacancy(
                        gain,
                        List.of(),
                        room,
                        own,
                        Network.counted(taken).boxed().collect(Collectors.toSet())));
            }
        }
        return Optional.empty();
    }

    private static Optional<Vacancy> multipliedOut(Network network, Movement gain) {
        List<Movement> corrections = new ArrayList<>();
        List<Monomial> own = new ArrayList<>();
        Set<Integer> members = new HashSet<>();
        List<Movement> negative = Stream.concat(
                        network.leaving(gain.to()).stream().filter(loss -> loss.to() == Movement.OUTSIDE),
                        network.entering(gain.to()).stream()
                                .filter(less -> less.from() == Movement.OUTSIDE && !less.isForward()))
                .toList();
        for (Movement movement : negative) {
            int[] more = Monomial.quotient(movement.shape(), gain.shape()).orElse(List.of()).stream()
                    .mapToInt(Factor::compartment)
                    .filter(i -> i >= 0)
                    .toArray();
            boolean related = gain.from() == Movement.OUTSIDE
                    || movement.terms().stream().anyMatch(gain.terms().get(0)::divides);
            if (more.length == 1 && related) {
                corrections.add(movement);
                members.add(more[0]);
                own.addAll(more[0] == gain.to() ? Monomial.scaled(movement.terms(), -1) : List.of());
            }
        }
        List<Monomial> room = network.entering(gain.to()).stream()
                .filter(other -> other.from() == gain.from() && other.shape().equals(gain.shape()))
                .flatMap(other -> other.terms().stream())
                .toList();
        return Optional.of(new Vacancy(gain, corrections, room, own, members)).filter(found -> !own.isEmpty());
    }
}
