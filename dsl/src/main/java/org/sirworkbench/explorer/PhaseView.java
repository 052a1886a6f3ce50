package org.sirworkbench.explorer;

import java.awt.BorderLayout;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import javax.swing.JCheckBox;
import javax.swing.JComboBox;
import javax.swing.JComponent;
import javax.swing.JPanel;
import org.sirworkbench.chart.Axis;
import org.sirworkbench.chart.Chart;
import org.sirworkbench.chart.Mark;
import org.sirworkbench.chart.Style;
import org.sirworkbench.picture.Palette;
import org.sirworkbench.picture.Picture;
import org.sirworkbench.plot.NamedRun;
import org.sirworkbench.plot.PhasePlot;
import org.sirworkbench.window.ChartPanel;

/** The phase plane. */
final class PhaseView implements View {
    private final Runnable changed;
    private final JPanel panel = new JPanel(new BorderLayout());
    private final JPanel top = Widgets.row();
    private final ChartPanel chart = new ChartPanel(new Chart("", Axis.of(""), Axis.of("")));
    private final JCheckBox logX;
    private final JCheckBox logY;
    private JComboBox<String> across;
    private JComboBox<String> up;

    PhaseView(Runnable changed) {
        this.changed = changed;
        logX = Widgets.checkBox("log", false, changed);
        logY = Widgets.checkBox("log", false, changed);
        panel.add(top, BorderLayout.NORTH);
        panel.add(chart, BorderLayout.CENTER);
    }

    @Override
    public String name() {
        return "Phase plane";
    }

    @Override
    public JComponent component() {
        return panel;
    }

    /** A model of one compartment is drawn against its own rate of change, or against time. */
    @Override
    public void choose(NamedRun scenario) {
        List<String> names = new ArrayList<>(scenario.scenario().model().compartments());
        if (names.size() == 1) {
            names.add(scenario.flat().find("d" + names.get(0)).isPresent() ? "d" + names.get(0) : "t");
        }
        List<String> usual =
                scenario.scenario().model().compartments().size() == 1 ? names : PhasePlot.usual(scenario.run());
        across = choice("Across", names, usual.get(0));
        up = choice("Up", names, usual.get(1));
        top.removeAll();
        Stream.of(Widgets.label("Across"), across, logX, Widgets.label("    Up"), up, logY)
                .forEach(top::add);
        top.revalidate();
        chart.reset();
    }

    @Override
    public Function<List<NamedRun>, Runnable> plan() {
        String x = (String) across.getSelectedItem();
        String y = (String) up.getSelectedItem();
        Style style = new Style(
                Optional.empty(),
                Optional.empty(),
                Optional.empty(),
                Optional.empty(),
                logX.isSelected(),
                logY.isSelected());
        return runs -> {
            Chart drawn = PhasePlot.of(runs.subList(0, 1), x, y, List.of(), style);
            for (int pin = 1; pin < runs.size(); pin++) {
                NamedRun pinned = runs.get(pin);
                if (pinned.flat().find(x).isPresent() && pinned.flat().find(y).isPresent()) {
                    double[][] path = PhasePlot.path(pinned.run(), x, y, List.of());
                    drawn.add(Mark.line(pinned.name(), path[0], path[1], Palette.pale(Palette.MUTED, 0.3))
                            .weighing(1.5)
                            .dashed(pin));
                }
            }
            return () -> chart.show(drawn);
        };
    }

    @Override
    public Optional<Picture> picture() {
        return Optional.of(chart.shown());
    }

    private JComboBox<String> choice(String name, List<String> names, String first) {
        JComboBox<String> box = Widgets.choice(name, names, () -> {});
        box.setSelectedItem(first);
        box.addActionListener(event -> changed.run());
        return box;
    }
}
