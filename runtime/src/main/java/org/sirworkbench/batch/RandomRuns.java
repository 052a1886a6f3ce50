package org.sirworkbench.batch;

import java.util.Arrays;
import java.util.Collection;
import java.util.function.Consumer;
import org.sirworkbench.analysis.Firings;
import org.sirworkbench.analysis.Inputs;
import org.sirworkbench.analysis.Simulation;
import org.sirworkbench.analysis.Trajectory;
import org.sirworkbench.batch.lanes.Probe;
import org.sirworkbench.run.Step;
import org.sirworkbench.stochastic.Simulator;

/** Makes the stochastic runs of a design, for one thread. Runs in a row at one point share what they can. */
final class RandomRuns {
    private final Inputs base;
    private final Design design;
    private int point = -1;
    private Simulator simulator;
    private Simulation equations;

    RandomRuns(Inputs base, Design design) {
        this.base = base;
        this.design = design;
    }

    /** @param others these see every step */
    void follow(int run, Probe probe, Probe.Sink sink, Collection<? extends Consumer<Step>> others) {
        BatchSolver.follow(base, probe, run, sink, observer -> {
            moveTo(run);
            Consumer<Step> all = observer;
            for (Consumer<Step> other : others) {
                all = all.andThen(other);
            }
            simulator.run(
                    design.streams()[run], probe.peaks().isEmpty() && others.isEmpty() ? probe.times() : null, all);
        });
    }

    Simulation whole(int run) {
        moveTo(run);
        Simulator own = simulator;
        int stream = design.streams()[run];
        return Simulation.of(
                new Trajectory(equations.inputs(), observer -> own.run(stream, null, observer)),
                new Firings(own.flows(), observer -> own.runCounting(stream, null, observer)));
    }

    /** The equations with a run's numbers. */
    Simulation equations(int run) {
        moveTo(run);
        return equations;
    }

    private void moveTo(int run) {
        if (point < 0 || Arrays.stream(design.values()).anyMatch(values -> values[run] != values[point])) {
            Inputs inputs = design.inputs(base, run);
            simulator = inputs.simulator(base.scenario().chance().orElseThrow());
            equations = Simulation.of(Trajectory.of(inputs, base.scenario().solver()));
            point = run;
        }
    }
}
