package org.sirworkbench.script.results;

import groovy.transform.Internal;
import org.sirworkbench.analysis.Simulation;

/** One run of a stochastic scenario. It is made again from its seed when a result is asked for. */
public final class StochasticRun extends RunResult {
    private final ScenarioResult parent;
    private final int index;
    private Simulation run;

    StochasticRun(ScenarioResult parent, int index) {
        super(parent.session);
        this.parent = parent;
        this.index = index;
    }

    /** Asked of one run, this is usually asked of all, so it comes from one pass over them. */
    @Override
    public double last(String name) {
        return ask(
                name,
                () -> parent.requireEnsemble()
                        .values(name, simulation().inputs().time().to())[index]);
    }

    @Override
    @Internal
    public Simulation simulation() {
        return parent.simulation();
    }

    @Override
    Simulation course() {
        if (run == null) {
            run = parent.requireEnsemble().run(index);
        }
        return run;
    }

    @Override
    @Internal
    public String title() {
        return parent.title() + ", run " + (index + 1);
    }
}
