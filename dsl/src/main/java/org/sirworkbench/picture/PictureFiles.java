package org.sirworkbench.picture;

import java.awt.Graphics2D;
import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.Locale;
import javax.imageio.IIOImage;
import javax.imageio.ImageIO;
import javax.imageio.ImageTypeSpecifier;
import javax.imageio.ImageWriter;
import javax.imageio.metadata.IIOMetadata;
import javax.imageio.metadata.IIOMetadataNode;
import javax.imageio.stream.MemoryCacheImageOutputStream;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.io.WholeFile;

/** Saves pictures as PNG, SVG or PDF. */
public final class PictureFiles {
    /** An A3 page at 600 dpi has 70 million. */
    private static final long MOST_PIXELS = 80_000_000;

    private static final double INCHES_A_METRE = 1 / 0.0254;

    private PictureFiles() {}

    /** Throws unless the name ends in .png, .svg or .pdf. */
    public static void checkName(Path file) {
        if (!file.toString().toLowerCase(Locale.ROOT).matches("(?s).*\\.(png|svg|pdf)")) {
            throw new SirException(
                    Code.FILE,
                    "a picture is saved as .pdf, .png or .svg, not as '" + file.getFileName() + "'",
                    "end the name in .pdf, .png or .svg");
        }
    }

    public static void save(Picture picture, Path file) {
        checkName(file);
        String name = file.toString().toLowerCase(Locale.ROOT);
        if (name.endsWith(".svg")) {
            WholeFile.write(file, Svg.element(picture, ""));
            return;
        }
        SizedPicture page = SizedPicture.of(picture);
        // In memory first: the libraries would hide the reason for a failed write, such as a full disk.
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try {
            if (name.endsWith(".pdf")) {
                PdfPen.write(page, bytes);
            } else {
                png(image(page, page.dpi() / SizedPicture.PIXELS_AN_INCH), page.dpi(), bytes);
            }
        } catch (IOException e) {
            throw new IllegalStateException("a picture could not be written to memory", e);
        }
        WholeFile.write(file, bytes::writeTo);
    }

    public static BufferedImage image(Picture picture, double density) {
        SizedPicture page = SizedPicture.of(picture);
        int width = (int) Math.max(1, Math.round(page.width() * density));
        int height = (int) Math.max(1, Math.round(page.height() * density));
        if ((long) width * height > MOST_PIXELS) {
            throw new SirException(
                    Code.LIMIT,
                    "this picture would be " + width + " by " + height + " pixels; the limit is "
                            + Rounding.number(MOST_PIXELS) + " in all",
                    "lower dpi:, or save it as .pdf or .svg, which are sharp at any size");
        }
        BufferedImage image = new BufferedImage(width, height, BufferedImage.TYPE_INT_RGB);
        Graphics2D g = image.createGraphics();
        page.fill(g, width, height);
        g.dispose();
        return image;
    }

    private static void png(BufferedImage image, double dpi, OutputStream out) throws IOException {
        ImageWriter writer = ImageIO.getImageWritersByFormatName("png").next();
        IIOMetadata notes = writer.getDefaultImageMetadata(new ImageTypeSpecifier(image), null);
        IIOMetadataNode resolution = new IIOMetadataNode("pHYs");
        String aMetre = String.valueOf(Math.round(dpi * INCHES_A_METRE));
        resolution.setAttribute("pixelsPerUnitXAxis", aMetre);
        resolution.setAttribute("pixelsPerUnitYAxis", aMetre);
        resolution.setAttribute("unitSpecifier", "meter");
        IIOMetadataNode root = new IIOMetadataNode(notes.getNativeMetadataFormatName());
        root.appendChild(resolution);
        notes.mergeTree(root.getNodeName(), root);
        try (MemoryCacheImageOutputStream stream = new MemoryCacheImageOutputStream(out)) {
            writer.setOutput(stream);
            writer.write(new IIOImage(image, null, notes));
        } finally {
            writer.dispose();
        }
    }
}
