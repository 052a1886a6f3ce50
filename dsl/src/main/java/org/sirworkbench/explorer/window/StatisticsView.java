package org.sirworkbench.explorer.window;

import java.util.List;
import java.util.function.Function;
import javax.swing.JComponent;
import org.sirworkbench.explorer.Solved;
import org.sirworkbench.report.Sheet;

/** The summary with the derived values; beside the pinned runs, if there are any. */
final class StatisticsView implements View {
    private final SheetPanel sheets = new SheetPanel();
    private final JComponent pane = Widgets.scrolling(sheets);

    @Override
    public String name() {
        return "Statistics";
    }

    @Override
    public JComponent component() {
        return pane;
    }

    @Override
    public Function<Solved, Runnable> plan() {
        return solved -> {
            List<Sheet> made = solved.statistics();
            return () -> sheets.show(made);
        };
    }
}
