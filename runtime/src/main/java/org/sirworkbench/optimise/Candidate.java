package org.sirworkbench.optimise;

import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.sirworkbench.batch.Outcomes;

/**
 * A plan that has been tried.
 *
 * @param position in the unit cube
 * @param values of the choices
 * @param readings of the problem's outcomes
 * @param terms the cost, and then each excess over a limit, all in units of their usual spread
 */
record Candidate(double[] position, double[] values, List<Outcomes.Appraisal> readings, double[] terms) {
    /** One that meets the limits beats one that does not, which beats one that is further off (Deb 2000). */
    static final Comparator<Candidate> BEST_FIRST =
            Comparator.comparingDouble(Candidate::violation).thenComparingDouble(Candidate::cost);

    boolean failed() {
        for (double term : terms) {
            if (!Double.isFinite(term)) {
                return true;
            }
        }
        return false;
    }

    double cost() {
        return failed() ? Double.POSITIVE_INFINITY : terms[0];
    }

    double violation() {
        double worst = failed() ? Double.POSITIVE_INFINITY : 0;
        for (int i = 1; i < terms.length; i++) {
            worst = terms[i] > worst ? terms[i] : worst;
        }
        return worst;
    }

    boolean isFeasible() {
        return violation() == 0;
    }

    /** Whether it is better by more than some amount of cost or, unless both meet the limits, of violation. */
    boolean beats(Candidate other, double by) {
        if (violation() == other.violation()) {
            return cost() < other.cost() - by;
        }
        return isFeasible() || violation() < other.violation() - by;
    }

    /** The size by which differences in cost are judged: its spread or, if that is smaller, the cost itself. */
    double size() {
        return Math.max(1e-6, Math.min(1, Math.abs(cost())));
    }

    /** In the choice in which they differ most. */
    double distance(Candidate other) {
        return IntStream.range(0, position.length)
                .mapToDouble(i -> Math.abs(position[i] - other.position[i]))
                .max()
                .orElse(0);
    }

    double[] with(int choice, double place) {
        double[] moved = position.clone();
        moved[choice] = place;
        return moved;
    }

    static Candidate best(Collection<Candidate> some) {
        return Collections.min(some, BEST_FIRST);
    }
}
