package org.sirworkbench.explorer;

import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.sirworkbench.analysis.Inputs;
import org.sirworkbench.analysis.RtSeries;
import org.sirworkbench.chart.Axis;
import org.sirworkbench.chart.Chart;
import org.sirworkbench.chart.Mark;
import org.sirworkbench.chart.Panels;
import org.sirworkbench.chart.Style;
import org.sirworkbench.flat.Group;
import org.sirworkbench.picture.Palette;
import org.sirworkbench.plot.DataPoints;
import org.sirworkbench.plot.DrawnName;
import org.sirworkbench.plot.NamedRun;
import org.sirworkbench.plot.PhasePlot;
import org.sirworkbench.plot.TimePlot;
import org.sirworkbench.plot.TimeView;

/** The explorer's charts: the runs, with their data and pins. */
public final class ExplorerCharts {
    /** Less than this is nobody, and a log axis that followed it would squeeze the epidemic into its top. */
    private static final double LEAST_PEOPLE = 0.1;

    /** The same where the population is 1: one in a billion. */
    private static final double LEAST_SHARE = 1e-9;

    private ExplorerCharts() {}

    /**
     * The time series: one chart, or a panel for each group on one scale.
     *
     * @param window the first and last time; empty for the whole run
     */
    public static Panels series(Solved solved, List<Double> window) {
        Choice choice = solved.choice();
        ExplorerState state = solved.state();
        Style own = choice.offer.style();
        boolean log = choice.isLog(state);
        Style style = new Style(own.title(), own.xLabel(), own.yLabel(), own.legendTitle(), false, log);
        List<String> names = choice.shown(state);
        List<Optional<Group>> groups = groups(choice, state);
        Predicate<String> small = name -> choice.small().contains(name) || name.equals(RtSeries.NAME);
        boolean split = !log
                && groups.size() == 1
                && state.flag(ExplorerState.SECOND_AXIS, true)
                && !names.stream().allMatch(small);
        List<String> right =
                names.stream().filter(name -> split && small.test(name)).toList();
        TimeView view = new TimeView(names, right, window, Optional.empty(), style);
        List<Chart> charts =
                groups.stream().map(group -> chart(solved, view, group)).toList();
        String title = charts.get(0).title();
        if (charts.size() > 1) {
            for (int i = 0; i < charts.size(); i++) {
                charts.get(i).titled(groups.get(i).orElseThrow().label());
            }
            title += ", by " + groups.get(0).orElseThrow().dimension();
        } else if (groups.get(0).isPresent()) {
            title += ", " + groups.get(0).get().dimension() + " "
                    + groups.get(0).get().label();
            charts.get(0).titled(title);
        }
        if (charts.size() > 1) {
            Panels.shareScales(charts);
        }
        charts.forEach(chart -> chart.downTo(floor(solved, names)));
        String description = charts.size() == 1
                ? charts.get(0).description()
                : String.join(", ", names) + " over time, in one panel for each group.";
        return new Panels(title, description, charts, () -> Optional.of(solved.table()));
    }

    public static Chart phase(Solved solved) {
        List<String> axes = solved.choice().plane(solved.state());
        Style style = new Style(
                Optional.empty(),
                Optional.empty(),
                Optional.empty(),
                Optional.empty(),
                solved.state().flag(ExplorerState.LOG_X, false),
                solved.state().flag(ExplorerState.LOG_Y, false));
        Chart chart = PhasePlot.of(solved.runs(), axes.get(0), axes.get(1), List.of(), style);
        int dash = 0;
        for (Solved.Pin pin : solved.pins()) {
            dash++;
            for (NamedRun pinned : pin.runs()) {
                if (axes.stream().allMatch(name -> pinned.flat().find(name).isPresent())) {
                    double[][] path = PhasePlot.path(pinned.run(), axes.get(0), axes.get(1), List.of());
                    chart.add(Mark.line(pin.name(), path[0], path[1], Palette.pale(Palette.MUTED, 0.3))
                            .weighing(1.5)
                            .dashed(dash));
                }
            }
        }
        return chart.downTo(floor(solved, axes));
    }

