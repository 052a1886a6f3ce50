package org.sirworkbench.picture;

import java.awt.BasicStroke;
import java.awt.Font;
import java.awt.FontFormatException;
import java.awt.Graphics;
import java.awt.Image;
import java.awt.Shape;
import java.awt.font.TextLayout;
import java.awt.geom.AffineTransform;
import java.awt.geom.PathIterator;
import java.awt.image.BufferedImage;
import java.awt.image.ImageObserver;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.text.Normalizer;
import java.util.HashMap;
import java.util.Map;
import org.apache.pdfbox.pdfwriter.compress.CompressParameters;
import org.apache.pdfbox.pdmodel.PDDocument;
import org.apache.pdfbox.pdmodel.PDPage;
import org.apache.pdfbox.pdmodel.PDPageContentStream;
import org.apache.pdfbox.pdmodel.common.PDRectangle;
import org.apache.pdfbox.pdmodel.font.PDType0Font;
import org.apache.pdfbox.pdmodel.graphics.image.LosslessFactory;
import org.apache.pdfbox.pdmodel.graphics.state.PDExtendedGraphicsState;
import org.apache.pdfbox.pdmodel.graphics.state.RenderingMode;
import org.apache.pdfbox.util.Matrix;

/**
 * Draws on a PDF page, with PDFBox. Text is set in Liberation Sans, which PDFBox brings: it has Arial's widths and may
 * be embedded, and Java does not tell which file its own font is in. Letters of other fonts become outlines.
 */
final class PdfPen extends ShapePen {
    private static final String FONT = "/org/apache/pdfbox/resources/ttf/LiberationSans-Regular.ttf";
    private static final Font FACE = load();

    /** Bold letters are the plain ones with an outline this share of their size wide. */
    private static final float BOLD = 0.045f;

    /** The two superscripts that the font lacks are made from plain letters, this much smaller and higher. */
    private static final float RAISED_SIZE = 0.6f;

    private static final float RAISED_BY = 0.28f;

    private final Target file;

    private record Target(
            PDDocument document,
            PDPageContentStream out,
            PDType0Font font,
            Map<Integer, PDExtendedGraphicsState> opacities) {}

    private interface Writing {
        void to(PDPageContentStream out) throws IOException;
    }

    private PdfPen(Target file) {
        this.file = file;
    }

    private PdfPen(PdfPen parent) {
        super(parent);
        file = parent.file;
    }

    static void write(SizedPicture picture, OutputStream bytes) throws IOException {
        float width = (float) (picture.width() / SizedPicture.PIXELS_A_POINT);
        float height = (float) (picture.height() / SizedPicture.PIXELS_A_POINT);
        try (PDDocument document = new PDDocument();
                InputStream font = PDDocument.class.getResourceAsStream(FONT)) {
            PDPage page = new PDPage(new PDRectangle(width, height));
            document.addPage(page);
            document.getDocumentInformation().setTitle(picture.title());
            document.getDocumentInformation().setSubject(picture.description());
            // The identifier would otherwise come from the clock, and the same script give another file each time.
            document.setDocumentId(0L);
            try (PDPageContentStream out = new PDPageContentStream(document, page)) {
                out.transform(new Matrix(1, 0, 0, -1, 0, height));
                picture.fill(
                        new PdfPen(new Target(document, out, PDType0Font.load(document, font), new HashMap<>())),
                        width,
                        height);
            }
            // Object streams would make it PDF 1.6, which pdfLaTeX warns of.
            document.save(bytes, CompressParameters.NO_COMPRESSION);
        }
    }

    static Font face(Font usual) {
        return FACE.deriveFont(usual.getStyle(), usual.getSize2D());
    }

    private static Font load() {
        try (InputStream font = PDDocument.class.getResourceAsStream(FONT)) {
            return Font.createFont(Font.TRUETYPE_FONT, font);
        } catch (IOException | FontFormatException e) {
            throw new IllegalStateException("PDFBox's font could not be read", e);
        }
    }

    @Override
    public Graphics create() {
        return new PdfPen(this);
    }

    @Override
    public void fill(Shape shape) {
        paint(out -> {
            if (trace(shape, out) == PathIterator.WIND_EVEN_ODD) {
                out.fillEvenOdd();
            } else {
                out.fill();
            }
        });
    }

    @Override
    public void draw(Shape shape) {
        if (!(getStroke() instanceof BasicStroke stroke)) {
            fill(getStroke().createStrokedShape(shape));
            return;
        }
        paint(out -> {
            out.setLineWidth(stroke.getLineWidth());
            out.setLineCapStyle(stroke.getEndCap());
            out.setLineJoinStyle(stroke.getLineJoin());
            if (stroke.getDashArray() != null) {
                out.setLineDashPattern(stroke.getDashArray(), stroke.getDashPhase());
            }
            trace(shape, out);
            out.stroke();
        });
    }

