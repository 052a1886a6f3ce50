package org.sirworkbench.ode;

import java.util.BitSet;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.run.RunFaults;
import org.sirworkbench.run.Step;
import org.sirworkbench.run.TurningPoints;
import org.sirworkbench.settings.SolverSettings;

/** Stops a run in which a flow takes a compartment below zero. */
final class NegativityCheck {

    /** The solver's error can take a compartment below zero by this share of the most that it has held. */
    private static final double ROUNDING = 1e-7;

    /** The same for the whole population, from which its inflows are worked out. */
    private static final double ROUNDING_OF_ALL = 1e-13;

    private final OdeSystem system;
    private final double[] largest;
    private final double slack;
    private final BitSet unwatched = new BitSet();

    NegativityCheck(OdeSystem system, SolverSettings settings, double[] start) {
        this.system = system;
        largest = start.clone();
        if (settings.isFixedStep()) {
            // A fixed stay empties exactly, and a step's own error may take it past that until it is counted afresh.
            system.compiled.flat().dynamics().fixedStays().forEach(stay -> unwatched.set(stay.compartment()));
        }
        slack = 1e3 * settings.absolute();
    }

    /** The largest that each compartment has been. Do not change it. */
    double[] largest() {
        return largest;
    }

    void check(Step step) {
        double[] end = step.state(step.to());
        boolean suspect = system.canDrain();
        for (int i : system.counted) {
            largest[i] = end[i] > largest[i] ? end[i] : largest[i];
            suspect |= end[i] < 0;
        }
        if (!suspect) {
            return;
        }
        double total = 0;
        for (int i : system.counted) {
            total += largest[i];
        }
        for (int i : system.counted) {
            // One that has never held much is judged against the whole population's rounding.
            double floor = -(ROUNDING * largest[i] + ROUNDING_OF_ALL * total + slack);
            if (end[i] < floor && !unwatched.get(i)) {
                throw drained(step, i, step.to());
            }
            if (system.drainable.get(i) && !unwatched.get(i)) {
                for (double t : TurningPoints.turns(step.from(), step.to(), time -> step.state(time)[i])) {
                    if (step.state(t)[i] < floor) {
                        throw drained(step, i, t);
                    }
                }
            }
        }
    }

    private SirException drained(Step step, int compartment, double below) {
        double t = TurningPoints.bisect(step.from(), below, time -> step.state(time)[compartment] < 0)[1];
        double[] state = step.state(t).clone();
        state[compartment] = 0;
        return new RunFaults(system.compiled.flat(), step.segment(), t, state).drained(compartment);
    }
}
