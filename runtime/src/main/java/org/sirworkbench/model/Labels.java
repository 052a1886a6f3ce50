package org.sirworkbench.model;

import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.Diagnostics;
import org.sirworkbench.diagnostic.Spelling;
import org.sirworkbench.expr.Expr.Text;

/**
 * The user's words for names. They come from {@code label}, or else from a slider; but a slider that moves a
 * compartment speaks only of its starting value.
 *
 * @param words by name
 */
public record Labels(Map<String, String> words) {
    public Labels {
        words = Map.copyOf(words);
    }

    public static Labels of(Model model) {
        return of(model, model.sliders(), model.written().labels);
    }

    public static Labels of(Scenario scenario) {
        return of(scenario.model(), scenario.sliders(), written(scenario));
    }

    /** The words for a name. One group, such as {@code I[old]}, has those of the whole unless it has its own. */
    public Optional<String> find(String name) {
        return Optional.ofNullable(words.getOrDefault(name, words.get(name.replaceFirst("\\[.*", ""))))
                .filter(text -> !text.isBlank());
    }

    /** A name with its words, as in "Dead (E)"; the name alone if it has none. */
    public String named(String name) {
        return find(name).map(text -> text + " (" + name + ")").orElse(name);
    }

    static void check(Scenario scenario, Dynamics dynamics, Diagnostics found) {
        Set<String> known = new LinkedHashSet<>(scenario.model().allNames());
        known.addAll(scenario.params().keySet());
        for (Equation label : written(scenario).values()) {
            if (!known.contains(label.name()) && dynamics.find(label.name()).isEmpty()) {
                found.error(Code.UNKNOWN_NAME, 
                        label.at(),
                        "there is nothing called '" + label.name() + "' to label",
                        Spelling.suggest(label.name(), known, "this model has"));
            }
        }
    }

    private static Map<String, Equation> written(Scenario scenario) {
        Map<String, Equation> all = new LinkedHashMap<>(scenario.model().written().labels);
        all.putAll(scenario.settings().labels);
        return all;
    }

    private static Labels of(Model model, Map<String, Slider> sliders, Map<String, Equation> labels) {
        Map<String, String> words = new LinkedHashMap<>();
        sliders.values().stream()
                .filter(slider -> !slider.label().isEmpty()
                        && !(slider.hasRange() && model.compartments().contains(slider.name())))
                .forEach(slider -> words.put(slider.name(), slider.label()));
        labels.forEach((name, label) -> words.put(name.replaceAll(",\\s+", ","), ((Text) label.value()).text()));
        return new Labels(words);
    }
}
