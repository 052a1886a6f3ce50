package org.sirworkbench.report;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sirworkbench.analysis.Outbreak;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.model.Scenario;
import org.sirworkbench.picture.Rounding;
import org.sirworkbench.plot.NamedRun;
import org.sirworkbench.report.Statistic.Key;
import org.sirworkbench.report.Statistic.Quantity;
import org.sirworkbench.table.Column;
import org.sirworkbench.table.Table;

/** Summaries side by side, with each one's difference from the first. */
public final class Comparison {

    /** Two results closer than this share differ only by the solver's error. */
    private static final double SOLVER_ERROR = 1e-7;

    private Comparison() {}

    public static Sheet of(List<NamedRun> runs) {
        if (runs.stream().anyMatch(shown -> shown.ensemble().isPresent())) {
            if (runs.stream().anyMatch(shown -> shown.ensemble().isEmpty())) {
                throw new SirException(
                        Code.NO_SUCH_RESULT,
                        "a stochastic scenario can only be compared with another stochastic one",
                        "give both a 'stochastic' line with the same seed; plot shows either kind with the other");
            }
            return ChanceSummary.compare(runs);
        }
        List<Summary> summaries = runs.stream().map(Summary::new).toList();
        List<List<Statistic>> columns = new ArrayList<>();
        Optional<String> headline = Outbreak.of(runs.get(0).run()).map(Outbreak::headline);
        for (int i = 0; i < runs.size(); i++) {
            List<Statistic> lines = new ArrayList<>(
                    i == 0
                            ? List.of()
                            : gains(
                                    summaries.get(0).lines(),
                                    summaries.get(i).lines(),
                                    headline,
                                    runs.get(i).scenario()));
            lines.addAll(summaries.get(i).lines());
            columns.add(lines);
        }
        List<String> notes = new ArrayList<>();
        List<String> shared = summaries.get(0).notes().stream()
                .filter(note ->
                        summaries.stream().allMatch(summary -> summary.notes().contains(note)))
                .toList();
        for (int i = 0; i < runs.size(); i++) {
            String name = runs.get(i).name();
            summaries.get(i).notes().stream()
                    .filter(note -> !shared.contains(note))
                    .forEach(note -> notes.add(name + ": " + note));
        }
        notes.addAll(shared);
        if (runs.stream()
                        .map(shown -> List.of(
                                shown.run().inputs().time().from(),
                                shown.run().inputs().time().to()))
                        .distinct()
                        .count()
                > 1) {
            notes.add("These scenarios cover different times, so their totals are not like for like.");
        }
        return sideBySide(runs.stream().map(NamedRun::name).toList(), columns, notes);
    }

    /**
     * Lines with the same key share a row. The last column's order leads, for it has the lines that only differences
     * have.
     */
    public static Sheet sideBySide(List<String> names, List<List<Statistic>> columns, List<String> notes) {
        Map<Key, String> labels = new LinkedHashMap<>();
        Stream.concat(Stream.of(columns.get(columns.size() - 1)), columns.stream())
                .flatMap(List::stream)
                .forEach(line -> labels.putIfAbsent(line.key(), line.label()));
        List<List<String>> rows = labels.keySet().stream()
                .map(key -> Stream.concat(
                                Stream.of(labels.get(key)),
                                columns.stream()
                                        .map(column -> Statistic.find(column, key)
                                                .map(line -> line.text()
                                                        + difference(line, Statistic.find(columns.get(0), key)))
                                                .orElse("")))
                        .toList())
                .toList();
        Supplier<Table> exact = () -> new Table(Stream.<Column<?>>concat(
                        Stream.of(Column.ofText("statistic", List.copyOf(labels.values()))),
                        IntStream.range(0, columns.size())
                                .mapToObj(i -> Column.of(
                                        names.get(i),
                                        labels.keySet().stream()
                                                .mapToDouble(key -> value(columns.get(i), key))
                                                .toArray())))
                .toList());
        return new Sheet(
                "Compared with " + names.get(0),
                Stream.concat(Stream.of(""), names.stream()).toList(),
                rows,
                notes,
                exact);
    }

    private static List<Statistic> gains(
            List<Statistic> first, List<Statistic> other, Optional<String> headline, Scenario scenario) {
        List<Statistic> gains = new ArrayList<>();
        double before = value(first, Quantity.INFECTIONS.of());
        double averted = gap(before, value(other, Quantity.INFECTIONS.of()));
        if (!Double.isNaN(averted)) {
            gains.add(Statistic.number(Quantity.AVERTED.of(), "Infections averted", averted));
            if (before > 0) {
                gains.add(
                        Statistic.share(Quantity.SHARE_AVERTED.of(), "Share of infections averted", averted / before));
            }
        }
        String unit = scenario.model().unit();
        Key time = Quantity.PEAK_TIME.of(headline.orElse(""), unit);
        if (Statistic.find(first, time).isPresent()
                && Statistic.find(other, time).isPresent()) {
            double shift = gap(value(other, time), value(first, time));
            gains.add(new Statistic(
                    Quantity.PEAK_SHIFT.of(unit),
                    "Shift of the peak (" + unit + ")",
                    shift,
                    Double.isNaN(shift) ? "no peak to compare" : Rounding.signed(shift),
                    Optional.empty()));
        }
        return gains;
    }

    /** A difference below the solver's accuracy is none. */
    private static double gap(double a, double b) {
        return Math.abs(a - b) <= SOLVER_ERROR * Math.abs(b) ? 0 : a - b;
    }

    private static String difference(Statistic line, Optional<Statistic> first) {
        return first.map(base -> gap(line.value(), base.value()))
                .filter(gap -> gap != 0 && !gap.isNaN())
                .flatMap(gap -> line.difference().map(write -> " (" + write.apply(gap) + ")"))
                .orElse("");
    }

    private static double value(List<Statistic> lines, Key key) {
        return Statistic.find(lines, key).map(Statistic::value).orElse(Double.NaN);
    }
}
