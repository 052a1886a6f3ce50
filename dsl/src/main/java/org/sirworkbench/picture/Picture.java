package org.sirworkbench.picture;

import java.awt.Dimension;
import java.awt.Graphics2D;
import java.util.Optional;
import org.sirworkbench.table.Table;

/** Anything that can be drawn at any resolution: a chart, typeset equations, a diagram. */
public interface Picture {
    /** The natural size, in the units of a 96 dpi screen. */
    Dimension size();

    void paint(Graphics2D g, int width, int height);

    /**
     * Whether it is laid out to fill whatever size it is painted at. If not, it must be painted at its natural size.
     */
    default boolean reflows() {
        return false;
    }

    /** The height that suits a width. */
    default int heightAt(int width) {
        return (int) Math.round(size().getHeight() * width / size().getWidth());
    }

    /**
     * The same laid out afresh for a page of another width, with type of the same size; itself, if it has one layout.
     */
    default Picture atWidth(int width) {
        return reflows() ? new SizedPicture(this, width, heightAt(width), 1, SizedPicture.USUAL_DPI) : this;
    }

    /** The size of its usual letters. */
    default double typeSize() {
        return Pen.BODY.getSize2D();
    }

    String title();

    /** What it shows, for someone who cannot see it. */
    String description();

    /** All that is written on it in the usual font. */
    default String words() {
        return description();
    }

    /** The numbers behind it. */
    default Optional<Table> data() {
        return Optional.empty();
    }

    /** Whether its letters come from fonts that a browser does not have. */
    default boolean needsOutlines() {
        return false;
    }
}
