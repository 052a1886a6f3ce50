package org.sirworkbench.explorer.window;

import java.util.ArrayList;
import java.util.List;
import javax.swing.BorderFactory;
import javax.swing.BoxLayout;
import javax.swing.JComponent;
import javax.swing.JPanel;
import javax.swing.JTextArea;
import org.sirworkbench.explorer.Choice;
import org.sirworkbench.explorer.Control;

/** The sliders of one choice. */
final class ControlPanel extends JPanel {
    private static final long serialVersionUID = 1L;

    ControlPanel() {
        setLayout(new BoxLayout(this, BoxLayout.Y_AXIS));
        setBorder(BorderFactory.createEmptyBorder(0, 12, 8, 12));
    }

    /** Starts afresh from the author's values, under any words on the scenario. */
    void choose(Choice choice, View.Dispatcher changes) {
        List<JComponent> parts = new ArrayList<>();
        if (!choice.text().isEmpty()) {
            JTextArea text = Widgets.prose(choice.text());
            text.setOpaque(false);
            text.setBorder(BorderFactory.createEmptyBorder(8, 0, 0, 0));
            parts.add(text);
        }
        Control.Role last = null;
        for (Control control : choice.controls()) {
            if (control.role() != last) {
                parts.add(Widgets.heading(control.role().heading));
            }
            last = control.role();
            parts.add(new ControlRow(control, value -> changes.make(state -> state.with(control.key(), value))));
        }
        parts.forEach(part -> part.setAlignmentX(0));
        Widgets.fill(this, parts);
    }
}
