package org.sirworkbench.reproduction;

import java.util.List;
import org.sirworkbench.flat.terms.Factor;
import org.sirworkbench.flat.terms.Monomial;

/**
 * Terms of one shape that leave one compartment and enter another. Either end may be outside, and both may be the same.
 *
 * @param terms their sum is the rate
 * @param funds the terms of the source's equation that it is paid from
 * @param partial whether it is a share of those, and the rest goes nowhere that the model follows
 */
record Movement(int from, int to, List<Monomial> terms, List<Monomial> funds, boolean partial) {
    static final int OUTSIDE = -1;

    static Movement of(int from, int to, List<Monomial> terms) {
        return new Movement(from, to, terms, from == OUTSIDE ? List.of() : terms, false);
    }

    List<Factor> shape() {
        return terms.get(0).shape();
    }

    /** Its terms without the compartments, by which movements at one rate a head are known. */
    List<Monomial> rate() {
        return Monomial.rates(terms);
    }

    /** False for a mere correction to another movement. */
    boolean isForward() {
        return terms.stream().anyMatch(Monomial::isPositive);
    }

    /** Whether it takes members of one compartment to another. */
    boolean isTransfer() {
        return from != OUTSIDE && to != OUTSIDE && from != to && isForward();
    }

    /** Whether its rate is a constant times its source. */
    boolean isPerHead() {
        return from != OUTSIDE && shape().size() == 1 && shape().get(0).compartment() == from;
    }

    double value(double[] values) {
        double sum = 0;
        for (Monomial term : terms) {
            sum += term.value(values);
        }
        return sum;
    }

    Movement between(int source, int target) {
        return new Movement(source, target, terms, funds, partial);
    }

    /** The same change to the equations, seen as running the other way. */
    Movement reversed() {
        return of(to, from, Monomial.scaled(terms, -1));
    }
}
