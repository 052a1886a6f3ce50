package org.sirworkbench.picture;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.stream.Collectors;
import org.sirworkbench.model.Scenario;

/** Numbers rounded for a reader: 12,346, 0.0123, 6.12×10⁻⁴⁷. */
public final class Rounding {
    private static final String SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹";
    private static final int DIGITS = 4;

    private Rounding() {}

    /** Four significant digits, but every whole digit. */
    public static String number(double value) {
        return number(value, DIGITS);
    }

    public static String number(double value, int digits) {
        double size = Math.abs(value);
        if (!Double.isFinite(value)) {
            return Double.isNaN(value) ? "n/a" : value > 0 ? "∞" : "-∞";
        }
        if (size != 0 && (size < 0.99999e-4 || size >= 1e12)) {
            return scientific(value, digits);
        }
        BigDecimal exact = BigDecimal.valueOf(size);
        StringBuilder text = new StringBuilder((size >= Math.pow(10, digits)
                        ? exact.setScale(0, RoundingMode.HALF_EVEN)
                        : exact.round(new MathContext(digits)))
                .stripTrailingZeros()
                .toPlainString());
        int point = text.indexOf(".");
        for (int at = (point < 0 ? text.length() : point) - 3; at > 0; at -= 3) {
            text.insert(at, ',');
        }
        return (value < 0 ? "-" : "") + text;
    }

    public static String scientific(double value, int digits) {
        BigDecimal rounded =
                BigDecimal.valueOf(value).round(new MathContext(digits)).stripTrailingZeros();
        int exponent = rounded.precision() - rounded.scale() - 1;
        String lead = rounded.movePointLeft(exponent).stripTrailingZeros().toPlainString();
        return (lead.equals("1") ? "" : lead + "×") + "10" + raised(exponent);
    }

    /** With its sign, as a difference is written. */
    public static String signed(double value) {
        return (value > 0 ? "+" : "") + number(value);
    }

    public static String percent(double share) {
        return number(100 * share, 3) + "%";
    }

    /** A time with its date, if the scenario has a calendar. */
    public static String time(double t, Scenario scenario) {
        return number(t)
                + scenario.calendar()
                        .map(calendar -> " (" + calendar.date(t) + ")")
                        .orElse("");
    }

    private static String raised(int exponent) {
        return (exponent < 0 ? "⁻" : "")
                + String.valueOf(Math.abs(exponent))
                        .chars()
                        .mapToObj(digit -> String.valueOf(SUPERSCRIPTS.charAt(digit - '0')))
                        .collect(Collectors.joining());
    }
}
