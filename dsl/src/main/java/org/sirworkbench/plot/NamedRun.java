package org.sirworkbench.plot;

import java.awt.Color;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.sirworkbench.analysis.Simulation;
import org.sirworkbench.batch.Bands;
import org.sirworkbench.batch.Ensemble;
import org.sirworkbench.flat.FlatModel;
import org.sirworkbench.model.Scenario;
import org.sirworkbench.picture.Palette;
import org.sirworkbench.table.Stacking;
import org.sirworkbench.table.Table;

/**
 * A run and the name under which it is shown.
 *
 * @param ensemble for a stochastic scenario, its runs; {@code run} is then the solution of its equations
 */
public record NamedRun(String name, Simulation run, Optional<Ensemble> ensemble) {
    public NamedRun(String name, Simulation run) {
        this(name, run, Optional.empty());
    }

    public Scenario scenario() {
        return run.scenario();
    }

    public FlatModel flat() {
        return run.inputs().flat();
    }

    /** Its rows; of a stochastic scenario, their statistics. */
    public Table table() {
        return ensemble.map(runs -> runs.bands(Bands.usualNames(scenario())).table())
                .orElseGet(run::table);
    }

    /** The colours of a model's names, the same in every picture of it. */
    public static Map<String, Color> colours(List<Scenario> scenarios, List<String> more) {
        return Palette.ofNames(Stream.concat(
                        scenarios.stream().flatMap(scenario -> scenario.model().compartments().stream()), more.stream())
                .toList());
    }

    /** The tables of several runs, one under another, with a first column that says which each row is from. */
    public static Table table(List<NamedRun> runs) {
        return Stacking.of(
                runs.stream().map(NamedRun::name).toList(),
                runs.stream().map(NamedRun::table).toList());
    }
}
