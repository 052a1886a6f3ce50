package org.sirworkbench.explorer;

import java.math.BigDecimal;
import java.util.OptionalDouble;
import org.sirworkbench.diagnostic.Numbers;

/**
 * A number as a student types it into a field.
 *
 * @param value empty if it cannot be read
 * @param note how it was read where that could be doubted, or what to type; else empty
 */
public record TypedNumber(OptionalDouble value, String note) {
    public static TypedNumber of(String typed) {
        String text = typed.strip().replace('−', '-');
        boolean percent = text.endsWith("%");
        String number = percent ? text.substring(0, text.length() - 1).strip() : text;
        String plain = number.matches("[-+]?[1-9]\\d{0,2}([, \u00a0\u202f']\\d{3})+(\\.\\d*)?")
                ? number.replaceAll("[^-+.\\d]", "")
                : number.replace(',', '.');
        OptionalDouble read = Numbers.parse(plain);
        if (read.isEmpty()) {
            return new TypedNumber(read, "Type a number such as 0.25, 1/7, 30% or 1e-5.");
        }
        double value = percent
                ? BigDecimal.valueOf(read.getAsDouble()).movePointLeft(2).doubleValue()
                : read.getAsDouble();
        String note = plain.equals(number) && !percent ? "" : text + " is read as " + Numbers.rounded(value, 10) + ".";
        boolean twoWays = number.matches("[-+]?[1-9]\\d{0,2},\\d{3}");
        return new TypedNumber(OptionalDouble.of(value), note + (twoWays ? " For decimals, type a point." : ""));
    }
}
