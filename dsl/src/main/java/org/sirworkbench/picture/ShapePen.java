package org.sirworkbench.picture;

import java.awt.Color;
import java.awt.Font;
import java.awt.FontMetrics;
import java.awt.Graphics2D;
import java.awt.GraphicsConfiguration;
import java.awt.Image;
import java.awt.font.FontRenderContext;
import java.awt.font.TextLayout;
import java.awt.geom.AffineTransform;
import java.awt.image.BufferedImage;
import java.awt.image.ImageObserver;
import java.awt.image.RenderedImage;
import java.awt.image.renderable.RenderableImage;
import java.text.AttributedCharacterIterator;
import org.apache.batik.ext.awt.g2d.AbstractGraphics2D;
import org.apache.batik.ext.awt.g2d.GraphicContext;

/** A surface with no pixels of its own. A subclass need only take shapes, strings and images. */
public abstract class ShapePen extends AbstractGraphics2D {
    public static final FontRenderContext SMOOTH = new FontRenderContext(null, true, true);

    protected ShapePen() {
        super(false);
        gc = new GraphicContext();
    }

    protected ShapePen(ShapePen parent) {
        super(parent);
    }

    @Override
    public FontRenderContext getFontRenderContext() {
        return SMOOTH;
    }

    @Override
    public FontMetrics getFontMetrics(Font font) {
        return scratch().getFontMetrics(font);
    }

    @Override
    public GraphicsConfiguration getDeviceConfiguration() {
        return scratch().getDeviceConfiguration();
    }

    @Override
    public void drawString(AttributedCharacterIterator text, float x, float y) {
        fill(new TextLayout(text, SMOOTH).getOutline(AffineTransform.getTranslateInstance(x, y)));
    }

    @Override
    public boolean drawImage(Image image, int x, int y, ImageObserver observer) {
        return drawImage(image, x, y, image.getWidth(observer), image.getHeight(observer), observer);
    }

    @Override
    public void drawRenderedImage(RenderedImage image, AffineTransform place) {
        drawImage((Image) image, place, null);
    }

    @Override
    public void drawRenderableImage(RenderableImage image, AffineTransform place) {
        drawRenderedImage(image.createDefaultRendering(), place);
    }

    @Override
    public void setXORMode(Color other) {
        throw new UnsupportedOperationException("a picture has no pixels to invert");
    }

    @Override
    public void copyArea(int x, int y, int width, int height, int dx, int dy) {
        throw new UnsupportedOperationException("a picture has no pixels to copy");
    }

    /** Does nothing, for the finalizer calls it at any time. */
    @Override
    public final void dispose() {}

    private static Graphics2D scratch() {
        return new BufferedImage(1, 1, BufferedImage.TYPE_INT_RGB).createGraphics();
    }
}
