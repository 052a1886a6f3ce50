package org.sirworkbench.reproduction;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.hipparchus.analysis.solvers.BrentSolver;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.flat.StateLayout;
import org.sirworkbench.flat.terms.Expansion;
import org.sirworkbench.flat.terms.Factor;
import org.sirworkbench.flat.terms.Monomial;

/** Finds the share of hosts who must be immune for the infection not to grow. */
final class HerdThreshold {
    /** Nearly all: with no susceptibles at all, a rate may be 0/0. */
    private static final double ALL = 1 - 1e-12;

    /** As fine as the growth rate itself. */
    private static final double ACCURACY = 1e-13;

    private static final int MOST_EVALUATIONS = 200;

    private final Infection infection;
    private final NextGeneration generations;
    private final Expansion expansion;
    private final double[] cells;
    private final double[] values;
    private final int[] hosts;
    /** The factors that count heads, whatever their health. The immune still count in them. */
    private final BitSet totals = new BitSet();

    private final Map<List<Integer>, Long> kept = new HashMap<>();

    /** @param state every cell, with nobody immune */
    HerdThreshold(Infection infection, NextGeneration generations, double[] state) {
        this.infection = infection;
        this.generations = generations;
        Transmission transmission = infection.transmission;
        expansion = transmission.network.expansion;
        cells = generations.above(state);
        values = expansion.valuesAt(cells);
        hosts = transmission.susceptible.stream().filter(infection::isHost).toArray();
        double[] ill = cells.clone();
        BitSet moved = new BitSet();
        for (Movement contact : transmission.contacts) {
            if (infection.isHost(contact.from()) && !moved.get(contact.from())) {
                moved.set(contact.from());
                ill[StateLayout.cell(contact.from())] /= 2;
                ill[StateLayout.cell(contact.to())] += cells[StateLayout.cell(contact.from())] / 2;
            }
        }
        double[] after = expansion.valuesAt(ill);
        IntStream.range(0, values.length)
                .filter(id -> Monomial.same(values[id], after[id]))
                .forEach(totals::set);
    }

    /** For a model whose R0 is above 1. */
    double find(GrowthCheck check) {
        if (matrices(ALL).radius() >= 1) {
            throw new SirException(
                    Code.WITHHELD,
                    "there is no herd threshold: the infection would grow even if all hosts were immune",
                    "it lasts in another population, or passes from parent to young");
        }
        double share = new BrentSolver(ACCURACY, ACCURACY, ACCURACY)
                .solve(MOST_EVALUATIONS, immune -> matrices(immune).radius() - 1, 0, ALL);
        if (!isBorneOut(share, check)) {
            throw new SirException(
                    Code.WITHHELD,
                    "there is no one herd threshold: the immune change the rates of infection in other ways than by being immune",
                    "try a scenario that starts with some of the hosts immune, and ask for rt(0)");
        }
        return share;
    }

    private NextGeneration.Matrices matrices(double immune) {
        double[] fewer = cells.clone();
        Arrays.stream(hosts).forEach(i -> fewer[StateLayout.cell(i)] *= 1 - immune);
        double[] changed = expansion.valuesAt(fewer);
        totals.stream().forEach(id -> changed[id] = values[id]);
        return generations.at(cells, changed, values, compartment -> infection.isHost(compartment) ? 1 - immune : 1);
    }

    /**
     * If the equations of the infected read a compartment for the immune, they must agree with that share put there.
     */
    private boolean isBorneOut(double share, GrowthCheck check) {
        Network network = infection.transmission.network;
        // Those taken from the number that mixes, as in N - D, are dead and not immune.
        BitSet absent = new BitSet();
        expansion.factors.stream()
                .filter(factor -> factor.form == Factor.Form.REMAINDER && factor.inverse != null)
                .flatMapToInt(factor -> Network.counted(factor.inside.stream()
                        .filter(term -> !term.isPositive())
                        .toList()))
                .forEach(absent::set);
        Map<Integer, List<Integer>> refuges = new HashMap<>();
        for (int i = 0; i < network.size; i++) {
            int refuge = i;
            if (infection.membership.isImmune(i) && !absent.get(i) && !infection.transmission.susceptible.get(i)) {
                infection
                        .membership
                        .homes(i)
                        .forEach(home -> refuges.computeIfAbsent(home, key -> new ArrayList<>())
                                .add(refuge));
            }
        }
        int[] filled =
                Arrays.stream(hosts).filter(i -> cells[StateLayout.cell(i)] > 0).toArray();
        BitSet read = network.flat.reads(Arrays.stream(generations.infected)
                .mapToObj(network.flat.derivatives()::get)
                .toList());
        // A refuge that groups share is in the total of none of them.
        boolean testable = infection.transmission.vacancies.isEmpty()
                && Arrays.stream(filled)
                        .allMatch(i -> refuges.getOrDefault(i, List.of()).stream()
                                .anyMatch(refuge -> read.get(StateLayout.cell(refuge))
                                        && infection.membership.homes(refuge).size() == 1));
        if (!testable) {
            return true;
        }
        NextGeneration.Matrices expected = matrices(share);
        double[] state = cells.clone();
        for (int i : filled) {
            // The living are in a total that the dead are not in, so the refuge is the one that keeps the most totals.
            int refuge = refuges.get(i).size() == 1
                    ? refuges.get(i).get(0)
                    : Collections.max(refuges.get(i), Comparator.comparingLong(other -> totalsKept(i, other)));
            state[StateLayout.cell(refuge)] += share * cells[StateLayout.cell(i)];
            state[StateLayout.cell(i)] -= share * cells[StateLayout.cell(i)];
        }
        return check.misfit(expected, state) < 0;
    }

    /** Groups share their form, so this is worked out once for each pair of kinds. */
    private long totalsKept(int from, int to) {
        Support support = infection.transmission.network.support;
        return kept.computeIfAbsent(List.of(support.kind(from), support.kind(to)), key -> {
            double[] state = cells.clone();
            state[StateLayout.cell(from)] /= 2;
            state[StateLayout.cell(to)] += state[StateLayout.cell(from)];
            double[] after = expansion.valuesAt(state);
            return totals.stream()
                    .filter(id -> values[id] != 0 && Monomial.same(values[id], after[id]))
                    .count();
        });
    }
}
