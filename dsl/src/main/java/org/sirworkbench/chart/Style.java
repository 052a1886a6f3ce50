package org.sirworkbench.chart;

import java.util.Optional;

/** What a user can choose on any chart. */
public record Style(
        Optional<String> title,
        Optional<String> xLabel,
        Optional<String> yLabel,
        Optional<String> legendTitle,
        boolean logX,
        boolean logY) {
    public static final Style PLAIN =
            new Style(Optional.empty(), Optional.empty(), Optional.empty(), Optional.empty(), false, false);

    public Style titled(String text) {
        return new Style(Optional.of(text), xLabel, yLabel, legendTitle, logX, logY);
    }

    /** The same for one panel of several, which keeps its own title. */
    public Style untitled() {
        return new Style(Optional.empty(), xLabel, yLabel, legendTitle, logX, logY);
    }
}
