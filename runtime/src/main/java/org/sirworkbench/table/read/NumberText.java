package org.sirworkbench.table.read;

import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;

/** Numbers as people write them. */
final class NumberText {
    private static final Set<String> MISSING =
            Set.of("", "na", "n/a", "n.a.", "nan", ".", "..", "-", "–", "—", "null", "#n/a");
    private static final Pattern SPACED =
            Pattern.compile("[-+]?\\d{1,3}([ \\u00A0\\u202F\\u2009'’]\\d{3})+([.,]\\d+)?");
    private static final Pattern SPACES = Pattern.compile("[ \\u00A0\\u202F\\u2009'’]");
    private static final Pattern EITHER = Pattern.compile("[-+]?[1-9]\\d{0,2}[.,]\\d{3}");
    private static final Pattern DECIMAL = Pattern.compile("[-+]?(?=[.,]?\\d)\\d*([.,]\\d*)?([eE][-+]?\\d{1,3})?");
    private static final Pattern COMMA_GROUPS = Pattern.compile("[-+]?[1-9]\\d{0,2}(,\\d\\d)*(,\\d{3})+(\\.\\d*)?");
    private static final Pattern POINT_GROUPS = Pattern.compile("[-+]?[1-9]\\d{0,2}(\\.\\d{3})+(,\\d*)?");

    /** What a cell is, and what it says about its file's decimal mark. */
    enum Marking {
        MISSING,
        TEXT,
        /** A number that reads the same with either mark. */
        PLAIN,
        POINT,
        COMMA,
        /** As {@code 1.234}: one number with a decimal point, and another with a decimal comma. */
        EITHER;

        boolean isNumber() {
            return this != MISSING && this != TEXT;
        }
    }

    private NumberText() {}

    static Marking kind(String cell) {
        if (!cell.isEmpty() && isDigits(cell)) {
            return Marking.PLAIN;
        } else if (cell.length() <= 4 && MISSING.contains(cell.toLowerCase(Locale.ROOT))) {
            return Marking.MISSING;
        } else if (cell.length() > 400 || Character.isLetter(cell.charAt(0))) {
            return Marking.TEXT;
        }
        String text = cell.replace('−', '-');
        if (EITHER.matcher(text).matches()) {
            return Marking.EITHER;
        } else if (DECIMAL.matcher(text).matches() || SPACED.matcher(text).matches()) {
            return text.indexOf('.') >= 0 ? Marking.POINT : text.indexOf(',') >= 0 ? Marking.COMMA : Marking.PLAIN;
        }
        return COMMA_GROUPS.matcher(text).matches()
                ? Marking.POINT
                : POINT_GROUPS.matcher(text).matches() ? Marking.COMMA : Marking.TEXT;
    }

    /** The value of a cell whose kind is a number. */
    static double value(String cell, char decimal) {
        String text =
                cell.replace('−', '-').replace(decimal == '.' ? "," : ".", "").replace(',', '.');
        return Double.parseDouble(
                text.length() > 4 && !isDigits(text) ? SPACES.matcher(text).replaceAll("") : text);
    }

    private static boolean isDigits(String text) {
        for (int i = 0; i < text.length(); i++) {
            if (text.charAt(i) < '0' || text.charAt(i) > '9') {
                return false;
            }
        }
        return true;
    }
}
