package org.sirworkbench.picture;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Font;
import java.awt.Graphics2D;
import java.awt.RenderingHints;
import java.awt.geom.AffineTransform;
import java.awt.geom.Path2D;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** Text and strokes in the one style of all pictures. */
public final class Pen {
    public static final Font BODY = new Font(Font.SANS_SERIF, Font.PLAIN, 14);
    public static final Font LABEL = BODY.deriveFont(15f);
    public static final Font TITLE = BODY.deriveFont(Font.BOLD, 18f);

    private Pen() {}

    /** Smooths the drawing and whitens the page. */
    public static void begin(Graphics2D g, int width, int height) {
        g.setRenderingHint(RenderingHints.KEY_ANTIALIASING, RenderingHints.VALUE_ANTIALIAS_ON);
        g.setRenderingHint(RenderingHints.KEY_TEXT_ANTIALIASING, RenderingHints.VALUE_TEXT_ANTIALIAS_ON);
        g.setRenderingHint(RenderingHints.KEY_FRACTIONALMETRICS, RenderingHints.VALUE_FRACTIONALMETRICS_ON);
        g.setRenderingHint(RenderingHints.KEY_STROKE_CONTROL, RenderingHints.VALUE_STROKE_PURE);
        g.setColor(Color.WHITE);
        g.fillRect(0, 0, width, height);
    }

    public static BasicStroke stroke(double width, int pattern) {
        return new BasicStroke(
                (float) width,
                BasicStroke.CAP_ROUND,
                BasicStroke.JOIN_ROUND,
                1,
                pattern == 0 ? null : Palette.dashes(pattern),
                0);
    }

    public static double width(Graphics2D g, Font font, String text) {
        return face(g, font).getStringBounds(text, g.getFontRenderContext()).getWidth();
    }

    /** The font that this surface will really use. */
    public static Font face(Graphics2D g, Font font) {
        return g instanceof PdfPen && isUsual(font) ? PdfPen.face(font) : font;
    }

    static boolean isUsual(Font font) {
        return font.getName().equals(Font.SANS_SERIF);
    }

    /**
     * Writes one line, centred on {@code y}.
     *
     * @param align 0 to start at {@code x}, 0.5 to centre on it, 1 to end there
     */
    public static void write(Graphics2D g, Font font, Color colour, String text, double x, double y, double align) {
        if (!text.isBlank()) {
            g.setFont(font);
            g.setColor(colour);
            g.drawString(text.replaceAll("\\p{Cntrl}", " "), (float) (x - align * width(g, font, text)), (float)
                    (y + 0.36 * font.getSize2D()));
        }
    }

    /** Writes upward, centred on a point. */
    public static void writeUp(Graphics2D g, Font font, String text, double x, double y, double room) {
        Graphics2D turned = (Graphics2D) g.create();
        turned.rotate(-Math.PI / 2, x, y);
        write(turned, fitted(g, font, text, room), Palette.INK, text, x, y, 0.5);
        turned.dispose();
    }

    /** The font, made smaller if the text would not fit. */
    public static Font fitted(Graphics2D g, Font font, String text, double room) {
        double width = width(g, font, text);
        return width <= room ? font : font.deriveFont((float) Math.max(7, font.getSize2D() * room / width));
    }

    /** Breaks text at spaces into lines no wider than {@code room}. */
    public static List<String> wrapped(Graphics2D g, Font font, String text, double room) {
        List<String> lines = new ArrayList<>();
        for (String word : text.isBlank() ? new String[0] : text.strip().split("\\s+")) {
            int last = lines.size() - 1;
            if (last >= 0 && width(g, font, lines.get(last) + " " + word) <= room) {
                lines.set(last, lines.get(last) + " " + word);
            } else {
                lines.add(word);
            }
        }
        return lines;
    }

    /** Breaks text at the space that leaves its two lines most alike in width. One word stays whole. */
    public static List<String> halved(Graphics2D g, Font font, String text) {
        return IntStream.range(0, text.length())
                .filter(i -> text.charAt(i) == ' ')
                .mapToObj(i -> List.of(text.substring(0, i), text.substring(i + 1)))
                .min(Comparator.comparingDouble(
                        lines -> Math.max(width(g, font, lines.get(0)), width(g, font, lines.get(1)))))
                .orElse(List.of(text));
    }

    /** The letters of a text that no font of this machine has. */
    public static List<String> missing(String text) {
        return text.codePoints()
                .filter(letter -> letter > 0xFF && !BODY.canDisplay(letter))
                .mapToObj(Character::toString)
                .distinct()
                .toList();
    }

    public static void arrowhead(Graphics2D g, double x, double y, double angle, double size) {
        Path2D head = new Path2D.Double();
        head.moveTo(0, 0);
        head.lineTo(-size, 0.42 * size);
        head.lineTo(-size, -0.42 * size);
        head.closePath();
        AffineTransform place = AffineTransform.getTranslateInstance(x, y);
        place.rotate(angle);
        g.fill(place.createTransformedShape(head));
    }
}
