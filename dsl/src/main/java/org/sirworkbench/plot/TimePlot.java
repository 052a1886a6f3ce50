package org.sirworkbench.plot;

import java.awt.Color;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.sirworkbench.analysis.Inputs;
import org.sirworkbench.analysis.Outbreak;
import org.sirworkbench.analysis.Rows;
import org.sirworkbench.analysis.Simulation;
import org.sirworkbench.chart.Axis;
import org.sirworkbench.chart.Chart;
import org.sirworkbench.chart.Mark;
import org.sirworkbench.chart.Panels;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.Numbers;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.diagnostic.Spelling;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.expr.Expr.Slot;
import org.sirworkbench.flat.FlatModel;
import org.sirworkbench.flat.Group;
import org.sirworkbench.model.Labels;
import org.sirworkbench.model.Model;
import org.sirworkbench.picture.Palette;
import org.sirworkbench.picture.Picture;
import org.sirworkbench.picture.Rounding;
import org.sirworkbench.run.observe.CurveTracer;

/** The chart of runs against time. Curves follow the solution itself, not the rows. */
public final class TimePlot {
    private static final int STRIPS = 1000;
    /** About three pixels each on a screen. */
    private static final int LIVE_STRIPS = 300;

    private static final int MOST_IN_FULL = 3;

    private final List<NamedRun> runs;
    private final TimeView view;
    private final List<String> names;
    private final List<Mark> curves = new ArrayList<>();
    private final int strips;
    private final double from;
    private final double to;

    private TimePlot(List<NamedRun> runs, TimeView view, int strips) {
        this.strips = strips;
        this.runs = runs;
        this.view = view;
        names = Stream.concat((view.show().isEmpty() ? usual(runs) : view.show()).stream(), view.right().stream())
                .distinct()
                .toList();
        names.stream()
                .filter(name ->
                        runs.stream().allMatch(shown -> shown.flat().find(name).isEmpty()))
                .forEach(runs.get(0).flat()::column);
        double first = runs.stream()
                .mapToDouble(shown -> shown.run().inputs().time().from())
                .min()
                .orElseThrow();
        double last = runs.stream()
                .mapToDouble(shown -> shown.run().inputs().time().to())
                .max()
                .orElseThrow();
        from = view.window().isEmpty() ? first : Math.max(first, view.window().get(0));
        to = view.window().isEmpty() ? last : Math.min(last, view.window().get(1));
        if (!(from < to)) {
            throw new SirException(
                    Code.PICTURE,
                    "there is nothing to draw in that time window",
                    "choose one within " + Numbers.brief(first) + ".." + Numbers.brief(last) + ", earliest first");
        }
        if (runs.stream()
                                .map(shown -> shown.scenario().model().unit())
                                .distinct()
                                .count()
                        > 1
                || runs.stream()
                                .flatMap(shown -> shown.scenario().calendar().stream())
                                .distinct()
                                .count()
                        > 1) {
            throw new SirException(
                    Code.PICTURE,
                    "these scenarios count time in different units or from different dates, so they cannot share an axis",
                    "plot them one by one");
        }
    }

    public static Picture of(List<NamedRun> runs, TimeView view) {
        return view.by().isPresent()
                ? new TimePlot(runs, view, STRIPS).panels(view.by().get())
                : chart(runs, view);
    }

    public static Chart chart(List<NamedRun> runs, TimeView view) {
        return new TimePlot(runs, view, STRIPS).titled(Optional.empty());
    }

    /**
     * One that is drawn afresh at each move of a slider.
     *
     * @param group the one group to draw; empty for the totals
     */
    public static Chart live(List<NamedRun> runs, TimeView view, Optional<Group> group) {
        return new TimePlot(runs, view, LIVE_STRIPS).titled(group);
    }

    private Chart titled(Optional<Group> group) {
        boolean unexplained = runs.size() * names.size() > 1
                && runs.stream().anyMatch(shown -> shown.ensemble().isPresent());
        return chart(title() + (unexplained ? ": median with 50% and 95% bands" : ""), group)
                .styled(view.style());
    }

    /** Just the main line of each series: the solution, or the median of the runs. */
    public static List<Mark> curves(List<NamedRun> runs, TimeView view, Optional<Group> group) {
        TimePlot plot = new TimePlot(runs, view, LIVE_STRIPS);
        plot.chart("", group);
        return plot.curves;
    }

    /** All compartments; of many scenarios or a stochastic one, only the one that stands for the epidemic. */
    public static List<String> usual(List<Simulation> runs, boolean stochastic) {
        Optional<Outbreak> outbreak =
                runs.size() > MOST_IN_FULL || stochastic ? Outbreak.of(runs.get(0)) : Optional.empty();
        return outbreak.map(known -> List.of(known.headline()))
                .orElseGet(() -> runs.stream()
                        .flatMap(run -> run.scenario().model().compartments().stream())
                        .distinct()
                        .toList());
    }

    public static List<String> usual(List<NamedRun> runs) {
        return usual(
                runs.stream().map(NamedRun::run).toList(),
                runs.get(0).ensemble().isPresent());
    }

    /** Whether the compartments are shares of the population, not numbers of people. */
    public static boolean isInShares(Inputs inputs) {
        return Arrays.stream(inputs.flat().layout().compartmentsOf(inputs.started()))
                        .sum()
                < 1.5;
    }

