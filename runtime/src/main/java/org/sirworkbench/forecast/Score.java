package org.sirworkbench.forecast;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.Diagnostic;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.diagnostic.Span;
import org.sirworkbench.diagnostic.Spelling;
import org.sirworkbench.forecast.Forecast.Fan;
import org.sirworkbench.table.Table;
import org.sirworkbench.table.read.Data;
import org.sirworkbench.table.read.TimeColumn;

/** A forecast held against what was seen later. */
public final class Score {
    /** Times without dates may be rounded, and months differ in length: by this share of a row's interval. */
    private static final double ROUNDED = 0.12;

    private final List<Diagnostic> warnings = new ArrayList<>();
    private final Table table;

    public Score(Forecast forecast, List<Data> later) {
        List<Fan> scored = new ArrayList<>();
        List<Table> tables = new ArrayList<>();
        List<String> unscored = new ArrayList<>();
        for (Fan fan : forecast.fans()) {
            Map<Integer, Double> seen =
                    holder(fan, later).map(data -> seen(fan, data)).orElse(Map.of());
            if (!seen.isEmpty()) {
                scored.add(fan);
                tables.add(rows(fan, seen));
            } else if (fan.horizon().size() > 1) {
                unscored.add(
                        "'" + fan.horizon().name() + "' at " + fan.horizon().listed());
            }
        }
        if (scored.isEmpty()) {
            throw new SirException(
                    Code.FIT,
                    warnings.isEmpty()
                            ? "these data have no value that was forecast"
                            : warnings.get(0).message(),
                    "the forecast is of " + Spelling.list(unscored)
                            + "\nread the later data with the same options as the first, but for from: and to:");
        } else if (!unscored.isEmpty()) {
            warn("these data have no value of " + Spelling.list(unscored) + ", so the score leaves that out");
        }
        table = Forecast.stacked(scored, tables);
    }

    /**
     * The weighted interval score of Bracher, Ray, Gneiting and Reich (2021), over the hubs' 11 intervals and the
     * median. With their weights it is twice the mean pinball loss of those 23 quantiles.
     */
    public static double wis(DoubleUnaryOperator quantile, double seen) {
        return HubTable.LEVELS.stream()
                .mapToDouble(level -> {
                    double miss = seen - quantile.applyAsDouble(level);
                    return 2 * Math.max(level * miss, (level - 1) * miss);
                })
                .average()
                .orElseThrow();
    }

    /**
     * A row for each value that was forecast and seen. in50 and in95 are 1 where the interval, with its ends, holds it.
     */
    public Table table() {
        return table;
    }

    /** The mean of a column of the table, over all series or one. */
    public double mean(String column, Optional<String> series) {
        double[] values = table.numbers(column);
        return IntStream.range(0, values.length)
                .filter(row ->
                        series.map(table.column("series").get(row)::equals).orElse(true))
                .mapToDouble(row -> values[row])
                .average()
                .orElseThrow(() -> new SirException(
                        Code.NO_SUCH_RESULT,
                        "'" + series.orElseThrow() + "' was not scored",
                        Spelling.suggest(series.orElseThrow(), names(), "the series are")));
    }

    /** The series that were scored. */
    public List<String> names() {
        return table.column("series").stream().map(String::valueOf).distinct().toList();
    }

    public List<Diagnostic> warnings() {
        return List.copyOf(warnings);
    }

    private static Optional<Data> holder(Fan fan, List<Data> later) {
        String name = fan.horizon().name();
        List<Data> having =
                later.stream().filter(data -> data.find(name).isPresent()).toList();
        if (having.size() > 1) {
            throw new SirException(
                    Code.FIT,
                    "more than one of the tables has a column called '" + name + "'",
                    "keep it in one, by giving the others their columns:");
        }
        return having.stream().findFirst();
    }

    /** By the row of the forecast. A count over another interval than the row's is another quantity. */
    private Map<Integer, Double> seen(Fan fan, Data data) {
        Horizon horizon = fan.horizon();
        TimeColumn own = horizon.rows();
        double[] values = data.numbers(horizon.name());
        double shift = lastDay(data.times()) - lastDay(own);
        double[] ends =
                Arrays.stream(data.times().values()).map(end -> end + shift).toArray();
        double[] starts = Arrays.stream(data.starts(horizon.name()))
                .map(start -> start + shift)
                .toArray();
        Map<Integer, Double> seen = new TreeMap<>();
        List<String> others = new ArrayList<>();
        for (int row = 1; row < horizon.size() && own.dated() == data.times().dated(); row++) {
            double room = ROUNDED * (own.values()[row] - own.starts()[row]);
            double slack = own.dated() ? Math.min(room, 0.5) : room;
            int found = nearest(ends, own.values()[row]);
            if (Math.abs(ends[found] - own.values()[row]) <= slack && !Double.isNaN(values[found])) {
                if (fan.counts() && Math.abs(starts[found] - own.starts()[row]) > room) {
                    others.add(horizon.label(row));
                } else {
                    seen.put(row, values[found]);
                }
            }
        }
        if (!others.isEmpty()) {
            warn("'" + horizon.name() + "' is not scored at " + Spelling.list(others)
                    + ", for there it is counted over another interval than the forecast's");
        }
        return seen;
    }

    /**
     * Rows are matched by their last days, so that a week is the one that ends on Saturday however it is labelled. A
     * period that is dated by its start ends as the next day begins; any other row ends on its own date.
     */
    private static double lastDay(TimeColumn rows) {
        return rows.dated() && rows.dating() == TimeColumn.Dating.START ? -1 : 0;
    }

    private static int nearest(double[] sorted, double time) {
        int found = Arrays.binarySearch(sorted, time);
        int above = Math.min(sorted.length - 1, found < 0 ? -found - 1 : found);
        return above > 0 && time - sorted[above - 1] < sorted[above] - time ? above - 1 : above;
    }

    private static Table rows(Fan fan, Map<Integer, Double> seen) {
        int[] rows = seen.keySet().stream().mapToInt(Integer::intValue).toArray();
        return fan.table(
                rows,
                List.of(
                        Forecast.column("observed", rows, seen::get),
                        Forecast.column("median", rows, row -> fan.quantile(row, 0.5)),
                        Forecast.column("wis", rows, row -> wis(level -> fan.quantile(row, level), seen.get(row))),
                        Forecast.column("in50", rows, row -> inside(fan, row, 0.25, 0.75, seen.get(row))),
                        Forecast.column("in95", rows, row -> inside(fan, row, 0.025, 0.975, seen.get(row)))));
    }

    private static double inside(Fan fan, int row, double low, double high, double seen) {
        return seen >= fan.quantile(row, low) && seen <= fan.quantile(row, high) ? 1 : 0;
    }

    private void warn(String message) {
        warnings.add(
                Diagnostic.warning(
                        Code.FIT_DOUBT,
                        Span.NONE,
                        message,
                        "read the later data with the same options as the first; if a report is simply absent, add dated: 'end' to both"));
    }
}
