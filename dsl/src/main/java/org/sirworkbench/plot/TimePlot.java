package org.sirworkbench.plot;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sirworkbench.analysis.Inputs;
import org.sirworkbench.analysis.Outbreak;
import org.sirworkbench.analysis.RtSeries;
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
import org.sirworkbench.table.Column;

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
                .filter(name -> runs.stream().noneMatch(shown -> RtSeries.isKnown(shown.flat(), name)))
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
            return DrawnName.legend(inputs, names.get(0))
                    + (DrawnName.isFlow(flat, names.get(0))
                            ? " per " + model.unit().replaceFirst("s$", "")
                            : "");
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
        Map<String, List<String>> strata = new LinkedHashMap<>();
        runs.forEach(shown -> shown.scenario().model().strata().forEach(strata::putIfAbsent));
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
        return Panels.sharing(
                Panels.of(
                        view.style().title().orElse(title() + ", by " + dimension),
                        String.join(", ", names) + " over time, in one panel for each " + dimension + ".",
                        charts),
                true);
    }

    private Chart chart(String title, Optional<Group> group) {
        NamedRun first = runs.get(0);
        List<String> left =
                names.stream().filter(name -> !view.right().contains(name)).toList();
        Chart chart = new Chart(title, Axis.ofTime(first.scenario()).between(from, to), Axis.of(axisLabel(left)))
                .secondAxis(Axis.of(
                        view.right().size() == 1
                                ? quantity(view.right(), first.run().inputs())
                                : view.right().stream()
                                        .map(Labels.of(first.scenario())::named)
                                        .collect(Collectors.joining(", "))))
                .withData(() -> NamedRun.table(runs, names));
        List<String> peaks = new ArrayList<>();
        for (int r = 0; r < runs.size(); r++) {
            NamedRun shown = runs.get(r);
            List<String> own = names.stream()
                    .filter(name -> RtSeries.isKnown(shown.flat(), name))
                    .toList();
            List<CurveTracer.Points> traced = trace(shown, own, group);
            for (int i = 0; i < own.size(); i++) {
                String name = own.get(i);
                Mark line = line(r, name, traced.get(i), group);
                List<Mark> marks = view.bars() && !view.right().contains(name)
                        ? List.of(bars(shown, name, group, line))
                        : shown.ensemble().isEmpty()
                                ? List.of(line)
                                : BandPlots.ofEnsemble(
                                        shown,
                                        DrawnName.cellName(shown.flat(), name, group),
                                        line,
                                        runs.size() == 1
                                                && names.size() == 1
                                                && !DrawnName.ignoresGroup(shown.flat(), name, group));
                curves.add(BandPlots.middle(marks).onSecondAxis(view.right().contains(name)));
                marks.forEach(mark -> chart.add(mark.onSecondAxis(view.right().contains(name))));
                peaks.add(line.name()
                        + (shown.ensemble().isPresent() ? ", by the equations, reaches " : " reaches ")
                        + highest(traced.get(i)));
            }
        }
        if (names.contains(RtSeries.NAME)) {
            chart.add(Mark.line("", new double[] {from, to}, new double[] {1, 1}, Palette.MUTED)
                    .as(Mark.Glyph.GUIDE)
                    .weighing(1)
                    .dashed(4)
                    .onSecondAxis(view.right().contains(RtSeries.NAME)));
        }
        Shading.add(chart, runs, isByScenario());
        return chart.described("Line chart of " + String.join(", ", names) + " from time " + Rounding.number(from)
                + " to " + Rounding.number(to) + " (" + first.scenario().model().unit() + "). "
                + String.join("; ", peaks.subList(0, Math.min(peaks.size(), 8))) + ".");
    }

    private boolean isByScenario() {
        return names.size() == 1 && runs.size() > 1;
    }

    /** A bar of a named flow holds what moved in one step. */
    private String axisLabel(List<String> shown) {
        Inputs inputs = runs.get(0).run().inputs();
        if (!view.bars()
                || shown.isEmpty()
                || !shown.stream().allMatch(name -> DrawnName.isFlow(inputs.flat(), name))
                || step(runs.get(0)) == 1) {
            return quantity(shown, inputs);
        }
        return (shown.size() == 1 ? DrawnName.legend(inputs, shown.get(0)) : quantity(shown, inputs)) + " per "
                + Rounding.number(step(runs.get(0))) + " "
                + inputs.scenario().model().unit();
    }

    /** The time between the first rows. */
    static double step(NamedRun shown) {
        double[] rows = shown.run().inputs().time().rows();
        return rows[1] - rows[0];
    }

    private Mark line(int r, String name, CurveTracer.Points curve, Optional<Group> group) {
        NamedRun shown = runs.get(r);
        int place = shown.place().orElse(r);
        String entry = runs.size() == 1
                ? DrawnName.legend(shown.run().inputs(), name)
                : isByScenario() ? shown.name() : Labels.of(shown.scenario()).named(name) + ", " + shown.name();
        return Mark.line(
                        entry
                                + (DrawnName.ignoresGroup(shown.flat(), name, group)
                                        ? " (" + DrawnName.undivided(group.orElseThrow()) + ")"
                                        : "")
                                + (view.right().contains(name) ? ", right axis" : ""),
                        curve.times(),
                        curve.values(),
                        isByScenario()
                                ? Palette.scenario(place)
                                : NamedRun.colours(
                                                runs.stream()
                                                        .map(NamedRun::scenario)
                                                        .toList(),
                                                names)
                                        .get(name))
                .dashed(
                        isByScenario()
                                ? Palette.pattern(place)
                                : runs.size() == 1 ? Palette.pattern(names.indexOf(name)) : r)
                .about(name, shown.name());
    }

    /** The rows of a table: a flow over the gap before each, and anything else centred on its time. */
    private Mark bars(NamedRun shown, String name, Optional<Group> group, Mark line) {
        FlatModel flat = shown.flat();
        if (shown.ensemble().isPresent() || (!isByScenario() && runs.size() > 1) || step(shown) != step(runs.get(0))) {
            throw new SirException(
                    Code.PICTURE,
                    "bars show the rows of one run, or one series of several runs that have the same step",
                    "choose one series with show:; of a stochastic scenario, plot one run, as in runs[0]");
        }
        double[] times = shown.run().inputs().time().rows();
        double[] values = new double[times.length];
        List<Slot> inGroup = DrawnName.inGroup(flat, name, group);
        for (String cell : inGroup.isEmpty()
                ? List.of(name)
                : inGroup.stream().map(Slot::name).toList()) {
            Column<?> column = shown.run().column(cell);
            Arrays.setAll(values, row -> values[row] + (Double) column.get(row));
        }
        if (!DrawnName.isFlow(flat, name)) {
            return Stacks.bars(line.at(times, values, line.top()));
        }
        double[] edges = IntStream.range(0, 2 * times.length - 2)
                .mapToDouble(i -> times[(i + 1) / 2])
                .toArray();
        return line.at(edges, new double[times.length - 1], Arrays.copyOfRange(values, 1, times.length))
                .as(Mark.Glyph.BOXES);
    }

    private List<CurveTracer.Points> trace(NamedRun shown, List<String> own, Optional<Group> group) {
        List<Expr> cells = own.stream()
                .filter(name -> !RtSeries.isMeant(shown.flat(), name))
                .map(name -> DrawnName.cells(shown.flat(), name, group))
                .toList();
        Iterator<CurveTracer.Points> traced = cells.isEmpty()
                ? Collections.emptyIterator()
                : shown.run()
                        .trajectory()
                        .replay(new CurveTracer(shown.run().inputs().compiled(), cells, from, to, strips))
                        .curves()
                        .iterator();
        return own.stream()
                .map(name -> RtSeries.isMeant(shown.flat(), name)
                        ? new RtSeries(shown.run()).curve(from, to, strips)
                        : traced.next())
                .toList();
    }

    /** The points of a curve miss its peak by a little, which would show in the last digits of a large number. */
    private static String highest(CurveTracer.Points curve) {
        double top = Arrays.stream(curve.values()).max().orElse(Double.NaN);
        double unit = Math.pow(10, Math.floor(Math.log10(Math.abs(top))) - 2);
        return unit > 1 ? "about " + Rounding.number(Math.floor(top / unit + 0.5) * unit, 3) : Rounding.number(top, 3);
    }
}
