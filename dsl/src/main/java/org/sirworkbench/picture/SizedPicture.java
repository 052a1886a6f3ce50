package org.sirworkbench.picture;

import java.awt.Dimension;
import java.awt.Graphics2D;
import java.util.Optional;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.table.Table;

/**
 * A picture on a page of a chosen size. Lengths are in the pixels of a 96 dpi screen.
 *
 * @param zoom how much larger than usual its type and lines are
 */
public record SizedPicture(Picture picture, double width, double height, double zoom, double dpi) implements Picture {
    public static final double PIXELS_AN_INCH = 96;
    public static final double PIXELS_A_POINT = PIXELS_AN_INCH / 72;
    public static final double PIXELS_A_MM = PIXELS_AN_INCH / 25.4;

    /** Twice the natural size is sharp on a projector or a dense screen. */
    public static final double USUAL_DPI = 2 * PIXELS_AN_INCH;

    /** Unless asked to, a chart's type does not shrink below this many points. */
    private static final double SMALLEST_TYPE = 8;

    /** The least room for a chart, at the usual size of type. */
    private static final Dimension SMALLEST_CHART = new Dimension(180, 140);

    static SizedPicture of(Picture picture) {
        return picture instanceof SizedPicture sized
                ? sized
                : of(picture, Double.NaN, Double.NaN, Double.NaN, USUAL_DPI);
    }

    /** What is NaN follows from the rest. */
    public static SizedPicture of(Picture picture, double width, double height, double points, double dpi) {
        Dimension natural = picture.size();
        double fitting = Math.min(
                or(width / natural.width, Double.POSITIVE_INFINITY),
                or(height / natural.height, Double.POSITIVE_INFINITY));
        double unasked = Double.isInfinite(fitting) ? 1 : fitting;
        double zoomAPoint = PIXELS_A_POINT / picture.typeSize();
        if (!picture.reflows()) {
            double zoom = or(points * zoomAPoint, unasked);
            if (zoom > fitting * (1 + 1e-9)) {
                throw tooSmall(points, fitting / zoomAPoint);
            }
            return new SizedPicture(
                    picture, or(width, zoom * natural.width), or(height, zoom * natural.height), zoom, dpi);
        }
        double zoom = or(points * zoomAPoint, Math.max(unasked, SMALLEST_TYPE * zoomAPoint));
        double across = or(width, unasked * natural.width);
        double down = or(
                height,
                Double.isNaN(width) ? natural.height : zoom * picture.heightAt((int) Math.round(across / zoom)));
        double most = Math.min(across / SMALLEST_CHART.width, down / SMALLEST_CHART.height);
        if (zoom > most) {
            throw tooSmall(zoom / zoomAPoint, most / zoomAPoint);
        }
        return new SizedPicture(picture, across, down, zoom, dpi);
    }

    private static double or(double value, double otherwise) {
        return Double.isNaN(value) ? otherwise : value;
    }

    private static SirException tooSmall(double points, double most) {
        return new SirException(
                Code.PICTURE,
                "at this size the picture has no room for type of " + Rounding.number(points) + " points",
                "make it larger, or give a fontSize: of at most " + Rounding.number(Math.floor(10 * most) / 10));
    }

    /** The page in the picture's own units. */
    Dimension canvas() {
        return new Dimension((int) Math.round(width / zoom), (int) Math.round(height / zoom));
    }

    /** Fills a rectangle, in any units, with the page. */
    void fill(Graphics2D g, double across, double down) {
        Dimension canvas = canvas();
        Graphics2D page = (Graphics2D) g.create();
        page.scale(across / canvas.width, down / canvas.height);
        Dimension size = picture.reflows() ? canvas : picture.size();
        if (!size.equals(canvas)) {
            Pen.begin(page, canvas.width, canvas.height);
            page.translate((canvas.width - size.width) / 2, (canvas.height - size.height) / 2);
        }
        picture.paint(page, size.width, size.height);
        page.dispose();
    }

    @Override
    public Dimension size() {
        return new Dimension((int) Math.round(width), (int) Math.round(height));
    }

    @Override
    public void paint(Graphics2D g, int across, int down) {
        fill(g, across, down);
    }

    /** A page that is narrow enough keeps the size that it was given. */
    @Override
    public Picture atWidth(int across) {
        return across < size().width && picture.reflows() ? picture.atWidth(across) : this;
    }

    @Override
    public String title() {
        return picture.title();
    }

    @Override
    public String description() {
        return picture.description();
    }

    @Override
    public String words() {
        return picture.words();
    }

    @Override
    public Optional<Table> data() {
        return picture.data();
    }

    @Override
    public boolean needsOutlines() {
        return picture.needsOutlines();
    }
}
