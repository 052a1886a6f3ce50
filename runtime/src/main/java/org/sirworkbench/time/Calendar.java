package org.sirworkbench.time;

import java.time.LocalDate;
import java.time.format.DateTimeParseException;
import java.time.temporal.ChronoUnit;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.diagnostic.Span;

/** Converts between times and dates. Time 0 is {@code start}; a year has 365.25 days and a month a twelfth of that. */
public record Calendar(LocalDate start, double daysPerUnit) {

    /** A time this share of a day before midnight belongs to the next day. */
    private static final double ROUNDING = 1e-6;

    private static final Map<String, Double> DAYS = Map.of(
            "hour",
            1.0 / 24,
            "day",
            1.0,
            "week",
            7.0,
            "biweek",
            14.0,
            "fortnight",
            14.0,
            "month",
            365.25 / 12,
            "year",
            365.25);

    /** The calendar of a model whose time unit is, for example, 'days' or 'weeks'. */
    public static Calendar of(LocalDate start, String unit) {
        Optional<Double> days = daysIn(unit);
        if (days.isEmpty()) {
            throw new SirException(
                    Code.DATE,
                    "dates cannot be counted in '" + unit + "'",
                    "give the model one of the units 'hours', 'days', 'weeks', 'fortnights', 'months' or 'years'");
        }
        return new Calendar(start, days.get());
    }

    public static Optional<Double> daysIn(String unit) {
        return Optional.ofNullable(DAYS.get(unit.toLowerCase(Locale.ROOT).replaceFirst("s$", "")));
    }

    /** Reads a date written as 2020-03-09. */
    public static LocalDate parse(String text, Span at) {
        try {
            return LocalDate.parse(text.strip());
        } catch (DateTimeParseException e) {
            throw new SirException(
                    Code.DATE, at, "'" + text + "' is not a date", "write year, month and day, as in '2020-03-09'");
        }
    }

    /** The error for a date in a scenario that has no calendar. */
    public static SirException missing(LocalDate date, Span at) {
        return new SirException(
                Code.DATE,
                at,
                "a date needs a calendar, and this scenario has none",
                "say which date time 0 is: time 0..100, start: '" + date + "'");
    }

    public double time(LocalDate date) {
        return ChronoUnit.DAYS.between(start, date) / daysPerUnit;
    }

    /** The day in which a time falls. */
    public LocalDate date(double time) {
        return start.plusDays((long) Math.floor(time * daysPerUnit + ROUNDING));
    }
}
