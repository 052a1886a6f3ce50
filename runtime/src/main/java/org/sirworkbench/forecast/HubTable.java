package org.sirworkbench.forecast;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.diagnostic.Span;
import org.sirworkbench.flat.Group;
import org.sirworkbench.forecast.Forecast.Fan;
import org.sirworkbench.observation.ObservationModel;
import org.sirworkbench.table.Column;
import org.sirworkbench.table.Table;
import org.sirworkbench.time.Calendar;
import org.sirworkbench.time.Spacing;

/** A forecast as hubverse model output: a row for each quantile, with the task columns that FluSight uses. */
public final class HubTable {
    /** The 23 that the influenza and COVID-19 hubs ask for. */
    static final List<Double> LEVELS = Stream.of(
                    Stream.of(0.01, 0.025), IntStream.range(1, 20).mapToObj(k -> k / 20.0), Stream.of(0.975, 0.99))
            .flatMap(Function.identity())
            .toList();

    private static final double ROUNDING = 1e-6;

    private record QuantileRow(Fan fan, int row, double level) {}

    private HubTable() {}

    /**
     * @param reference the date from which horizons are counted; the default is the last day of the data
     * @param targets the hub's name for a series, where that is another
     */
    public static Table of(
            Forecast forecast, Optional<LocalDate> reference, Map<String, String> targets, Optional<String> location) {
        List<Fan> fans = forecast.fans();
        // The series share a scenario, which takes a calendar from any table that has dates.
        boolean dated = fans.get(0).horizon().hasDates();
        if (!dated && reference.isPresent()) {
            throw Calendar.missing(reference.get(), Span.NONE);
        }
        double origin = reference
                .map(date -> (double) date.toEpochDay())
                .orElse(fans.stream()
                        .mapToDouble(fan -> fan.horizon().lastDay(0))
                        .max()
                        .orElseThrow());
        List<QuantileRow> rows = fans.stream()
                .flatMap(fan -> IntStream.range(1, fan.horizon().size())
                        .boxed()
                        .flatMap(row -> LEVELS.stream().map(level -> new QuantileRow(fan, row, level))))
                .toList();
        List<Column<?>> columns = new ArrayList<>();
        columns.add(times("reference_", dated, rows, row -> origin));
        columns.add(texts("target", rows, row -> targets.getOrDefault(target(row.fan()), target(row.fan()))));
        columns.add(numbers("horizon", rows, row -> horizon(row, origin, reference.isPresent())));
        columns.add(times("target_end_", dated, rows, row -> row.fan().horizon().lastDay(row.row())));
        List<String> dimensions = fans.stream()
                .flatMap(fan -> groups(fan).stream())
                .map(Group::dimension)
                .distinct()
                .toList();
        location.ifPresent(place -> columns.add(texts("location", rows, row -> place)));
        dimensions.forEach(dimension -> columns.add(texts(
                dimension,
                rows,
                row -> groups(row.fan()).stream()
                        .filter(group -> group.dimension().equals(dimension))
                        .map(Group::label)
                        .findFirst()
                        .orElse(""))));
        columns.add(texts("output_type", rows, row -> "quantile"));
        columns.add(numbers("output_type_id", rows, QuantileRow::level));
        columns.add(numbers("value", rows, row -> row.fan().quantile(row.row(), row.level())));
        return new Table(columns);
    }

    /** A series of groups has their labels in columns of their own. */
    public static String target(Fan fan) {
        return groups(fan).isEmpty()
                ? fan.horizon().name()
                : ObservationModel.baseName(fan.horizon().name());
    }

    private static List<Group> groups(Fan fan) {
        return fan.horizon().series().observation().groups();
    }

    /** In steps of the series' own spacing. */
    private static double horizon(QuantileRow row, double origin, boolean given) {
        Horizon horizon = row.fan().horizon();
        double steps = (horizon.lastDay(row.row()) - origin) / horizon.step();
        // Only rows of whole days are all of one length.
        if (!horizon.hasDates() || horizon.step() != Math.rint(horizon.step())) {
            return Math.rint(steps) + 0.0;
        } else if (given && Math.abs(steps - Math.rint(steps)) > ROUNDING) {
            throw new SirException(
                    Code.DATE,
                    "the reference date is not a whole number of rows from the end of a row of '" + horizon.name()
                            + "'",
                    "give the last day of a row, as in reference: '" + Spacing.date(horizon.lastDay(row.row())) + "'");
        }
        return Math.ceil(steps - ROUNDING) + 0.0;
    }

    private static Column<?> times(
            String prefix, boolean dated, List<QuantileRow> rows, ToDoubleFunction<QuantileRow> time) {
        double[] times = rows.stream().mapToDouble(time).toArray();
        return dated
                ? Column.ofDates(
                        prefix + "date",
                        Arrays.stream(times).mapToObj(Spacing::date).toList())
                : Column.of(prefix + "time", times);
    }

    private static Column<?> texts(String name, List<QuantileRow> rows, Function<QuantileRow, String> text) {
        return Column.ofText(name, rows.stream().map(text).toList());
    }

    private static Column<?> numbers(String name, List<QuantileRow> rows, ToDoubleFunction<QuantileRow> number) {
        return Column.of(name, rows.stream().mapToDouble(number).toArray());
    }
}
