package org.sirworkbench.explorer.window;

import java.util.List;
import java.util.function.Function;
import javax.swing.JComponent;
import javax.swing.JLabel;
import javax.swing.JScrollPane;
import javax.swing.JTable;
import javax.swing.SwingConstants;
import javax.swing.table.AbstractTableModel;
import org.sirworkbench.diagnostic.Numbers;
import org.sirworkbench.explorer.Solved;
import org.sirworkbench.table.Column;
import org.sirworkbench.table.Table;

/** The rows of the run. */
final class DataView implements View {
    private static final int DIGITS = 7;

    private final RowModel rows = new RowModel();
    private final JTable table = new JTable(rows);
    private final JScrollPane pane = new JScrollPane(table);

    private static final class RowModel extends AbstractTableModel {
        private static final long serialVersionUID = 1L;

        private transient List<Column<?>> columns = List.of();

        @Override
        public int getRowCount() {
            return columns.isEmpty() ? 0 : columns.get(0).size();
        }

        @Override
        public int getColumnCount() {
            return columns.size();
        }

        @Override
        public String getColumnName(int column) {
            return columns.get(column).name();
        }

        @Override
        public Object getValueAt(int row, int column) {
            return columns.get(column).get(row) instanceof Double number
                    ? Numbers.rounded(number, DIGITS)
                    : columns.get(column).get(row);
        }
    }

    DataView() {
        table.setName("Data");
        table.setDefaultRenderer(Object.class, SheetPanel.cells(true));
        table.setCellSelectionEnabled(true);
        ((JLabel) table.getTableHeader().getDefaultRenderer()).setHorizontalAlignment(SwingConstants.RIGHT);
        Widgets.leaveByTab(table);
        pane.setBorder(null);
    }

    @Override
    public String name() {
        return "Data";
    }

    @Override
    public JComponent component() {
        return pane;
    }

    @Override
    public Function<Solved, Runnable> plan() {
        return solved -> {
            Table made = solved.table();
            return () -> {
                boolean same = made.names()
                        .equals(rows.columns.stream().map(Column::name).toList());
                rows.columns = made.columns();
                if (same) {
                    rows.fireTableDataChanged();
                } else {
                    table.setAutoResizeMode(
                            made.names().size() > 10 ? JTable.AUTO_RESIZE_OFF : JTable.AUTO_RESIZE_ALL_COLUMNS);
                    rows.fireTableStructureChanged();
                }
            };
        };
    }
}