    /** What the y axis counts when it has these names on it. */
    public static String quantity(List<String> names, Inputs inputs) {
        FlatModel flat = inputs.flat();
        Model model = inputs.scenario().model();
        if (names.size() == 1) {
            boolean flow = flat.find(names.get(0))
                    .filter(slot -> Rows.isFlow(flat, slot))
                    .isPresent();
            return inputs.prepared().legend(names.get(0))
                    + (flow ? " per " + model.unit().replaceFirst("s$", "") : "");
        }
        if (!model.compartments().containsAll(names)
                || inputs.reading().findInfection().isEmpty()) {
            return names.size() <= 4 ? String.join(", ", names) : "Value";
        }
        return isInShares(inputs) ? "Share of the population" : "People";
    }

    private String title() {
        return runs.size() <= 2
                ? runs.stream().map(NamedRun::name).collect(Collectors.joining(" and "))
                : runs.size() + " scenarios compared";
    }

    private Picture panels(String dimension) {
        Map<String, List<String>> strata = runs.get(0).scenario().model().strata();
        if (!strata.containsKey(dimension)) {
            throw new SirException(
                    Code.UNKNOWN_NAME,
                    "this model has no dimension called '" + dimension + "'",
                    Spelling.suggest(dimension, strata.keySet(), "its strata are"));
        }
        List<String> labels = strata.get(dimension);
        List<Chart> charts = labels.stream()
                .limit(Panels.MOST + 1L)
                .map(label -> chart(label, Optional.of(new Group(dimension, label)))
                        .styled(view.style().untitled()))
                .toList();
        return Panels.of(
                view.style().title().orElse(title() + ", by " + dimension),
                String.join(", ", names) + " over time, in one panel for each " + dimension + ".",
                charts);
    }

    private Chart chart(String title, Optional<Group> group) {
        NamedRun first = runs.get(0);
        List<String> left =
                names.stream().filter(name -> !view.right().contains(name)).toList();
        Chart chart = new Chart(
                        title,
                        Axis.ofTime(first.scenario()).between(from, to),
                        Axis.of(quantity(left, first.run().inputs())))
                .secondAxis(Axis.of(view.right().stream()
                        .map(Labels.of(first.scenario())::named)
                        .collect(Collectors.joining(", "))))
                .withData(() -> NamedRun.table(runs));
        Map<String, Color> colours =
                NamedRun.colours(runs.stream().map(NamedRun::scenario).toList(), names);
        boolean byScenario = names.size() == 1 && runs.size() > 1;
        List<String> peaks = new ArrayList<>();
        Set<List<Double>> shared = Shading.addShared(chart, runs);
        for (int r = 0; r < runs.size(); r++) {
            NamedRun shown = runs.get(r);
            List<String> own = names.stream()
                    .filter(name -> shown.flat().find(name).isPresent())
                    .toList();
            List<CurveTracer.Points> traced = trace(shown, own, group);
            for (int i = 0; i < own.size(); i++) {
                String name = own.get(i);
                String entry = runs.size() == 1
                        ? shown.run().inputs().prepared().legend(name)
                        : byScenario
                                ? shown.name()
                                : Labels.of(shown.scenario()).named(name) + ", " + shown.name();
                Color colour = byScenario ? Palette.alternative(r, runs.size()) : colours.get(name);
                Mark line = Mark.line(
                                entry + (view.right().contains(name) ? ", right axis" : ""),
                                traced.get(i).times(),
                                traced.get(i).values(),
                                colour)
                        .dashed(byScenario ? 0 : r);
                List<Mark> marks = shown.ensemble().isEmpty()
                        ? List.of(line)
                        : BandPlots.ofEnsemble(
                                shown,
                                cellName(shown.flat(), name, group),
                                line,
                                runs.size() == 1 && names.size() == 1);
                curves.add(BandPlots.middle(marks).onSecondAxis(view.right().contains(name)));
                marks.forEach(mark -> chart.add(mark.onSecondAxis(view.right().contains(name))));
                peaks.add(entry
                        + (shown.ensemble().isPresent() ? ", by the equations, reaches " : " reaches ")
                        + highest(traced.get(i)));
            }
            Shading.add(
                    chart,
                    shown,
                    byScenario ? Palette.alternative(r, runs.size()) : Palette.MUTED,
                    runs.size() == 1 ? "Intervention" : shown.name() + ": intervention",
                    shared);
        }
        return chart.described("Line chart of " + String.join(", ", names) + " from time " + Rounding.number(from)
                + " to " + Rounding.number(to) + " (" + first.scenario().model().unit() + "). "
                + String.join("; ", peaks.subList(0, Math.min(peaks.size(), 8))) + ".");
    }

    private List<CurveTracer.Points> trace(NamedRun shown, List<String> own, Optional<Group> group) {
        List<Expr> cells =
                own.stream().map(name -> cells(shown.flat(), name, group)).toList();
        return shown.run()
                .trajectory()
                .replay(new CurveTracer(shown.run().inputs().compiled(), cells, from, to, strips))
                .curves();
    }

    private static String highest(CurveTracer.Points curve) {
        return Rounding.number(Arrays.stream(curve.values()).max().orElse(Double.NaN), 3);
    }

    private static String cellName(FlatModel flat, String name, Optional<Group> group) {
        if (cells(flat, name, group) instanceof Slot slot) {
            return slot.name();
        }
        throw new SirException(
                Code.PICTURE,
                "bands are not kept for one dimension of several",
                "add a definition for that total, such as Iage[age] = sum(I[age, region]), and show that");
    }

    private static Expr cells(FlatModel flat, String name, Optional<Group> group) {
        return group.map(own -> flat.totalIn(name, own)).orElse(flat.column(name));
    }
}
