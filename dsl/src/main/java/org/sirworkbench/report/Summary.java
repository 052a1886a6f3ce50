package org.sirworkbench.report;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.sirworkbench.analysis.Outbreak;
import org.sirworkbench.analysis.Simulation;
import org.sirworkbench.chart.Reading;
import org.sirworkbench.chart.Shown;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.expr.Evaluator;
import org.sirworkbench.expr.Expr.Name;
import org.sirworkbench.expr.Expr.Slot;
import org.sirworkbench.model.Dynamics;
import org.sirworkbench.model.Equation;
import org.sirworkbench.model.Group;
import org.sirworkbench.model.Inputs;
import org.sirworkbench.model.TimeSpan;
import org.sirworkbench.ode.Peaks;
import org.sirworkbench.table.Column;
import org.sirworkbench.table.Table;

/** What a run comes to. A quantity that has no meaning for the model is left out. */
public final class Summary {
    /** The label of the line that counts new infections. */
    public static final String INFECTIONS = "New infections";

    private static final int MOST_NAMES = 12;
    private static final int MOST_GROUPS = 200;
    private static final double SETTLED = 1e-3;
    private static final double IMPLAUSIBLE_R0 = 200;

    private final Shown shown;
    private final Simulation run;
    private final Dynamics dynamics;
    private final Optional<Outbreak> outbreak;
    private final List<Statistic> lines = new ArrayList<>();
    private final List<String> notes = new ArrayList<>();

    public Summary(Shown shown) {
        this.shown = shown;
        run = shown.run();
        dynamics = shown.dynamics();
        outbreak = Outbreak.of(run);
        peaks();
        outbreak.ifPresent(this::size);
        run.scenario()
                .model()
                .compartments()
                .forEach(name -> lines.add(Statistic.number("Final " + name, run.last(name))));
        run.scenario().model().flows().stream()
                .flatMap(flow -> flow.name().stream())
                .map(Name::name)
                .filter(name -> lines.stream()
                        .noneMatch(line -> line.label().equals(INFECTIONS)
                                && Math.abs(line.value() - run.total(name)) <= 1e-6 * line.value()))
                .toList()
                .forEach(name -> lines.add(Statistic.number("Total " + name, run.total(name))));
        outbreak.ifPresent(this::thresholds);
        lines.addAll(derived(run.inputs()));
        outbreak.filter(Outbreak::isUnfinished).ifPresent(this::unfinished);
    }

    public List<Statistic> lines() {
        return List.copyOf(lines);
    }

    public List<String> notes() {
        return List.copyOf(notes);
    }

    /** The summary and, for a stratified model, one more sheet for each dimension. */
    public static List<Sheet> sheets(Shown shown) {
        return shown.ensemble().isPresent() ? List.of(ChanceSummary.of(shown)) : new Summary(shown).sheets();
    }

    private List<Sheet> sheets() {
        TimeSpan time = run.inputs().time();
        String title = shown.name() + ", " + run.scenario().model().unit() + " " + Reading.number(time.from()) + " to "
                + Reading.number(time.to());
        return Stream.concat(
                        Stream.of(Statistic.sheet(title, lines, notes)),
                        run.scenario().model().strata().entrySet().stream()
                                .filter(dimension -> dimension.getValue().size() <= MOST_GROUPS)
                                .flatMap(dimension -> byGroup(dimension.getKey(), dimension.getValue()).stream()))
                .toList();
    }

    /** The few figures that belong under a chart. */
    public static List<Statistic> headline(Shown shown) {
        Simulation run = shown.run();
        List<Statistic> lines = new ArrayList<>();
        Outbreak.of(run).ifPresent(outbreak -> {
            ifMeaningful(lines, () -> Statistic.number("R0", run.r0()));
            lines.add(Statistic.number(
                    "Peak " + outbreak.headline(), run.peak(outbreak.headline()).value()));
            lines.add(
                    Statistic.time("Time of peak", run.peak(outbreak.headline()).time(), run.scenario()));
            ifMeaningful(lines, () -> Statistic.share("Herd threshold", run.herdThreshold()));
            shown.ensemble()
                    .ifPresent(runs -> lines.add(Statistic.share(
                            "Die out early, of " + runs.chance().runs() + " runs", runs.chanceOfDyingOut())));
        });
        return lines;
    }

    /** The definitions that depend on parameters alone, before any intervention. */
    public static List<Statistic> derived(Inputs inputs) {
        Dynamics dynamics = inputs.dynamics();
        double[] values = inputs.started();
        values[dynamics.acting().index()] = 0;
        dynamics.evaluate(values);
        return inputs.scenario().model().definitions().stream()
                .map(Equation::name)
                .distinct()
                .filter(name -> dynamics.cellsOf(name).size() == 1
                        && dynamics.dependence(dynamics.own(dynamics.column(name)))
                                .isSteady()
                        && !followsTime(dynamics, name))
                .map(name -> Statistic.number(
                        Parameters.labelled(name, inputs.scenario()),
                        values[dynamics.column(name).index()]))
                .toList();
    }

    private static boolean followsTime(Dynamics dynamics, String name) {
        return dynamics.variable(dynamics.own(dynamics.column(name)))
                .formula()
                .find(Slot.class)
                .contains(Dynamics.TIME);
    }

    private void peaks() {
        for (String name : outbreak
                .map(Outbreak::infected)
                .orElse(run.scenario().model().compartments())
                .stream()
                .limit(MOST_NAMES)
                .toList()) {
            lines.add(Statistic.number("Peak " + name, run.peak(name).value()));
            lines.add(Statistic.time("Time of peak " + name, run.peak(name).time(), run.scenario()));
        }
    }

