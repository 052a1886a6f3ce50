package org.sirworkbench.plot;

import java.awt.Color;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.Stream;
import org.sirworkbench.analysis.Rows;
import org.sirworkbench.analysis.RtSeries;
import org.sirworkbench.analysis.Simulation;
import org.sirworkbench.batch.Bands;
import org.sirworkbench.batch.Ensemble;
import org.sirworkbench.flat.FlatModel;
import org.sirworkbench.model.Scenario;
import org.sirworkbench.picture.Palette;
import org.sirworkbench.table.Column;
import org.sirworkbench.table.Stacking;
import org.sirworkbench.table.Table;

/**
 * A run and the name under which it is shown.
 *
 * @param ensemble for a stochastic scenario, its runs; {@code run} is then the solution of its equations
 * @param place its place in the palette; empty for its place among those that it is drawn with
 */
public record NamedRun(String name, Simulation run, Optional<Ensemble> ensemble, OptionalInt place) {
    public NamedRun(String name, Simulation run, Optional<Ensemble> ensemble) {
        this(name, run, ensemble, OptionalInt.empty());
    }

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

    /** Time and these series alone; of a stochastic scenario, their statistics. */
    public Table tableOf(List<String> names) {
        List<Column<?>> columns =
                Rows.timeColumns(scenario(), run.inputs().time().rows());
        List<String> own = names.stream()
                .filter(series -> !RtSeries.isMeant(flat(), series))
                .toList();
        for (String series : names) {
            if (ensemble.isEmpty()) {
                columns.add(run.column(series));
            } else if (own.contains(series)) {
                Table all = ensemble.get().bands(own).table();
                RtBands.STATISTICS.forEach(statistic -> columns.add(all.column(series + "_" + statistic)));
            } else {
                columns.addAll(new RtBands(ensemble.get()).columns());
            }
        }
        return new Table(columns);
    }

    /** The same runs, each in the place that it had before, so that a scenario keeps its colour from chart to chart. */
    public static List<NamedRun> placed(List<NamedRun> runs, Map<String, Integer> places) {
        long fresh =
                runs.stream().filter(shown -> !places.containsKey(shown.name)).count();
        Set<Integer> used = new HashSet<>(places.values());
        Set<Integer> here = new HashSet<>();
        List<NamedRun> unplaced = runs.stream()
                .filter(shown -> !places.containsKey(shown.name) || !here.add(places.get(shown.name)))
                .toList();
        // Once the plain colours are used up, those of scenarios that are not in this chart come round again.
        Set<Integer> avoided = used.size() + fresh <= Palette.BY_COLOUR ? used : here;
        for (NamedRun shown : runs.size() > 1 ? unplaced : List.<NamedRun>of()) {
            int place = 0;
            while (!avoided.add(place)) {
                place++;
            }
            places.put(shown.name, place);
        }
        return runs.stream()
                .map(shown -> new NamedRun(
                        shown.name, shown.run, shown.ensemble, OptionalInt.of(places.getOrDefault(shown.name, 0))))
                .toList();
    }

    /** The colours of a model's names, the same in every picture of it. */
    public static Map<String, Color> colours(List<Scenario> scenarios, List<String> more) {
        return Palette.ofNames(Stream.concat(
                        scenarios.stream().flatMap(scenario -> scenario.model().compartments().stream()), more.stream())
                .toList());
    }

    /** The tables of several runs, one under another, with a first column that says which each row is from. */
    public static Table table(List<NamedRun> runs) {
        return table(runs, List.of());
    }

    /** @param drawn what is on a chart; Rt is in no table unless it is among these */
    public static Table table(List<NamedRun> runs, List<String> drawn) {
        return Stacking.of(
                runs.stream().map(NamedRun::name).toList(),
                runs.stream()
                        .map(shown -> drawn.contains(RtSeries.NAME) ? shown.tableOf(shown.usualAndRt()) : shown.table())
                        .toList());
    }

    private List<String> usualAndRt() {
        return Stream.concat(
                        (ensemble.isEmpty() ? Rows.names(scenario()) : Bands.usualNames(scenario())).stream(),
                        Stream.of(RtSeries.NAME))
                .distinct()
                .toList();
    }
}
