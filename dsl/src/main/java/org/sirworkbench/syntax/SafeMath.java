package org.sirworkbench.syntax;

import groovy.lang.Closure;
import groovy.lang.MissingMethodException;
import groovy.lang.Range;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.function.BinaryOperator;
import java.util.function.LongBinaryOperator;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.codehaus.groovy.runtime.InvokerHelper;
import org.codehaus.groovy.runtime.ScriptBytecodeAdapter;
import org.codehaus.groovy.runtime.typehandling.DefaultTypeTransformation;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.expr.Op;
import org.sirworkbench.model.Grid;

/** The arithmetic of scripts: quotients are doubles and whole numbers never wrap around. Compiled scripts call it. */
public final class SafeMath {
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
        if (isWhole(a)
                && b instanceof Integer exponent
                && exponent >= 0
                && exponent <= LARGEST_EXACT_POWER
                && big(a).bitLength() < Long.SIZE) {
            return narrowed(big(a).pow(exponent));
        }
        return a instanceof Number x && b instanceof Number y
                ? (Object) Math.pow(x.doubleValue(), y.doubleValue())
                : invoke(a, "power", b);
    }

    /** {@code items.sum()}, with or without a first value and a closure. */
    public static Object sum(Object items, Object arguments) {
        List<?> given = (List<?>) arguments;
        Collection<?> all = elements(items);
        boolean mapped = !given.isEmpty() && given.get(given.size() - 1) instanceof Closure;
        int firsts = given.size() - (mapped ? 1 : 0);
        if (all.isEmpty() || firsts > 1) {
            return invoke(items, "sum", given.toArray());
        }
        Object total = firsts == 1 ? given.get(0) : null;
        for (Object item : all) {
            Object term = mapped ? ((Closure<?>) given.get(firsts)).call(item) : item;
            total = total == null ? term : plus(total, term);
        }
        return total;
    }

    /** {@code items?.sum()}. */
    public static Object sumIfAny(Object items, Object arguments) {
        return items == null ? null : sum(items, arguments);
    }

    /** {@code items.average()}, with or without a closure. */
    public static Object average(Object items, Object arguments) {
        return elements(items).isEmpty()
                ? invoke(items, "average", ((List<?>) arguments).toArray())
                : div(sum(items, arguments), elements(items).size());
    }

    private static Collection<?> elements(Object items) {
        return items instanceof Collection || (items != null && items.getClass().isArray())
                ? DefaultTypeTransformation.asCollection(items)
                : List.of();
    }

    /** {@code range.step(size)}: with doubles, adding 0.1 again and again would miss the end. */
    public static Object step(Object range, Object arguments) {
        List<?> given = (List<?>) arguments;
        if (range instanceof Range<?> span
                && !span.isReverse()
                && span.getFrom() instanceof Number from
                && span.getTo() instanceof Number to
                && !given.isEmpty()
                && given.get(0) instanceof Double size
                && size > 0) {
            Grid grid = new Grid(from.doubleValue(), size);
            // A range that leaves out its end tells what that end was only when it is printed.
            String[] open = span.toString().split("\\.\\.<", 2);
            List<Double> values = LongStream.iterate(0, i -> i + 1)
                    .mapToDouble(grid::at)
                    .takeWhile(
                            value -> open.length == 2 ? value < Double.parseDouble(open[1]) : value <= to.doubleValue())
                    .boxed()
                    .toList();
            return given.size() == 1 ? values : invoke(values, "each", given.get(1));
        }
        return invoke(range, "step", given.toArray());
    }

    /** A range of dates is kept as its two ends; Groovy would try to count through the text. */
    public static Object range(Object from, Object to) {
        boolean dates = Stream.of(from, to)
                .anyMatch(end ->
                        end instanceof CharSequence text && text.toString().matches("\\d+-\\d+-\\d+"));
        try {
            return dates ? Arrays.asList(from, to) : ScriptBytecodeAdapter.createRange(from, to, false, false);
        } catch (Throwable e) {
            throw new SirException(
                    "no range can be made from " + Failures.describe(from) + " to " + Failures.describe(to),
                    "write two numbers, as in 0..100");
        }
    }

    /** The value of a variable declared as {@code int}. */
    public static Object fitsInt(Object value) {
        if (value instanceof Number number && Math.abs(number.doubleValue()) > Integer.MAX_VALUE) {
            throw new SirException(value + " is too large for an int", "declare the variable with def");
        }
        return value;
    }

    /** The value of a variable declared as {@code long}. */
    public static Object fitsLong(Object value) {
        if (value instanceof Number number && !(value instanceof Long) && Math.abs(number.doubleValue()) >= 0x1p63) {
            throw new SirException(value + " is too large for a long", "declare the variable with def");
        }
        return value;
    }

    private static Object combine(
            Object a, Object b, String method, LongBinaryOperator small, BinaryOperator<BigInteger> large, Op real) {
        if (!(a instanceof Number x && b instanceof Number y)) {
            return invoke(a, method, b);
        }
        if (!isWhole(a) || !isWhole(b)) {
            return real.apply(x.doubleValue(), y.doubleValue());
        }
        if (a instanceof Integer && b instanceof Integer) {
            long result = small.applyAsLong(x.longValue(), y.longValue());
            return result == (int) result ? (Object) (int) result : (Object) result;
        }
        return narrowed(large.apply(big(a), big(b)));
    }

    /** Calls a method as Groovy would. Its own exception for a missing one has no stack, and so no line. */
    public static Object invoke(Object receiver, String method, Object... arguments) {
        try {
            return InvokerHelper.invokeMethod(receiver, method, arguments);
        } catch (MissingMethodException e) {
            throw new MissingMethodException(e.getMethod(), e.getType(), e.getArguments());
        }
    }

    private static boolean isWhole(Object value) {
        return value instanceof Integer
                || value instanceof Long
                || value instanceof BigInteger
                || value instanceof Short
                || value instanceof Byte;
    }

    private static BigInteger big(Object whole) {
        return whole instanceof BigInteger big ? big : BigInteger.valueOf(((Number) whole).longValue());
    }

    private static Object narrowed(BigInteger value) {
        if (value.bitLength() < Integer.SIZE) {
            return value.intValue();
        }
        return value.bitLength() < Long.SIZE ? (Object) value.longValue() : value;
    }
}
