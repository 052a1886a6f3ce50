package org.sirworkbench.picture;

import java.awt.Dimension;
import java.awt.Graphics;
import java.io.IOException;
import java.io.StringWriter;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import org.apache.batik.svggen.SVGGeneratorContext;
import org.apache.batik.svggen.SVGGraphics2D;
import org.apache.batik.svggen.SVGIDGenerator;
import org.w3c.dom.Document;
import org.w3c.dom.Element;

/** Draws a picture as SVG, with Batik. */
public final class Svg {
    private static final String NAMESPACE = "http://www.w3.org/2000/svg";
    private static final String FONTS = "'DejaVu Sans', 'Segoe UI', Helvetica, Arial, sans-serif";

    private Svg() {}

    /** @param prefix keeps this picture's ids apart from those of others on the same page */
    public static String element(Picture picture, String prefix) {
        try {
            Document document = DocumentBuilderFactory.newDefaultNSInstance()
                    .newDocumentBuilder()
                    .getDOMImplementation()
                    .createDocument(NAMESPACE, "svg", null);
            SVGGeneratorContext context = SVGGeneratorContext.createDefault(document);
            context.setComment(null);
            context.setPrecision(picture.needsOutlines() ? 3 : 2);
            context.setIDGenerator(new SVGIDGenerator() {
                @Override
                public String generateID(String kind) {
                    return prefix + super.generateID(kind);
                }
            });
            SVGGraphics2D g = new Outlining(new SVGGraphics2D(context, false), picture.needsOutlines());
            SizedPicture page = SizedPicture.of(picture);
            Dimension canvas = page.canvas();
            page.fill(g, canvas.width, canvas.height);
            Element root = g.getRoot();
            root.setAttribute("width", length(page.width()));
            root.setAttribute("height", length(page.height()));
            root.setAttribute("viewBox", "0 0 " + canvas.width + " " + canvas.height);
            root.setAttribute("role", "img");
            root.setAttribute("aria-label", plain(picture.description()));
            Element title = document.createElementNS(NAMESPACE, "title");
            title.setTextContent(plain(picture.title()));
            root.insertBefore(title, root.getFirstChild());
            StringWriter out = new StringWriter();
            g.stream(root, out, false, false);
            return out.toString()
                    .substring(out.toString().indexOf("<svg"))
                    .replaceAll("(?m)\\s*\\n\\s*(?=/?>)", "")
                    .replaceAll(
                            "font-family=\"(sans-serif|&apos;Dialog&apos;|'Dialog')\"",
                            "font-family=\"" + FONTS + "\"");
        } catch (IOException | ParserConfigurationException e) {
            throw new IllegalStateException("SVG could not be written to memory", e);
        }
    }

    private static String plain(String text) {
        return text.replaceAll("\\p{Cntrl}", " ");
    }

    private static String length(double pixels) {
        return pixels == Math.rint(pixels)
                ? String.valueOf((long) pixels)
                : Math.round(100 * pixels / SizedPicture.PIXELS_A_MM) / 100.0 + "mm";
    }

    /** Draws as outlines the letters of fonts that a browser does not have. */
    private static final class Outlining extends SVGGraphics2D {
        private final boolean needed;

        Outlining(SVGGraphics2D parent, boolean needed) {
            super(parent);
            this.needed = needed;
        }

        @Override
        public Graphics create() {
            return new Outlining(this, needed);
        }

        @Override
        public void drawString(String text, float x, float y) {
            if (needed && !Pen.isUsual(getFont())) {
                fill(getFont().createGlyphVector(getFontRenderContext(), text).getOutline(x, y));
            } else {
                super.drawString(text, x, y);
            }
        }
    }
}
