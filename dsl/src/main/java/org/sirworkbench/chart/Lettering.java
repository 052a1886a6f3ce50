package org.sirworkbench.chart;

import java.awt.Font;
import java.awt.Shape;
import java.awt.font.FontRenderContext;
import java.awt.font.LineMetrics;
import java.awt.font.TextLayout;
import java.awt.geom.AffineTransform;
import java.awt.geom.PathIterator;
import java.awt.geom.Rectangle2D;
import java.util.Optional;
import org.sirworkbench.picture.ShapePen;

/**
 * Finds the text behind an outline. XChart fills the outline of each label, which a reader could not search, copy or
 * edit; but it lays the label out just before, and a font can note what it is asked to measure.
 */
final class Lettering {
    private String text = "";
    private Font font;

    /** @param angle clockwise */
    record Inscription(String text, Font font, double angle) {}

    /** The same font, which tells this what is laid out in it. */
    Font watching(Font plain) {
        return new Font(plain) {
            private static final long serialVersionUID = 1L;

            @Override
            public LineMetrics getLineMetrics(char[] letters, int from, int to, FontRenderContext context) {
                text = new String(letters);
                font = plain;
                return super.getLineMetrics(letters, from, to, context);
            }
        };
    }

    /** Empty unless the shape is the latest text, turned about its origin or not. */
    Optional<Inscription> of(Shape shape) {
        if (text.isBlank() || shape.getPathIterator(null).isDone()) {
            return Optional.empty();
        }
        Shape upright = new TextLayout(text, font, ShapePen.SMOOTH).getOutline(null);
        double angle = bearing(shape) - bearing(upright);
        Rectangle2D expected = AffineTransform.getRotateInstance(angle)
                .createTransformedShape(upright)
                .getBounds2D();
        Rectangle2D seen = shape.getBounds2D();
        // XChart measures some text in whole pixels, so each letter may be one out.
        double slack = text.length();
        return Math.abs(expected.getHeight() - seen.getHeight()) < slack
                        && Math.abs(expected.getWidth() - seen.getWidth()) < slack
                ? Optional.of(new Inscription(text, font, Math.toRadians(Math.rint(Math.toDegrees(angle)))))
                : Optional.empty();
    }

    private static double bearing(Shape outline) {
        double[] first = new double[6];
        PathIterator path = outline.getPathIterator(null);
        if (!path.isDone()) {
            path.currentSegment(first);
        }
        return Math.atan2(first[1], first[0]);
    }
}
