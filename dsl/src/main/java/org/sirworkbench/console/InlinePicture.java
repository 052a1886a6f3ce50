package org.sirworkbench.console;

import java.awt.Component;
import java.awt.Graphics;
import java.awt.Graphics2D;
import javax.swing.Icon;
import javax.swing.JComponent;
import org.sirworkbench.chart.Chart;
import org.sirworkbench.picture.Picture;

/** A picture in the output pane, as wide as the pane allows. It is drawn afresh, so it is sharp on any screen. */
record InlinePicture(Picture picture, JComponent pane) implements Icon {
    private static final int MARGIN = 28;

    @Override
    public void paintIcon(Component component, Graphics graphics, int x, int y) {
        Graphics2D g = (Graphics2D) graphics.create(x, y, getIconWidth(), getIconHeight());
        if (picture instanceof Chart) {
            picture.paint(g, getIconWidth(), getIconHeight());
        } else {
            g.scale(scale(), scale());
            picture.paint(g, picture.size().width, picture.size().height);
        }
        g.dispose();
    }

    @Override
    public int getIconWidth() {
        return (int) (scale() * picture.size().width);
    }

    @Override
    public int getIconHeight() {
        return (int) (scale() * picture.size().height);
    }

    private double scale() {
        return Math.min(
                1,
                Math.max(320, pane.getParent().getWidth() - MARGIN)
                        / picture.size().getWidth());
    }
}
