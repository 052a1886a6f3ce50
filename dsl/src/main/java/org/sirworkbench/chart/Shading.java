package org.sirworkbench.chart;

import java.awt.Color;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.DoubleStream;
import org.sirworkbench.analysis.Simulation;
import org.sirworkbench.model.Dynamics;
import org.sirworkbench.model.Event;

/** Marks on a chart when a run's interventions act. */
public final class Shading {
    private static final int MOST_RULES = 40;

    private Shading() {}

    /**
     * @param name the legend's entry
     * @param shaded the ends of the periods that the chart already shows; added to
     */
    public static void add(Chart chart, Shown shown, Color colour, String name, Set<List<Double>> shaded) {
        Dynamics dynamics = shown.dynamics();
        double[] memory = shown.run().inputs().started();
        double end = shown.run().inputs().time().to();
        // Scenarios made from one another share periods, and layers of shade would match no entry of the legend.
        double[] periods = dynamics.periods().stream()
                .map(period -> List.of(
                        memory[period.from().index()],
                        period.to().map(slot -> memory[slot.index()]).orElse(end)))
                .filter(shaded::add)
                .flatMapToDouble(ends -> ends.stream().mapToDouble(Double::doubleValue))
                .toArray();
        if (periods.length > 0) {
            chart.add(Mark.shade(name, periods, Palette.translucent(colour, 0.13)));
        }
        // By chance a trigger fires at another time in each run.
        boolean wanders =
                shown.ensemble().isPresent() && dynamics.events().stream().anyMatch(Event::isTriggered);
        double[] events = dynamics.events().isEmpty() || wanders ? new double[0] : eventTimes(shown.run());
        if (events.length > 0 && events.length <= MOST_RULES) {
            chart.add(Mark.shade(
                    periods.length == 0 ? name : name + " (sudden)",
                    Arrays.stream(events).flatMap(t -> DoubleStream.of(t, t)).toArray(),
                    colour));
        }
    }

    /** An event writes its time into the memory that the steps after it carry. */
    private static double[] eventTimes(Simulation run) {
        Set<Double> times = new TreeSet<>();
        run.trajectory().replay(step -> times.add(step.regime().memory()[0]));
        return times.stream()
                .mapToDouble(Double::doubleValue)
                .filter(t -> t > run.inputs().time().from())
                .toArray();
    }
}