    @Override
    public void drawString(String text, float x, float y) {
        Font font = getFont();
        if (!Pen.isUsual(font) && !font.getName().equals(FACE.getName())) {
            outline(text, font, x, y);
        } else if (Font.textRequiresLayout(text.toCharArray(), 0, text.length())) {
            standIn(text, x, y);
        } else {
            float at = x;
            int from = 0;
            while (from < text.length()) {
                int lacking = FACE.canDisplayUpTo(text.substring(from));
                int to = lacking < 0 ? text.length() : lacking > 0 ? from + lacking : text.offsetByCodePoints(from, 1);
                String part = text.substring(from, to);
                at += lacking == 0 ? standIn(part, at, y) : set(part, at, y, font.getSize2D());
                from = to;
            }
        }
    }

    @Override
    public boolean drawImage(Image image, int x, int y, int width, int height, ImageObserver observer) {
        paint(out -> out.drawImage(
                LosslessFactory.createFromImage(file.document(), (BufferedImage) image),
                new Matrix(width, 0, 0, -height, x, y + height)));
        return true;
    }

    /** Draws letters that the font cannot, and returns their width. */
    private float standIn(String text, float x, float y) {
        float size = getFont().getSize2D();
        return text.equals("⁰") || text.equals("⁻")
                ? set(Normalizer.normalize(text, Normalizer.Form.NFKC), x, y - RAISED_BY * size, RAISED_SIZE * size)
                : outline(text, Pen.BODY.deriveFont(getFont().getStyle(), size), x, y);
    }

    private float outline(String text, Font font, float x, float y) {
        TextLayout layout = new TextLayout(text, font, SMOOTH);
        fill(layout.getOutline(AffineTransform.getTranslateInstance(x, y)));
        return layout.getAdvance();
    }

    /** Returns the width. */
    private float set(String text, float x, float y, float size) {
        float thickening = getFont().isBold() ? BOLD * size : 0;
        paint(out -> {
            out.setLineWidth(thickening);
            out.beginText();
            out.setFont(file.font(), size);
            out.setCharacterSpacing(thickening);
            out.setRenderingMode(thickening > 0 ? RenderingMode.FILL_STROKE : RenderingMode.FILL);
            out.setTextMatrix(new Matrix(1, 0, getFont().isItalic() ? 0.2f : 0, -1, x, y));
            out.showText(text);
            out.endText();
        });
        return (float) FACE.deriveFont(size).getStringBounds(text, SMOOTH).getWidth() + thickening * text.length();
    }

    /** Writes with this pen's place, clip and colour. */
    private void paint(Writing writing) {
        PDPageContentStream out = file.out();
        try {
            out.saveGraphicsState();
            out.transform(new Matrix(getTransform()));
            Shape clip = getClip();
            if (clip != null) {
                trace(clip, out);
                out.clip();
            }
            out.setStrokingColor(getColor());
            out.setNonStrokingColor(getColor());
            if (getColor().getAlpha() < 255) {
                out.setGraphicsStateParameters(
                        file.opacities().computeIfAbsent(getColor().getAlpha(), PdfPen::opacity));
            }
            writing.to(out);
            out.restoreGraphicsState();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static PDExtendedGraphicsState opacity(int alpha) {
        PDExtendedGraphicsState state = new PDExtendedGraphicsState();
        state.setStrokingAlphaConstant(alpha / 255f);
        state.setNonStrokingAlphaConstant(alpha / 255f);
        return state;
    }

    /** Returns the shape's winding rule. */
    private static int trace(Shape shape, PDPageContentStream out) throws IOException {
        PathIterator path = shape.getPathIterator(null);
        float[] p = new float[6];
        float[] last = new float[2];
        for (; !path.isDone(); path.next()) {
            int kind = path.currentSegment(p);
            switch (kind) {
                case PathIterator.SEG_MOVETO -> out.moveTo(p[0], p[1]);
                case PathIterator.SEG_LINETO -> out.lineTo(p[0], p[1]);
                case PathIterator.SEG_QUADTO ->
                    out.curveTo(
                            (last[0] + 2 * p[0]) / 3,
                            (last[1] + 2 * p[1]) / 3,
                            (p[2] + 2 * p[0]) / 3,
                            (p[3] + 2 * p[1]) / 3,
                            p[2],
                            p[3]);
                case PathIterator.SEG_CUBICTO -> out.curveTo(p[0], p[1], p[2], p[3], p[4], p[5]);
                default -> out.closePath();
            }
            System.arraycopy(
                    p, kind == PathIterator.SEG_CUBICTO ? 4 : kind == PathIterator.SEG_QUADTO ? 2 : 0, last, 0, 2);
        }
        return path.getWindingRule();
    }
}
