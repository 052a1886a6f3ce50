package org.sirworkbench.picture;

import java.awt.Color;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/** Colours that stay distinct in the common kinds of colour blindness (Okabe and Ito; Tol). */
public final class Palette {
    public static final Color INK = new Color(0x222222);
    public static final Color MUTED = new Color(0x5F6368);
    public static final Color GRID = new Color(0xE6E8EB);
    public static final Color ACCENT = new Color(0x332288);

    private static final Map<String, Color> FIXED = Map.of(
            "S", new Color(0x0072B2), "E", new Color(0xE69F00), "I", new Color(0xD55E00), "R", new Color(0x009E73));
    private static final List<Color> OTHERS =
            colours(0xCC79A7, 0x56B4E9, 0x332288, 0x999933, 0x555555, 0x882255, 0x44AA99, 0x661100, 0xAA4499, 0x117733);
    /** Apart from those of S, E, I and R, so that a colour never means two things. */
    private static final List<Color> SCENARIOS =
            colours(0x444444, 0xAA3377, 0x33BBEE, 0x999933, 0x332288, 0xEE99AA, 0x44AA99, 0x661100);
    /** Viridis. */
    private static final List<Color> RAMP =
            colours(0x440154, 0x46327E, 0x365C8D, 0x277F8E, 0x1FA187, 0x4AC16D, 0xA0DA39, 0xFDE725);

    private static final float[][] DASHES = {{9, 6}, {2, 5}, {12, 5, 2, 5}, {5, 5}, {18, 6}};

    private Palette() {}

    /** The lengths that are drawn and skipped in turn; empty for a solid line. */
    public static float[] dashes(int pattern) {
        return pattern == 0 ? new float[0] : DASHES[(pattern - 1) % DASHES.length].clone();
    }

    /**
     * The colour of each name. S, E, I and R always have their own; the rest follow their order among {@code names}.
     */
    public static Map<String, Color> ofNames(Collection<String> names) {
        Map<String, Color> colours = new LinkedHashMap<>();
        boolean epidemic = names.stream().anyMatch(FIXED::containsKey);
        List<Color> free = epidemic
                ? OTHERS
                : Stream.concat(Stream.of("S", "I", "R", "E").map(FIXED::get), OTHERS.stream())
                        .toList();
        int next = 0;
        for (String name : new LinkedHashSet<>(names)) {
            colours.put(name, FIXED.containsKey(name) ? FIXED.get(name) : free.get(next++ % free.size()));
        }
        return colours;
    }

    /** The colour of one of several scenarios or other alternatives. */
    public static Color alternative(int index, int count) {
        return count <= SCENARIOS.size() ? SCENARIOS.get(index) : ramp(0.9 * index / (count - 1));
    }

    /** From dark at 0 to light at 1. */
    public static Color ramp(double share) {
        double position = Math.max(0, Math.min(1, share)) * (RAMP.size() - 1);
        int below = Math.min((int) position, RAMP.size() - 2);
        return mix(RAMP.get(below), RAMP.get(below + 1), position - below);
    }

    /** A tint: 0 is the colour itself and 1 is white. */
    public static Color pale(Color colour, double share) {
        return mix(colour, Color.WHITE, share);
    }

    public static Color translucent(Color colour, double opacity) {
        return new Color(colour.getRed(), colour.getGreen(), colour.getBlue(), (int) (255 * opacity));
    }

    private static Color mix(Color a, Color b, double share) {
        ToDoubleFunction<ToDoubleFunction<Color>> channel =
                part -> part.applyAsDouble(a) + share * (part.applyAsDouble(b) - part.applyAsDouble(a));
        return new Color((int) channel.applyAsDouble(Color::getRed), (int) channel.applyAsDouble(Color::getGreen), (int)
                channel.applyAsDouble(Color::getBlue));
    }

    private static List<Color> colours(int... values) {
        return Arrays.stream(values).mapToObj(Color::new).toList();
    }
}
