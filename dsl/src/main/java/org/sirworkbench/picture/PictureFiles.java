package org.sirworkbench.picture;

import java.awt.Dimension;
import java.awt.Graphics2D;
import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.nio.file.Path;
import java.util.Locale;
import javax.imageio.ImageIO;
import javax.imageio.stream.MemoryCacheImageOutputStream;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.io.WholeFile;

/** Saves pictures as PNG or SVG. */
public final class PictureFiles {
    /** Twice the natural size is sharp on a projector or a dense screen. */
    private static final int DENSITY = 2;

    private PictureFiles() {}

    /** Throws unless the name ends in .png or .svg. */
    public static void checkName(Path file) {
        if (!file.toString().toLowerCase(Locale.ROOT).matches("(?s).*\\.(png|svg)")) {
            throw new SirException(
                    Code.FILE,
                    "a picture is saved as .png or .svg, not as '" + file.getFileName() + "'",
                    "end the name in .png or .svg");
        }
    }

    public static void save(Picture picture, Path file) {
        checkName(file);
        if (file.toString().toLowerCase(Locale.ROOT).endsWith(".svg")) {
            WholeFile.write(file, Svg.element(picture, ""));
            return;
        }
        BufferedImage image = image(picture, DENSITY);
        WholeFile.write(file, out -> {
            // ImageIO would hide the reason for a failed write, such as a full disk.
            ByteArrayOutputStream png = new ByteArrayOutputStream();
            try (MemoryCacheImageOutputStream stream = new MemoryCacheImageOutputStream(png)) {
                ImageIO.write(image, "png", stream);
            }
            png.writeTo(out);
        });
    }

    public static BufferedImage image(Picture picture, double density) {
        Dimension size = picture.size();
        BufferedImage image = new BufferedImage(
                (int) (size.width * density), (int) (size.height * density), BufferedImage.TYPE_INT_RGB);
        Graphics2D g = image.createGraphics();
        g.scale(density, density);
        picture.paint(g, size.width, size.height);
        g.dispose();
        return image;
    }
}
