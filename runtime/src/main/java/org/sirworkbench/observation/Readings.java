package org.sirworkbench.observation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** When a run must be looked at for some series, and what is read each time. */
public final class Readings {
    /** In order: the end of each row, and the beginning of each that counts a flow. */
    public final double[] times;

    private final Reading[][] readings;

    /**
     * The rows that share an interval.
     *
     * @param start its beginning among the times
     * @param columns with {@code values}, the cells that hold columns of the data
     */
    public record Reading(int start, SeriesRow[] rows, int[] columns, double[] values) {}

    /**
     * One row of one series.
     *
     * @param output where its arguments begin among what is watched
     * @param place where they begin in a prediction
     */
    public record SeriesRow(int series, int row, Family family, double value, int output, int place) {}

    public Readings(ObservationModel model) {
        double from = model.inputs().time().from();
        Map<List<Double>, List<SeriesRow>> intervals = new LinkedHashMap<>();
        for (int s = 0; s < model.series().size(); s++) {
            if (model.startsAfter(s)) {
                throw model.tooEarly(s, "");
            }
            Series series = model.series().get(s);
            boolean counts = model.counts(s);
            for (int row = 0; row < series.size(); row++) {
                double end = Math.max(from, series.times()[row]);
                intervals
                        .computeIfAbsent(
                                List.of(counts ? Math.max(from, series.starts()[row]) : end, end),
                                key -> new ArrayList<>())
                        .add(new SeriesRow(
                                s,
                                row,
                                series.observation().family(),
                                series.values()[row],
                                model.firstOutput(s),
                                model.offset(s, row)));
            }
        }
        times = intervals.keySet().stream()
                .flatMapToDouble(interval -> DoubleStream.of(interval.get(0), interval.get(1)))
                .sorted()
                .distinct()
                .toArray();
        readings = new Reading[times.length][0];
        intervals.forEach((interval, rows) -> {
            int end = Arrays.binarySearch(times, interval.get(1));
            readings[end] = Arrays.copyOf(readings[end], readings[end].length + 1);
            readings[end][readings[end].length - 1] = reading(model, Arrays.binarySearch(times, interval.get(0)), rows);
        });
    }

    /** Those that end at one of the times. Do not change it. */
    public Reading[] at(int time) {
        return readings[time];
    }

    private static Reading reading(ObservationModel model, int start, List<SeriesRow> rows) {
        IntStream.Builder columns = IntStream.builder();
        DoubleStream.Builder values = DoubleStream.builder();
        for (SeriesRow row : rows) {
            int k = 0;
            for (double[] column : model.series().get(row.series).columns().values()) {
                columns.add(model.inputs()
                        .flat()
                        .firstCell(ObservationModel.columnName(row.series, k++))
                        .index());
                values.add(column[row.row]);
            }
        }
        return new Reading(
                start,
                rows.toArray(SeriesRow[]::new),
                columns.build().toArray(),
                values.build().toArray());
    }
}
