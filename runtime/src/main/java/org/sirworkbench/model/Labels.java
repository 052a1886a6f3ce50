package org.sirworkbench.model;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.sirworkbench.expr.Expr.Text;

/**
 * The user's words for names. They come from {@code label}, or else from a slider; but a slider that moves a
 * compartment speaks only of its starting value.
 *
 * @param words by name
 */
public record Labels(Map<String, String> words) {
    private static final Pattern BETWEEN_WORDS = Pattern.compile("[ ,;:()]+");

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
        return Optional.ofNullable(words.getOrDefault(
                        name, words.get(name.contains("[") ? name.substring(0, name.indexOf('[')) : name)))
                .filter(text -> !text.isBlank());
    }

    /** A name with its words, as in "Dead (E)"; the name alone if it has none. */
    public String named(String name) {
        return find(name)
                .map(text -> says(text, name) ? text : text + " (" + name + ")")
                .orElse(name);
    }

    /** As {@link #named}, for words that may end in a unit in brackets: "Infectious period (days), Ip". */
    public String listed(String name) {
        return find(name)
                .map(text -> says(text, name) ? text : text + ", " + name)
                .orElse(name);
    }

    /** Whether the name would only echo the words. One letter may stand in them by chance. */
    private static boolean says(String text, String name) {
        return text.equals(name)
                || (name.length() > 1
                        && Arrays.stream(BETWEEN_WORDS.split(text)).anyMatch(name::equalsIgnoreCase));
    }

    /** The label lines of a scenario and its model. */
    public static Map<String, Equation> written(Scenario scenario) {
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
