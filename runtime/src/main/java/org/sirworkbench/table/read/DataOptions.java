package org.sirworkbench.table.read;

import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.sirworkbench.time.CalendarPeriod;

/**
 * How to read a data file. What is left empty is worked out from the file.
 *
 * @param skip how many lines stand above the header
 * @param missing further texts that mean a missing value
 * @param columns the only columns to read
 * @param where keeps only the rows with one of these values in each of these columns
 */
public record DataOptions(
        Optional<String> sheet,
        Optional<Integer> skip,
        Optional<Character> decimal,
        List<String> missing,
        List<String> columns,
        Map<String, List<String>> where,
        TimeOptions timing,
        SeriesOptions shaping) {
    /**
     * How the times of rows are written, and which are wanted.
     *
     * @param columns one; or the year with a week, a month, or a month and a day
     * @param pattern such as dd/MM/yyyy
     * @param from with {@code to}, a date, week, month or number
     */
    public record TimeOptions(
            List<String> columns,
            Optional<LocalDate> start,
            Optional<String> pattern,
            Optional<CalendarPeriod> weeks,
            TimeColumn.Dating dating,
            Optional<String> from,
            Optional<String> to) {}

    /**
     * How rows become series.
     *
     * @param sum whether rows that share a time are added up
     * @param count the name for the number of rows at each time, if each row is a case
     * @param by columns whose values each get series of their own
     * @param cumulative columns of running totals, to be turned into new cases
     * @param bridgeFalls whether a running total above a later one is left out
     */
    public record SeriesOptions(
            boolean sum,
            Optional<String> count,
            List<String> by,
            Optional<CalendarPeriod> per,
            List<String> cumulative,
            boolean bridgeFalls) {}
}
