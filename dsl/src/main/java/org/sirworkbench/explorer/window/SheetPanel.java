package org.sirworkbench.explorer.window;

import java.awt.Color;
import java.awt.Dimension;
import java.awt.FontMetrics;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.swing.BorderFactory;
import javax.swing.BoxLayout;
import javax.swing.JComponent;
import javax.swing.JPanel;
import javax.swing.JTable;
import javax.swing.SwingConstants;
import javax.swing.table.DefaultTableCellRenderer;
import javax.swing.table.DefaultTableModel;
import org.sirworkbench.picture.Palette;
import org.sirworkbench.report.Sheet;

/** Sheets, one under another. */
final class SheetPanel extends JPanel {
    private static final long serialVersionUID = 1L;

    SheetPanel() {
        setLayout(new BoxLayout(this, BoxLayout.Y_AXIS));
        setBackground(Color.WHITE);
        setBorder(BorderFactory.createEmptyBorder(4, 16, 12, 16));
    }

    /** Cells that never take their text for HTML. */
    static DefaultTableCellRenderer cells(boolean right) {
        DefaultTableCellRenderer renderer = new DefaultTableCellRenderer();
        renderer.putClientProperty("html.disable", true);
        renderer.setHorizontalAlignment(right ? SwingConstants.RIGHT : SwingConstants.LEFT);
        return renderer;
    }

    void show(List<Sheet> sheets) {
        removeAll();
        for (Sheet sheet : sheets) {
            place(Widgets.heading(sheet.title()));
            if (!sheet.rows().isEmpty()) {
                place(table(sheet));
            }
            sheet.notes().forEach(note -> place(Widgets.prose(note)));
        }
        revalidate();
        repaint();
    }

    private void place(JComponent part) {
        part.setAlignmentX(0);
        add(part);
    }

    private static JTable table(Sheet sheet) {
        int width = sheet.rows().get(0).size();
        DefaultTableModel model = new DefaultTableModel(0, width);
        Stream.concat(sheet.header().isEmpty() ? Stream.empty() : Stream.of(sheet.header()), sheet.rows().stream())
                .forEach(row -> model.addRow(row.toArray()));
        JTable table = new JTable(model);
        table.setDefaultEditor(Object.class, null);
        table.setRowHeight(23);
        table.setShowHorizontalLines(true);
        table.setIntercellSpacing(new Dimension(0, 1));
        table.setGridColor(Palette.GRID);
        Widgets.leaveByTab(table);
        FontMetrics font = table.getFontMetrics(table.getFont());
        for (int column = 0; column < width; column++) {
            int at = column;
            table.getColumnModel().getColumn(column).setCellRenderer(cells(sheet.isNumeric(column)));
            table.getColumnModel()
                    .getColumn(column)
                    .setPreferredWidth(24
                            + IntStream.range(0, model.getRowCount())
                                    .map(row -> font.stringWidth((String) model.getValueAt(row, at)))
                                    .max()
                                    .orElse(0));
        }
        table.setMaximumSize(
                new Dimension(Math.max(560, table.getPreferredSize().width), table.getPreferredSize().height));
        return table;
    }
}
