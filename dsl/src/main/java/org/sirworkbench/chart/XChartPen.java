package org.sirworkbench.chart;

import java.awt.Graphics;
import java.awt.Graphics2D;
import java.awt.Image;
import java.awt.Shape;
import java.awt.geom.Line2D;
import java.awt.geom.Path2D;
import java.awt.geom.PathIterator;
import java.awt.geom.Point2D;
import java.awt.geom.Rectangle2D;
import java.awt.image.ImageObserver;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.knowm.xchart.style.markers.Marker;
import org.sirworkbench.picture.ShapePen;

/**
 * What XChart draws on. It passes on labels as text, and each curve as one path: XChart strokes segment by segment,
 * which restarts dashes and makes large files. It lets lines and points on the plot's edge be seen whole.
 */
final class XChartPen extends ShapePen {
    /** Room for half a line. */
    private static final double BLEED = 2;

    /** No page is this large, and what lies further off slows a renderer or overflows it. */
    private static final double FAR = 30_000;

    /** XChart aligns by the letters' outlines, which moves a label or the x axis by up to this much. */
    private static final double JITTER = 3;

    /** Where each label was written. */
    final Map<String, Rectangle2D> labels = new HashMap<>();

    private final Graphics2D target;
    private final Lettering lettering;
    private final double floor;
    private final double overlap;
    private final Set<List<Object>> taken = new HashSet<>();
    private final Point2D.Double shift = new Point2D.Double();
    private Rectangle2D plot;
    private boolean begun;
    private double baseline = Double.NaN;

    private DoubleStream.Builder xs;
    private DoubleStream.Builder ys;
    private Point2D end;
    private Graphics2D curve;

    /**
     * @param target null to draw nothing
     * @param floor where the x axis belongs; NaN to leave it
     * @param overlap how far areas reach past their edges, so that smoothing shows no seams between cells
     */
    XChartPen(Graphics2D target, Lettering lettering, double floor, double overlap) {
        this.target = target;
        this.lettering = lettering;
        this.floor = floor;
        this.overlap = overlap;
    }

    boolean isMute() {
        return target == null;
    }

    /** XChart clips just while it draws the series. */
    @Override
    public void setClip(Shape clip) {
        finish();
        plot = clip == null ? null : clip.getBounds2D();
        begun = true;
        // XChart places the series as if the plot were a whole number of pixels, and the ticks as it is.
        shift.setLocation(plot == null ? 0 : plot.getWidth() % 1 / 2, plot == null ? 0 : -plot.getHeight() % 1 / 2);
    }

    @Override
    public Shape getClip() {
        return plot;
    }

    @Override
    public Graphics create() {
        finish();
        return isMute() ? new XChartPen(null, lettering, floor, overlap) : pen(0);
    }

    @Override
    public void draw(Shape shape) {
        if (isUnseen()) {
            return;
        } else if (plot != null && shape instanceof Line2D line) {
            extend(line);
            return;
        }
        use(BLEED, g -> {
            if (!begun && shape instanceof Line2D line) {
                double off = floor - Math.min(line.getY1(), line.getY2());
                g.translate(0, Math.abs(off) <= JITTER ? off : 0);
            }
            g.draw(shape);
        });
    }

    @Override
    public void fill(Shape shape) {
        if (isUnseen()) {
            return;
        }
        Optional<Lettering.Inscription> label = getTransform().isIdentity() ? Optional.empty() : lettering.of(shape);
        if (label.isPresent()) {
            write(label.get(), shape);
        } else if (!begun && getTransform().isIdentity() && shape.getBounds2D().getY() > floor - JITTER) {
            // A grid line here would hide the x axis.
            return;
        } else if (plot == null || !getTransform().isIdentity()) {
            use(0, g -> g.fill(shape));
        } else {
            area(shape instanceof Path2D ? bounded(shape) : shape);
        }
    }

    /** Draws a point whole if it is in the plot, and once for all that fall in one cell. */
    void point(Marker marker, double x, double y, int size, double cell) {
        if (grown(1).contains(x, y)
                && taken.add(List.of(Math.round(x / cell), Math.round(y / cell), getColor(), marker))) {
            use(Double.NaN, g -> marker.paint(g, x + shift.x, y + shift.y, size));
        }
    }

    @Override
    public void drawString(String text, float x, float y) {
        use(0, g -> {
            g.setFont(getFont());
            g.drawString(text, x, y);
        });
    }

    @Override
    public boolean drawImage(Image image, int x, int y, int width, int height, ImageObserver observer) {
        use(0, g -> g.drawImage(image, x, y, width, height, observer));
        return true;
    }

