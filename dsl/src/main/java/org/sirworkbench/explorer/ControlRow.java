package org.sirworkbench.explorer;

import java.awt.BorderLayout;
import java.awt.Dimension;
import java.awt.Rectangle;
import java.awt.event.FocusAdapter;
import java.awt.event.FocusEvent;
import java.util.OptionalDouble;
import java.util.function.DoubleConsumer;
import javax.swing.BorderFactory;
import javax.swing.JLabel;
import javax.swing.JPanel;
import javax.swing.JSlider;
import javax.swing.JTextField;
import javax.swing.SwingConstants;
import org.sirworkbench.diagnostic.Numbers;
import org.sirworkbench.picture.Rounding;

/** A label, a field for exact entry, and a slider. */
final class ControlRow extends JPanel {
    private static final long serialVersionUID = 1L;

    private final JSlider slider = new JSlider();
    private final JTextField field = new JTextField(7);
    private final transient DoubleConsumer changed;
    private transient Control control;
    private String written = "";
    private boolean showing;

    ControlRow(Control control, DoubleConsumer changed) {
        super(new BorderLayout(6, 0));
        this.control = control;
        this.changed = changed;
        JLabel label = Widgets.label(control.label());
        label.setToolTipText(" " + control.label());
        label.setLabelFor(slider);
        label.setPreferredSize(new Dimension(100, label.getPreferredSize().height));
        slider.setName(control.name());
        field.setName(control.name());
        field.setHorizontalAlignment(SwingConstants.RIGHT);
        field.getAccessibleContext().setAccessibleName(control.label());
        add(label, BorderLayout.NORTH);
        add(slider, BorderLayout.CENTER);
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

    /** Shows a value without reporting it as a change. */
    void display(double value) {
        showing = true;
        control = control.holding(value);
        slider.setMaximum(control.positions());
        slider.setValue(control.positionOf(value));
        slider.setToolTipText(Rounding.number(control.low()) + " to " + Rounding.number(control.high())
                + (control.isLogarithmic() ? ", on a log scale" : ""));
        write(value);
        showing = false;
    }

    private void write(double value) {
        written = Numbers.rounded(value, 10);
        field.setText(written);
        field.setCaretPosition(0);
        field.putClientProperty("JComponent.outline", null);
        field.setToolTipText(null);
    }

    private void slid() {
        if (!showing) {
            double value = control.valueAt(slider.getValue());
            write(value);
            changed.accept(value);
        }
    }

    private void typed() {
        if (field.getText().equals(written)) {
            return;
        }
        OptionalDouble value = Numbers.parse(field.getText());
        if (value.isPresent()) {
            display(value.getAsDouble());
            changed.accept(value.getAsDouble());
        } else {
            field.putClientProperty("JComponent.outline", "error");
            field.setToolTipText("Type a number such as 0.25, 1/7 or 1e-5");
        }
    }
}
