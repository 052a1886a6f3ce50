package org.sirworkbench.optimise;

import org.sirworkbench.batch.Outcome;

/**
 * How finely plans are told apart. Distances are shares of a choice's range.
 *
 * @param difference the half-width over which slopes are taken
 * @param finest the shortest step
 * @param gain a smaller share of the cost than this is not worth another round
 * @param passes the most rounds of each local search
 * @param breadth a multiple of the population, generations and steps
 */
record Effort(double difference, double finest, double gain, int passes, int breadth) {
    /** Differences well above the solver's error. */
    private static final Effort EQUATIONS = new Effort(1e-6, 1e-10, 1e-8, 6, 4);

    /** Differences wide enough to see past chance, and each plan costs many runs. */
    private static final Effort RUNS = new Effort(0.04, 1e-3, 1e-2, 2, 1);

    private static final double BRIEF_GAIN = 1e-5;

    static Effort of(DecisionProblem problem) {
        return problem.outcomes.all().stream().anyMatch(Outcome::isAggregate) ? RUNS : EQUATIONS;
    }

    /** Enough to rank the dips. Only the best of them needs its last digits. */
    Effort brief() {
        return new Effort(difference, finest, Math.max(gain, BRIEF_GAIN), 2, breadth);
    }

    int population(int choices) {
        return Math.min(24 * breadth, (8 + 2 * choices) * (breadth + 2) / 2);
    }

    int generations(int choices) {
        return Math.min(20 * breadth + 10, (3 + 2 * choices) * (breadth + 1));
    }

    int steps(int choices) {
        return breadth * breadth * (4 + choices) + 4;
    }

    /** The plans in a slice along one choice. */
    int slice() {
        return 10 * breadth + 11;
    }
}
