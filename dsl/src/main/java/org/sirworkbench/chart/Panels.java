package org.sirworkbench.chart;

import java.awt.Dimension;
import java.awt.Graphics2D;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.picture.Palette;
import org.sirworkbench.picture.Pen;
import org.sirworkbench.picture.Picture;
import org.sirworkbench.table.Table;

/** Several small charts under one title. */
public record Panels(String title, String description, List<Chart> charts, Supplier<Optional<Table>> table)
        implements Picture {
    /** The most panels that can be read on one page. */
    public static final int MOST = 36;

    private static final int HEADING = 40;

    /** One chart stands alone. */
    public static Picture of(String title, String description, List<Chart> charts) {
        if (charts.size() > MOST) {
            throw new SirException(
                    Code.LIMIT,
                    "this would make " + charts.size() + " panels; the limit is " + MOST,
                    "choose what to draw with show: […]");
        }
        return charts.size() == 1 ? charts.get(0) : new Panels(title, description, charts, charts.get(0)::data);
    }

    @Override
    public Dimension size() {
        return new Dimension(
                columns() == 2 ? 900 : 340 * columns(), HEADING + rows() * (columns() == 2 || rows() == 1 ? 310 : 250));
    }

    @Override
    public void paint(Graphics2D g, int width, int height) {
        Pen.begin(g, width, height);
        Pen.write(g, Pen.fitted(g, Pen.TITLE, title, width - 28), Palette.INK, title, 14, HEADING / 2.0 + 4, 0);
        int across = width / columns();
        boolean shared = charts.stream().map(Chart::names).distinct().count() == 1;
        int top = HEADING;
        if (shared) {
            Legend legend = new Legend(charts.get(0), g, 14, HEADING, width - 14);
            legend.paint(g);
            top = (int) legend.bottom;
        }
        int down = (height - top) / rows();
        for (int i = 0; i < charts.size(); i++) {
            Graphics2D panel = (Graphics2D) g.create(i % columns() * across, top + i / columns() * down, across, down);
            (shared ? charts.get(i).withoutLegend() : charts.get(i)).paint(panel, across, down);
            panel.dispose();
        }
    }

    @Override
    public Optional<Table> data() {
        return table.get();
    }

    private int columns() {
        return charts.size() == 2 || charts.size() == 4 ? 2 : charts.size() <= 9 ? 3 : 4;
    }

    private int rows() {
        return (charts.size() - 1) / columns() + 1;
    }
}