    /** Draws the curve that is under way. */
    void finish() {
        if (curve != null) {
            Polyline line = new Polyline(xs.build().toArray(), ys.build().toArray()).simplified();
            Path2D path = new Path2D.Double();
            for (int i = 0; i < line.x().length; i++) {
                if (i > 0 && !Double.isNaN(line.y()[i] + line.y()[i - 1])) {
                    path.lineTo(line.x()[i], line.y()[i]);
                } else if (!Double.isNaN(line.y()[i])) {
                    path.moveTo(line.x()[i], line.y()[i]);
                }
            }
            curve.draw(path);
            curve.dispose();
            curve = null;
        }
    }

    private boolean isUnseen() {
        return isMute() || getColor().getAlpha() == 0;
    }

    private void extend(Line2D line) {
        if (!Double.isFinite(line.getX1() + line.getY1() + line.getX2() + line.getY2())
                || !line.intersects(grown(2 * BLEED))) {
            return;
        }
        if (curve == null
                || !curve.getColor().equals(getColor())
                || !curve.getStroke().equals(getStroke())) {
            finish();
            curve = pen(BLEED);
            xs = DoubleStream.builder();
            ys = DoubleStream.builder();
            end = null;
        }
        if (!line.getP1().equals(end)) {
            xs.add(Double.NaN).add(near(line.getX1() + shift.x));
            ys.add(Double.NaN).add(near(line.getY1() + shift.y));
        }
        xs.add(near(line.getX2() + shift.x));
        ys.add(near(line.getY2() + shift.y));
        end = line.getP2();
    }

    private void area(Shape shape) {
        Rectangle2D box = shape.getBounds2D();
        box.setRect(box.getX(), box.getY(), box.getWidth() + overlap, box.getHeight() + overlap);
        if (box.intersects(plot)) {
            use(
                    grown(1).contains(box) || overlap > 0 ? Double.NaN : 0,
                    g -> g.fill(overlap > 0 ? box.createIntersection(plot) : shape));
        }
    }

    /** What a log axis cannot show runs off its low end. */
    private Shape bounded(Shape polygon) {
        DoubleStream.Builder across = DoubleStream.builder();
        DoubleStream.Builder down = DoubleStream.builder();
        double[] point = new double[6];
        for (PathIterator path = polygon.getPathIterator(null, 0.1); !path.isDone(); path.next()) {
            if (path.currentSegment(point) != PathIterator.SEG_CLOSE) {
                across.add(Double.isNaN(point[0]) ? -FAR : near(point[0] + shift.x));
                down.add(Double.isNaN(point[1]) ? FAR : near(point[1] + shift.y));
            }
        }
        Polyline edge = new Polyline(across.build().toArray(), down.build().toArray()).simplified();
        Path2D path = new Path2D.Double();
        path.moveTo(edge.x()[0], edge.y()[0]);
        IntStream.range(1, edge.x().length).forEach(i -> path.lineTo(edge.x()[i], edge.y()[i]));
        return path;
    }

    private static double near(double pixel) {
        return Math.max(-FAR, Math.min(FAR, pixel));
    }

    private void write(Lettering.Inscription label, Shape outline) {
        double x = getTransform().getTranslateX();
        double y = getTransform().getTranslateY();
        baseline = label.angle() == 0 && Math.abs(y - baseline) <= JITTER ? baseline : y;
        labels.put(label.text(), getTransform().createTransformedShape(outline).getBounds2D());
        finish();
        Graphics2D g = (Graphics2D) target.create();
        if (label.angle() != 0) {
            g.rotate(label.angle(), x, baseline);
        }
        g.setFont(label.font());
        g.setColor(getColor());
        g.drawString(label.text(), (float) x, (float) baseline);
        g.dispose();
    }

    private void use(double bleed, Consumer<Graphics2D> drawing) {
        if (!isMute()) {
            finish();
            Graphics2D g = pen(bleed);
            drawing.accept(g);
            g.dispose();
        }
    }

    /** @param bleed how far beyond the plot it may draw; NaN for anywhere */
    private Graphics2D pen(double bleed) {
        Graphics2D g = (Graphics2D) target.create();
        if (plot != null && !Double.isNaN(bleed)) {
            g.clip(grown(bleed));
        }
        if (!getTransform().isIdentity()) {
            g.transform(getTransform());
        }
        g.setPaint(getPaint());
        g.setStroke(getStroke());
        return g;
    }

    private Rectangle2D grown(double by) {
        return new Rectangle2D.Double(
                plot.getX() - by, plot.getY() - by, plot.getWidth() + 2 * by, plot.getHeight() + 2 * by);
    }
}
