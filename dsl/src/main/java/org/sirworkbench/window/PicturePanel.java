package org.sirworkbench.window;

import java.awt.Dimension;
import java.awt.Graphics;
import java.awt.Graphics2D;
import javax.swing.JComponent;
import org.sirworkbench.picture.Pen;
import org.sirworkbench.picture.Picture;

/** A picture on screen, scaled as a whole to fit. It is drawn afresh, so it is sharp at any size. */
public final class PicturePanel extends JComponent {
    private static final long serialVersionUID = 1L;

    private final double largestScale;
    private transient Picture picture;

    public PicturePanel(Picture picture, double largestScale) {
        this.largestScale = largestScale;
        show(picture);
    }

    public void show(Picture next) {
        picture = next;
        setPreferredSize(next.size());
        revalidate();
        repaint();
    }

    public Picture picture() {
        return picture;
    }

    @Override
    protected void paintComponent(Graphics graphics) {
        Graphics2D g = (Graphics2D) graphics.create();
        Pen.begin(g, getWidth(), getHeight());
        Dimension size = picture.size();
        double scale =
                Math.min(largestScale, Math.min((double) getWidth() / size.width, (double) getHeight() / size.height));
        g.translate((getWidth() - scale * size.width) / 2, (getHeight() - scale * size.height) / 2);
        g.scale(scale, scale);
        picture.paint(g, size.width, size.height);
        g.dispose();
    }
}
