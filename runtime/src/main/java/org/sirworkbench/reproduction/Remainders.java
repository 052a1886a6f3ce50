package org.sirworkbench.reproduction;

import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.sirworkbench.expr.Algebra;
import org.sirworkbench.expr.Evaluator;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.expr.Op;
import org.sirworkbench.flat.Event;
import org.sirworkbench.flat.FlatModel;
import org.sirworkbench.flat.StateLayout;
import org.sirworkbench.flat.terms.Expansion;
import org.sirworkbench.flat.terms.Factor;
import org.sirworkbench.flat.terms.Monomial;

/**
 * Finds the recovered who have no equation: those who, with the hosts that have one, make up a whole that the model
 * names, in {@code R = N - S - I} or as the parameter {@code N}.
 */
final class Remainders {
    /** By the susceptible compartment that they would be in if nobody were immune. */
    private final Map<Integer, Expr> missing = new TreeMap<>();

    private final FlatModel flat;

    Remainders(Transmission transmission, Membership membership, Hosts hosts) {
        Network network = transmission.network;
        flat = network.flat;
        Map<Integer, Set<Integer>> members = new TreeMap<>();
        for (int i = 0; i < network.size; i++) {
            for (int home : membership.homes(i)) {
                members.computeIfAbsent(home, key -> new TreeSet<>()).add(i);
            }
        }
        int susceptibles = members.size();
        BitSet recovered = transmission.recovered();
        recovered.andNot(transmission.infected);
        members.values()
                .removeIf(own -> own.stream()
                        .anyMatch(i -> recovered.get(i) || membership.homes(i).size() > 1));
        Map<Set<Integer>, Expr> written = members.isEmpty() ? Map.of() : written(network);
        members.forEach((home, own) -> {
            Expr tracked =
                    Algebra.sum(own.stream().map(flat.compartments()::get).toList());
            Optional.ofNullable(written.get(own))
                    .or(() -> total(transmission, home)
                            .filter(any -> hosts.direct.get(transmission.population(home))
                                    && (susceptibles == 1
                                            || !flat.variable(any).groups().isEmpty()))
                            .map(whole -> whole.minus(tracked)))
                    .ifPresent(rest -> missing.put(home, rest));
        });
    }

    /** How many there are in the given cells. */
    Map<Integer, Double> at(double[] given) {
        Map<Integer, Double> people = new TreeMap<>();
        if (!missing.isEmpty()) {
            double[] cells = given.clone();
            flat.evaluate(cells);
            missing.forEach((home, rest) -> {
                double left = Evaluator.value(rest, cells);
                if (left > Monomial.ROUNDING * cells[StateLayout.cell(home)]) {
                    people.put(home, left);
                }
            });
        }
        return people;
    }

    /** Each definition that is a fixed whole less some compartments, by those compartments. */
    private Map<Set<Integer>, Expr> written(Network network) {
        Map<Set<Integer>, Expr> found = new HashMap<>();
        Set<Expr.Slot> rates = Set.copyOf(flat.derivatives());
        for (Event.Assignment line : flat.definitions()) {
            if (line.value() instanceof Expr.Call call && call.op() == Op.SUB && !rates.contains(line.target())) {
                List<Monomial> terms = network.expansion.terms(call).stream()
                        .filter(term -> !term.shape().isEmpty())
                        .toList();
                if (terms.stream().allMatch(term -> Expansion.isUnit(term) && !term.isPositive())) {
                    found.putIfAbsent(Network.counted(terms).boxed().collect(Collectors.toSet()), line.target());
                }
            }
        }
        return found;
    }

    /** The N that the script sets and that a compartment's contacts are divided by. */
    private Optional<Expr.Slot> total(Transmission transmission, int home) {
        return transmission.network.leaving(home).stream()
                .filter(transmission::isInfection)
                .flatMap(contact -> contact.terms().stream())
                .flatMap(term -> term.rate().stream())
                .filter(factor -> factor.form == Factor.Form.RECIPROCAL)
                .flatMap(factor -> factor.inverse.expr instanceof Expr.Slot slot ? Stream.of(slot) : Stream.empty())
                .filter(slot -> flat.variable(slot).baseName().equals("N")
                        && flat.start().implicitTotal().isEmpty())
                .filter(slot -> flat.variable(slot)
                        .groups()
                        .equals(flat.compartment(home).groups()))
                .findFirst();
    }
}
