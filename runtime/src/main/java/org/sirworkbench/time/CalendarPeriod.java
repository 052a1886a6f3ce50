package org.sirworkbench.time;

import java.time.LocalDate;
import java.util.Optional;

/** The parts of the calendar that counts are reported by. */
public enum CalendarPeriod {
    DAY("day"),
    /** Monday to Sunday. */
    ISO_WEEK("week"),
    /** Sunday to Saturday, as in the CDC's Morbidity and Mortality Weekly Report. */
    MMWR_WEEK("week"),
    MONTH("month");

    private static final int WEEK = 7;

    private final String word;

    CalendarPeriod(String word) {
        this.word = word;
    }

    public String word() {
        return word;
    }

    /** The first day of the period that holds a date. */
    public LocalDate first(LocalDate date) {
        return switch (this) {
            case DAY -> date;
            case ISO_WEEK -> date.minusDays(date.getDayOfWeek().getValue() - 1);
            case MMWR_WEEK -> date.minusDays(date.getDayOfWeek().getValue() % WEEK);
            case MONTH -> date.withDayOfMonth(1);
        };
    }

    /** The first day of a year's period with this number, if it has one. Week 1 of either kind holds 4 January. */
    public Optional<LocalDate> numbered(int year, int number) {
        double day = spacing().after((double) opening(year).toEpochDay(), number - 1);
        return number >= 1 && day < opening(year + 1).toEpochDay()
                ? Optional.of(LocalDate.ofEpochDay((long) day))
                : Optional.empty();
    }

    public Spacing spacing() {
        return this == MONTH ? new Spacing(1, true, true) : Spacing.every(this == DAY ? 1 : WEEK);
    }

    private LocalDate opening(int year) {
        return first(LocalDate.of(year, 1, this == DAY ? 1 : 4));
    }
}
