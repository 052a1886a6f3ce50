package org.sirworkbench.plot;

import java.awt.Color;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.sirworkbench.analysis.Simulation;
import org.sirworkbench.chart.Chart;
import org.sirworkbench.chart.Mark;
import org.sirworkbench.flat.Event;
import org.sirworkbench.flat.FlatModel;
import org.sirworkbench.picture.Palette;

/** Marks on a chart when a run's interventions act. */
public final class Shading {
    private static final int MOST_RULES = 40;

    private Shading() {}

    /**
     * Shades once, in no run's colour, the periods that several runs have, and returns them. Layers of shade would
     * match no entry of the legend.
     */
    static Set<List<Double>> addShared(Chart chart, List<NamedRun> runs) {
        Set<List<Double>> seen = new HashSet<>();
        Set<List<Double>> shared = runs.stream()
                .flatMap(Shading::periods)
                .filter(period -> !seen.add(period))
                .collect(Collectors.toCollection(LinkedHashSet::new));
        shade(chart, "Intervention in several", List.copyOf(shared), Palette.MUTED);
        return shared;
    }

    /**
     * @param name the legend's entry
     * @param shared the periods that the chart already shows
     */
    static void add(Chart chart, NamedRun shown, Color colour, String name, Set<List<Double>> shared) {
        FlatModel flat = shown.flat();
        List<List<Double>> periods =
                periods(shown).filter(period -> !shared.contains(period)).toList();
        shade(chart, name, periods, colour);
        // By chance a trigger fires at another time in each run.
        boolean wanders = shown.ensemble().isPresent() && flat.events().stream().anyMatch(Event::isTriggered);
        double[] events = flat.events().isEmpty() || wanders ? new double[0] : eventTimes(shown.run());
        if (events.length > 0 && events.length <= MOST_RULES) {
            chart.add(Mark.shade(
                    periods.isEmpty() ? name : name + " (sudden)",
                    Arrays.stream(events).flatMap(t -> DoubleStream.of(t, t)).toArray(),
                    colour));
        }
    }

    /** The two ends of each. */
    private static Stream<List<Double>> periods(NamedRun shown) {
        double[] cells = shown.run().inputs().started();
        double end = shown.run().inputs().time().to();
        return shown.flat().periods().stream()
                .map(period -> List.of(
                        cells[period.from().index()],
                        period.to().map(slot -> cells[slot.index()]).orElse(end)))
                .distinct();
    }

    private static void shade(Chart chart, String name, List<List<Double>> periods, Color colour) {
        if (!periods.isEmpty()) {
            double[] edges = periods.stream()
                    .flatMap(List::stream)
                    .mapToDouble(Double::doubleValue)
                    .toArray();
            chart.add(Mark.shade(name, edges, Palette.translucent(colour, 0.13)));
        }
    }

    /** An event writes its time into the memory that the steps after it carry. */
    private static double[] eventTimes(Simulation run) {
        Set<Double> times = new TreeSet<>();
        run.trajectory().replay(step -> times.add(step.segment().cells()[0]));
        return times.stream()
                .mapToDouble(Double::doubleValue)
                .filter(t -> t > run.inputs().time().from())
                .toArray();
    }
}
