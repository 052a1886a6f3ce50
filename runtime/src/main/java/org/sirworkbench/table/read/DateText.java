package org.sirworkbench.table.read;

import java.time.DateTimeException;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.Month;
import java.time.format.TextStyle;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A date as it is written: three numbers whose order may still be open, and a time of day.
 *
 * @param order such as "ymd" or "dmy"; "?" where only the rest of the column can tell day from month; or one of the
 *     constants
 * @param shortYear whether the year has two digits
 */
record DateText(int first, int second, int third, String order, double dayShare, boolean shortYear) {
    /** A year and a week. */
    static final String WEEK = "yw";
    /** A year and a month. */
    static final String MONTH = "ym";
    /** A year and a number that may be either. */
    static final String NUMBERED = "yn";
    /** A day, a month by its name, and a year; if that is short, it may be the first. */
    static final String NAMED = "dMy";

    private static final Pattern CLOCK = Pattern.compile(
            "(?:T|,? +)(\\d\\d?):(\\d\\d)(?::(\\d\\d(?:[.,]\\d+)?))?\\s?([AaPp][Mm])?\\s?(?:Z|UTC|GMT|CES?T|[-+]\\d\\d(?::?\\d\\d)?)?$");
    private static final Pattern NUMERIC =
            Pattern.compile("(\\d{4}|\\d\\d?)([-./])\\s?(\\d\\d?)\\2\\s?(\\d{4}|\\d\\d?)\\.?");
    private static final Pattern YEAR_FIRST = Pattern.compile("(\\d{4})(?:[-/_ ]?(K?[Ww]) ?|[-/_])(\\d\\d?)");
    private static final Pattern YEAR_LAST = Pattern.compile("(\\d\\d?)[-/](\\d{4})");
    private static final Pattern COMPACT = Pattern.compile("((?:1[89]|20)\\d\\d)([0-5]\\d)([0-3]\\d)?");
    private static final Pattern TOKEN = Pattern.compile("(\\d{1,8})(?:st|nd|rd|th|er)?|(\\p{L}+)");
    private static final int LONGEST = 50;
    /** As in POSIX, 69 is 1969 and 68 is 2068. */
    private static final int PIVOT = 69;

    static Optional<DateText> parse(String cell) {
        if (cell.length() < 5 || cell.length() > LONGEST) {
            return Optional.empty();
        }
        String text = cell;
        double share = 0;
        Matcher clock = cell.indexOf(':') < 0 ? null : CLOCK.matcher(cell);
        if (clock != null && clock.find()) {
            int hour = Integer.parseInt(clock.group(1));
            hour = clock.group(4) == null ? hour : hour % 12 + (clock.group(4).equalsIgnoreCase("pm") ? 12 : 0);
            share = (3600 * hour
                            + 60 * Integer.parseInt(clock.group(2))
                            + Double.parseDouble(
                                    Objects.toString(clock.group(3), "0").replace(',', '.')))
                    / 86_400;
            text = cell.substring(0, clock.start());
        }
        Matcher numeric = NUMERIC.matcher(text);
        if (numeric.matches()) {
            boolean yearFirst = numeric.group(1).length() == 4;
            String order = yearFirst ? "ymd" : numeric.group(2).equals(".") ? "dmy" : "?";
            return Optional.of(new DateText(
                    number(numeric, 1),
                    number(numeric, 3),
                    number(numeric, 4),
                    order,
                    share,
                    !yearFirst && numeric.group(4).length() <= 2));
        }
        return period(text).or(named(text, share));
    }

    /** Digits such as 20200309 or 202011, which are a date or a period only if the whole column is. */
    static Optional<DateText> compact(String cell) {
        Matcher digits = COMPACT.matcher(cell);
        if (!digits.matches() || number(digits, 2) == 0 || number(digits, 2) > (digits.group(3) == null ? 53 : 12)) {
            return Optional.empty();
        }
        return parse(digits.group(1) + "-" + digits.group(2) + (digits.group(3) == null ? "" : "-" + digits.group(3)));
    }

