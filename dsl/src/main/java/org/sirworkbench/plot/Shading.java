package org.sirworkbench.plot;

import java.awt.Color;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.sirworkbench.analysis.Inputs;
import org.sirworkbench.analysis.Simulation;
import org.sirworkbench.chart.Chart;
import org.sirworkbench.chart.Mark;
import org.sirworkbench.flat.Event;
import org.sirworkbench.flat.FlatModel;
import org.sirworkbench.picture.Palette;

/** Marks on a chart when its runs' interventions act. */
final class Shading {
    private static final int MOST_RULES = 40;

    /** More scenarios than this would fill the legend with their interventions. */
    private static final int MOST_SHADED = 2;

    /** The share of the plot's height for one scenario's strip, and for all of them. */
    private static final double STRIP = 0.035;

    private static final double ALL_STRIPS = 0.24;

    /** @param periods the two ends of each, in order, and none overlapping */
    private record ActiveTimes(List<List<Double>> periods, List<Double> instants) {
        boolean overlaps(ActiveTimes other) {
            return periods.stream()
                    .anyMatch(a -> other.periods.stream().anyMatch(b -> a.get(0) < b.get(1) && b.get(0) < a.get(1)));
        }
    }

    private Shading() {}

    /**
     * Shades the plot, once for all runs that act at the same times. Where that would lay shade on shade, each run has
     * a strip along the top.
     *
     * @param coloured whether each run has a colour of its own
     */
    static void add(Chart chart, List<NamedRun> runs, boolean coloured) {
        Map<ActiveTimes, List<Integer>> acting = new LinkedHashMap<>();
        for (int r = 0; r < runs.size(); r++) {
            acting.computeIfAbsent(timing(runs.get(r)), key -> new ArrayList<>())
                    .add(r);
        }
        acting.remove(new ActiveTimes(List.of(), List.of()));
        List<ActiveTimes> timings = List.copyOf(acting.keySet());
        if (timings.size() > MOST_SHADED
                || (timings.size() > 1 && timings.get(0).overlaps(timings.get(1)))) {
            strips(chart, runs, acting, coloured);
            return;
        }
        acting.forEach((timing, whose) -> {
            NamedRun first = runs.get(whose.get(0));
            boolean own = coloured && whose.size() == 1;
            String name = whose.size() == runs.size()
                    ? "Intervention"
                    : whose.size() > MOST_SHADED
                            ? "Intervention in several"
                            : whose.stream().map(r -> runs.get(r).name()).collect(Collectors.joining(" and "))
                                    + ": intervention";
            marks(
                            timing,
                            name,
                            name + (timing.periods.isEmpty() ? "" : " (sudden)"),
                            own ? Palette.scenario(first.place().orElse(whose.get(0))) : Palette.MUTED,
                            0.13)
                    .forEach(mark -> chart.add(own ? mark.about(first.name()) : mark));
        });
    }

    /** From the top down in the order of the runs. Those that have no colour get that of their place, and a name. */
    private static void strips(
            Chart chart, List<NamedRun> runs, Map<ActiveTimes, List<Integer>> acting, boolean coloured) {
        Map<Integer, ActiveTimes> byRun = new TreeMap<>();
        acting.forEach((timing, whose) -> whose.forEach(r -> byRun.put(r, timing)));
        double height = Math.min(STRIP, ALL_STRIPS / byRun.size());
        String all = "Interventions";
        if (coloured) {
            chart.add(Mark.shade(all, new double[0], Palette.translucent(Palette.MUTED, 0.45)));
        }
        double top = 1;
        for (Map.Entry<Integer, ActiveTimes> entry : byRun.entrySet()) {
            NamedRun shown = runs.get(entry.getKey());
            String name = coloured ? all : shown.name() + ": intervention";
            for (Mark mark : marks(
                    entry.getValue(), name, name, Palette.scenario(shown.place().orElse(entry.getKey())), 0.6)) {
                chart.add(mark.strip(top - 0.8 * height, top)
                        .weighing(3)
                        .dashed(0)
                        .about(shown.name()));
            }
            top -= height;
        }
    }

    private static List<Mark> marks(ActiveTimes timing, String name, String sudden, Color colour, double opacity) {
        return Stream.of(
                        Mark.shade(
                                name,
                                timing.periods.stream()
                                        .flatMap(List::stream)
                                        .mapToDouble(Double::doubleValue)
                                        .toArray(),
                                Palette.translucent(colour, opacity)),
                        Mark.shade(
                                        sudden,
                                        timing.instants.stream()
                                                .flatMapToDouble(t -> DoubleStream.of(t, t))
                                                .toArray(),
                                        colour)
                                .dashed(2))
                .filter(mark -> mark.x().length > 0)
                .toList();
    }

    private static ActiveTimes timing(NamedRun shown) {
        FlatModel flat = shown.flat();
        Inputs inputs = shown.run().inputs();
        double[] cells = inputs.started();
        List<List<Double>> periods = new ArrayList<>();
        for (List<Double> period : flat.periods().stream()
                .flatMap(each -> each.spans(cells, inputs.time()))
                .sorted(Comparator.comparing(ends -> ends.get(0)))
                .toList()) {
            int last = periods.size() - 1;
            if (last >= 0 && period.get(0) <= periods.get(last).get(1)) {
                periods.set(
                        last,
                        List.of(
                                periods.get(last).get(0),
                                Math.max(period.get(1), periods.get(last).get(1))));
            } else {
                periods.add(period);
            }
        }
        // By chance a trigger fires at another time in each run.
        boolean wanders = shown.ensemble().isPresent() && flat.events().stream().anyMatch(Event::isTriggered);
        List<Double> instants = flat.events().isEmpty() || wanders ? List.of() : eventTimes(shown.run());
        return new ActiveTimes(periods, instants.size() <= MOST_RULES ? instants : List.of());
    }

    /** An event writes its time into the memory that the steps after it carry. */
    private static List<Double> eventTimes(Simulation run) {
        Set<Double> times = new TreeSet<>();
        run.trajectory().replay(step -> times.add(step.segment().cells()[0]));
        return times.stream().filter(t -> t > run.inputs().time().from()).toList();
    }
}
