package org.sirworkbench.chart;

import java.util.List;
import java.util.Optional;
import org.sirworkbench.model.Scenario;
import org.sirworkbench.time.Calendar;

/**
 * One axis of a chart. An end that is NaN follows the data.
 *
 * @param categories if any, the names of the positions 0, 1, 2 and so on
 */
public record Axis(
        String label, boolean log, double low, double high, Optional<Calendar> calendar, List<String> categories) {
    public static Axis of(String label) {
        return new Axis(label, false, Double.NaN, Double.NaN, Optional.empty(), List.of());
    }

    /** The time axis of a scenario. */
    public static Axis ofTime(Scenario scenario) {
        return new Axis(
                scenario.calendar().isPresent()
                        ? "Date"
                        : "Time (" + scenario.model().unit() + ")",
                false,
                Double.NaN,
                Double.NaN,
                scenario.calendar(),
                List.of());
    }

    public static Axis ofCategories(String label, List<String> names) {
        return new Axis(label, false, -0.5, names.size() - 0.5, Optional.empty(), names);
    }

    public Axis labelled(String text) {
        return new Axis(text, log, low, high, calendar, categories);
    }

    public Axis logarithmic(boolean on) {
        return new Axis(label, on, low, high, calendar, categories);
    }

    public Axis between(double from, double to) {
        return new Axis(label, log, from, to, calendar, categories);
    }
}
