package org.sirworkbench.explorer.window;

import java.awt.BorderLayout;
import java.awt.CardLayout;
import java.awt.Color;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import javax.swing.BorderFactory;
import javax.swing.JCheckBox;
import javax.swing.JComboBox;
import javax.swing.JComponent;
import javax.swing.JPanel;
import javax.swing.JTextArea;
import org.sirworkbench.chart.Axis;
import org.sirworkbench.chart.Chart;
import org.sirworkbench.chart.Panels;
import org.sirworkbench.explorer.Choice;
import org.sirworkbench.explorer.ExplorerCharts;
import org.sirworkbench.explorer.ExplorerState;
import org.sirworkbench.explorer.Solved;
import org.sirworkbench.picture.Picture;
import org.sirworkbench.window.ChartPanel;
import org.sirworkbench.window.PicturePanel;

/** The curves against time, with the main figures under them. */
final class SeriesView implements View {
    private final Dispatcher changes;
    private final JPanel panel = new JPanel(new BorderLayout());
    private final ChartPanel chart = new ChartPanel(new Chart("", Axis.of(""), Axis.of("")));
    private final PicturePanel groups = new PicturePanel(chart.shown(), 1.3);
    private final CardLayout cards = new CardLayout();
    private final JPanel pictures = new JPanel(cards);
    private final JPanel series = Widgets.row();
    private final JPanel options = Widgets.row();
    private final JTextArea figures = Widgets.prose("");
    private JCheckBox second;

    SeriesView(Dispatcher changes) {
        this.changes = changes;
        chart.onZoom(() -> changes.make(state -> state));
        chart.setName("Time series");
        figures.setName("Figures");
        figures.setBorder(BorderFactory.createEmptyBorder(4, 16, 8, 8));
        JPanel top = new JPanel(new BorderLayout());
        top.add(series, BorderLayout.CENTER);
        top.add(options, BorderLayout.EAST);
        pictures.add(chart, "one");
        pictures.add(groups, "groups");
        panel.setBackground(Color.WHITE);
        panel.add(top, BorderLayout.NORTH);
        panel.add(pictures, BorderLayout.CENTER);
        panel.add(figures, BorderLayout.SOUTH);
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
    public void choose(Choice choice, ExplorerState state) {
        List<String> shown = choice.shown(state);
        Widgets.fill(
                series,
                choice.series().entrySet().stream()
                        .map(name -> Widgets.checkBox(
                                name.getValue(),
                                shown.contains(name.getKey()),
                                on -> changes.make(now -> choice.showing(now, name.getKey(), on))))
                        .toList());
        second = changes.flag("Small series on a second axis", ExplorerState.SECOND_AXIS, true);
        second.setMnemonic('X');
        second.setVisible(false);
        JCheckBox log = changes.flag("Log axis", ExplorerState.LOG, choice.isLog(state));
        log.setMnemonic('L');
        List<String> ways = List.copyOf(choice.groupings().keySet());
        JComboBox<String> apart = Widgets.choice(
                "Groups",
                List.copyOf(choice.groupings().values()),
                0,
                way -> changes.make(now -> now.with(ExplorerState.GROUPS, ways.get(way))));
        apart.setVisible(ways.size() > 1);
        Widgets.fill(options, List.of(apart, second, log));
        chart.reset();
    }

    @Override
    public Function<Solved, Runnable> plan() {
        double[] zoom = chart.zoom();
        return solved -> {
            boolean zoomed = zoom.length > 0
                    && zoom[0] < solved.runs().get(0).run().inputs().time().to();
            Panels drawn = ExplorerCharts.series(solved, zoomed ? List.of(zoom[0], zoom[1]) : List.of());
            boolean small = !solved.choice().small().isEmpty();
            String text = solved.figures().stream().map(SeriesView::line).collect(Collectors.joining("\n"));
            return () -> {
                second.setVisible(small);
                chart.show(drawn.charts().get(0));
                groups.show(drawn);
                cards.show(pictures, drawn.charts().size() == 1 ? "one" : "groups");
                figures.setText(text);
            };
        };
    }

    @Override
    public Optional<Picture> picture() {
        return Optional.of(chart.isVisible() ? chart.shown() : groups.picture());
    }

    private static String line(Solved.Figures figures) {
        return figures.values().stream()
                .map(value ->
                        (value.label() + (figures.derived() ? " = " : ": ") + value.text()).replace(' ', '\u00a0'))
                .collect(Collectors.joining("     ", figures.whose().isEmpty() ? "" : figures.whose() + " —  ", ""));
    }
}
