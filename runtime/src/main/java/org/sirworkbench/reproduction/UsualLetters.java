package org.sirworkbench.reproduction;

import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.function.IntPredicate;
import org.sirworkbench.model.Dynamics;
import org.sirworkbench.model.Labels;

/** The usual meanings of S, E, I and R, each only if the compartment of that name plays that part in the infection. */
public final class UsualLetters {
    private final Map<String, String> words = new HashMap<>();
    private final Dynamics dynamics;

    private UsualLetters(Dynamics dynamics) {
        this.dynamics = dynamics;
        Infection.find(dynamics).ifPresent(this::read);
    }

    /** A name with the user's words for it, or else with the usual word for its letter. */
    public static String legend(String name, Dynamics dynamics) {
        Labels own = Labels.of(dynamics.scenario());
        Map<String, String> usual = dynamics.derived(UsualLetters.class, UsualLetters::new).words;
        return (own.words().containsKey(name) || !usual.containsKey(name) ? own : new Labels(usual)).named(name);
    }

    private void read(Infection infection) {
        Transmission transmission = infection.transmission;
        IntPredicate ill = i -> infection.isInfected(i) && infection.hosts.stricken.get(transmission.population(i));
        BitSet recovered = transmission.recovered();
        offer("S", "Susceptible", transmission.susceptible::get);
        offer("I", "Infectious", ill.and(infection::isInfectious));
        offer("E", "Exposed", ill.and(i -> !infection.isInfectious(i) && isEntry(i, transmission)));
        offer("R", "Recovered", i -> !infection.isInfected(i) && recovered.get(i));
    }

    private static boolean isEntry(int compartment, Transmission transmission) {
        return transmission.network.entering(compartment).stream().anyMatch(transmission::isInfection);
    }

    private void offer(String letter, String word, IntPredicate playsThePart) {
        if (dynamics.scenario().model().compartments().contains(letter)
                && dynamics.cellsOf(letter).stream().anyMatch(slot -> playsThePart.test(slot.index() - 1))) {
            words.put(letter, word);
        }
    }
}
