package org.sirworkbench.explorer.window;

import java.awt.Color;
import java.awt.GridLayout;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import javax.swing.JComponent;
import javax.swing.JPanel;
import org.sirworkbench.explorer.Choice;
import org.sirworkbench.explorer.Solved;
import org.sirworkbench.model.Scenario;
import org.sirworkbench.picture.Picture;
import org.sirworkbench.report.Sheet;
import org.sirworkbench.window.PicturePanel;

/** A picture of the model, its equations or its diagram, and the current values. */
final class ModelView implements View {
    private final String name;
    private final Function<Scenario, Picture> draw;
    private final JPanel panel = new JPanel(new GridLayout(1, 0));
    private final Optional<SheetPanel> values;
    private final JPanel pictures = new JPanel(new GridLayout(0, 1));
    private List<Picture> shown = List.of();
    private Choice drawn;

    ModelView(String name, Function<Scenario, Picture> draw, boolean withValues) {
        this.name = name;
        this.draw = draw;
        values = withValues ? Optional.of(new SheetPanel()) : Optional.empty();
        panel.setBackground(Color.WHITE);
        panel.add(pictures);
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
    public Function<Solved, Runnable> plan() {
        Choice known = drawn;
        List<Picture> before = shown;
        return solved -> {
            List<Picture> made = solved.choice().equals(known)
                    ? before
                    : solved.choice().models().stream()
                            .map(preset -> draw.apply(preset.scenario()))
                            .toList();
            List<Sheet> sheets = List.of(solved.values());
            return () -> {
                drawn = solved.choice();
                shown = made;
                Widgets.fill(
                        pictures,
                        made.stream()
                                .map(picture -> new PicturePanel(picture, values.isPresent() ? 1.2 : 1.6))
                                .toList());
                values.ifPresent(table -> table.show(sheets));
            };
        };
    }

    @Override
    public Optional<Picture> picture() {
        return shown.stream().findFirst();
    }
}
