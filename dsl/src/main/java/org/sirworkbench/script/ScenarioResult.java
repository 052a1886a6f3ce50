package org.sirworkbench.script;

import java.util.List;
import java.util.Optional;
import org.sirworkbench.analysis.Simulation;
import org.sirworkbench.model.Model;
import org.sirworkbench.model.Scenario;

/** A scenario, as a script holds it. It runs when a result is first asked for, once. */
public final class ScenarioResult extends RunResult {
    private final Simulation simulation;

    ScenarioResult(Session session, Scenario scenario) {
        super(session);
        simulation = Simulation.of(scenario);
    }

    public String getName() {
        return title();
    }

    public Model getModel() {
        return simulation.scenario().model();
    }

    public double getR0() {
        return ask("t", simulation::r0);
    }

    public double getHerdThreshold() {
        return ask("t", simulation::herdThreshold);
    }

    public EquilibriumResult getEquilibrium() {
        return new EquilibriumResult(ask("t", simulation::equilibrium));
    }

    @Override
    Simulation simulation() {
        return simulation;
    }

    @Override
    String title() {
        if (!simulation.scenario().name().isEmpty()) {
            return simulation.scenario().name();
        }
        List<ScenarioResult> all = session.catalogue.scenarios;
        boolean alone = all.size() <= 1
                || all.stream()
                                .filter(other -> other.getModel()
                                        .name()
                                        .equals(getModel().name()))
                                .count()
                        <= 1;
        return Optional.of(getModel().name())
                .filter(name -> alone && !name.isEmpty())
                .or(this::variableName)
                .orElse(
                        all.size() <= 1 || !all.contains(this)
                                ? session.files.stem()
                                : "Scenario " + (all.indexOf(this) + 1));
    }
}
