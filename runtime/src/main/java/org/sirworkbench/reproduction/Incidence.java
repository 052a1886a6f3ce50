package org.sirworkbench.reproduction;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.flat.StateLayout;
import org.sirworkbench.flat.terms.Monomial;

/** The rates from which the cases of a run are counted, each by compartment. */
public final class Incidence {
    private final Infection infection;
    private final Transmission transmission;
    private final Network network;
    private final Map<Route, List<Monomial>> cases = new LinkedHashMap<>();
    private final Map<Integer, List<Monomial>> returns = new TreeMap<>();

    /** A way of becoming a case, by the numbers of its compartments. One that draws on no compartment is from -1. */
    public record Route(int from, int to) {}

    Incidence(Infection infection) {
        this.infection = infection;
        transmission = infection.transmission;
        network = transmission.network;
        BitSet recovered = transmission.recovered();
        BitSet members = new BitSet();
        transmission.vacancies.forEach(vacancy -> vacancy.members().forEach(members::set));
        for (Movement movement : network.movements) {
            Optional<Movement> corrected = transmission.corrected(movement);
            if (corrected.isPresent()) {
                int to = corrected.get().to();
                add(
                        cases,
                        new Route(Movement.OUTSIDE, to),
                        Monomial.scaled(movement.terms(), movement.to() == to ? 1 : -1));
            } else if (infection.isCase(movement)) {
                int from = transmission.isHealthy(movement.from()) ? movement.from() : Movement.OUTSIDE;
                add(cases, new Route(from, movement.to()), movement.terms());
            } else if (movement.from() != Movement.OUTSIDE && recovered.get(movement.from())) {
                boolean outside = movement.to() == Movement.OUTSIDE;
                if (members.get(movement.from()) && (outside || !members.get(movement.to()))) {
                    add(returns, movement.from(), movement.terms());
                } else if (transmission.isPassage(movement) && transmission.susceptible.get(movement.to())) {
                    add(returns, movement.to(), movement.terms());
                }
            }
        }
    }

    /** The rate of new cases by each route. */
    public Map<Route, Expr> cases() {
        return rates(cases);
    }

    /**
     * Those who have been infected and become susceptible again: by the compartment that they enter, or where the
     * susceptibles have no equation, by the one that they leave.
     */
    public Map<Integer, Expr> returns() {
        return rates(returns);
    }

    /** Whether nobody leaves a compartment but by infection. */
    public boolean losesOnlyCases(int compartment) {
        return network.leaving(compartment).stream().allMatch(infection::isCase);
    }

    /** Whether nobody enters a compartment who has not been infected. */
    public boolean gainsOnlyRecovered(int compartment) {
        return network.entering(compartment).stream()
                .allMatch(move -> transmission.isPassage(move) && !transmission.susceptible.get(move.from()));
    }

    /** Whether anyone enters a compartment. */
    public boolean gains(int compartment) {
        return !network.entering(compartment).isEmpty();
    }

    /** Whether it is known how many hosts there are. */
    public boolean hasPopulation() {
        return transmission.susceptible.stream().anyMatch(infection::isHost)
                || transmission.vacancies.stream()
                        .anyMatch(vacancy -> infection.isHost(vacancy.gain().to()));
    }

    /** The susceptible hosts who have no equation, by a compartment that they can enter, given the model's cells. */
    public Map<Integer, Double> implied(double[] cells) {
        Map<Integer, Double> implied = new TreeMap<>();
        Set<Set<Integer>> seen = new HashSet<>();
        List<Vacancy> own = transmission.vacancies.stream()
                .filter(vacancy -> infection.isHost(vacancy.gain().to()))
                .toList();
        double[] probe = cells.clone();
        transmission.infected.stream().forEach(i -> probe[StateLayout.cell(i)] = 1);
        double[] values = network.expansion.valuesAt(probe);
        for (Vacancy vacancy : own) {
            double size = vacancy.size(values, 1);
            if (Double.isFinite(size) && !implied.containsKey(vacancy.gain().to()) && seen.add(vacancy.members())) {
                implied.put(
                        vacancy.gain().to(),
                        size
                                - vacancy.members().stream()
                                        .mapToDouble(i -> cells[StateLayout.cell(i)])
                                        .sum());
            }
        }
        return implied;
    }

    private static <K> void add(Map<K, List<Monomial>> sums, K place, List<Monomial> terms) {
        sums.computeIfAbsent(place, key -> new ArrayList<>()).addAll(terms);
    }

    private static <K> Map<K, Expr> rates(Map<K, List<Monomial>> sums) {
        Map<K, Expr> rates = new LinkedHashMap<>();
        sums.forEach((place, terms) -> rates.put(place, Monomial.toExpr(terms)));
        return rates;
    }
}
