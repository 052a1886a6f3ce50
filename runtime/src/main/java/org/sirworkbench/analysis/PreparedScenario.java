package org.sirworkbench.analysis;

import java.util.Map;
import org.sirworkbench.batch.lanes.LaneModels;
import org.sirworkbench.compile.Backend;
import org.sirworkbench.compile.CompiledModel;
import org.sirworkbench.flow.FlowGraph;
import org.sirworkbench.model.Labels;
import org.sirworkbench.model.Scenario;
import org.sirworkbench.ode.OdeSystem;
import org.sirworkbench.reproduction.EpidemicReading;
import org.sirworkbench.run.event.EventPlan;
import org.sirworkbench.stochastic.Reactions;
import org.sirworkbench.work.Lazy;

/**
 * A scenario with all that is worked out from its flat model, whatever its numbers. Each part is made when it is first
 * needed, and is then shared by every run that a sweep, a fit or a slider makes.
 */
public final class PreparedScenario {
    private final Scenario scenario;
    private final CompiledModel compiled;
    private final EpidemicReading reading;
    private final Lazy<FlowGraph> flows =
            new Lazy<>(() -> new FlowGraph(compiled().flat()));
    private final Lazy<EventPlan> events = new Lazy<>(() -> new EventPlan(compiled()));
    private final Lazy<OdeSystem> equations = new Lazy<>(() -> new OdeSystem(events.get()));
    private final Lazy<Reactions> reactions = new Lazy<>(() ->
            new Reactions(events.get(), flows.get(), StepFlows.of(compiled().flat(), reading())));
    private final Lazy<LaneModels> lanes = new Lazy<>(() -> new LaneModels(equations.get()));

    public PreparedScenario(Scenario scenario, Backend backend) {
        this.scenario = scenario;
        compiled = new CompiledModel(scenario.flat(), backend);
        reading = new EpidemicReading(compiled);
    }

    public Scenario scenario() {
        return scenario;
    }

    public CompiledModel compiled() {
        return compiled;
    }

    public EpidemicReading reading() {
        return reading;
    }

    public FlowGraph flows() {
        return flows.get();
    }

    public OdeSystem equations() {
        return equations.get();
    }

    public Reactions reactions() {
        return reactions.get();
    }

    public LaneModels lanes() {
        return lanes.get();
    }

    /** A name with the user's words for it, or else with the usual word for its letter. */
    public String legend(String name) {
        Labels own = Labels.of(scenario);
        Map<String, String> usual = reading.usualWords();
        return (own.words().containsKey(name) || !usual.containsKey(name) ? own : new Labels(usual)).named(name);
    }
}
