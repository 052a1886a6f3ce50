package org.sirworkbench.ode;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.model.Dynamics;
import org.sirworkbench.model.SolverSettings;
import org.sirworkbench.model.Transition;
import org.sirworkbench.model.Vanishing;

/** Stops a run in which a flow takes a compartment below zero. */
final class Drains {
    private static final double ROUNDING = 1e-7;

    private final Dynamics dynamics;
    private final Watched watched;
    private final double[] largest;
    private final double slack;

    /** The compartments that have flows, and among them those with an outflow that may not stop when they are empty. */
    private record Watched(List<Integer> all, Set<Integer> exposed) {
        static Watched of(Dynamics dynamics) {
            return new Watched(
                    IntStream.range(0, dynamics.compartments().size())
                            .filter(dynamics::hasFlows)
                            .boxed()
                            .toList(),
                    Drains.exposed(dynamics));
        }
    }

    Drains(Dynamics dynamics, SolverSettings settings, double[] start) {
        this.dynamics = dynamics;
        watched = dynamics.derived(Watched.class, Watched::of);
        largest = start.clone();
        slack = 1e3 * settings.absolute();
    }

    static Set<Integer> exposed(Dynamics dynamics) {
        Set<Integer> exposed = new HashSet<>();
        for (Transition flow : dynamics.writtenFlows()) {
            flow.sources().stream()
                    .filter(source -> !new Vanishing(dynamics, source::equals).test(flow.rate()))
                    .forEach(exposed::add);
        }
        return exposed;
    }

    void check(Step step) {
        double[] end = step.state(step.to());
        double total = 0;
        for (int i : watched.all()) {
            largest[i] = Math.max(largest[i], end[i]);
            total += largest[i];
        }
        for (int i : watched.all()) {
            // One that has never held much is judged against the whole population's rounding.
            double floor = -(ROUNDING * largest[i] + 1e-13 * total + slack);
            if (end[i] < floor) {
                throw drained(step, i, step.to());
            }
            if (!watched.exposed().isEmpty() && watched.exposed().contains(i)) {
                for (double t : Scan.turns(step.from(), step.to(), time -> step.state(time)[i])) {
                    if (step.state(t)[i] < floor) {
                        throw drained(step, i, t);
                    }
                }
            }
        }
    }

    private SirException drained(Step step, int compartment, double below) {
        double t = Scan.bisect(step.from(), below, time -> step.state(time)[compartment] < 0)[1];
        double[] state = step.state(t).clone();
        state[compartment] = 0;
        return new Faults(dynamics, step.regime(), t, state).drained(compartment);
    }
}