    /** Whether this is a year, which is {@code first}, and the number of a week or a month in it. */
    boolean isPeriod() {
        return order.length() == 2;
    }

    /** Empty if there is no such day. */
    Optional<LocalDate> in(String fields) {
        int[] numbers = {first, second, third};
        int year = numbers[fields.indexOf('y')];
        try {
            return Optional.of(LocalDate.of(
                    year >= 100 ? year : year + (year >= PIVOT ? 1900 : 2000),
                    numbers[fields.indexOf('m')],
                    numbers[fields.indexOf('d')]));
        } catch (DateTimeException e) {
            return Optional.empty();
        }
    }

    private static Optional<DateText> period(String text) {
        Matcher first = YEAR_FIRST.matcher(text);
        Matcher last = YEAR_LAST.matcher(text);
        if (first.matches()) {
            return Optional.of(new DateText(
                    number(first, 1), number(first, 3), 0, first.group(2) == null ? NUMBERED : WEEK, 0, false));
        }
        return last.matches()
                ? Optional.of(new DateText(number(last, 2), number(last, 1), 0, NUMBERED, 0, false))
                : Optional.empty();
    }

    private static Supplier<Optional<DateText>> named(String text, double share) {
        return () -> {
            List<String> numbers = TOKEN.matcher(text)
                    .results()
                    .map(token -> token.group(1))
                    .filter(Objects::nonNull)
                    .toList();
            List<String> words = TOKEN.matcher(text)
                    .results()
                    .map(token -> token.group(2))
                    .filter(word -> word != null && !word.matches("(?i)de|of"))
                    .toList();
            if (numbers.isEmpty()
                    || numbers.size() > 2
                    || words.isEmpty()
                    || words.size() > 2
                    || (numbers.size() == 1 && numbers.get(0).length() != 4)
                    || (words.size() == 2
                            && !Names.WEEKDAYS.contains(words.get(0).toLowerCase(Locale.ROOT)))) {
                return Optional.empty();
            }
            boolean yearFirst = numbers.get(0).length() == 4;
            String year = numbers.get(yearFirst ? 0 : 1);
            int day = numbers.size() == 1 ? 1 : Integer.parseInt(numbers.get(yearFirst ? 1 : 0));
            return Optional.ofNullable(
                            Names.MONTHS.get(words.get(words.size() - 1).toLowerCase(Locale.ROOT)))
                    .map(month -> numbers.size() == 1
                            ? new DateText(Integer.parseInt(year), month, 0, MONTH, 0, false)
                            : new DateText(day, month, Integer.parseInt(year), NAMED, share, year.length() <= 2));
        };
    }

    private static int number(Matcher match, int group) {
        return Integer.parseInt(match.group(group));
    }

    /** Loaded only when a file names its months. */
    private static final class Names {
        static final Map<String, Integer> MONTHS = new HashMap<>(Map.of("sept", 9, "mär", 3, "mrz", 3));
        static final Set<String> WEEKDAYS = new HashSet<>();

        static {
            for (String language : List.of("en", "de", "fr", "es", "it", "pt", "nl", "da", "sv")) {
                for (TextStyle style : List.of(TextStyle.FULL, TextStyle.SHORT)) {
                    Locale locale = Locale.forLanguageTag(language);
                    UnaryOperator<String> plain =
                            name -> name.toLowerCase(Locale.ROOT).replace(".", "");
                    Arrays.stream(Month.values())
                            .forEach(month -> MONTHS.putIfAbsent(
                                    plain.apply(month.getDisplayName(style, locale)), month.getValue()));
                    Arrays.stream(DayOfWeek.values())
                            .forEach(day -> WEEKDAYS.add(plain.apply(day.getDisplayName(style, locale))));
                }
            }
        }

        private Names() {}
    }
}
