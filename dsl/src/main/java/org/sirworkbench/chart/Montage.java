package org.sirworkbench.chart;

import java.awt.Dimension;
import java.awt.Graphics2D;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.sirworkbench.picture.Picture;
import org.sirworkbench.table.Column;
import org.sirworkbench.table.Stacking;
import org.sirworkbench.table.Table;

/**
 * Pictures of any kind as the lettered panels of one figure.
 *
 * @param shared whether its charts have one scale of values
 */
public record Montage(String title, List<Picture> pictures, int columns, boolean shared) implements Picture {
    /** One for each letter. */
    public static final int MOST = 26;

    private static final int PANEL = 480;

    @Override
    public Dimension size() {
        int width = Math.max(Chart.SIZE.width, columns * (columns > 2 ? 380 : PANEL));
        return new Dimension(width, heightAt(width));
    }

    @Override
    public boolean reflows() {
        return true;
    }

    @Override
    public int heightAt(int width) {
        return PanelGrid.headed(heading())
                + (hasOneLegend() ? Legend.heightAt(charts().get(0), width, columns) : 0)
                + Arrays.stream(heights(width)).sum();
    }

    /** Where the columns would be too narrow, the panels go one under another. */
    @Override
    public Picture atWidth(int width) {
        int fitting = Math.max(1, 2 * width / PANEL);
        return fitting < columns
                ? new Montage(title, pictures, fitting, shared).atWidth(width)
                : Picture.super.atWidth(width);
    }

    @Override
    public void paint(Graphics2D g, int width, int height) {
        PanelGrid grid = new PanelGrid(g, width, height, heading());
        Iterator<Chart> next = (hasOneLegend()
                        ? grid.withOneLegend(charts(), columns)
                        : charts().stream().map(Chart::copy).toList())
                .iterator();
        boolean oneTitle = hasOneTitle();
        List<Picture> drawn = new ArrayList<>();
        List<Chart> sharing = new ArrayList<>();
        for (Picture picture : pictures) {
            List<Chart> own =
                    Panels.chartsOf(picture).stream().map(any -> next.next()).toList();
            if (picture instanceof Panels it) {
                drawn.add(new Panels(oneTitle ? "" : it.title(), it.description(), own, it.table(), it.shared()));
                sharing.addAll(it.shared() ? own : List.of());
            } else {
                drawn.add(own.isEmpty() ? picture : own.get(0).titled(oneTitle ? "" : picture.title()));
                sharing.addAll(own);
            }
        }
        if (shared) {
            Panels.shareScales(sharing);
        }
        grid.paint(drawn, columns, heights(width), true);
    }

    @Override
    public String words() {
        return pictures.stream().map(Picture::words).collect(Collectors.joining(" ", title, ""));
    }

    @Override
    public String description() {
        return IntStream.range(0, pictures.size())
                .mapToObj(i -> "(" + (char) ('A' + i) + ") " + pictures.get(i).description())
                .collect(Collectors.joining(" "));
    }

    @Override
    public Optional<Table> data() {
        List<Optional<Table>> tables = pictures.stream().map(Picture::data).toList();
        int[] having = IntStream.range(0, tables.size())
                .filter(i -> tables.get(i).isPresent())
                .toArray();
        return having.length == 0
                ? Optional.empty()
                : Optional.of(Stacking.keyed(
                        Column.ofText(
                                "panel",
                                Arrays.stream(having)
                                        .mapToObj(i -> String.valueOf((char) ('A' + i)))
                                        .toList()),
                        tables.stream().flatMap(Optional::stream).toList()));
    }

    @Override
    public boolean needsOutlines() {
        return pictures.stream().anyMatch(Picture::needsOutlines);
    }

    private List<Chart> charts() {
        return pictures.stream()
                .flatMap(picture -> Panels.chartsOf(picture).stream())
                .toList();
    }

    /** A title that every panel would repeat is written once, over a figure that has none. */
    private boolean hasOneTitle() {
        return title.isBlank()
                && pictures.size() > 1
                && pictures.stream()
                        .allMatch(picture -> !Panels.chartsOf(picture).isEmpty()
                                && picture.title().equals(pictures.get(0).title()));
    }

    private String heading() {
        return hasOneTitle() ? pictures.get(0).title() : title;
    }

    private boolean hasOneLegend() {
        return charts().size() > 1
                && charts().stream()
                                .map(chart -> List.of(
                                        chart.legendPlace,
                                        chart.legendTitle,
                                        chart.legend().values().stream()
                                                .map(mark ->
                                                        List.of(mark.name(), mark.kind(), mark.colour(), mark.dash()))
                                                .toList()))
                                .distinct()
                                .count()
                        == 1;
    }

    private int[] heights(int width) {
        int across = width / columns;
        boolean oneLegend = hasOneLegend();
        int[] heights = new int[(pictures.size() - 1) / columns + 1];
        for (int i = 0; i < pictures.size(); i++) {
            Picture picture = pictures.get(i);
            double height = picture instanceof Chart chart
                    ? Math.max(240, Math.min(340, 0.72 * across)) + (oneLegend ? 0 : Legend.heightAt(chart, across, 1))
                    : picture.reflows()
                            ? picture.heightAt(across - PanelGrid.CORNER)
                            : Math.max(
                                    2 * PanelGrid.CORNER,
                                    PanelGrid.scale(picture, across - PanelGrid.CORNER) * picture.size().height);
            heights[i / columns] = Math.max(heights[i / columns], (int) Math.ceil(height));
        }
        return heights;
    }
}
