package org.sirworkbench.explorer.window;

import java.awt.BorderLayout;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import javax.swing.JComboBox;
import javax.swing.JComponent;
import javax.swing.JPanel;
import org.sirworkbench.chart.Axis;
import org.sirworkbench.chart.Chart;
import org.sirworkbench.explorer.Choice;
import org.sirworkbench.explorer.ExplorerCharts;
import org.sirworkbench.explorer.ExplorerState;
import org.sirworkbench.explorer.Solved;
import org.sirworkbench.picture.Picture;
import org.sirworkbench.window.ChartPanel;

/** The phase plane. */
final class PhaseView implements View {
    private final Dispatcher changes;
    private final JPanel panel = new JPanel(new BorderLayout());
    private final JPanel top = Widgets.row();
    private final ChartPanel chart = new ChartPanel(new Chart("", Axis.of(""), Axis.of("")));

    PhaseView(Dispatcher changes) {
        this.changes = changes;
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

    @Override
    public void choose(Choice choice, ExplorerState state) {
        List<String> plane = choice.plane(state);
        Widgets.fill(
                top,
                List.of(
                        Widgets.label("Across"),
                        axis("Across", ExplorerState.X, choice.axes(), plane.get(0)),
                        changes.flag("log", ExplorerState.LOG_X, false),
                        Widgets.label("    Up"),
                        axis("Up", ExplorerState.Y, choice.axes(), plane.get(1)),
                        changes.flag("log", ExplorerState.LOG_Y, false)));
        chart.reset();
    }

    @Override
    public Function<Solved, Runnable> plan() {
        return solved -> {
            Chart drawn = ExplorerCharts.phase(solved);
            return () -> chart.show(drawn);
        };
    }

    @Override
    public Optional<Picture> picture() {
        return Optional.of(chart.shown());
    }

    private JComboBox<String> axis(String name, String key, List<String> names, String first) {
        return Widgets.choice(
                name, names, names.indexOf(first), chosen -> changes.make(state -> state.with(key, names.get(chosen))));
    }
}
