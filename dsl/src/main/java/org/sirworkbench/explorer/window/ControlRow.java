package org.sirworkbench.explorer.window;

import java.awt.BorderLayout;
import java.awt.Rectangle;
import java.awt.event.FocusAdapter;
import java.awt.event.FocusEvent;
import java.util.function.DoubleConsumer;
import javax.swing.BorderFactory;
import javax.swing.JLabel;
import javax.swing.JPanel;
import javax.swing.JSlider;
import javax.swing.JTextArea;
import javax.swing.JTextField;
import javax.swing.SwingConstants;
import org.sirworkbench.diagnostic.Numbers;
import org.sirworkbench.explorer.Control;
import org.sirworkbench.explorer.Track;
import org.sirworkbench.explorer.TypedNumber;
import org.sirworkbench.picture.Palette;
import org.sirworkbench.picture.Rounding;

/** A label, a field for exact entry, and a slider. */
final class ControlRow extends JPanel {
    private static final long serialVersionUID = 1L;

    private final JSlider slider = new JSlider();
    private final JTextField field = new JTextField(6);
    private final transient DoubleConsumer changed;
    private final JLabel low = end();
    private final JLabel high = end();
    private final JTextArea note = Widgets.prose("");
    private transient Track track;
    private String written = "";
    private boolean showing;

    ControlRow(Control control, DoubleConsumer changed) {
        super(new BorderLayout(6, 0));
        track = control.track();
        this.changed = changed;
        JTextArea label = Widgets.prose(control.label());
        label.setOpaque(false);
        label.setBorder(null);
        slider.getAccessibleContext().setAccessibleName(control.label());
        slider.setName(control.key());
        field.setName(control.key());
        field.setHorizontalAlignment(SwingConstants.RIGHT);
        field.getAccessibleContext().setAccessibleName(control.label());
        add(label, BorderLayout.NORTH);
        JPanel scale = new JPanel(new BorderLayout());
        scale.add(low, BorderLayout.WEST);
        scale.add(slider, BorderLayout.CENTER);
        scale.add(high, BorderLayout.EAST);
        add(scale, BorderLayout.CENTER);
        note.setName("Note on " + control.key());
        note.setOpaque(false);
        note.setForeground(Palette.ACCENT);
        add(note, BorderLayout.SOUTH);
        add(field, BorderLayout.EAST);
        setBorder(BorderFactory.createEmptyBorder(0, 0, 5, 0));
        display(control.value());
        slider.addChangeListener(event -> slid());
        field.addActionListener(event -> typed());
        FocusAdapter focus = new FocusAdapter() {
            @Override
            public void focusGained(FocusEvent event) {
                scrollRectToVisible(new Rectangle(getSize()));
            }

            @Override
            public void focusLost(FocusEvent event) {
                typed();
            }
        };
        field.addFocusListener(focus);
        slider.addFocusListener(focus);
    }

    private static JLabel end() {
        JLabel end = Widgets.label("");
        end.setFont(end.getFont().deriveFont(end.getFont().getSize2D() - 2));
        end.setForeground(Palette.MUTED);
        return end;
    }

    /** Shows a value without reporting it as a change. */
    private void display(double value) {
        showing = true;
        track = track.holding(value);
        slider.setMaximum(track.positions());
        slider.setValue(track.positionOf(value));
        slider.setToolTipText(track.isLogarithmic() ? "On a log scale" : null);
        low.setText(Rounding.number(track.low()));
        high.setText(Rounding.number(track.high()));
        write(value);
        showing = false;
    }

    private void write(double value) {
        written = Numbers.rounded(value, 10);
        field.setText(written);
        field.setCaretPosition(0);
        field.putClientProperty("JComponent.outline", null);
        note.setVisible(false);
    }

    private void slid() {
        if (!showing) {
            double value = track.valueAt(slider.getValue());
            write(value);
            changed.accept(value);
        }
    }

    private void typed() {
        if (field.getText().equals(written)) {
            return;
        }
        TypedNumber typed = TypedNumber.of(field.getText());
        if (typed.value().isPresent()) {
            display(typed.value().getAsDouble());
            changed.accept(typed.value().getAsDouble());
        } else {
            written = field.getText();
            field.putClientProperty("JComponent.outline", "error");
        }
        note.setText(typed.note());
        note.setVisible(!typed.note().isEmpty());
    }
}
