package org.sirworkbench.page;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.sirworkbench.diagnostic.Numbers;
import org.sirworkbench.explorer.Track;

/** A track as a native range input, which counts in the slider's own units unless the scale is logarithmic. */
public record RangeInput(Track track) {
    public Map<String, String> attributes(double value) {
        Map<String, String> attributes = new LinkedHashMap<>();
        attributes.put("min", at(0));
        attributes.put("max", at(track.positions()));
        attributes.put("step", track.isLogarithmic() ? "1" : Numbers.rounded(track.stride(), 12));
        attributes.put("value", at(track.positionOf(value)));
        attributes.put("aria-valuetext", Numbers.rounded(value, 10));
        attributes.put("data-low", Numbers.exact(track.low()));
        attributes.put("data-high", Numbers.exact(track.high()));
        attributes.put("data-step", Numbers.exact(track.step()));
        return attributes;
    }

    /** The one that has these attributes. */
    public static RangeInput of(UnaryOperator<String> attribute) {
        return new RangeInput(new Track(
                Double.parseDouble(attribute.apply("data-low")),
                Double.parseDouble(attribute.apply("data-high")),
                Double.parseDouble(attribute.apply("data-step"))));
    }

    /** The number that the input's own value stands for. */
    public double meaning(String value) {
        double raw = Double.parseDouble(value);
        return track.valueAt(track.isLogarithmic() ? (int) raw : track.positionOf(raw));
    }

    private String at(int position) {
        return track.isLogarithmic()
                ? String.valueOf(position)
                : Numbers.rounded(track.first() + position * track.stride(), 12);
    }
}
