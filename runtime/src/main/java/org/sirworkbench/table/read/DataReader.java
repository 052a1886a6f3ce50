package org.sirworkbench.table.read;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.Diagnostic;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.diagnostic.Span;
import org.sirworkbench.table.Column;
import org.sirworkbench.table.Table;
import org.sirworkbench.table.read.TimeColumn.Dating;
import org.sirworkbench.time.CalendarPeriod;
import org.sirworkbench.time.Spacing;

/**
 * Reads a table of data in time from CSV, TSV, space-separated text or xlsx, as agencies and spreadsheets save them.
 */
public final class DataReader {
    /** The largest data file. */
    public static final int MAX_BYTES = CellGrid.MAX_BYTES;

    private final CellGrid cells;
    private final DataOptions options;
    private final DataOptions.SeriesOptions shaping;
    private final TableLayout layout;
    private final Set<Diagnostic> warnings = new LinkedHashSet<>();
    private final NumberColumns numbers;
    private final RowTimes times;
    private final SeriesLabels labels;
    /** The columns to read. */
    private final List<Integer> wanted;

    private final List<Integer> by;

    private DataReader(CellGrid file, DataOptions options) {
        Optional<CellGrid> turned = WideForm.turned(file, options);
        cells = turned.orElse(file);
        this.options = options;
        shaping = options.shaping();
        layout = new TableLayout(cells, options);
        numbers = new NumberColumns(cells, layout.rows, layout.names.size(), options, warnings::add);
        times = new RowTimes(cells, layout, options.timing(), warnings::add);
        labels = new SeriesLabels(cells, layout, numbers, times);
        by = columns(shaping.by());
        List<Integer> named = columns(
                options.columns().isEmpty() && turned.isPresent() ? List.of(WideForm.VALUE) : options.columns());
        wanted = (named.isEmpty()
                        ? IntStream.range(layout.rowNames ? 1 : 0, layout.names.size())
                                .boxed()
                        : named.stream())
                .filter(column -> !layout.times.contains(column) && !by.contains(column))
                .toList();
        cells.notes.forEach(note -> warn(cells.whole(), note, ""));
        cells.skipped(layout.skipped).ifPresent(warnings::add);
    }

    public static Data read(Path file, DataOptions options) {
        return new DataReader(CellGrid.read(file, options), options).data();
    }

    /** Reads columns that are written in a script, by the same rules. */
    public static Data of(String source, Map<String, List<String>> columns, DataOptions options) {
        CellGrid cells = new CellGrid(source, '\0');
        cells.add(0, List.copyOf(columns.keySet()));
        int size = columns.values().stream().mapToInt(List::size).max().orElse(0);
        if (columns.values().stream().anyMatch(column -> column.size() != size)) {
            throw new SirException(
                    Code.TABLE,
                    "these columns differ in length",
                    "give each the same number of values, with null for a missing one\noptions go after the columns, as in data([day: 1..3, ill: [1, 2, 4]], to: 2)");
        }
        IntStream.range(0, size)
                .forEach(row -> cells.add(
                        row + 1L,
                        columns.values().stream().map(column -> column.get(row)).toList()));
        return new DataReader(cells, options).data();
    }

    private Data data() {
        int[] chosen = timed(labels.chosen(options.where()));
        double[] unsorted = read(chosen);
        Window window = Window.of(options.timing(), times, unsorted);
        // The first count in a window rises from a total before it.
        int[] order = Arrays.stream(order(unsorted))
                .filter(i -> window.holds(unsorted[i])
                        || (unsorted[i] < window.from() && !shaping.cumulative().isEmpty()))
                .toArray();
        int[] rows = Arrays.stream(order).map(i -> chosen[i]).toArray();
        if (!times.dated) {
            requireOneYear(rows);
        }
        RawSeries series =
                gather(rows, Arrays.stream(order).mapToDouble(i -> unsorted[i]).toArray(), window);
        if (shaping.per().isEmpty()) {
            return finish(series, times.period, shaping.count().isPresent() ? new double[0] : unsorted);
        } else if (!times.dated) {
            throw new SirException(
                    Code.TABLE,
                    cells.at(layout.header, layout.time()),
                    "per: needs dates, but column '" + times.name + "' holds plain numbers",
                    "name a column of dates with time:, or leave out per:");
        }
        CalendarPeriod per = shaping.per().get();
        return finish(
                new Resampling(
                                cells,
                                series,
                                per,
                                times.period,
                                options.timing().dating(),
                                warnings::add)
                        .result(),
                Optional.of(per).filter(period -> period != CalendarPeriod.DAY),
                new double[0]);
    }

    private List<Integer> columns(List<String> names) {
        return names.stream().map(layout::column).distinct().toList();
    }

