package org.sirworkbench.report;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.sirworkbench.analysis.Outbreak;
import org.sirworkbench.analysis.Simulation;
import org.sirworkbench.expr.Evaluator;
import org.sirworkbench.flat.FlatModel;
import org.sirworkbench.flat.Group;
import org.sirworkbench.ode.Peak;
import org.sirworkbench.plot.NamedRun;
import org.sirworkbench.run.observe.PeakFinder;
import org.sirworkbench.table.Column;
import org.sirworkbench.table.Table;

/** The summary of a stratified run by the groups of one dimension. */
final class GroupSummary {
    private final Simulation run;
    private final FlatModel flat;
    private final List<Group> groups;
    private final List<Column<?>> columns = new ArrayList<>();
    private final List<String> notes = new ArrayList<>();

    private GroupSummary(Simulation run, String dimension, List<String> labels) {
        this.run = run;
        flat = run.inputs().flat();
        groups = labels.stream().map(label -> new Group(dimension, label)).toList();
        columns.add(Column.ofText(dimension, labels));
    }

    /** Empty if no compartment runs over the dimension. */
    static Optional<Sheet> of(NamedRun shown, Optional<Outbreak> outbreak, String dimension, List<String> labels) {
        FlatModel flat = shown.flat();
        List<String> names = shown.scenario().model().compartments().stream()
                .filter(name -> flat.variable(flat.firstCell(name)).groups().stream()
                        .anyMatch(group -> group.dimension().equals(dimension)))
                .toList();
        if (names.isEmpty()) {
            return Optional.empty();
        }
        GroupSummary summary = new GroupSummary(shown.run(), dimension, labels);
        summary.peaks(outbreak.map(Outbreak::headline).filter(names::contains).orElse(names.get(0)));
        outbreak.filter(known -> names.contains(known.headline()))
                .flatMap(known -> Summary.attempt(() -> summary.cases(known)))
                .ifPresent(reason -> summary.notes.add("Left out: new infections. " + Summary.sentence(reason)));
        names.forEach(name -> summary.add("Final " + name, group -> summary.last(name, group)));
        return Optional.of(Sheet.of(shown.name() + ", by " + dimension, new Table(summary.columns), labels.size())
                .noting(summary.notes));
    }

    private void peaks(String name) {
        List<PeakFinder> peaks = groups.stream()
                .map(group -> new PeakFinder(run.inputs().compiled(), flat.totalIn(name, group)))
                .toList();
        run.trajectory().replay(step -> peaks.forEach(peak -> peak.accept(step)));
        List<Optional<Peak>> found = IntStream.range(0, groups.size())
                .mapToObj(k -> Optional.of(peaks.get(k).peak())
                        .filter(peak -> Summary.isPeak(peak, last(name, groups.get(k)), run)))
                .toList();
        Function<Function<Peak, Double>, double[]> values = part -> found.stream()
                .mapToDouble(peak -> peak.map(part).orElse(Double.NaN))
                .toArray();
        columns.add(Column.of("Peak " + name, values.apply(Peak::value)));
        columns.add(Column.of("Time of peak", values.apply(Peak::time)));
        if (found.contains(Optional.<Peak>empty())) {
            notes.add("Where no peak is given, " + name + " is highest at the end of the run.");
        }
    }

    private void cases(Outbreak known) {
        add(Summary.INFECTIONS, group -> known.infections(own -> own.contains(group)));
        ToDoubleFunction<Group> size = group -> known.population(own -> own.contains(group));
        ToDoubleFunction<Group> share = group -> known.cases(own -> own.contains(group)) / size.applyAsDouble(group);
        if (groups.stream().anyMatch(group -> !known.hasSusceptibles(own -> own.contains(group)))) {
            notes.add("Left out: attack rates. Some group has no susceptible hosts of its own at the start.");
        } else if (known.repeats()
                || groups.stream().anyMatch(group -> share.applyAsDouble(group) > 1 + Outbreak.AGREEMENT)) {
            add("Infections per person", share);
        } else {
            add("Attack rate (%)", group -> 100 * share.applyAsDouble(group));
        }
    }

    private double last(String name, Group group) {
        double[] end = run.trajectory().last().state(run.inputs().time().to());
        return Evaluator.value(
                flat.totalIn(name, group),
                cell -> flat.compartmentsIn(cell).stream()
                        .mapToDouble(i -> end[i])
                        .sum());
    }

    private void add(String label, ToDoubleFunction<Group> value) {
        columns.add(Column.of(label, groups.stream().mapToDouble(value).toArray()));
    }
}
