package org.sirworkbench.reproduction;

import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.function.IntPredicate;
import org.sirworkbench.flat.FlatModel;

/** The usual meanings of S, E, I and R, each only if the compartment of that name plays that part in the infection. */
final class UsualLetters {
    private final Map<String, String> words = new HashMap<>();
    private final FlatModel flat;

    private UsualLetters(FlatModel flat) {
        this.flat = flat;
    }

    static Map<String, String> of(Infection infection) {
        UsualLetters letters = new UsualLetters(infection.transmission.network.flat);
        letters.read(infection);
        return Map.copyOf(letters.words);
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
        if (flat.hints().compartments().contains(letter)
                && flat.compartmentsOf(letter).stream().anyMatch(playsThePart::test)) {
            words.put(letter, word);
        }
    }
}