    /** A case with no time cannot be counted. */
    private int[] timed(int[] rows) {
        int[] timed = shaping.count().isEmpty()
                ? rows
                : Arrays.stream(rows).filter(row -> !times.isBlank(row)).toArray();
        if (timed.length > 0 && timed.length < rows.length) {
            warn(
                    times.at(Arrays.stream(rows)
                            .filter(times::isBlank)
                            .findFirst()
                            .orElseThrow()),
                    (rows.length - timed.length) + " of " + rows.length + " rows have no '" + times.name
                            + "', and are not counted",
                    "fill them in, or count by another column with time:");
        }
        return timed.length > 0 ? timed : rows;
    }

    private double[] read(int[] rows) {
        double[] written = times.dated ? times.days(rows) : numbers.read(layout.time(), times.name, rows);
        for (int i = 0; i < rows.length; i++) {
            if (Double.isNaN(written[i])) {
                throw new SirException(
                        Code.TABLE,
                        times.at(rows[i]),
                        "this row has no time in column '" + times.name + "'",
                        "fill it in, or start the line with # if it is not data");
            }
            // Adding 0 turns -0 into 0, which sorting would tell apart.
            written[i] = (shaping.count().isPresent() ? Math.floor(written[i]) : written[i]) + 0.0;
        }
        if (!times.dated
                && times.name.toLowerCase(Locale.ROOT).contains("dat")
                && Arrays.stream(written).allMatch(time -> time > 20_000 && time < 80_000)) {
            warn(
                    cells.at(layout.header, layout.time()),
                    "'" + times.name + "' is read as plain times, but it looks like a spreadsheet's day numbers",
                    "if these are dates, format the column as dates and save the file again");
        }
        return written;
    }

    /** Whether a row of the table can stand for several of the file, so that text has no place in it. */
    private boolean merges() {
        return shaping.sum()
                || shaping.count().isPresent()
                || !by.isEmpty()
                || shaping.per().isPresent();
    }

    private RawSeries gather(int[] rows, double[] written, Window window) {
        double[] distinct = shaping.count().isPresent()
                ? LongForm.everyStep(
                        written, times.period.orElse(CalendarPeriod.DAY).spacing(), window)
                : distinct(written);
        LongForm form = new LongForm(cells, rows, written, distinct, by, warnings::add);
        Map<String, double[]> columns = new LinkedHashMap<>();
        Set<String> totals = new HashSet<>();
        if (shaping.count().isPresent()) {
            return new RawSeries(
                    distinct, form.firstRows(), form.counted(shaping.count().get()), totals, 0);
        } else if (shaping.sum()) {
            form.checkParts(columns(options.where().keySet().stream()
                    .filter(name -> options.where().get(name).size() > 1)
                    .toList()));
        } else if (form.repeated() >= 0) {
            throw labels.repeated(rows, rows[form.repeated()], options);
        }
        List<Integer> cumulative = columns(shaping.cumulative());
        List<Integer> keys = columns(List.copyOf(options.where().keySet()));
        for (int column : wanted) {
            if (cumulative.contains(column)
                    || (merges() && !options.columns().isEmpty())
                    || !(keys.contains(column) || labels.isText(column))) {
                String name = layout.names.get(column);
                Map<String, double[]> own = form.summed(name, numbers.read(column, name, rows), wanted.size());
                columns.putAll(own);
                totals.addAll(cumulative.contains(column) ? own.keySet() : Set.of());
            }
        }
        // The hour of a daily report says nothing.
        double[] days = distinct(Arrays.stream(distinct).map(Math::floor).toArray());
        return new RawSeries(
                times.dated && days.length == distinct.length ? days : distinct,
                form.firstRows(),
                columns,
                totals,
                (int) Arrays.stream(distinct)
                        .filter(time -> time < window.from())
                        .count());
    }

    /** @param uncut the times of the rows before from: and to: chose among them */
    private Data finish(RawSeries all, Optional<CalendarPeriod> period, double[] uncut) {
        RawSeries series = all.withoutLead();
        TimeColumn column = timeColumn(series, period, uncut);
        double[] ends = Arrays.copyOf(all.times(), all.size());
        for (int row = 0; row < all.lead() && column.dating() == Dating.START; row++) {
            ends[row] = Math.min(column.spacing().after(all.times()[row], 1), all.times()[row + 1]);
        }
        System.arraycopy(column.values(), 0, ends, all.lead(), series.size());
        Map<String, Column<?>> columns = new LinkedHashMap<>();
        for (int own : merges() ? List.<Integer>of() : wanted) {
            String name = layout.names.get(own);
            columns.put(name, series.columns().containsKey(name) ? null : text(own, series.rows()));
        }
        Map<String, double[]> since = new HashMap<>();
        series.columns().forEach((name, values) -> columns.put(name, Column.of(name, values)));
        for (String name : series.columns().keySet()) {
            if (all.totals().contains(name)) {
                RunningTotal total = RunningTotal.of(all.columns().get(name), ends, shaping.bridgeFalls())
                        .from(all.lead());
                total.falls(name, row -> cells.at(series.rows()[row], layout.names.indexOf(name)))
                        .ifPresent(warnings::add);
                columns.put(name, Column.of(name, total.rises()));
                since.put(name, total.since());
            }
        }
        return new Data(
                new Data.Origin(
                        cells.file,
                        cells.line(layout.header),
                        layout.names,
                        Arrays.stream(series.rows()).map(cells::line).toArray()),
                column,
                new Table(List.copyOf(columns.values())),
                since,
                List.copyOf(warnings));
    }

