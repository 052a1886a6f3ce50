package org.sirworkbench.window;

import java.awt.Cursor;
import java.awt.Graphics;
import java.awt.Graphics2D;
import java.awt.event.MouseAdapter;
import java.awt.event.MouseEvent;
import java.awt.geom.AffineTransform;
import java.awt.geom.Rectangle2D;
import java.awt.image.BufferedImage;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import javax.accessibility.AccessibleContext;
import javax.swing.JComponent;
import javax.swing.SwingUtilities;
import org.sirworkbench.chart.Chart;
import org.sirworkbench.chart.ChartPainter;
import org.sirworkbench.chart.Hover;
import org.sirworkbench.picture.Palette;

/** A chart on screen: point at it for values, drag to zoom, click a name to hide it, double-click to see all again. */
public final class ChartPanel extends JComponent {
    /** How to work a chart. */
    public static final String HELP =
            "Point at a chart for its values, drag across it to zoom, and double-click to see all again.\nClick a name in the legend to hide it.\n"
                    + "With the focus on a chart: the arrow keys point, + zooms, - or Esc shows all, and 1 to 9 hide or show a name.";

    private static final long serialVersionUID = 1L;
    private static final int SHORTEST_DRAG = 8;

    private final transient Set<String> hidden = new HashSet<>();
    private transient Chart chart;
    private transient ChartPainter drawn;
    private transient BufferedImage canvas;
    private transient Runnable onZoom = () -> {};
    private double[] zoom = {};
    private int pointer = -1;
    private int dragStart = -1;

    public ChartPanel(Chart chart) {
        this.chart = chart;
        setPreferredSize(chart.size());
        setOpaque(true);
        setFocusable(true);
        Mouse mouse = new Mouse();
        addMouseListener(mouse);
        addMouseMotionListener(mouse);
        Keys.bind(this, "LEFT", () -> point(-10));
        Keys.bind(this, "RIGHT", () -> point(10));
        Keys.bind(this, "typed +", () -> zoomBy(0.5));
        Keys.bind(this, "typed -", this::unzoom);
        Keys.bind(this, "ESCAPE", this::unzoom);
        for (int digit = 1; digit <= 9; digit++) {
            int index = digit - 1;
            Keys.bind(
                    this,
                    "typed " + digit,
                    () -> shown().legend().keySet().stream()
                            .skip(index)
                            .findFirst()
                            .ifPresent(this::toggle));
        }
    }

    /** Shows another chart, keeping the zoom and the hidden names. */
    public void show(Chart next) {
        chart = next;
        getAccessibleContext().setAccessibleDescription(next.description());
        repaint();
    }

    /** The chart as it is on screen. */
    public Chart shown() {
        Chart view = chart.copy();
        view.hidden.addAll(hidden);
        view.x = zoom.length == 0 ? view.x : view.x.between(zoom[0], zoom[1]);
        return view;
    }

    /** The ends of the zoomed x axis; empty if it is not zoomed. */
    public double[] zoom() {
        return zoom.clone();
    }

    public void onZoom(Runnable listener) {
        onZoom = listener;
    }

    public void unzoom() {
        zoomTo(new double[0]);
    }

    /** Forgets the zoom and the hidden names. */
    public void reset() {
        hidden.clear();
        zoom = new double[0];
    }

    public void toggle(String name) {
        if (!hidden.remove(name)) {
            hidden.add(name);
        }
        repaint();
    }

    @Override
    public AccessibleContext getAccessibleContext() {
        if (accessibleContext == null) {
            accessibleContext = new AccessibleJComponent() {
                private static final long serialVersionUID = 1L;
            };
        }
        return accessibleContext;
    }

