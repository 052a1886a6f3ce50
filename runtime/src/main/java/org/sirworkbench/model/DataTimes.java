package org.sirworkbench.model;

import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.Diagnostic;
import org.sirworkbench.diagnostic.Numbers;
import org.sirworkbench.diagnostic.Span;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.expr.Expr.Num;
import org.sirworkbench.expr.Expr.Schedule;
import org.sirworkbench.table.read.Data;
import org.sirworkbench.table.read.TimeColumn;
import org.sirworkbench.time.Calendar;
import org.sirworkbench.time.TimeSpan;

/** Places the rows of a table of data in a scenario's time. */
public final class DataTimes {
    /** Months differ in length by up to 11%, and still count as even. */
    private static final double UNEVEN = 0.12;
    /** Data are far past the end of a run when they go on for this share of its length more. */
    private static final double FAR = 0.5;

    private DataTimes() {}

    /** When each row is observed. For a row that covers a period, that is the period's end. */
    public static double[] of(Data data, Scenario scenario) {
        return place(data.times().values(), data, scenario);
    }

    /** When the count in each row of a column begins. That of a lone row with no period begins with the run. */
    public static double[] starts(Data data, String column, Scenario scenario) {
        return Arrays.stream(place(data.starts(column), data, scenario))
                .map(time -> Double.isNaN(time) ? scenario.time().from() : time)
                .toArray();
    }

    /** Times in the terms of a table's time column, in those of a scenario. */
    public static double[] place(double[] times, Data data, Scenario scenario) {
        return instants(times, data.times()).stream()
                .mapToDouble(time -> time instanceof Expr.Day day ? of(day, scenario) : ((Num) time).value())
                .toArray();
    }

    /** A warning for a column of counts whose rows are unevenly spaced, if nothing says what each count covers. */
    public static Optional<Diagnostic> unevenCounts(Data data, String column, Span at) {
        TimeColumn times = data.times();
        double[] values = data.numbers(column);
        double[] gaps = IntStream.range(0, values.length)
                .filter(row -> !Double.isNaN(values[row]))
                .mapToDouble(row -> times.values()[row] - times.starts()[row])
                .sorted()
                .toArray();
        if (times.dating() != TimeColumn.Dating.INSTANT
                || data.since().containsKey(data.require(column))
                || gaps.length < 2
                || gaps[gaps.length - 1] <= gaps[0] * (1 + UNEVEN)) {
            return Optional.empty();
        }
        return Optional.of(
                Diagnostic.warning(
                        Code.FIT_DOUBT,
                        at,
                        "the rows of the data are unevenly spaced, with gaps from " + Numbers.brief(gaps[0]) + " to "
                                + Numbers.brief(gaps[gaps.length - 1]) + (times.dated() ? " days" : "")
                                + "; each count is taken to cover its whole gap",
                        times.spacing().regular()
                                ? "if some reports are simply absent, add dated: 'end' to data(…)"
                                : "if some reports are simply absent, add their rows with the count left blank; if none is, add dated: 'end' to data(…)"));
    }

    /** A schedule that follows a column. Rows with no value are left out. */
    public static Schedule schedule(Data data, String column, boolean linear, Span at) {
        double[] values = data.numbers(column);
        List<Expr> times = instants(data.times().written(), data.times());
        int[] known = IntStream.range(0, values.length)
                .filter(row -> !Double.isNaN(values[row]))
                .toArray();
        return new Schedule(
                linear,
                Arrays.stream(known).mapToObj(times::get).toList(),
                Arrays.stream(known)
                        .<Expr>mapToObj(row -> Expr.number(values[row]))
                        .toList(),
                at);
    }

    /**
     * A warning if the table and the scenario count time in different units or from different dates, or end far apart.
     */
    public static Optional<Diagnostic> disagreement(Data data, Scenario scenario) {
        return otherUnit(data, scenario.model().unit())
                .or(() -> otherStart(data, scenario))
                .or(() -> overrun(data, scenario));
    }

    /** Only an end that the script states can be meant. */
    private static Optional<Diagnostic> overrun(Data data, Scenario scenario) {
        TimeSpan span = scenario.time();
        double[] times = of(data, scenario);
        double last = times[times.length - 1];
        if (!span.at().isKnown() || last - span.to() <= FAR * (span.to() - span.from())) {
            return Optional.empty();
        }
        int within =
                (int) Arrays.stream(times).filter(time -> time <= span.to()).count();
        String lengthen =
                "lengthen the scenario: time " + Numbers.brief(span.from()) + ".." + Numbers.brief(Math.ceil(last));
        return Optional.of(Diagnostic.warning(
                Code.DATA_READING,
                Span.NONE,
                "the data run to time " + Numbers.brief(last)
                        + (data.times().dated() ? " (" + data.times().date(times.length - 1) + ")" : "")
                        + ", far past the scenario's end at " + Numbers.brief(span.to()) + "; all their rows are used",
                within == 0
                        ? "check that both count time from the same start, or " + lengthen
                        : "to stop with the scenario, add to: "
                                + (data.times().dated()
                                        ? "'" + data.times().date(within - 1) + "'"
                                        : Numbers.exact(data.times().written()[within - 1]))
                                + " to data(…); or " + lengthen));
    }

    private static Optional<Diagnostic> otherUnit(Data data, String unit) {
        String name = data.times().name();
        Optional<Double> own = Arrays.stream(name.toLowerCase(Locale.ROOT).split("[^a-z]+"))
                .flatMap(word -> Calendar.daysIn(word).stream())
                .findFirst();
        return data.times().dated()
                        || own.isEmpty()
                        || Calendar.daysIn(unit).isEmpty()
                        || own.equals(Calendar.daysIn(unit))
                ? Optional.empty()
                : Optional.of(Diagnostic.warning(
                        Code.DATA_READING,
                        Span.NONE,
                        "the times in column '" + name + "' are taken as they stand, but the model counts in " + unit,
                        "if the model's rates are in the column's unit, say so in the model, as in: unit 'weeks'\nif not, give the data dates, or times in "
                                + unit));
    }

    private static Optional<Diagnostic> otherStart(Data data, Scenario scenario) {
        return data.times()
                .start()
                .flatMap(own -> scenario.time()
                        .start()
                        .filter(other -> !other.equals(own))
                        .map(other -> Diagnostic.warning(
                                Code.DATA_READING,
                                Span.NONE,
                                "time 0 is " + own + " in the data but " + other
                                        + " in the scenario, so the data are shifted against the scenario's dates",
                                "leave start: out of data(…) to use the scenario's")));
    }

    public static double of(Expr.Day day, Scenario scenario) {
        LocalDate origin = day.fixed() ? day.origin() : scenario.time().start().orElse(day.origin());
        return (day.sinceEpoch() - origin.toEpochDay())
                / Calendar.of(origin, scenario.model().unit()).daysPerUnit();
    }

    private static List<Expr> instants(double[] values, TimeColumn times) {
        Optional<LocalDate> origin = times.origin(Optional.empty());
        return Arrays.stream(values)
                .<Expr>mapToObj(value -> times.dated()
                        ? new Expr.Day(
                                value, origin.orElseThrow(), times.start().isPresent())
                        : Expr.number(value))
                .toList();
    }
}
