package org.sirworkbench.console;

import java.awt.Component;
import java.awt.Graphics;
import java.awt.Graphics2D;
import javax.swing.Icon;
import javax.swing.JComponent;
import org.sirworkbench.picture.Picture;

/** A picture in the output pane, as wide as the pane allows. It is drawn afresh, so it is sharp on any screen. */
final class InlinePicture implements Icon {
    /** The pane's border, and a scroll bar that may be yet to come. */
    private static final int MARGIN = 40;

    private static final int NARROWEST = 320;

    private final Picture picture;
    private final JComponent pane;
    private Picture fitted;
    private int fittedTo;

    InlinePicture(Picture picture, JComponent pane) {
        this.picture = picture;
        this.pane = pane;
    }

    /** The width that the pane has for its contents. */
    static int room(JComponent pane) {
        return Math.max(NARROWEST, pane.getParent().getParent().getWidth() - MARGIN);
    }

    @Override
    public void paintIcon(Component component, Graphics graphics, int x, int y) {
        Graphics2D g = (Graphics2D) graphics.create(x, y, getIconWidth(), getIconHeight());
        g.scale(scale(), scale());
        fitted().paint(g, fitted().size().width, fitted().size().height);
        g.dispose();
    }

    @Override
    public int getIconWidth() {
        return (int) (scale() * fitted().size().width);
    }

    @Override
    public int getIconHeight() {
        return (int) (scale() * fitted().size().height);
    }

    private Picture fitted() {
        if (fittedTo != room(pane)) {
            fittedTo = room(pane);
            fitted = picture.size().width > fittedTo ? picture.atWidth(fittedTo) : picture;
        }
        return fitted;
    }

    /** What cannot be laid out afresh is shrunk. */
    private double scale() {
        return Math.min(1, room(pane) / fitted().size().getWidth());
    }
}
