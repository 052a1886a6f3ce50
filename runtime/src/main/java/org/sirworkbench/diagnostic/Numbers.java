package org.sirworkbench.diagnostic;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Numbers as text, the same in every locale. */
public final class Numbers {
    private static final int MESSAGE_DIGITS = 6;

    private static final String NUMBER = "\\s*([-+]?(?:\\d+\\.?\\d*|\\.\\d+)(?:[eE][-+]?\\d+)?)\\s*";
    private static final Pattern FRACTION = Pattern.compile(NUMBER + "(?:/" + NUMBER + ")?");

    private Numbers() {}

    /** Text that reads back as the same double: 3, 0.3, 1.5e-47. */
    public static String exact(double value) {
        return Double.isFinite(value) ? text(BigDecimal.valueOf(value)) : Double.toString(value);
    }

    /** A number as a user types it: 0.25, 1e-5, 10_000 or 1/7. */
    public static OptionalDouble parse(String text) {
        Matcher parts = FRACTION.matcher(text.replace("_", ""));
        double value = parts.matches()
                ? Double.parseDouble(parts.group(1))
                        / Double.parseDouble(Objects.requireNonNullElse(parts.group(2), "1"))
                : Double.NaN;
        return Double.isFinite(value) ? OptionalDouble.of(value) : OptionalDouble.empty();
    }

    /** Rounded for a message. */
    public static String brief(double value) {
        return rounded(value, MESSAGE_DIGITS);
    }

    /** Rounded to a number of significant digits. */
    public static String rounded(double value, int digits) {
        return Double.isFinite(value)
                ? text(BigDecimal.valueOf(value).round(new MathContext(digits)))
                : Double.toString(value);
    }

    private static String text(BigDecimal number) {
        BigDecimal bare = number.stripTrailingZeros();
        int exponent = bare.precision() - bare.scale() - 1;
        return exponent >= -4 && exponent < 15
                ? bare.toPlainString()
                : bare.movePointLeft(exponent).stripTrailingZeros().toPlainString() + "e" + exponent;
    }
}
