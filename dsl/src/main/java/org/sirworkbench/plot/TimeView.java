package org.sirworkbench.plot;

import java.util.List;
import java.util.Optional;
import org.sirworkbench.chart.Style;

/**
 * What a chart against time shows.
 *
 * @param show the names to draw; empty for the compartments
 * @param right those of them that go on a second axis
 * @param window the first and last time; empty for the whole run
 * @param by a dimension, for one panel for each of its groups
 * @param bars whether to draw the rows as bars, in place of the solution as a curve
 */
public record TimeView(
        List<String> show, List<String> right, List<Double> window, Optional<String> by, Style style, boolean bars) {
    public TimeView(List<String> show, List<String> right, List<Double> window, Optional<String> by, Style style) {
        this(show, right, window, by, style, false);
    }

    public static final TimeView PLAIN = new TimeView(List.of(), List.of(), List.of(), Optional.empty(), Style.PLAIN);

    public TimeView showing(List<String> names) {
        return new TimeView(names, right, window, by, style, bars);
    }
}
