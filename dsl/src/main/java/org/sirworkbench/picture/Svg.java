package org.sirworkbench.picture;

import java.awt.Dimension;
import java.awt.Graphics;
import java.awt.Shape;
import java.awt.geom.Line2D;
import java.awt.geom.Path2D;
import java.io.IOException;
import java.io.StringWriter;
import java.util.Arrays;
import java.util.List;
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
            Joining g = new Joining(context, picture.needsOutlines());
            Dimension size = picture.size();
            g.setSVGCanvasSize(size);
            picture.paint(g, size.width, size.height);
            g.finish();
            Element root = g.getRoot();
            root.setAttribute("viewBox", "0 0 " + size.width + " " + size.height);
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

    /** Joins the segments that XChart draws one by one into paths, which makes a file many times smaller. */
    private static final class Joining extends SVGGraphics2D {
        private final Run run;

        private static final class Run {
            Path2D path = new Path2D.Double();
            Joining owner;
            List<Object> style = List.of();
            SVGGraphics2D pen;
        }

        Joining(SVGGeneratorContext context, boolean outlines) {
            super(context, outlines);
            run = new Run();
        }

        private Joining(Joining parent) {
            super(parent);
            run = parent.run;
        }

        @Override
        public Graphics create() {
            return new Joining(this);
        }

        @Override
        public void draw(Shape shape) {
            List<Object> style = Arrays.asList(getColor(), getStroke(), getTransform());
            if (!equals(run.owner) || !style.equals(run.style)) {
                finish();
                run.owner = this;
                run.style = style;
                run.pen = new SVGGraphics2D(this);
            }
            run.path.append(shape, shape instanceof Line2D line && line.getP1().equals(run.path.getCurrentPoint()));
        }

        @Override
        public void fill(Shape shape) {
            finish();
            if (getColor().getAlpha() > 0) {
                super.fill(shape);
            }
        }

        @Override
        public void drawString(String text, float x, float y) {
            finish();
            super.drawString(text, x, y);
        }

        /** Never from dispose(), which the finalizer calls at any time and on a thread of its own. */
        void finish() {
            if (run.pen != null) {
                run.pen.draw(run.path);
                run.pen.dispose();
                run.pen = null;
                run.owner = null;
                run.path = new Path2D.Double();
            }
        }
    }
}
