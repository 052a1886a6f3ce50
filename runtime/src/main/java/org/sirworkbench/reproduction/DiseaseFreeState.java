package org.sirworkbench.reproduction;

import java.util.BitSet;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.Diagnostic;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.flat.FlatModel;
import org.sirworkbench.flat.StateLayout;

/** The states without infection at which reproduction numbers are taken. Each is given as every cell of the model. */
final class DiseaseFreeState {
    private final Transmission transmission;
    private final Membership membership;
    private final Remainders remainders;
    private final FlatModel flat;
    private final Demography withoutImmunity;
    private final Demography withImmunity;
    /** The populations of which {@code diseaseFree} gives the state. */
    private final BitSet given = new BitSet();
    /** The compartments that are empty when all are susceptible, because the susceptibles have no equation. */
    private final BitSet vacated = new BitSet();

    DiseaseFreeState(Infection infection) {
        transmission = infection.transmission;
        membership = infection.membership;
        remainders = infection.remainders;
        flat = transmission.network.flat;
        withoutImmunity = new Demography(transmission, membership, false);
        withImmunity = new Demography(transmission, membership, true);
        flat.hints().diseaseFree().keySet().forEach(i -> given.or(compartmentsWith(i)));
        transmission.vacancies.stream()
                .map(vacancy -> vacancy.gain().to())
                .filter(i -> !vacated.get(i))
                .forEachOrdered(i -> vacated.or(compartmentsWith(i)));
    }

    /** With nobody immune, and each population where its births and deaths balance. */
    double[] susceptible(double[] cells) {
        BitSet fixed = (BitSet) given.clone();
        fixed.or(membership.susceptibility.unsettled);
        return new SteadyState(withoutImmunity, starting(cells), fixed)
                .solve(true)
                .orElseThrow(() -> new SirException(
                        Code.NO_R0,
                        "without infection this model comes to no steady state, at which R0 could be taken",
                        "give the state in the model, as in: diseaseFree S: 1000"));
    }

    /** With nobody immune, and each group at its starting size. */
    double[] starting(double[] cells) {
        return emptied(cells, true);
    }

    /** Where the model goes from its start if there is no infection. */
    double[] steady(double[] cells) {
        return new SteadyState(withImmunity, emptied(cells, false), new BitSet())
                .solve(false)
                .orElseThrow(() -> new SirException(
                        Code.NO_R0,
                        "without infection this model comes to no steady state",
                        "look for an outflow that does not stop when its compartment is empty"));
    }

    /** The warning that people who start partly susceptible were taken as wholly so. */
    Optional<Diagnostic> doubt(double[] cells) {
        return transmission.susceptible.stream()
                .filter(i -> membership.isImmune(i) && cells[StateLayout.cell(i)] > 0 && !given.get(i))
                .mapToObj(i -> {
                    String home = flat.compartment(
                                    membership.homes(i).iterator().next())
                            .baseName();
                    String other = flat.compartment(i).baseName();
                    return Diagnostic.warning(
                            Code.READING,
                            flat.hints().at(),
                            "R0 is for a population wholly in " + home + ", although " + other + " is susceptible too",
                            "to keep them apart, add to the model: diseaseFree " + home + ": …, " + other + ": …");
                })
                .findFirst();
    }

    boolean isGiven(int compartment) {
        return given.get(compartment);
    }

    private BitSet compartmentsWith(int member) {
        BitSet all = new BitSet();
        IntStream.range(0, transmission.network.size)
                .filter(i -> transmission.population(i) == transmission.population(member))
                .forEach(all::set);
        return all;
    }

    /** The start, with the infected and perhaps the immune made susceptible again. */
    private double[] emptied(double[] cells, boolean immuneToo) {
        double[] state = cells.clone();
        for (int i = 0; i < transmission.network.size; i++) {
            if (transmission.isInfected(i) || (immuneToo && (membership.isImmune(i) || vacated.get(i)))) {
                state[StateLayout.cell(i)] = 0;
                if (cells[StateLayout.cell(i)] != 0) {
                    share(cells[StateLayout.cell(i)], membership.homes(i), cells, state);
                }
            }
        }
        if (immuneToo) {
            remainders.at(cells).forEach((home, people) -> state[StateLayout.cell(home)] += people);
        }
        given.stream().forEach(i -> state[StateLayout.cell(i)] = 0);
        flat.hints()
                .diseaseFree()
                .forEach(
                        (i, slot) -> state[StateLayout.cell(i)] = transmission.isInfected(i) ? 0 : cells[slot.index()]);
        return state;
    }

    private static void share(double people, Set<Integer> homes, double[] cells, double[] state) {
        double total = 0;
        for (int home : homes) {
            total += cells[StateLayout.cell(home)];
        }
        for (int home : homes) {
            state[StateLayout.cell(home)] +=
                    people * (total > 0 ? cells[StateLayout.cell(home)] / total : 1.0 / homes.size());
        }
    }
}
