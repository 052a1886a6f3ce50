package org.sirworkbench.model;

import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.Diagnostic;
import org.sirworkbench.diagnostic.Span;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.expr.Expr.Num;
import org.sirworkbench.expr.Expr.Schedule;
import org.sirworkbench.table.read.Data;
import org.sirworkbench.time.Calendar;

/** Places the rows of a table of data in a scenario's time. */
public final class DataTimes {
    private DataTimes() {}

    public static double[] of(Data data, Scenario scenario) {
        return rows(data).stream()
                .mapToDouble(time -> time instanceof Expr.Day day ? of(day, scenario) : ((Num) time).value())
                .toArray();
    }

    /** A schedule that follows a column. Rows with no value are left out. */
    public static Schedule schedule(Data data, String column, boolean linear, Span at) {
        double[] values = data.numbers(column);
        List<Expr> times = rows(data);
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

    /** A warning if the table and the scenario count time in different units, or from different dates. */
    public static Optional<Diagnostic> disagreement(Data data, Scenario scenario) {
        return otherUnit(data, scenario.model().unit()).or(() -> otherStart(data, scenario));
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

    private static List<Expr> rows(Data data) {
        Data.TimeColumn times = data.times();
        Optional<LocalDate> origin = times.origin(Optional.empty());
        return Arrays.stream(times.values())
                .<Expr>mapToObj(value -> times.dated()
                        ? new Expr.Day(
                                value, origin.orElseThrow(), times.start().isPresent())
                        : Expr.number(value))
                .toList();
    }
}
