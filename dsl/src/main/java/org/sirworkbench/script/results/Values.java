package org.sirworkbench.script.results;

import groovy.lang.Range;
import groovy.transform.Internal;
import java.time.LocalDate;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.Numbers;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.diagnostic.Span;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.expr.Expr.Grouped;
import org.sirworkbench.expr.Expr.Num;
import org.sirworkbench.expr.Expr.Text;
import org.sirworkbench.model.GroupTables;
import org.sirworkbench.syntax.support.Failures;

/** Turns the script's own values into expressions. */
public final class Values {
    private Values() {}

    /** Empty for a value that no equation could use. */
    @Internal
    public static Optional<Expr> find(Object value, Span at) {
        if (value instanceof Number number) {
            return Optional.of(Expr.number(number.doubleValue()));
        } else if (value instanceof Boolean truth) {
            return Optional.of(truth ? Num.ONE : Num.ZERO);
        } else if (value instanceof GroupsResult groups) {
            return Optional.of(GroupTables.expr(groups.table, at));
        } else if (value instanceof Expr expr) {
            return Optional.of(expr);
        } else if (value instanceof LocalDate
                || (value instanceof CharSequence text && text.toString().matches("\\d+-\\d+-\\d+"))) {
            return Optional.of(new Text(value.toString(), at));
        } else if (value instanceof Map<?, ?> map && !map.isEmpty()) {
            Map<String, Expr> byLabel = new LinkedHashMap<>();
            map.forEach((label, part) -> find(part, at).ifPresent(expr -> byLabel.put(label(label), expr)));
            return byLabel.size() == map.size() ? Optional.of(new Grouped(byLabel, false, at)) : Optional.empty();
        }
        return Optional.empty();
    }

    @Internal
    public static Expr of(Object value, Span at) {
        return find(value, at)
                .orElseThrow(() -> new SirException(
                        Code.ARGUMENT, at, "a number is needed here, not " + Failures.describe(value), remedy(value)));
    }

    /** The label 3 is '3', whether it comes as an int or a double. */
    @Internal
    public static String label(Object label) {
        return label instanceof Number number ? Numbers.exact(number.doubleValue()) : String.valueOf(label);
    }

    private static String remedy(Object value) {
        if (value instanceof Range) {
            return "give one number; to try many, use sweep, and to offer a range, use slider";
        } else if (value instanceof Collection) {
            return "values bind to groups by label, never by position: write [child: 1, adult: 2]; to try many values, use sweep";
        }
        return value instanceof CharSequence
                ? "leave out the quotes, or convert the text with .toDouble()"
                : "give a number, or a map of numbers by group";
    }
}