    /** Choosing a period must not change what a row covers, so the rows on each side of it are looked at too. */
    private TimeColumn timeColumn(RawSeries series, Optional<CalendarPeriod> period, double[] uncut) {
        double[] own = series.times();
        boolean days = times.dated && Arrays.stream(own).allMatch(time -> time == Math.floor(time));
        double[] others =
                Arrays.stream(uncut).map(time -> days ? Math.floor(time) : time).toArray();
        OptionalDouble before =
                Arrays.stream(others).filter(time -> time < own[0]).max();
        OptionalDouble after =
                Arrays.stream(others).filter(time -> time > own[own.length - 1]).min();
        double[] wider = DoubleStream.concat(DoubleStream.concat(before.stream(), Arrays.stream(own)), after.stream())
                .toArray();
        Spacing spacing = period.map(CalendarPeriod::spacing)
                .orElseGet(() -> Spacing.of(own.length > 1 ? own : wider, times.dated));
        Dating dating = period.isPresent() ? Dating.START : options.timing().dating();
        if (dating != Dating.INSTANT && Double.isNaN(spacing.step())) {
            throw new SirException(
                    Code.TABLE,
                    times.at(series.rows()[0]),
                    "one row does not show how long its period is",
                    "put the row before it in the table too; from: can then leave that out");
        }
        TimeColumn column = TimeColumn.of(
                        times.name,
                        wider,
                        dating,
                        spacing,
                        times.dated,
                        options.timing().start())
                .rows(before.isPresent() ? 1 : 0, own.length);
        IntStream.range(1, series.size())
                .filter(row ->
                        period.isEmpty() && dating == Dating.START && column.starts()[row] > column.values()[row - 1])
                .findFirst()
                .ifPresent(row -> warn(
                        times.at(series.rows()[row]),
                        "rows are absent before this one; they are missing values, for each row is taken to cover the shortest gap between rows",
                        "if rows cover longer periods in part of the file, read each part with from: and to:"));
        return column;
    }

    private Column<?> text(int column, int[] rows) {
        Map<String, String> seen = new HashMap<>();
        return Column.ofText(
                layout.names.get(column),
                Arrays.stream(rows)
                        .mapToObj(row -> cells.get(row, column))
                        .map(cell -> seen.size() < 10_000 ? seen.computeIfAbsent(cell, same -> same) : cell)
                        .toList());
    }

    private void warn(Span at, String message, String remedy) {
        warnings.add(Diagnostic.warning(Code.DATA_READING, at, message, remedy));
    }

    private static double[] distinct(double[] sorted) {
        return IntStream.range(0, sorted.length)
                .filter(i -> i == 0 || sorted[i] != sorted[i - 1])
                .mapToDouble(i -> sorted[i])
                .toArray();
    }

    private static int[] order(double[] times) {
        IntStream all = IntStream.range(0, times.length);
        return IntStream.range(1, times.length).allMatch(i -> times[i] > times[i - 1])
                ? all.toArray()
                : all.boxed()
                        .sorted(Comparator.comparingDouble(i -> times[i]))
                        .mapToInt(Integer::intValue)
                        .toArray();
    }

    /** Week or month numbers start again each year, so they would mix the years up. */
    private void requireOneYear(int[] rows) {
        int column = layout.year().filter(year -> !by.contains(year)).orElse(layout.time());
        for (int i = 1; column != layout.time() && i < rows.length; i++) {
            String year = cells.get(rows[i], column);
            int order = year.compareTo(cells.get(rows[i - 1], column));
            if (year.matches("\\d{4}")
                    && (order < 0 || (order > 0 && times.text(rows[i]).equals(times.text(rows[i - 1]))))) {
                String years = SeriesLabels.quoted(layout.names.get(column));
                String key = CellGrid.key(times.name);
                Optional<String> month = layout.names.stream()
                        .filter(name -> key.equals("day") && CellGrid.key(name).equals("month"))
                        .findFirst();
                String both = "write time: [" + years
                        + month.map(name -> ", " + SeriesLabels.quoted(name)).orElse("") + ", "
                        + SeriesLabels.quoted(times.name) + "]";
                throw new SirException(
                        Code.TABLE,
                        times.at(rows[i]),
                        "'" + times.name + "' starts again each year, so it does not put these rows in order",
                        key.contains("month") || month.isPresent()
                                ? both
                                : !times.namesWeeks()
                                        ? "keep one year, as in where: [" + years + ": " + year + "]"
                                        : both
                                                + ", weeks: 'iso' (Monday to Sunday), or the same with weeks: 'mmwr' (Sunday to Saturday)");
            }
        }
    }
}
