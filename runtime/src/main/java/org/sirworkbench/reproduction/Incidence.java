package org.sirworkbench.reproduction;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.model.Dynamics;

/** The rates from which the cases of a run are counted, each by compartment. */
public final class Incidence {
    private final Infection infection;
    private final Transmission transmission;
    private final Network network;
    private final Map<Integer, List<Monomial>> arrivals = new TreeMap<>();
    private final Map<Integer, List<Monomial>> draws = new TreeMap<>();
    private final Map<Integer, List<Monomial>> returns = new TreeMap<>();

    private Incidence(Dynamics dynamics) {
        infection = Infection.of(dynamics);
        transmission = infection.transmission;
        network = transmission.network;
        BitSet recovered = transmission.recovered();
        BitSet members = new BitSet();
        transmission.vacancies.forEach(vacancy -> vacancy.members().forEach(members::set));
        for (Movement movement : network.movements) {
            Optional<Movement> corrected = transmission.corrected(movement);
            if (corrected.isPresent()) {
                int to = corrected.get().to();
                add(arrivals, to, Monomial.scaled(movement.terms(), movement.to() == to ? 1 : -1));
            } else if (infection.isCase(movement)) {
                add(arrivals, movement.to(), movement.terms());
                if (transmission.isHealthy(movement.from())) {
                    add(draws, movement.from(), movement.terms());
                }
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

    public static Incidence of(Dynamics dynamics) {
        return dynamics.derived(Incidence.class, Incidence::new);
    }

    /** New cases, by the infected compartment that they enter. */
    public Map<Integer, Expr> arrivals() {
        return rates(arrivals);
    }

    /** New cases, by the susceptible compartment that they leave. */
    public Map<Integer, Expr> draws() {
        return rates(draws);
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
    public Map<Integer, Double> implied(double[] memory) {
        Map<Integer, Double> implied = new TreeMap<>();
        Set<Set<Integer>> seen = new HashSet<>();
        List<Vacancy> own = transmission.vacancies.stream()
                .filter(vacancy -> infection.isHost(vacancy.gain().to()))
                .toList();
        double[] probe = memory.clone();
        transmission.infected.stream().forEach(i -> probe[i + 1] = 1);
        double[] values = network.expansion.valuesAt(probe);
        for (Vacancy vacancy : own) {
            double size = vacancy.size(values, 1);
            if (Double.isFinite(size) && !implied.containsKey(vacancy.gain().to()) && seen.add(vacancy.members())) {
                implied.put(
                        vacancy.gain().to(),
                        size
                                - vacancy.members().stream()
                                        .mapToDouble(i -> memory[i + 1])
                                        .sum());
            }
        }
        return implied;
    }

    private static void add(Map<Integer, List<Monomial>> sums, int compartment, List<Monomial> terms) {
        sums.computeIfAbsent(compartment, key -> new ArrayList<>()).addAll(terms);
    }

    private static Map<Integer, Expr> rates(Map<Integer, List<Monomial>> sums) {
        Map<Integer, Expr> rates = new TreeMap<>();
        sums.forEach((compartment, terms) -> rates.put(compartment, Monomial.toExpr(terms)));
        return rates;
    }
}
