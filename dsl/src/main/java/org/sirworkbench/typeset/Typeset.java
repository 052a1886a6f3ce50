package org.sirworkbench.typeset;

import java.awt.Graphics2D;
import org.scilab.forge.jlatexmath.TeXConstants;
import org.scilab.forge.jlatexmath.TeXFormula;
import org.scilab.forge.jlatexmath.TeXIcon;
import org.sirworkbench.picture.Palette;

/** A formula laid out by JLaTeXMath. */
final class Typeset {
    private final TeXIcon icon;

    /** @param plain what is shown if JLaTeXMath cannot set the formula */
    Typeset(String tex, String plain, float size) {
        icon = layOut(tex, plain, size);
    }

    int width() {
        return icon.getIconWidth();
    }

    int height() {
        return icon.getIconHeight();
    }

    /** From the top to the line that the letters stand on. */
    int ascent() {
        return icon.getIconHeight() - icon.getIconDepth();
    }

    void paint(Graphics2D g, double x, double y) {
        Graphics2D moved = (Graphics2D) g.create();
        moved.translate(x, y);
        synchronized (Typeset.class) {
            icon.paintIcon(null, moved, 0, 0);
        }
        moved.dispose();
    }

    /** JLaTeXMath keeps its state in static tables. */
    private static synchronized TeXIcon layOut(String tex, String plain, float size) {
        TeXIcon icon;
        try {
            icon = new TeXFormula(tex).createTeXIcon(TeXConstants.STYLE_DISPLAY, size);
        } catch (RuntimeException e) {
            icon = new TeXFormula("\\text{" + plain.replaceAll("[^\\w *+()/,.<>=-]|_", " ") + "}")
                    .createTeXIcon(TeXConstants.STYLE_DISPLAY, size);
        }
        icon.setForeground(Palette.INK);
        return icon;
    }
}
