package org.sirworkbench.explorer;

import java.awt.Color;
import java.awt.GridLayout;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import javax.swing.JComponent;
import javax.swing.JPanel;
import org.sirworkbench.analysis.Inputs;
import org.sirworkbench.model.Labels;
import org.sirworkbench.model.Scenario;
import org.sirworkbench.picture.Picture;
import org.sirworkbench.plot.NamedRun;
import org.sirworkbench.report.Parameters;
import org.sirworkbench.report.Sheet;
import org.sirworkbench.report.Statistic;
import org.sirworkbench.report.Summary;
import org.sirworkbench.window.PicturePanel;

/** A picture of the model, its equations or its diagram, and the current values. */
final class ModelView implements View {
    private final String name;
    private final Function<Scenario, Picture> draw;
    private final JPanel panel = new JPanel(new GridLayout(1, 0));
    private final Optional<SheetPanel> values;
    private PicturePanel picture;
    private List<Object> drawn;

    ModelView(String name, Function<Scenario, Picture> draw, boolean withValues) {
        this.name = name;
        this.draw = draw;
        values = withValues ? Optional.of(new SheetPanel()) : Optional.empty();
        panel.setBackground(Color.WHITE);
        values.map(Widgets::scrolling).ifPresent(panel::add);
    }

    @Override
    public String name() {
        return name;
    }

    @Override
    public JComponent component() {
        return panel;
    }

    @Override
    public Function<List<NamedRun>, Runnable> plan() {
        List<Object> known = drawn;
        return runs -> {
            Inputs inputs = runs.get(0).run().inputs();
            List<Object> model = List.of(inputs.scenario().model(), Labels.of(inputs.scenario()));
            Optional<Picture> fresh =
                    model.equals(known) ? Optional.empty() : Optional.of(draw.apply(inputs.scenario()));
            List<Statistic> derived = Summary.derived(inputs);
            List<Sheet> sheets = Stream.concat(
                            Stream.of(Parameters.of(List.of(inputs), List.of(""))),
                            derived.isEmpty()
                                    ? Stream.empty()
                                    : Stream.of(Statistic.sheet("Derived values", derived, List.of())))
                    .toList();
            return () -> {
                fresh.ifPresent(this::place);
                drawn = model;
                values.ifPresent(table -> table.show(sheets));
            };
        };
    }

    @Override
    public Optional<Picture> picture() {
        return Optional.ofNullable(picture).map(PicturePanel::picture);
    }

    private void place(Picture fresh) {
        if (picture == null) {
            picture = new PicturePanel(fresh, values.isPresent() ? 1.2 : 1.6);
            panel.add(picture, 0);
        }
        picture.show(fresh);
    }
}
