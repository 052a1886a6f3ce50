package org.sirworkbench.table.read;

import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.Diagnostic;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.diagnostic.Span;
import org.sirworkbench.time.CalendarPeriod;

/** Reads the times of rows, settling by the whole column whether they are numbers, dates, weeks or months. */
final class RowTimes {
    private static final int SAMPLED = 50;
    private static final int MONTHS = 12;
    private static final String WEEK_WORDS = "(?i).*(week|wk|woche|kw|semaine|semana|settimana|uge|vecka).*";

    final String name;
    final boolean dated;
    /** What each row is labelled with, if that is not an instant. */
    final Optional<CalendarPeriod> period;

    /** Whether rows are written like 2020-10 or 202010, which does not say whether that is a week or a month. */
    final boolean numbered;

    private final CellGrid cells;
    private final TableLayout layout;
    private final Optional<String> given;
    private final Consumer<Diagnostic> warn;
    private String open = "";

    RowTimes(CellGrid cells, TableLayout layout, DataOptions.TimeOptions timing, Consumer<Diagnostic> warn) {
        this.cells = cells;
        this.layout = layout;
        this.warn = warn;
        name = layout.times.stream().map(layout.names::get).collect(Collectors.joining(" and "));
        given = timing.pattern().map(RowTimes::order);
        int[] sample = Arrays.stream(layout.rows)
                .filter(row -> !isBlank(row))
                .limit(SAMPLED)
                .toArray();
        int[] parsed =
                Arrays.stream(sample).filter(row -> parse(row).isPresent()).toArray();
        // A number that merely could be a week, among others that could not, is a time.
        boolean numbers =
                Arrays.stream(sample).allMatch(row -> NumberText.kind(text(row)).isNumber())
                        && Arrays.stream(sample).anyMatch(row -> !text(row).matches("\\d{6}|\\d{8}"));
        dated = given.isPresent() || layout.times.size() > 1 || (2 * parsed.length > sample.length && !numbers);
        period = dated && parsed.length > 0 ? period(parsed[0], timing.weeks()) : Optional.empty();
        numbered = period.isPresent()
                && layout.times.size() == 1
                && parse(parsed[0]).orElseThrow().order().equals(DateText.NUMBERED);
        if (!dated && timing.weeks().isPresent()) {
            throw new SirException(
                    Code.TABLE,
                    cells.at(layout.header, layout.time()),
                    "weeks: needs the year of each week, but '" + name + "' holds plain numbers",
                    "name both columns, as in time: ['year', 'week']; or leave out weeks: to take the numbers as times");
        }
    }

    /** The time of a row as one text. */
    String text(int row) {
        List<String> parts = layout.times.stream()
                .map(column -> whole(cells.get(row, column)))
                .toList();
        return parts.size() > 1 && parts.get(1).matches("\\p{L}{3,}\\.?")
                ? String.join(" ", parts)
                : String.join("-", parts);
    }

    boolean namesWeeks() {
        return name.matches(WEEK_WORDS);
    }

    boolean isBlank(int row) {
        return layout.times.stream()
                .anyMatch(column -> NumberText.kind(cells.get(row, column)) == NumberText.Marking.MISSING);
    }

    Span at(int row) {
        return cells.at(row, layout.times.get(layout.times.size() - 1));
    }

    /** Days since 1970, with the time of day as a fraction. A week or a month is its first day. */
    double[] days(int[] rows) {
        double[] days = new double[rows.length];
        for (int i = 0; i < rows.length; i++) {
            int row = rows[i];
            DateText text = parse(row)
                    .filter(found -> found.isPeriod() == period.isPresent())
                    .orElseThrow(() -> notADate(row));
            days[i] = (text.isPeriod() ? first(text, period.get(), text(row), () -> at(row)) : date(text, row, i == 0))
                            .toEpochDay()
                    + text.dayShare();
        }
        return days;
    }

    /** The first day of a numbered week or month, which must exist. */
    static LocalDate first(DateText text, CalendarPeriod period, String written, Supplier<Span> at) {
        return period.numbered(text.first(), text.second()).orElseThrow(() -> {
            boolean iso = period == CalendarPeriod.ISO_WEEK;
            boolean other = period != CalendarPeriod.MONTH
                    && (iso ? CalendarPeriod.MMWR_WEEK : CalendarPeriod.ISO_WEEK)
                            .numbered(text.first(), text.second())
                            .isPresent();
            return new SirException(
                    Code.CELL,
                    at.get(),
                    "'" + written + "' is no " + (period == CalendarPeriod.MONTH ? "" : iso ? "ISO " : "MMWR ")
                            + period.word() + " of " + text.first(),
                    !other
                            ? "correct it"
                            : iso
                                    ? "if these are the CDC's weeks, from Sunday to Saturday, write weeks: 'mmwr'"
                                    : "if these weeks run from Monday to Sunday, write weeks: 'iso'");
        });
    }

