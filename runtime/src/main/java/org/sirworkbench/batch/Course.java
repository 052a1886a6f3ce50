package org.sirworkbench.batch;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.ToIntBiFunction;
import org.sirworkbench.analysis.Inputs;
import org.sirworkbench.flat.Transition;
import org.sirworkbench.reproduction.Infection;
import org.sirworkbench.run.Step;
import org.sirworkbench.run.observe.FlowCounter;

/** Follows the infection through one run. */
final class Course {
    boolean extinct;
    /** The first lull that counts, or null. */
    Lull lull;
    /** Whether another lull follows it, after more infections. */
    boolean lullsAgain;
    /** The hosts whom events have made infected. */
    double seeded;

    private final double since;
    private final Tally tally;
    private double[] firings;
    /** The infected hosts, less what the flows have done to them. */
    private double unexplained;

    /** @param since lulls that are over by this time do not count */
    Course(double since, Tally tally) {
        this.since = since;
        this.tally = tally;
        unexplained = tally.atStart();
    }

    void see(Step step, double[] soFar) {
        firings = soFar;
        double[] state = step.state(step.from());
        extinct = tally.infected().length > 0 && FlowCounter.total(state, tally.infected()) == 0;
        if (extinct && !lullsAgain) {
            Lull now = new Lull(step.from(), step.to(), infections());
            lullsAgain = lull != null && lull.infections() != now.infections();
            lull = !lullsAgain && now.outlasts(since) ? now : lull;
        }
        if (tally.seedable().length > 0) {
            double now = FlowCounter.total(state, tally.seedable()) - weighted(tally.changes());
            seeded += Math.max(0, now - unexplained);
            unexplained = now;
        }
    }

    double infections() {
        return weighted(tally.cases());
    }

    private double weighted(double[] weights) {
        double total = 0;
        for (int flow = 0; flow < weights.length; flow++) {
            total += weights[flow] * firings[flow];
        }
        return total;
    }

    /** The last step in which nobody is infected after so many infections. */
    record Lull(double from, double to, double infections) {
        boolean outlasts(double time) {
            return to > time || from == time;
        }
    }

    /**
     * How the infections of a run are counted.
     *
     * @param cases the new infections in one event of each flow
     * @param changes what one event of each flow adds to the infected hosts
     * @param seedable the compartments of infected hosts; none if the scenario has no events
     * @param atStart how many those hold before any event
     */
    record Tally(double[] cases, double[] changes, int[] infected, int[] seedable, double atStart) {
        static Tally of(Inputs inputs, List<Transition> flows) {
            Optional<Infection> infection = inputs.reading().findInfection();
            Function<ToIntBiFunction<Infection, Transition>, double[]> each = count -> flows.stream()
                    .mapToDouble(flow -> infection
                            .map(known -> count.applyAsInt(known, flow))
                            .orElse(0))
                    .toArray();
            int[] seedable = infection
                    .filter(known -> !inputs.flat().events().isEmpty())
                    .map(Infection::infectedHosts)
                    .orElse(new int[0]);
            double[] cells = inputs.started();
            return new Tally(
                    each.apply(Infection::newCases),
                    each.apply(Infection::change),
                    infection.map(known -> people(inputs, known.infected())).orElse(new int[0]),
                    seedable,
                    Arrays.stream(seedable)
                            .mapToDouble(i -> Math.rint(cells[i + 1]))
                            .sum());
        }

        /** An amount, such as of germs in water, never reaches 0, so it counts only if nothing else does. */
        private static int[] people(Inputs inputs, int[] infected) {
            int[] people = Arrays.stream(infected)
                    .filter(i -> !inputs.flat().dynamics().continuous().contains(i))
                    .toArray();
            return people.length > 0 ? people : infected;
        }
    }
}