    private void size(Outbreak known) {
        double population = known.population(groups -> true);
        if (population > 0) {
            lines.add(Statistic.number(
                    "Duration with " + known.headline() + " at 0.1% or more ("
                            + run.scenario().model().unit() + ")",
                    known.duration()));
        }
        lines.add(Statistic.number(INFECTIONS, known.infections(groups -> true)));
        double share = known.cases(groups -> true) / population;
        double atRisk = population - known.immuneAtStart();
        // With births or reinfection there can be more cases than people at risk, and then it is no attack rate.
        boolean once = share * population <= atRisk * (1 + 1e-6);
        if (population > 0) {
            lines.add(once ? Statistic.share("Attack rate", share) : Statistic.number("Infections per person", share));
        }
        if (once && atRisk > 0 && atRisk < population) {
            lines.add(Statistic.share("Attack rate among those not immune at the start", share * population / atRisk));
        }
    }

    private void thresholds(Outbreak known) {
        ifMeaningful(lines, () -> Statistic.number("R0", run.r0()));
        ifMeaningful(
                lines,
                () -> Statistic.number(
                        "Rt at the start", run.rt(run.inputs().time().from())));
        ifMeaningful(lines, () -> Statistic.answer("An epidemic occurs from this start", known.grows()));
        ifMeaningful(lines, () -> Statistic.share("Herd immunity threshold", run.herdThreshold()));
        if (known.isRenewed() && dynamics.compartments().size() <= MOST_NAMES) {
            ifMeaningful(
                    lines,
                    () -> Statistic.number(
                            "Period of cycles near equilibrium ("
                                    + run.scenario().model().unit() + ")",
                            endemicPeriod()));
        }
        if (lines.stream().anyMatch(line -> line.label().equals("R0") && line.value() > IMPLAUSIBLE_R0)) {
            notes.add(
                    "R0 is far above that of any human infection. A model without /N in its transmission expects shares of the population, or a much smaller rate.");
        }
        if (!known.isSeeded() && known.infections(groups -> true) == 0) {
            notes.add("Nobody is infected at the start, so nothing spreads. Give " + known.headline()
                    + " a starting value.");
        }
    }

    private double endemicPeriod() {
        if (!run.equilibrium().isEndemic()) {
            throw new SirException("the infection dies out, so it has no cycles", "");
        }
        return run.equilibrium().period();
    }

    private static void ifMeaningful(List<Statistic> lines, Supplier<Statistic> statistic) {
        try {
            lines.add(statistic.get());
        } catch (SirException meaningless) {
            // Asking for it by name gives the reason.
            return;
        }
    }

    private void unfinished(Outbreak known) {
        TimeSpan time = run.inputs().time();
        double growth = known.growthAtEnd();
        String state = known.headline() + " is " + Reading.number(run.last(known.headline()));
        notes.add(
                Math.abs(growth) * (time.to() - time.from()) < SETTLED
                        ? "The infection has settled at an endemic level: " + state
                                + ". Duration and totals cover this run only."
                        : "The run ended before the epidemic did: " + state + " and "
                                + (growth > 0 ? "rising" : "falling")
                                + ". Peak, duration and totals cover this run only.");
    }

    private Optional<Sheet> byGroup(String dimension, List<String> labels) {
        List<Group> groups =
                labels.stream().map(label -> new Group(dimension, label)).toList();
        List<String> names = run.scenario().model().compartments().stream()
                .filter(name -> dynamics.variable(dynamics.firstCell(name)).groups().stream()
                        .anyMatch(group -> group.dimension().equals(dimension)))
                .toList();
        if (names.isEmpty()) {
            return Optional.empty();
        }
        List<Column<?>> columns = new ArrayList<>(List.of(Column.ofText(dimension, labels)));
        String lead = outbreak.map(Outbreak::headline).filter(names::contains).orElse(names.get(0));
        List<Peaks> peaks = groups.stream()
                .map(group -> new Peaks(dynamics, dynamics.totalIn(lead, group)))
                .toList();
        run.trajectory().replay(step -> peaks.forEach(peak -> peak.accept(step)));
        columns.add(Column.of(
                "Peak " + lead,
                peaks.stream().mapToDouble(peak -> peak.peak().value()).toArray()));
        columns.add(Column.of(
                "Time of peak",
                peaks.stream().mapToDouble(peak -> peak.peak().time()).toArray()));
        outbreak.filter(known -> groups.stream().allMatch(group -> known.population(own -> own.contains(group)) > 0))
                .ifPresent(known -> {
                    columns.add(Column.of(
                            INFECTIONS,
                            groups.stream()
                                    .mapToDouble(group -> known.infections(own -> own.contains(group)))
                                    .toArray()));
                    columns.add(Column.of(
                            "Attack rate (%)",
                            groups.stream()
                                    .mapToDouble(group -> 100
                                            * known.cases(own -> own.contains(group))
                                            / known.population(own -> own.contains(group)))
                                    .toArray()));
                });
        double[] end = run.trajectory().last().state(run.inputs().time().to());
        names.forEach(name -> columns.add(Column.of(
                "Final " + name,
                groups.stream()
                        .mapToDouble(
                                group -> Evaluator.value(dynamics.totalIn(name, group), slot -> end[slot.index() - 1]))
                        .toArray())));
        return Optional.of(Sheet.of(shown.name() + ", by " + dimension, new Table(columns), MOST_GROUPS));
    }
}
