package org.sirworkbench.explorer;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.sirworkbench.analysis.Inputs;
import org.sirworkbench.chart.Style;
import org.sirworkbench.model.Scenario;
import org.sirworkbench.plot.DataPoints;

/**
 * What an author offers to explore.
 *
 * @param text Markdown; may be empty
 * @param overlays whether scenarios that can share a chart are also offered together
 * @param sliders the names to give sliders, in order; empty for all
 * @param show the series to draw at first; empty for the usual ones
 */
public record Exploration(
        String title,
        String text,
        List<Preset> presets,
        boolean overlays,
        List<String> sliders,
        List<String> show,
        Style style) {
    /**
     * One scenario.
     *
     * @param text plain words on it; may be empty
     */
    public record Preset(String name, String text, Inputs inputs, List<DataPoints.Observed> points) {
        public Scenario scenario() {
            return inputs.scenario();
        }
    }

    /** The entries of the picker: each set of scenarios together, and then its members alone. */
    public List<Choice> choices() {
        List<List<Preset>> sets = new ArrayList<>();
        for (Preset preset : presets) {
            sets.stream()
                    .filter(set -> overlays && set.stream().allMatch(other -> areAlike(preset, other)))
                    .findFirst()
                    .ifPresentOrElse(set -> set.add(preset), () -> sets.add(new ArrayList<>(List.of(preset))));
        }
        return sets.stream()
                .flatMap(set -> Stream.concat(
                        set.size() > 1 ? Stream.of(set) : Stream.empty(),
                        set.stream().map(List::of)))
                .map(set -> new Choice(this, set))
                .toList();
    }

    /** Whether they have one time axis, and something to compare on it. */
    private static boolean areAlike(Preset a, Preset b) {
        return haveOneClock(a.scenario(), b.scenario())
                && a.scenario().model().compartments().stream()
                        .anyMatch(b.scenario().model().compartments()::contains);
    }

    static boolean haveOneClock(Scenario a, Scenario b) {
        return a.model().unit().equals(b.model().unit())
                && a.time().start().equals(b.time().start());
    }
}
