package org.sirworkbench.table.read;

import java.util.Arrays;
import java.util.Optional;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.Numbers;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.diagnostic.Span;
import org.sirworkbench.time.CalendarPeriod;
import org.sirworkbench.time.Spacing;

/** The rows that {@code from:} and {@code to:} choose: those whose written time is at least one and below the other. */
record Window(double from, double before) {
    /** A week or a month is chosen if any of its days is. */
    static Window of(DataOptions.TimeOptions timing, RowTimes times, double[] written) {
        double first = Arrays.stream(written).min().orElseThrow();
        double zero = timing.start().map(date -> (double) date.toEpochDay()).orElse(Math.floor(first));
        if (times.dated
                && timing.start().isEmpty()
                && timing.from()
                        .filter(from -> date(from).isEmpty() && isNumber(from))
                        .isPresent()) {
            throw new SirException(
                    Code.DATE,
                    "from: is a number, but these rows have dates, and nothing says which date is time 0",
                    "give a date, as in from: '" + Spacing.date(first) + "'; or add start: to count days from it");
        }
        double from = timing.from()
                .map(text -> bound(text, timing, times, zero).from)
                .map(day -> times.period
                        .map(period -> (double) period.first(Spacing.date(day)).toEpochDay())
                        .orElse(day))
                .orElse(Double.NEGATIVE_INFINITY);
        Window window = new Window(
                from,
                timing.to().map(text -> bound(text, timing, times, zero).before).orElse(Double.POSITIVE_INFINITY));
        double last = Arrays.stream(written).max().orElseThrow();
        if (Arrays.stream(written).noneMatch(window::holds)) {
            throw new SirException(
                    Code.TABLE,
                    "no row is in the period that from: and to: choose",
                    "the rows run from "
                            + (times.dated
                                    ? "'" + Spacing.date(first) + "' to '" + Spacing.date(last) + "'"
                                    : Numbers.exact(first) + " to " + Numbers.exact(last)));
        }
        return window;
    }

    boolean holds(double time) {
        return time >= from && time < before;
    }

    private static boolean isNumber(String text) {
        return Numbers.parse(text).isPresent() && !text.contains("/");
    }

    private static Optional<DateText> date(String text) {
        return DateText.parse(text).or(() -> DateText.compact(text));
    }

    private static Window bound(String text, DataOptions.TimeOptions timing, RowTimes times, double zero) {
        if (isNumber(text) && (!times.dated || date(text).isEmpty())) {
            double time = Numbers.parse(text).orElseThrow() + (times.dated ? zero : 0);
            // A period's time is its end, and it is written as its start.
            return times.period.isPresent()
                    ? new Window(
                            time - 1,
                            times.period.get().first(Spacing.date(time)).toEpochDay())
                    : instant(time, times.dated);
        } else if (!times.dated) {
            throw new SirException(
                    Code.DATE,
                    "'" + text + "' is not a number, but column '" + times.name + "' holds numbers",
                    "give from: and to: as numbers, or name a column of dates with time:");
        }
        DateText date = date(text)
                .filter(found -> found.isPeriod() || (!found.order().equals("?") && !found.shortYear()))
                .orElseThrow(() -> notABound(text));
        if (!date.isPeriod()) {
            double day = date.in(date.order().equals(DateText.NAMED) ? "dmy" : date.order())
                    .orElseThrow(() -> notABound(text))
                    .toEpochDay();
            return instant(day + date.dayShare(), true);
        }
        // '2020-10' is a week only where the rows are weeks that are written in that way too.
        CalendarPeriod period = date.order().equals(DateText.WEEK)
                ? timing.weeks().orElse(CalendarPeriod.ISO_WEEK)
                : date.order().equals(DateText.NUMBERED) && (isNumber(text) || times.numbered)
                        ? times.period.or(timing::weeks).orElseThrow(() -> notABound(text))
                        : CalendarPeriod.MONTH;
        double first = RowTimes.first(date, period, text, () -> Span.NONE).toEpochDay();
        return new Window(first, period.spacing().after(first, 1));
    }

    /** A date without a time of day stands for the whole day. */
    private static Window instant(double time, boolean dated) {
        return new Window(time, dated && time == Math.floor(time) ? time + 1 : Math.nextUp(time));
    }

    private static SirException notABound(String text) {
        return new SirException(
                Code.DATE,
                "'" + text + "' is not a date, a week or a month that can be read in one way only",
                "write it as '2020-03-09', '2020-W11' or 'March 2020'");
    }
}
