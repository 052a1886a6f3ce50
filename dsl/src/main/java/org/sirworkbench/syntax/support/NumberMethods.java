package org.sirworkbench.syntax.support;

import groovy.lang.Closure;
import groovy.lang.Range;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.codehaus.groovy.runtime.InvokerHelper;
import org.codehaus.groovy.runtime.ScriptBytecodeAdapter;
import org.codehaus.groovy.runtime.typehandling.DefaultTypeTransformation;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.time.Grid;

/**
 * Groovy's methods that count on exact decimals or that wrap around, made to agree with {@link SafeMath}. Compiled
 * scripts call it.
 */
public final class NumberMethods {
    private static final Set<String> COUNTING = Set.of("step", "by", "upto", "downto");
    private static final Set<String> ONLY_ON_DECIMALS = Set.of(
            "setScale", "stripTrailingZeros", "toPlainString", "movePointLeft", "movePointRight", "signum", "negate");

    /** The methods whose calls come here. */
    public static final Set<String> NAMES = Stream.of(Set.of("sum", "average", "abs"), COUNTING, ONLY_ON_DECIMALS)
            .flatMap(Set::stream)
            .collect(Collectors.toUnmodifiableSet());

    private NumberMethods() {}

    public static Object call(Object receiver, Object method, Object arguments) {
        String name = (String) method;
        List<?> given = (List<?>) arguments;
        if (name.equals("sum") && !elements(receiver).isEmpty()) {
            return sum(receiver, given);
        } else if (name.equals("average") && !elements(receiver).isEmpty()) {
            return SafeMath.div(sum(receiver, given), elements(receiver).size());
        } else if (name.equals("abs") && SafeMath.isWhole(receiver) && given.isEmpty()) {
            return ((Number) receiver).doubleValue() < 0 ? SafeMath.negative(receiver) : receiver;
        } else if (COUNTING.contains(name) && (receiver instanceof Number || receiver instanceof Range)) {
            return count(receiver, name, given);
        }
        return SafeMath.invoke(ONLY_ON_DECIMALS.contains(name) ? decimal(receiver) : receiver, name, given.toArray());
    }

    /** {@code receiver?.method()}. */
    public static Object callIfAny(Object receiver, Object method, Object arguments) {
        return receiver == null ? null : call(receiver, method, arguments);
    }

    /** {@code receivers*.method()}. */
    public static Object callEach(Object receivers, Object method, Object arguments) {
        if (receivers == null) {
            return null;
        }
        List<Object> results = new ArrayList<>();
        InvokerHelper.asIterator(receivers).forEachRemaining(each -> results.add(callIfAny(each, method, arguments)));
        return results;
    }

    /**
     * A range of dates is kept as its two ends; Groovy would try to count through the text.
     *
     * @param sign as written: two dots, with {@code <} at an end that is left out
     */
    public static Object range(Object from, Object to, Object sign) {
        if (sign.equals("..")
                && Stream.of(from, to)
                        .anyMatch(end -> end instanceof CharSequence text
                                && text.toString().matches("\\d+-\\d+-\\d+"))) {
            return Arrays.asList(from, to);
        }
        try {
            // With doubles for ends, 0.1..2.1 could miss its last member.
            return ScriptBytecodeAdapter.createRange(
                    decimal(from),
                    from instanceof Double ? decimal(to) : to,
                    sign.toString().startsWith("<"),
                    sign.toString().endsWith("<"));
        } catch (Throwable e) {
            throw new SirException(
                    Code.GROOVY_FAILED,
                    "no range can be made from " + Failures.describe(from) + " to " + Failures.describe(to),
                    "write two numbers, as in 0..100");
        }
    }

    /** With or without a first value and a closure. */
    private static Object sum(Object items, List<?> given) {
        boolean mapped = !given.isEmpty() && given.get(given.size() - 1) instanceof Closure;
        int firsts = given.size() - (mapped ? 1 : 0);
        if (firsts > 1) {
            return SafeMath.invoke(items, "sum", given.toArray());
        }
        Object total = firsts == 1 ? given.get(0) : null;
        for (Object item : elements(items)) {
            Object term = mapped ? ((Closure<?>) given.get(firsts)).call(item) : item;
            total = total == null ? term : SafeMath.plus(total, term);
        }
        return total;
    }

    private static Collection<?> elements(Object items) {
        return items instanceof Collection || (items != null && items.getClass().isArray())
                ? DefaultTypeTransformation.asCollection(items)
                : List.of();
    }

    /** With doubles, Groovy would cut a step down to a whole number, or add 0.1 again and again and miss the end. */
    private static Object count(Object receiver, String name, List<?> given) {
        boolean doubles = Stream.concat(Stream.of(receiver), given.stream()).anyMatch(Double.class::isInstance);
        if (doubles && name.equals("step") && !given.isEmpty()) {
            if (receiver instanceof Range<?> range
                    && range.getFrom() instanceof Number
                    && given.get(0) instanceof Double size
                    && Double.isFinite(size)
                    && size != 0) {
                List<Double> values = stepThrough(range, size);
                return given.size() == 1 ? values : SafeMath.invoke(values, "each", given.get(1));
            } else if (given.size() == 3
                    && receiver instanceof Number from
                    && given.get(0) instanceof Number to
                    && given.get(1) instanceof Number size
                    && given.get(2) instanceof Closure<?> body
                    && (to.doubleValue() - from.doubleValue()) * size.doubleValue() > 0) {
                grid(from.doubleValue(), to.doubleValue(), size.doubleValue(), false)
                        .forEach(body::call);
                return null;
            }
        }
        return SafeMath.invoke(
                decimal(receiver),
                name,
                given.stream().map(NumberMethods::decimal).toArray());
    }

    private static List<Double> stepThrough(Range<?> range, double size) {
        // A range that leaves out an end tells what that end was only when it is printed.
        String[] ends = range.toString().split("\\.\\.", 2);
        double from = Double.parseDouble(ends[0].replace("<", ""));
        double to = Double.parseDouble(ends[1].replace("<", ""));
        double step = Math.copySign(size, to - from);
        return (size > 0
                        ? grid(from, to, step, !ends[1].startsWith("<")).skip(ends[0].endsWith("<") ? 1 : 0)
                        : grid(to, from, -step, !ends[0].endsWith("<")).skip(ends[1].startsWith("<") ? 1 : 0))
                .collect(Collectors.toCollection(ArrayList::new));
    }

    private static Stream<Double> grid(double from, double to, double step, boolean withEnd) {
        double sign = Math.signum(step);
        Grid grid = new Grid(sign * from, sign * step);
        return LongStream.iterate(0, i -> i + 1)
                .mapToDouble(grid::at)
                .takeWhile(value -> withEnd ? value <= sign * to : value < sign * to)
                .mapToObj(value -> value == 0 ? 0 : sign * value);
    }

    private static Object decimal(Object value) {
        return value instanceof Double number && Double.isFinite(number) ? BigDecimal.valueOf(number) : value;
    }
}
