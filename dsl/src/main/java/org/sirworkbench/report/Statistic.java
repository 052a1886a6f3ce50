package org.sirworkbench.report;

import java.util.List;
import java.util.Optional;
import java.util.function.DoubleFunction;
import org.sirworkbench.model.Scenario;
import org.sirworkbench.picture.Rounding;
import org.sirworkbench.table.Column;
import org.sirworkbench.table.Table;

/**
 * One line of a summary.
 *
 * @param key what it is, whatever its label says
 * @param value NaN if it is words alone
 * @param difference how a difference between two of these is written; empty if there is no such thing
 */
public record Statistic(Key key, String label, double value, String text, Optional<DoubleFunction<String>> difference) {
    /** The kinds of line. */
    public enum Quantity {
        PEAK,
        PEAK_TIME,
        DURATION,
        INFECTIONS,
        ATTACK_RATE,
        ATTACK_RATE_AT_RISK,
        INFECTIONS_PER_PERSON,
        FINAL,
        TOTAL,
        R0,
        RC,
        RT_AT_START,
        EPIDEMIC,
        HERD_THRESHOLD,
        PERIOD,
        DERIVED,
        AVERTED,
        SHARE_AVERTED,
        MARGIN_OF_AVERTED,
        PEAK_SHIFT,
        MEAN,
        DYING_OUT,
        UNDER_WAY;

        public Key of(String... subjects) {
            return new Key(this, List.of(subjects));
        }
    }

    /** Lines with one key can be compared. Its subjects are names from the model, and any unit. */
    public record Key(Quantity kind, List<String> subjects) {}

    public static Statistic number(Key key, String label, double value) {
        return new Statistic(key, label, value, Rounding.number(value), Optional.of(Rounding::signed));
    }

    public static Statistic share(Key key, String label, double value) {
        return new Statistic(
                key,
                label,
                value,
                Rounding.percent(value),
                Optional.of(gap -> (gap > 0 ? "+" : "") + Rounding.number(100 * gap, 3) + " points"));
    }

    public static Statistic time(Key key, String label, double value, Scenario scenario) {
        return new Statistic(
                key,
                label + " (" + scenario.model().unit() + ")",
                value,
                Rounding.time(value, scenario),
                Optional.of(Rounding::signed));
    }

    public static Statistic answer(Key key, String label, boolean yes) {
        return new Statistic(key, label, yes ? 1 : 0, yes ? "yes" : "no", Optional.empty());
    }

    /** The same line, with words in place of its number. */
    Statistic saying(String words) {
        return new Statistic(key, label, Double.NaN, words, Optional.empty());
    }

    static Optional<Statistic> find(List<Statistic> lines, Key key) {
        return lines.stream().filter(line -> line.key().equals(key)).findFirst();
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
