package org.sirworkbench.explorer.window;

import java.awt.BorderLayout;
import java.awt.Color;
import java.awt.Component;
import java.awt.Dimension;
import java.awt.FlowLayout;
import java.awt.Font;
import java.awt.KeyboardFocusManager;
import java.awt.Rectangle;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import javax.swing.BorderFactory;
import javax.swing.JButton;
import javax.swing.JCheckBox;
import javax.swing.JComboBox;
import javax.swing.JComponent;
import javax.swing.JLabel;
import javax.swing.JPanel;
import javax.swing.JScrollPane;
import javax.swing.JTable;
import javax.swing.JTextArea;
import javax.swing.Scrollable;
import javax.swing.UIManager;
import org.sirworkbench.picture.Palette;

/** Small parts of the window. Labels never take users' text for HTML. */
final class Widgets {
    private Widgets() {}

    static JLabel label(String text) {
        JLabel label = new JLabel();
        label.putClientProperty("html.disable", true);
        label.setText(text);
        return label;
    }

    static JLabel heading(String text) {
        JLabel label = label(text);
        label.setFont(label.getFont().deriveFont(Font.BOLD));
        label.setForeground(Palette.MUTED);
        label.setBorder(BorderFactory.createEmptyBorder(10, 0, 4, 0));
        return label;
    }

    static JButton button(String text, char mnemonic, Runnable action) {
        JButton button = new JButton(text);
        button.setMnemonic(mnemonic);
        button.addActionListener(event -> action.run());
        return button;
    }

    static JCheckBox checkBox(String text, boolean on, Consumer<Boolean> changed) {
        JCheckBox box = new JCheckBox();
        box.putClientProperty("html.disable", true);
        box.setText(text);
        box.setSelected(on);
        box.setOpaque(false);
        box.addActionListener(event -> changed.accept(box.isSelected()));
        return box;
    }

    static JComboBox<String> choice(String name, List<String> items, int first, IntConsumer changed) {
        JComboBox<String> box = new JComboBox<>(items.toArray(new String[0]));
        ((JComponent) box.getRenderer()).putClientProperty("html.disable", true);
        box.setName(name);
        box.getAccessibleContext().setAccessibleName(name);
        box.setMaximumRowCount(20);
        box.setSelectedIndex(first);
        box.addActionListener(event -> changed.accept(box.getSelectedIndex()));
        return box;
    }

    /** Lets Tab leave a table, which would otherwise keep it for moving between cells. */
    static void leaveByTab(JTable table) {
        table.setFocusTraversalKeys(KeyboardFocusManager.FORWARD_TRAVERSAL_KEYS, null);
        table.setFocusTraversalKeys(KeyboardFocusManager.BACKWARD_TRAVERSAL_KEYS, null);
    }

    /** A white row of parts. */
    static JPanel row() {
        JPanel row = new JPanel(new FlowLayout(FlowLayout.LEFT, 8, 4));
        row.setBackground(Color.WHITE);
        return row;
    }

    /** Replaces a panel's parts. Without the repaint, those that are gone would stay on screen. */
    static void fill(JPanel panel, List<? extends Component> parts) {
        panel.removeAll();
        parts.forEach(panel::add);
        panel.revalidate();
        panel.repaint();
    }

    /** Text that wraps and can be copied. */
    static JTextArea prose(String text) {
        JTextArea area = new JTextArea(text);
        area.setEditable(false);
        area.setFocusable(false);
        area.setLineWrap(true);
        area.setWrapStyleWord(true);
        area.setBackground(Color.WHITE);
        area.setFont(UIManager.getFont("Label.font"));
        return area;
    }

    /** Scrolls up and down only. */
    static JScrollPane scrolling(JComponent content) {
        VerticalPanel holder = new VerticalPanel();
        holder.setBackground(content.getBackground());
        holder.add(content, BorderLayout.NORTH);
        JScrollPane pane = new JScrollPane(holder);
        pane.setBorder(null);
        return pane;
    }

    private static final class VerticalPanel extends JPanel implements Scrollable {
        private static final long serialVersionUID = 1L;

        VerticalPanel() {
            super(new BorderLayout());
        }

        @Override
        public Dimension getPreferredScrollableViewportSize() {
            return getPreferredSize();
        }

        @Override
        public int getScrollableUnitIncrement(Rectangle visible, int orientation, int direction) {
            return 16;
        }

        @Override
        public int getScrollableBlockIncrement(Rectangle visible, int orientation, int direction) {
            return visible.height;
        }

        @Override
        public boolean getScrollableTracksViewportWidth() {
            return true;
        }

        @Override
        public boolean getScrollableTracksViewportHeight() {
            return getParent() != null && getParent().getHeight() > getPreferredSize().height;
        }
    }
}
