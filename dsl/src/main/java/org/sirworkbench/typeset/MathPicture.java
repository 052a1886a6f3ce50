package org.sirworkbench.typeset;

import java.awt.Color;
import java.awt.Dimension;
import java.awt.Graphics2D;
import java.awt.Insets;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.scilab.forge.jlatexmath.ParseException;
import org.scilab.forge.jlatexmath.TeXConstants;
import org.scilab.forge.jlatexmath.TeXFormula;
import org.scilab.forge.jlatexmath.TeXIcon;
import org.sirworkbench.picture.Picture;

/** LaTeX that a user has written, in black on nothing. */
@SuppressWarnings("LockOnNonEnclosingClassLiteral") // All use of JLaTeXMath shares the lock of Typeset.
public final class MathPicture implements Picture {
    /** The size of its type. It is large because an icon's measures are whole numbers. */
    public static final int EM = 100;

    /** These read files, or change JLaTeXMath for every later formula. */
    private static final Pattern REFUSED = Pattern.compile(
            "\\\\(includegraphics|(re)?new(command|environment)|jlm\\w*|DeclareMathSizes|magnification|definecolor|makeat\\w+)");

    private final String tex;
    private final TeXIcon icon;

    /** @throws IllegalArgumentException with the reason, if it cannot be typeset */
    public MathPicture(String tex, boolean display) {
        this.tex = tex;
        Matcher refused = REFUSED.matcher(tex);
        if (refused.find()) {
            throw new IllegalArgumentException(refused.group() + " is not available");
        }
        synchronized (Typeset.class) {
            try {
                icon = new TeXFormula(tex)
                        .createTeXIcon(display ? TeXConstants.STYLE_DISPLAY : TeXConstants.STYLE_TEXT, EM);
            } catch (RuntimeException | StackOverflowError e) {
                throw new IllegalArgumentException(
                        e instanceof ParseException ? e.getMessage() : "it is incomplete", e);
            }
        }
        icon.setInsets(new Insets(4, 4, 4, 4), true);
        icon.setForeground(Color.BLACK);
    }

    /** How far it reaches below the line that its letters stand on. */
    public int depth() {
        return icon.getIconDepth();
    }

    @Override
    public Dimension size() {
        return new Dimension(icon.getIconWidth(), icon.getIconHeight());
    }

    @Override
    public void paint(Graphics2D g, int width, int height) {
        synchronized (Typeset.class) {
            icon.paintIcon(null, g, 0, 0);
        }
    }

    @Override
    public String title() {
        return tex;
    }

    @Override
    public String description() {
        return tex;
    }

    @Override
    public boolean needsOutlines() {
        return true;
    }
}
