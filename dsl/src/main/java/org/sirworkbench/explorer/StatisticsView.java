package org.sirworkbench.explorer;

import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import javax.swing.JComponent;
import org.sirworkbench.plot.NamedRun;
import org.sirworkbench.report.Comparison;
import org.sirworkbench.report.Sheet;
import org.sirworkbench.report.Summary;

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
    public Function<List<NamedRun>, Runnable> plan() {
        return runs -> {
            List<NamedRun> pinnedFirst = Stream.concat(runs.stream().skip(1), Stream.of(runs.get(0)))
                    .filter(shown -> shown.ensemble().isPresent()
                            == runs.get(0).ensemble().isPresent())
                    .toList();
            List<Sheet> made =
                    pinnedFirst.size() == 1 ? Summary.sheets(runs.get(0)) : List.of(Comparison.of(pinnedFirst));
            return () -> sheets.show(made);
        };
    }
}