    /** pandas writes whole numbers as 51.0 in a column that has a blank. */
    private static String whole(String cell) {
        return cell.endsWith(".0") && cell.matches("\\d+\\.0") ? cell.substring(0, cell.length() - 2) : cell;
    }

    private Optional<DateText> parse(int row) {
        String text = text(row);
        return DateText.parse(text).or(() -> DateText.compact(text));
    }

    private Optional<CalendarPeriod> period(int row, Optional<CalendarPeriod> weeks) {
        DateText text = parse(row).orElseThrow();
        if (!text.isPeriod()) {
            return Optional.empty();
        } else if (text.order().equals(DateText.WEEK)) {
            return weeks.or(() -> Optional.of(CalendarPeriod.ISO_WEEK));
        } else if (text.order().equals(DateText.MONTH) || given.equals(Optional.of(DateText.MONTH))) {
            return Optional.of(CalendarPeriod.MONTH);
        } else if (weeks.isPresent()) {
            return weeks;
        }
        boolean months = !namesWeeks()
                && Arrays.stream(layout.rows)
                        .allMatch(other -> parse(other).map(DateText::second).orElse(0) <= MONTHS);
        if ((!namesWeeks() && name.toLowerCase(Locale.ROOT).contains("month"))
                || (months && layout.times.size() == 1 && text(row).matches("\\d{4}-\\d\\d"))) {
            return Optional.of(CalendarPeriod.MONTH);
        }
        throw new SirException(
                Code.CELL,
                at(row),
                "'" + text(row) + "' in '" + name + "' looks like a year and a week" + (months ? " or month" : "")
                        + ", and weeks are numbered in two ways",
                "add weeks: 'iso' (Monday to Sunday, as in Europe) or weeks: 'mmwr' (Sunday to Saturday, as at the CDC)"
                        + (months ? "\nfor months, add dates: 'yyyyMM'" : ""));
    }

    private LocalDate date(DateText text, int row, boolean isFirst) {
        String order = text.order();
        if (order.equals(DateText.NAMED)) {
            order = text.shortYear() && given.orElse("").startsWith("y") ? "ymd" : "dmy";
        } else if (order.equals("?") || (order.equals("dmy") && given.isPresent())) {
            open = open.isEmpty()
                    ? given.filter(fields -> !fields.equals(DateText.MONTH)).orElseGet(() -> settle(row))
                    : open;
            order = open;
        }
        LocalDate date = text.in(order).orElseThrow(() -> notADate(row));
        if (isFirst && text.shortYear() && given.isEmpty()) {
            warn.accept(Diagnostic.warning(
                    Code.DATA_READING,
                    at(row),
                    "the years have two digits; '" + text(row) + "' is read as " + date,
                    "add dates: '" + (order.equals("mdy") ? "MM/dd/yy" : "dd/MM/yy")
                            + "' to confirm that, or another order to correct it"));
        }
        return date;
    }

    private static String order(String pattern) {
        String order = pattern.toLowerCase(Locale.ROOT)
                .replaceAll("[ t']+h.*", "")
                .replaceAll("[^dmy]", "")
                .replaceAll("(.)\\1+", "$1");
        if (!Set.of("dmy", "mdy", "ymd", "ydm", "ym", "my").contains(order)) {
            throw new SirException(
                    Code.CELL,
                    "'" + pattern + "' is no pattern for dates",
                    "write, for example, dates: 'dd/MM/yyyy' or dates: 'MM/dd/yyyy'; for weeks, use weeks: 'iso' or 'mmwr'");
        }
        return order.length() == 2 ? DateText.MONTH : order;
    }

    /** Every row of data is a clue, chosen or not. */
    private String settle(int example) {
        int[] votes = new int[2];
        for (int row : layout.rows) {
            parse(row).filter(text -> text.order().equals("?")).ifPresent(text -> {
                votes[0] += text.first() > MONTHS ? 1 : 0;
                votes[1] += text.second() > MONTHS ? 1 : 0;
            });
        }
        if (votes[0] == votes[1]) {
            throw new SirException(
                    Code.CELL,
                    at(example),
                    "'" + text(example) + "' in column '" + name
                            + "' is ambiguous: nothing in the column tells day from month",
                    "say which comes first: add dates: 'dd/MM/yyyy' or dates: 'MM/dd/yyyy'");
        }
        return votes[0] > votes[1] ? "dmy" : "mdy";
    }

    private SirException notADate(int row) {
        return new SirException(
                Code.CELL,
                at(row),
                (text(row).isEmpty() ? "an empty cell" : "'" + text(row) + "'") + " in column '" + name + "' is not a "
                        + period.map(CalendarPeriod::word).orElse("date")
                        + (open.isEmpty() ? "" : " in the order of the others"),
                "correct it, or start the line with # if it is not data");
    }
}
