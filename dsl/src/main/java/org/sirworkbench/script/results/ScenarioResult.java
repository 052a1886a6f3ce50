package org.sirworkbench.script.results;

import groovy.transform.Internal;
import java.util.AbstractList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.RandomAccess;
import org.sirworkbench.analysis.Inputs;
import org.sirworkbench.analysis.Simulation;
import org.sirworkbench.batch.Ensemble;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.model.Model;
import org.sirworkbench.model.Scenario;
import org.sirworkbench.plot.NamedRun;
import org.sirworkbench.script.Session;

/** A scenario, as a script holds it. It runs when a result is first asked for, once. */
public final class ScenarioResult extends RunResult {
    public final Simulation simulation;
    private final Optional<Ensemble> ensemble;
    private final List<ScenarioResult> all;

    /** @param all the scenarios of the script, among which this needs a title of its own */
    ScenarioResult(Session session, Scenario scenario, List<ScenarioResult> all) {
        super(session);
        this.all = all;
        simulation = Simulation.of(Inputs.of(scenario), session.progress("Solving"));
        ensemble = scenario.chance().map(chance -> new Ensemble(simulation.inputs(), chance, session.workers("Runs")));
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

    public double getRc() {
        return ask("t", simulation::rc);
    }

    public double getHerdThreshold() {
        return ask("t", simulation::herdThreshold);
    }

    public EquilibriumResult getEquilibrium() {
        return new EquilibriumResult(simulation.scenario(), ask("t", simulation::equilibrium));
    }

    public double mean(String name, Object time) {
        return ask(name, () -> requireEnsemble().at(name, time(time), false).mean());
    }

    public double sd(String name, Object time) {
        return ask(name, () -> requireEnsemble().at(name, time(time), false).sd());
    }

    public double quantile(String name, Object time, Number share) {
        return ask(name, () -> requireEnsemble().at(name, time(time), true).quantile(share.doubleValue()));
    }

    /** The share of runs in which the infection is gone without having taken off. */
    public double getChanceOfDyingOut() {
        return ask("t", () -> requireEnsemble().chanceOfDyingOut());
    }

    /** The runs of a stochastic scenario. Each is made when it is asked about. */
    public List<StochasticRun> getRuns() {
        return new RunList(ask("t", this::requireEnsemble).chance().runs());
    }

    @Internal
    public Ensemble requireEnsemble() {
        Ensemble known = ensemble.orElseThrow(() -> new SirException(
                Code.NO_SUCH_RESULT,
                "this scenario has no chance in it, so it has one run",
                "add to it: stochastic runs: 1000, seed: 1"));
        known.warnings().forEach(session::warn);
        return known;
    }

    @Override
    Simulation course() {
        if (ensemble.isPresent()) {
            throw new SirException(
                    Code.NO_SUCH_RESULT,
                    "a stochastic scenario has many runs, and so no single value",
                    "ask for mean('I', 30), sd or quantile; or ask one run, as in runs[0].last('R')");
        }
        return simulation;
    }

    @Override
    NamedRun shown(String name) {
        return new NamedRun(name, simulation, ensemble.map(any -> requireEnsemble()));
    }

    private final class RunList extends AbstractList<StochasticRun> implements RandomAccess {
        private final int size;

        RunList(int size) {
            this.size = size;
        }

        @Override
        public StochasticRun get(int index) {
            return new StochasticRun(ScenarioResult.this, Objects.checkIndex(index, size));
        }

        @Override
        public int size() {
            return size;
        }
    }

    @Override
    @Internal
    public Simulation simulation() {
        return simulation;
    }

    @Override
    @Internal
    public String title() {
        if (!simulation.scenario().name().isEmpty()) {
            return simulation.scenario().name();
        }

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
