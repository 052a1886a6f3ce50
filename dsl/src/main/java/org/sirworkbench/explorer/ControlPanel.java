package org.sirworkbench.explorer;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Supplier;
import javax.swing.BorderFactory;
import javax.swing.BoxLayout;
import javax.swing.JPanel;
import org.sirworkbench.analysis.Inputs;
import org.sirworkbench.expr.Expr.Name;

/** The sliders of one scenario, and the values that the user has moved. */
final class ControlPanel extends JPanel {
    private static final long serialVersionUID = 1L;
    private static final Map<Control.Role, String> HEADINGS = Map.of(
            Control.Role.PARAMETER, "Parameters", Control.Role.START, "Starting values", Control.Role.TIME, "Time");

    private final transient Map<String, ControlRow> rows = new LinkedHashMap<>();
    private final transient Map<String, Double> moved = new LinkedHashMap<>();
    private final transient Runnable changed;
    private transient Inputs base;

    ControlPanel(Runnable changed) {
        this.changed = changed;
        setLayout(new BoxLayout(this, BoxLayout.Y_AXIS));
        setBorder(BorderFactory.createEmptyBorder(0, 12, 8, 12));
    }

    /** Starts afresh from a scenario's own values. */
    void choose(Inputs inputs) {
        base = inputs;
        moved.clear();
        rows.clear();
        removeAll();
        Control.Role last = null;
        for (Control control : Control.of(inputs)) {
            if (control.kind() != last) {
                add(Widgets.heading(HEADINGS.get(control.kind())));
            }
            last = control.kind();
            ControlRow row = new ControlRow(control, value -> {
                moved.put(control.name(), value);
                changed.run();
            });
            row.setAlignmentX(0);
            rows.put(control.name(), row);
            add(row);
        }
        revalidate();
        repaint();
    }

    /** The inputs that the sliders stand for now. Making them may throw, so that is left to the solver's thread. */
    Supplier<Inputs> inputs() {
        Inputs start = base;
        Map<String, Double> values = new LinkedHashMap<>(moved);
        return () -> {
            Inputs inputs = start;
            // Parameters come first, for a starting value that is scaled may be computed from them.
            for (String name :
                    start.names().stream().filter(values::containsKey).toList()) {
                inputs = Control.isFactor(start, name)
                        ? inputs.scaled(name, values.get(name))
                        : inputs.with(name, values.get(name));
            }
            return values.containsKey(Control.END) ? inputs.until(values.get(Control.END)) : inputs;
        };
    }

    /** Lets the starting values that are computed from parameters follow them. */
    void follow(Inputs solved) {
        if (solved.scenario().equals(base.scenario())) {
            solved.scenario().initial().forEach((name, start) -> {
                if (!moved.containsKey(name)
                        && !start.value().find(Name.class).isEmpty()
                        && !Control.isFactor(base, name)) {
                    rows.get(name).display(solved.value(name));
                }
            });
        }
    }
}
