package org.sirworkbench.page;

import java.util.Map;
import org.sirworkbench.explorer.Exploration;

/**
 * All that a page is given.
 *
 * @param drawings for each preset by name, what the browser cannot typeset
 */
public record PageData(Exploration offer, Map<String, Drawings> drawings) {
    /** A model as SVG; for one that has no diagram, a paragraph that says why. */
    public record Drawings(String equations, String diagram) {}
}
