package org.sirworkbench.forecast;

import java.time.DayOfWeek;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.Numbers;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.diagnostic.Span;
import org.sirworkbench.fit.Problem;
import org.sirworkbench.model.DataTimes;
import org.sirworkbench.model.Scenario;
import org.sirworkbench.observation.Series;
import org.sirworkbench.table.read.Data;
import org.sirworkbench.table.read.TimeColumn;
import org.sirworkbench.time.Calendar;
import org.sirworkbench.time.CalendarPeriod;
import org.sirworkbench.time.Spacing;

/**
 * The rows that one series is forecast for: its table's rows after its last value, and then more at their spacing. Row
 * 0 is the last that was observed, from which a picture's fan opens; it is no part of the forecast.
 *
 * @param rows in the terms of the series' table
 * @param series the same in those of the scenario
 */
public record Horizon(TimeColumn rows, Series series, Scenario scenario) {
    private static final Pattern WEEK = Pattern.compile("(\\d{4})-?W(\\d\\d?)");
    /** A time this share of a row's interval from its end is the end. */
    private static final double ROUNDING = 1e-6;

    /** @param until a time, or the text of a date or a week; {@code most} rows are made if it is further */
    static Horizon of(Problem problem, Series series, Object until, int most) {
        Data data = problem.tableOf(series);
        TimeColumn own = data.times();
        if (Double.isNaN(own.spacing().step())) {
            throw new SirException(
                    Code.FIT,
                    series.observation().at(),
                    "a forecast follows the spacing of the data, and one row has none",
                    "give the data another row; its values may be blank");
        }
        int last = IntStream.range(0, data.size())
                .filter(row -> !Double.isNaN(series.values()[row]))
                .max()
                .orElse(data.size() - 1);
        TimeColumn more = own.following(most);
        double[] ends = joined(own.values(), last, more.values());
        double[] starts = joined(own.starts(), last, more.starts());
        Scenario scenario = problem.scenario();
        double[] times = DataTimes.place(ends, data, scenario);
        double[] begins = DataTimes.place(starts, data, scenario);
        double end = time(until, own, scenario);
        int size = 1;
        while (size < ends.length && isReached(own, until, end, begins[size], times[size])) {
            size++;
        }
        return new Horizon(
                new TimeColumn(
                        own.name(),
                        Arrays.copyOf(ends, size),
                        Arrays.copyOf(starts, size),
                        own.dating(),
                        own.spacing(),
                        own.dated(),
                        own.start()),
                series.at(Arrays.copyOf(times, size), Arrays.copyOf(begins, size)),
                scenario);
    }

    public String name() {
        return series.observation().column();
    }

    /** With row 0. */
    public int size() {
        return series.size();
    }

    /** The row that ends at a time or a date; for rows that are weeks or months, the one that holds a date. */
    public int row(Object when) {
        double time = time(when, rows, scenario);
        return IntStream.range(1, size())
                .filter(row -> {
                    double start = series.starts()[row];
                    double end = series.times()[row];
                    return holdsDates(rows, when)
                            ? time >= start && time < end
                            : Math.abs(time - end) <= ROUNDING * (end - start);
                })
                .findFirst()
                .orElseThrow(() -> new SirException(
                        Code.NO_SUCH_RESULT,
                        "the forecast of '" + name() + "' has no row at "
                                + (when instanceof Number ? Numbers.brief(time) : when),
                        size() == 1 ? "forecast further, with until:" : "its rows are at " + listed()));
    }

    /** Whether the rows have dates: their own, or those of the scenario's calendar. */
    boolean hasDates() {
        return rows.dated() || scenario.calendar().isPresent();
    }

    /** The date that a row states. */
    LocalDate date(int row) {
        return rows.dated() ? rows.date(row) : scenario.calendar().orElseThrow().date(rows.written()[row]);
    }

    /** A row's last day since 1970, or its time if it has no date. */
    double lastDay(int row) {
        double end = rows.values()[row];
        if (!hasDates()) {
            return end;
        }
        return (rows.dated() ? end : scenario.calendar().orElseThrow().date(end).toEpochDay())
                - (rows.dating() == TimeColumn.Dating.START ? 1 : 0);
    }

    /** The usual length of a row, in the terms of {@link #lastDay}. */
    double step() {
        return rows.spacing().step()
                * (rows.spacing().months()
                        ? Calendar.daysIn("month").orElseThrow()
                        : rows.dated()
                                ? 1
                                : scenario.calendar().map(Calendar::daysPerUnit).orElse(1.0));
    }

    /** The rows, as a message lists them. */
    String listed() {
        return label(1)
                + (size() > 2 ? ", " + label(2) : "")
                + (size() > 4 ? ", …" : "")
                + (size() > 3 ? ", " + label(size() - 1) : "");
    }

    String label(int row) {
        return Numbers.brief(series.times()[row]) + (hasDates() ? " (" + date(row) + ")" : "");
    }

    private static boolean holdsDates(TimeColumn rows, Object when) {
        return !(when instanceof Number) && rows.dating() == TimeColumn.Dating.START;
    }

    private static boolean isReached(TimeColumn rows, Object until, double time, double start, double end) {
        return holdsDates(rows, until) ? start <= time : end <= time + ROUNDING * (end - start);
    }

    private static double time(Object when, TimeColumn rows, Scenario scenario) {
        if (when instanceof Number number) {
            return number.doubleValue();
        }
        Matcher week = WEEK.matcher(when.toString());
        LocalDate date = week.matches() ? firstDay(week, rows) : Calendar.parse(when.toString(), Span.NONE);
        return rows.origin(scenario.time().start())
                .filter(origin -> rows.dated())
                .map(origin -> Calendar.of(origin, scenario.model().unit()))
                .or(scenario::calendar)
                .orElseThrow(() -> Calendar.missing(date, Span.NONE))
                .time(date);
    }

    /** The first day of a week, numbered as the rows are. */
    private static LocalDate firstDay(Matcher week, TimeColumn rows) {
        CalendarPeriod kind = rows.dated() && rows.date(0).getDayOfWeek() == DayOfWeek.SUNDAY
                ? CalendarPeriod.MMWR_WEEK
                : CalendarPeriod.ISO_WEEK;
        return Optional.of(kind)
                .filter(period -> rows.dated()
                        && rows.dating() == TimeColumn.Dating.START
                        && rows.spacing().equals(period.spacing())
                        && period.first(rows.date(0)).equals(Spacing.date(rows.starts()[0])))
                .flatMap(period -> period.numbered(Integer.parseInt(week.group(1)), Integer.parseInt(week.group(2))))
                .orElseThrow(() -> new SirException(
                        Code.DATE,
                        "'" + week.group() + "' is no week of these data",
                        "give a date, as in '2020-03-09', or a time"));
    }

    private static double[] joined(double[] own, int from, double[] more) {
        return DoubleStream.concat(Arrays.stream(own, from, own.length), Arrays.stream(more))
                .toArray();
    }
}
