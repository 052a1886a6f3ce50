package org.sirworkbench.diagnostic;

import java.math.BigDecimal;
import java.math.MathContext;

/** Numbers as text, the same in every locale. */
public final class Numbers {
    private static final int MESSAGE_DIGITS = 6;

    private Numbers() {}

    /** Text that reads back as the same double: 3, 0.3, 1.5e-47. */
    public static String exact(double value) {
        return Double.isFinite(value) ? text(BigDecimal.valueOf(value)) : Double.toString(value);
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