    @Override
    protected void paintComponent(Graphics graphics) {
        Graphics2D g = (Graphics2D) graphics.create();
        // Thousands of smoothed segments are drawn faster into memory than through the window system.
        double scale = g.getTransform().getScaleX();
        int width = (int) Math.ceil(Math.max(1, getWidth() * scale));
        int height = (int) Math.ceil(Math.max(1, getHeight() * scale));
        if (canvas == null || canvas.getWidth() != width || canvas.getHeight() != height) {
            canvas = new BufferedImage(width, height, BufferedImage.TYPE_INT_RGB);
        }
        Graphics2D inner = canvas.createGraphics();
        inner.scale(scale, scale);

        drawn = new ChartPainter(shown(), inner, getWidth(), getHeight());
        drawn.paint();
        g.drawImage(canvas, AffineTransform.getScaleInstance(1 / scale, 1 / scale), null);
        if (dragStart >= 0) {
            g.setColor(Palette.translucent(Palette.ACCENT, 0.12));
            g.fill(new Rectangle2D.Double(
                    Math.min(dragStart, pointer), drawn.plot.y, Math.abs(pointer - dragStart), drawn.plot.height));
        } else if (pointer >= drawn.plot.x && pointer <= drawn.plot.getMaxX()) {
            Hover.paint(g, drawn, pointer);
        }
        g.dispose();
    }

    private double valueAt(double pixel) {
        return drawn.x.value(Math.max(0, Math.min(1, (pixel - drawn.plot.x) / drawn.plot.width)));
    }

    private void point(int pixels) {
        pointer = (int) Math.max(drawn.plot.x, Math.min(drawn.plot.getMaxX(), pointer + pixels));
        repaint();
    }

    private void zoomBy(double share) {
        double centre = pointer < 0 ? drawn.plot.getCenterX() : pointer;
        zoomTo(new double[] {
            valueAt(centre - share * drawn.plot.width / 2), valueAt(centre + share * drawn.plot.width / 2)
        });
    }

    private void zoomTo(double[] ends) {
        if (ends.length == 0 || (!chart.isMatrix() && ends[1] - ends[0] > 1e-9 * Math.abs(ends[1]))) {
            zoom = ends;
            onZoom.run();
            repaint();
        }
    }

    private final class Mouse extends MouseAdapter {
        @Override
        public void mouseMoved(MouseEvent event) {
            pointer = drawn != null && event.getY() >= drawn.plot.y ? event.getX() : -1;
            setCursor(
                    Cursor.getPredefinedCursor(nameAt(event).isPresent() ? Cursor.HAND_CURSOR : Cursor.DEFAULT_CURSOR));
            repaint();
        }

        @Override
        public void mouseExited(MouseEvent event) {
            pointer = dragStart < 0 ? -1 : pointer;
            repaint();
        }

        @Override
        public void mousePressed(MouseEvent event) {
            requestFocusInWindow();
            nameAt(event).ifPresent(ChartPanel.this::toggle);
            dragStart =
                    drawn != null && drawn.plot.contains(event.getPoint()) && SwingUtilities.isLeftMouseButton(event)
                            ? event.getX()
                            : -1;
            pointer = dragStart;
            if (event.getClickCount() == 2 && dragStart >= 0) {
                unzoom();
            }
        }

        @Override
        public void mouseDragged(MouseEvent event) {
            pointer = event.getX();
            repaint();
        }

        @Override
        public void mouseReleased(MouseEvent event) {
            if (dragStart >= 0 && Math.abs(event.getX() - dragStart) > SHORTEST_DRAG) {
                zoomTo(new double[] {
                    valueAt(Math.min(dragStart, event.getX())), valueAt(Math.max(dragStart, event.getX()))
                });
            }
            dragStart = -1;
            repaint();
        }

        private Optional<String> nameAt(MouseEvent event) {
            return drawn == null
                    ? Optional.empty()
                    : drawn.names.entrySet().stream()
                            .filter(entry -> entry.getValue().contains(event.getPoint()))
                            .map(Map.Entry::getKey)
                            .findFirst();
        }
    }
}
