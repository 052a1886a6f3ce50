package org.sirworkbench.report;

import java.util.List;
import java.util.Optional;
import java.util.function.DoubleFunction;
import org.sirworkbench.chart.Reading;
import org.sirworkbench.model.Scenario;
import org.sirworkbench.table.Column;
import org.sirworkbench.table.Table;

/**
 * One line of a summary.
 *
 * @param value NaN if it is words alone
 * @param difference how a difference between two of these is written; empty if there is no such thing
 */
public record Statistic(String label, double value, String text, Optional<DoubleFunction<String>> difference) {
    public static Statistic number(String label, double value) {
        return new Statistic(label, value, Reading.number(value), Optional.of(Reading::signed));
    }

    public static Statistic share(String label, double value) {
        return new Statistic(
                label,
                value,
                Reading.percent(value),
                Optional.of(gap -> (gap > 0 ? "+" : "") + Reading.number(100 * gap, 3) + " points"));
    }

    public static Statistic time(String label, double value, Scenario scenario) {
        return new Statistic(
                label + " (" + scenario.model().unit() + ")",
                value,
                Reading.time(value, scenario),
                Optional.of(Reading::signed));
    }

    public static Statistic answer(String label, boolean yes) {
        return new Statistic(label, yes ? 1 : 0, yes ? "yes" : "no", Optional.empty());
    }

    /** One sheet of lines. */
    public static Sheet sheet(String title, List<Statistic> lines, List<String> notes) {
        return new Sheet(
                title,
                List.of(),
                lines.stream().map(line -> List.of(line.label(), line.text())).toList(),
                notes,
                () -> new Table(List.of(
                        Column.ofText(
                                "statistic",
                                lines.stream().map(Statistic::label).toList()),
                        Column.of(
                                "value",
                                lines.stream().mapToDouble(Statistic::value).toArray()))));
    }
}
