package org.sirworkbench.window;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.Image;
import java.awt.RenderingHints;
import java.awt.geom.Path2D;
import java.awt.geom.RoundRectangle2D;
import java.awt.image.BufferedImage;
import java.util.List;
import java.util.stream.Stream;

/** The product's icon: an epidemic curve. */
public final class Logo {
    private static final List<Image> IMAGES =
            Stream.of(16, 32, 64, 128).map(Logo::image).toList();

    private Logo() {}

    /** The sizes that a desktop chooses from. */
    public static List<Image> images() {
        return IMAGES;
    }

    public static Image image(int side) {
        BufferedImage image = new BufferedImage(side, side, BufferedImage.TYPE_INT_ARGB);
        Graphics2D g = image.createGraphics();
        g.setRenderingHint(RenderingHints.KEY_ANTIALIASING, RenderingHints.VALUE_ANTIALIAS_ON);
        g.setRenderingHint(RenderingHints.KEY_STROKE_CONTROL, RenderingHints.VALUE_STROKE_PURE);
        g.scale(side / 100.0, side / 100.0);
        g.setColor(new Color(0x0B5CAD));
        g.fill(new RoundRectangle2D.Double(2, 2, 96, 96, 36, 36));
        Path2D curve = new Path2D.Double();
        curve.moveTo(15, 76);
        curve.curveTo(33, 76, 31, 24, 43, 24);
        curve.curveTo(56, 24, 56, 74, 85, 76);
        g.setColor(Color.WHITE);
        g.setStroke(new BasicStroke(10, BasicStroke.CAP_ROUND, BasicStroke.JOIN_ROUND));
        g.draw(curve);
        g.dispose();
        return image;
    }
}
