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
    public static final Color CLEAR = new Color(0, 0, 0, 0);
    public static final Color ACCENT = new Color(0x332288);

    private static final Map<String, Color> FIXED = Map.of(
            "S", new Color(0x0072B2), "E", new Color(0xE69F00), "I", new Color(0xD55E00), "R", new Color(0x009E73));
    private static final List<Color> OTHERS = colours(
            0xCC79A7, 0x56B4E9, 0x332288, 0x999933, 0x555555, 0x882255, 0x44AA99, 0x661100, 0xAA4499, 0x117733,
            0xDDCC77, 0x111111);
    /** Apart from those of S, E, I and R, so that a colour never means two things. */
    private static final List<Color> SCENARIOS = colours(
            0x444444, 0xAA3377, 0x33BBEE, 0x999933, 0x332288, 0xEE99AA, 0x44AA99, 0x661100, 0x6699CC, 0xCC6677,
            0x117733, 0xCCAA22, 0x9966DD, 0x999999, 0x004488, 0xAA7744);
    /** More lines than this are not told apart by colour alone. */
    public static final int BY_COLOUR = 8;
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
        return count <= BY_COLOUR ? scenario(index) : ramp(0.9 * index / (count - 1));
    }

    /** The colour of the scenario in this place, however many there are. */
    public static Color scenario(int place) {
        return SCENARIOS.get(place % SCENARIOS.size());
    }

    /** The pattern for the line in this place: solid, until colours alone would not do. */
    public static int pattern(int place) {
        return place / BY_COLOUR;
    }

    /** From dark at 0 to light at 1. */
    public static Color ramp(double share) {
        return along(RAMP, share);
    }

    /** From the first colour at 0 to the last at 1. */
    public static Color along(List<Color> colours, double share) {
        double position = Math.max(0, Math.min(1, share)) * (colours.size() - 1);
        int below = (int) position;
        return mix(colours.get(below), colours.get(Math.min(below + 1, colours.size() - 1)), position - below);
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
