package org.sirworkbench.explorer;

import java.net.URLDecoder;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.sirworkbench.diagnostic.Numbers;

/**
 * All that the user has set, as it stands in a page's address. A key is a slider's or begins with a point, which no
 * name in a model does. What is absent is as the author left it.
 */
public record ExplorerState(Map<String, String> entries) {
    public static final ExplorerState START = new ExplorerState(Map.of());

    public static final String CHOICE = ".scenario";
    public static final String VIEW = ".view";
    public static final String SHOW = ".show";
    public static final String LOG = ".log";
    public static final String SECOND_AXIS = ".second";
    public static final String GROUPS = ".groups";
    public static final String X = ".x";
    public static final String Y = ".y";
    public static final String LOG_X = ".logx";
    public static final String LOG_Y = ".logy";
    public static final String ROW = ".row";

    private static final String PINS = ".pins";
    private static final String BETWEEN = "|";
    private static final Pattern ENTRIES = Pattern.compile("&");
    private static final int MOST_PINS = 4;

    /** Reads what follows the # of an address. What is not properly encoded is kept as it stands. */
    public static ExplorerState parse(String address) {
        Map<String, String> entries = new LinkedHashMap<>();
        for (String entry : ENTRIES.split(address, -1)) {
            int sign = entry.indexOf('=');
            if (sign > 0) {
                entries.put(decoded(entry.substring(0, sign)), decoded(entry.substring(sign + 1)));
            }
        }
        return new ExplorerState(entries);
    }

    public String address() {
        return entries.entrySet().stream()
                .map(entry -> encoded(entry.getKey()) + "=" + encoded(entry.getValue()))
                .collect(Collectors.joining("&"));
    }

    public Optional<String> get(String key) {
        return Optional.ofNullable(entries.get(key));
    }

    public boolean flag(String key, boolean otherwise) {
        return get(key).map(value -> !value.equals("0")).orElse(otherwise);
    }

    public Optional<List<String>> list(String key) {
        return get(key).map(all ->
                Arrays.stream(all.split("\\|")).filter(one -> !one.isEmpty()).toList());
    }

    public ExplorerState with(String key, String value) {
        Map<String, String> changed = new LinkedHashMap<>(entries);
        changed.put(key, value);
        return new ExplorerState(changed);
    }

    public ExplorerState with(String key, boolean on) {
        return with(key, on ? "1" : "0");
    }

    public ExplorerState with(String key, double value) {
        return with(key, Numbers.exact(value));
    }

    public ExplorerState with(String key, List<String> values) {
        return with(key, String.join(BETWEEN, values));
    }

    /** Another scenario, at its own values. */
    public ExplorerState choosing(String name) {
        return only(List.of(VIEW, LOG, PINS)::contains).with(CHOICE, name);
    }

    /** With every slider back where it began. */
    public ExplorerState reset() {
        return only(key -> !isSlider(key));
    }

    /** Just what decides the runs: the scenario and the sliders. */
    public ExplorerState setting() {
        return only(key -> isSlider(key) || key.equals(CHOICE));
    }

    public ExplorerState pinning(ExplorerState shown) {
        List<String> pins = new ArrayList<>(list(PINS).orElse(List.of()));
        // A prefix keeps the pin of an untouched page from being empty.
        String pin = "&" + shown.setting().address();
        pins.remove(pin);
        pins.add(pin);
        return with(PINS, newest(pins));
    }

    public ExplorerState unpinned() {
        return only(key -> !key.equals(PINS));
    }

    public List<ExplorerState> pins() {
        return newest(list(PINS).orElse(List.of())).stream()
                .map(pin -> parse(pin).setting())
                .toList();
    }

    static boolean isSlider(String key) {
        return !key.startsWith(".");
    }

    private static List<String> newest(List<String> pins) {
        return pins.subList(Math.max(0, pins.size() - MOST_PINS), pins.size());
    }

    private ExplorerState only(Predicate<String> kept) {
        Map<String, String> changed = new LinkedHashMap<>(entries);
        changed.keySet().removeIf(key -> !kept.test(key));
        return new ExplorerState(changed);
    }

    private static String encoded(String text) {
        return URLEncoder.encode(text, StandardCharsets.UTF_8);
    }

    private static String decoded(String text) {
        try {
            return URLDecoder.decode(text, StandardCharsets.UTF_8);
        } catch (IllegalArgumentException malformed) {
            return text;
        }
    }
}