    private static List<Optional<Group>> groups(Choice choice, ExplorerState state) {
        String way = state.get(ExplorerState.GROUPS)
                .filter(asked -> choice.groupings().containsKey(asked))
                .orElse("");
        int colon = way.indexOf(':');
        if (way.isEmpty() || colon > 0) {
            return List.of(
                    colon > 0
                            ? Optional.of(new Group(way.substring(0, colon), way.substring(colon + 1)))
                            : Optional.empty());
        }
        return choice.presets.get(0).scenario().model().strata().get(way).stream()
                .map(label -> Optional.of(new Group(way, label)))
                .toList();
    }

    private static Chart chart(Solved solved, TimeView view, Optional<Group> group) {
        NamedRun first = solved.runs().get(0);
        if (view.show().isEmpty()) {
            return new Chart("Choose a series to draw", Axis.ofTime(first.scenario()), Axis.of(""));
        }
        Chart chart = TimePlot.live(solved.runs(), view, group).withData(solved::table);
        int dash = view.show().size() == 1 ? 0 : solved.runs().size() - 1;
        for (Solved.Pin pin : solved.pins()) {
            List<Mark> lines = pinned(pin, view, group);
            String name = pin.name() + group.map(own -> undivided(lines, own)).orElse("");
            dash++;
            if (lines.size() > 1) {
                // The legend takes its colour from the first mark, and this entry stands for several colours.
                chart.add(Mark.line(name, new double[0], new double[0], Palette.MUTED)
                        .weighing(1.5)
                        .dashed(dash));
            }
            for (Mark line : lines) {
                chart.add(line.restyled(name, Palette.pale(line.colour(), 0.35))
                        .weighing(1.5)
                        .dashed(dash));
            }
        }
        for (DataPoints.Observed points : solved.choice().presets.get(0).points()) {
            Optional<String> curve = view.show().stream()
                    .filter(name -> DrawnName.cellsIn(first.flat(), name, group).stream()
                            .anyMatch(first.flat().find(points.curve()).stream().toList()::contains))
                    .findFirst();
            if (curve.isPresent() || (points.curve().isEmpty() && group.isEmpty())) {
                chart.add(points.mark()
                        .onSecondAxis(curve.filter(view.right()::contains).isPresent()));
            }
        }
        return chart;
    }

    /** A pin has one entry in the legend, which must say which of its lines are not of the group in view. */
    private static String undivided(List<Mark> lines, Group group) {
        String remark = DrawnName.undivided(group);
        List<String> whole = lines.stream()
                .filter(line -> line.name().contains(remark))
                .map(line -> line.subjects().get(0))
                .toList();
        return whole.isEmpty()
                ? ""
                : " (" + (whole.size() == lines.size() ? "" : String.join(", ", new LinkedHashSet<>(whole)) + " ")
                        + remark + ")";
    }

    private static List<Mark> pinned(Solved.Pin pin, TimeView view, Optional<Group> group) {
        Predicate<String> has = name -> pin.runs().stream().anyMatch(shown -> RtSeries.isKnown(shown.flat(), name));
        TimeView own = new TimeView(
                view.show().stream().filter(has).toList(),
                view.right().stream().filter(has).toList(),
                List.of(),
                Optional.empty(),
                view.style());
        return own.show().isEmpty() ? List.of() : TimePlot.curves(pin.runs(), own, group);
    }

    /** A curve that starts lower still is meant to be seen there. */
    private static double floor(Solved solved, List<String> names) {
        Inputs inputs = solved.runs().get(0).run().inputs();
        double least = TimePlot.isInShares(inputs) ? LEAST_SHARE : LEAST_PEOPLE;
        return Arrays.stream(inputs.flat().layout().compartmentsOf(inputs.started()))
                .filter(start ->
                        start > 0 && inputs.scenario().model().compartments().containsAll(names))
                .map(start -> start / 10)
                .reduce(least, Math::min);
    }
}
