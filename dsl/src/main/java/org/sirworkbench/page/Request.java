package org.sirworkbench.page;

import java.util.regex.Pattern;
import org.sirworkbench.explorer.ExplorerState;

/**
 * What a page asks of its engine.
 *
 * @param x the width to draw at, or the place that is pointed at; likewise y
 */
public record Request(Subject subject, int x, int y, ExplorerState state) {
    private static final Pattern SPACE = Pattern.compile(" ");

    /** What is wanted. A newer request for the same thing replaces an older one. */
    public enum Subject {
        SLIDERS,
        OPTIONS,
        VIEW,
        POINT,
        CSV,
        SVG,
        PNG,
        SCRIPT
    }

    public static Request parse(String text) {
        String[] parts = SPACE.split(text, 4);
        return new Request(
                Subject.valueOf(parts[0]),
                Integer.parseInt(parts[1]),
                Integer.parseInt(parts[2]),
                ExplorerState.parse(parts[3]));
    }

    public String text() {
        return subject.name() + " " + x + " " + y + " " + state.address();
    }
}
