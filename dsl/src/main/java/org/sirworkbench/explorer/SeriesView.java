package org.sirworkbench.explorer;

import java.awt.BorderLayout;
import java.awt.Color;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import javax.swing.BorderFactory;
import javax.swing.JCheckBox;
import javax.swing.JComponent;
import javax.swing.JLabel;
import javax.swing.JPanel;
import org.sirworkbench.batch.Bands;
import org.sirworkbench.chart.Axis;
import org.sirworkbench.chart.Chart;
import org.sirworkbench.chart.Mark;
import org.sirworkbench.chart.Style;
import org.sirworkbench.model.Labels;
import org.sirworkbench.picture.Palette;
import org.sirworkbench.picture.Picture;
import org.sirworkbench.plot.NamedRun;
import org.sirworkbench.plot.TimePlot;
import org.sirworkbench.plot.TimeView;
import org.sirworkbench.report.Summary;
import org.sirworkbench.window.ChartPanel;

/** The curves against time, with the main figures under them. */
final class SeriesView implements View {
    private static final int MOST_SERIES = 12;
    private static final double SMALL = 0.03;

    private final Runnable changed;
    private final JPanel panel = new JPanel(new BorderLayout());
    private final ChartPanel chart = new ChartPanel(new Chart("", Axis.of(""), Axis.of("")));
    private final JPanel series = Widgets.row();
    private final Map<String, JCheckBox> boxes = new LinkedHashMap<>();
    private final JCheckBox log;
    private final JCheckBox apart;
    private final JLabel figures = Widgets.label(" ");
    private Style style = Style.PLAIN;
    private List<String> small = List.of();

    SeriesView(Runnable changed) {
        this.changed = changed;
        log = Widgets.checkBox("Log axis", false, changed);
        log.setMnemonic('L');
        apart = Widgets.checkBox("Small series on a second axis", true, changed);
        apart.setMnemonic('X');
        chart.onZoom(changed);
        chart.setName("Time series");

        figures.setBorder(BorderFactory.createEmptyBorder(4, 16, 8, 8));
        figures.setFont(figures.getFont().deriveFont(figures.getFont().getSize2D() + 1));
        JPanel top = new JPanel(new BorderLayout());
        top.add(series, BorderLayout.CENTER);
        top.add(Widgets.row(apart, log), BorderLayout.EAST);
        panel.setBackground(Color.WHITE);
        panel.add(top, BorderLayout.NORTH);
        panel.add(chart, BorderLayout.CENTER);
        panel.add(figures, BorderLayout.SOUTH);
    }

    /** The user's own words for the title, the axes and the legend. */
    void styled(Style chosen) {
        style = chosen;
        log.setSelected(chosen.logY());
    }

    @Override
    public String name() {
        return "Time series";
    }

    @Override
    public JComponent component() {
        return panel;
    }

    @Override
    public void choose(NamedRun scenario) {
        List<String> usual = TimePlot.usual(List.of(scenario));
        series.removeAll();
        boxes.clear();
        Bands.usualNames(scenario.scenario()).stream()
                .limit(MOST_SERIES)
                .forEach(name -> boxes.put(
                        name,
                        Widgets.checkBox(Labels.of(scenario.scenario()).named(name), usual.contains(name), changed)));
        boxes.values().forEach(series::add);
        series.revalidate();
        chart.reset();
        small = null;
    }

    @Override
    public Function<List<NamedRun>, Runnable> plan() {
        List<String> names = boxes.keySet().stream()
                .filter(name -> boxes.get(name).isSelected())
                .toList();
        List<String> known = small;
        boolean split = apart.isSelected() && !log.isSelected();
        Style chosen =
                new Style(style.title(), style.xLabel(), style.yLabel(), style.legendTitle(), false, log.isSelected());
        double[] zoom = chart.zoom();
        return runs -> {
            NamedRun current = runs.get(0);
            // Which series are small is settled once, so that none jumps between axes as a slider moves.
            List<String> tiny = known != null ? known : smallSeries(current);
            List<String> right = split && !tiny.containsAll(names)
                    ? names.stream().filter(tiny::contains).toList()
                    : List.of();
            List<Double> window =
                    zoom.length == 0 || zoom[0] >= current.run().inputs().time().to()
                            ? List.of()
                            : List.of(zoom[0], zoom[1]);
            TimeView view = new TimeView(names, right, window, Optional.empty(), chosen);
            Chart drawn = names.isEmpty()
                    ? new Chart(current.name(), Axis.ofTime(current.scenario()), Axis.of(""))
                    : TimePlot.chart(List.of(current), view);
            for (int pin = 1; pin < runs.size(); pin++) {
                addPinned(drawn, runs.get(pin), view, pin);
            }
            String text = figures(current);
            return () -> {
                small = tiny;
                apart.setVisible(!tiny.isEmpty());
                chart.show(drawn);
                figures.setText(text);
            };
        };
    }

    @Override
    public Optional<Picture> picture() {
        return Optional.of(chart.shown());
    }

    private static void addPinned(Chart chart, NamedRun pinned, TimeView view, int number) {
        Predicate<String> has = name -> pinned.flat().find(name).isPresent();
        TimeView own = new TimeView(
                view.show().stream().filter(has).toList(),
                view.right().stream().filter(has).toList(),
                List.of(),
                Optional.empty(),
                view.style());
        if (!own.show().isEmpty()) {
            TimePlot.chart(List.of(new NamedRun(pinned.name(), pinned.run())), own).marks().stream()
                    .filter(mark -> mark.kind() == Mark.Glyph.LINE)
                    .forEach(mark -> chart.add(mark.restyled(pinned.name(), Palette.pale(mark.colour(), 0.35))
                            .weighing(1.8)
                            .dashed(number)));
        }
    }

    private static List<String> smallSeries(NamedRun shown) {
        List<String> names = shown.scenario().model().compartments();
        if (shown.ensemble().isPresent() || names.size() > MOST_SERIES) {
            return List.of();
        }
        double largest = names.stream()
                .mapToDouble(name -> shown.run().peak(name).value())
                .max()
                .orElse(0);
        return names.stream()
                .filter(name -> shown.run().peak(name).value() > 0
                        && shown.run().peak(name).value() < SMALL * largest)
                .toList();
    }

    private static String figures(NamedRun shown) {
        return Summary.headline(shown).stream()
                .map(line -> line.label() + ": " + line.text())
                .collect(Collectors.joining("     ", "", " "));
    }
}
