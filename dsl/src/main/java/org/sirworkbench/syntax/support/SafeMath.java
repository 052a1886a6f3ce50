package org.sirworkbench.syntax.support;

import groovy.lang.MissingMethodException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.util.Collection;
import java.util.Map;
import java.util.function.BinaryOperator;
import java.util.function.LongBinaryOperator;
import org.codehaus.groovy.runtime.InvokerHelper;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.expr.Op;

/** The arithmetic of scripts: quotients are doubles and whole numbers never wrap around. Compiled scripts call it. */
public final class SafeMath {
    /** The method here that carries out each operator. */
    public static final Map<String, String> OPERATORS =
            Map.of("+", "plus", "-", "minus", "*", "multiply", "/", "div", "**", "power", "<<", "leftShift");

    /** Past this exponent no whole power but those of 0 and 1 fits a double, so no model can use its digits. */
    private static final int LARGEST_EXACT_POWER = 1024;

    private SafeMath() {}

    public static Object plus(Object a, Object b) {
        return combine(a, b, "plus", Math::addExact, BigInteger::add, Op.ADD);
    }

    public static Object minus(Object a, Object b) {
        return combine(a, b, "minus", Math::subtractExact, BigInteger::subtract, Op.SUB);
    }

    public static Object multiply(Object a, Object b) {
        if (a instanceof CharSequence text
                && b instanceof Number
                && text.toString().matches("-?\\d*\\.?\\d+")) {
            throw new SirException(
                    Code.GROOVY_FAILED,
                    "'" + text + "' is text, not a number, so * would repeat it",
                    "convert it first, as in args[0].toDouble()");
        }
        if (a instanceof Number
                && b != null
                && !(b instanceof Number || b instanceof CharSequence || b instanceof Collection)) {
            // As in 0.5*contacts.
            return invoke(b, "multiply", a);
        }
        return combine(a, b, "multiply", Math::multiplyExact, BigInteger::multiply, Op.MUL);
    }

    public static Object div(Object a, Object b) {
        return a instanceof Number x && b instanceof Number y
                ? (Object) (x.doubleValue() / y.doubleValue())
                : invoke(a, "div", b);
    }

    public static Object power(Object a, Object b) {
        if (!(a instanceof Number x && b instanceof Number y)) {
            return invoke(a, "power", b);
        }
        boolean exact = isWhole(b) && y.doubleValue() >= 0 && y.doubleValue() <= LARGEST_EXACT_POWER;
        if (exact && a instanceof BigDecimal decimal) {
            return decimal.pow(y.intValue(), MathContext.DECIMAL128);
        }
        return exact && isWhole(a) && (long) big(a).bitLength() * y.intValue() <= Long.SIZE * LARGEST_EXACT_POWER
                ? narrowed(big(a).pow(y.intValue()), a, a)
                : (Object) Math.pow(x.doubleValue(), y.doubleValue());
    }

    public static Object leftShift(Object a, Object b) {
        return isWhole(a) && isWhole(b)
                ? narrowed(big(a).shiftLeft(big(b).intValueExact()), a, a)
                : invoke(a, "leftShift", b);
    }

    public static Object negative(Object a) {
        return isWhole(a) ? minus(0, a) : InvokerHelper.unaryMinus(a);
    }

    public static Object next(Object a) {
        return a instanceof Number ? plus(a, 1) : invoke(a, "next");
    }

    public static Object previous(Object a) {
        return a instanceof Number ? minus(a, 1) : invoke(a, "previous");
    }

    /** The value of a variable declared as {@code int}. */
    public static Object fitsInt(Object value) {
        if (value instanceof Number number
                && (number.doubleValue() >= 0x1p31 || number.doubleValue() < Integer.MIN_VALUE)) {
            throw new SirException(
                    Code.GROOVY_FAILED, value + " is too large for an int", "declare the variable with def");
        }
        return value;
    }

    /** The value of a variable declared as {@code long}. */
    public static Object fitsLong(Object value) {
        if (value instanceof Number number && !(value instanceof Long) && Math.abs(number.doubleValue()) >= 0x1p63) {
            throw new SirException(
                    Code.GROOVY_FAILED, value + " is too large for a long", "declare the variable with def");
        }
        return value;
    }

    private static Object combine(
            Object a, Object b, String method, LongBinaryOperator small, BinaryOperator<BigInteger> large, Op real) {
        if (!(a instanceof Number x && b instanceof Number y)) {
            return invoke(a, method, b);
        }
        if (!isWhole(a) || !isWhole(b)) {
            // BigDecimals stay exact up to 34 digits; without a bound, x = x*x in a loop would never end.
            return (a instanceof BigDecimal || isWhole(a)) && (b instanceof BigDecimal || isWhole(b))
                    ? ((BigDecimal) invoke(a, method, b)).round(MathContext.DECIMAL128)
                    : (Object) real.apply(x.doubleValue(), y.doubleValue());
        }
        if (a instanceof Integer && b instanceof Integer) {
            long result = small.applyAsLong(x.longValue(), y.longValue());
            return result == (int) result ? (Object) (int) result : (Object) result;
        }
        return narrowed(large.apply(big(a), big(b)), a, b);
    }

    /** Calls a method as Groovy would. Its own exception for a missing one has no stack, and so no line. */
    public static Object invoke(Object receiver, String method, Object... arguments) {
        try {
            return InvokerHelper.invokeMethod(receiver, method, arguments);
        } catch (MissingMethodException e) {
            throw new MissingMethodException(e.getMethod(), e.getType(), e.getArguments());
        }
    }

    static boolean isWhole(Object value) {
        return value instanceof Integer
                || value instanceof Long
                || value instanceof BigInteger
                || value instanceof Short
                || value instanceof Byte;
    }

    private static BigInteger big(Object whole) {
        return whole instanceof BigInteger big ? big : BigInteger.valueOf(((Number) whole).longValue());
    }

    /** In the type of the wider operand, as in Groovy, or in a wider one if it does not fit. */
    private static Object narrowed(BigInteger value, Object a, Object b) {
        if (a instanceof BigInteger || b instanceof BigInteger || value.bitLength() >= Long.SIZE) {
            return value;
        }
        return a instanceof Long || b instanceof Long || value.bitLength() >= Integer.SIZE
                ? (Object) value.longValue()
                : (Object) value.intValue();
    }
}
