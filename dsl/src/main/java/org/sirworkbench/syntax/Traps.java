package org.sirworkbench.syntax;

import java.math.BigDecimal;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import org.codehaus.groovy.ast.expr.BinaryExpression;
import org.codehaus.groovy.ast.expr.ConstantExpression;
import org.codehaus.groovy.ast.expr.Expression;
import org.codehaus.groovy.ast.stmt.ExpressionStatement;
import org.codehaus.groovy.ast.stmt.Statement;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.Diagnostics;

/** What Groovy accepts but reads differently from a mathematician. */
public final class Traps {
    private static final Set<String> ORDERINGS = Set.of("<", "<=", ">", ">=");

    private static final Pattern DATE =
            Pattern.compile("(19|20)\\d\\d([-/])\\d\\d\\2\\d\\d|\\d\\d?([-/])\\d\\d?\\3(19\\d\\d|20(?!00)\\d\\d)");

    private Traps() {}

    public static void checkChain(Source source, BinaryExpression outer, Diagnostics found) {
        if (!(outer.getLeftExpression() instanceof BinaryExpression inner) || Places.isBracketed(inner)) {
            return;
        }
        if (inner.getLeftExpression() instanceof ConstantExpression
                && DATE.matcher(Places.text(source, outer)).matches()) {
            found.error(
                    Code.NOTATION,
                    Places.span(source, outer),
                    "this looks like a date, but would be worked out as arithmetic",
                    "write a date in quotes, year first: '2020-03-09'; if it is arithmetic, put spaces around the signs");
        }
        String first = inner.getOperation().getText();
        String second = outer.getOperation().getText();
        boolean comparisons = (ORDERINGS.contains(first) && ORDERINGS.contains(second))
                || (first.equals("==") && second.equals("=="));
        if (!comparisons && !(first.equals("**") && second.equals("**"))) {
            return;
        }
        String a = Places.text(source, inner.getLeftExpression());
        String b = Places.text(source, inner.getRightExpression());
        String c = Places.text(source, outer.getRightExpression());
        if (comparisons) {
            found.error(
                    Code.NOTATION,
                    Places.span(source, outer),
                    "comparisons cannot be chained",
                    "write: " + String.join(" ", a, first, b, "&&", b, second, c));
        } else {
            found.error(
                    Code.NOTATION,
                    Places.span(source, outer),
                    "a power of a power needs brackets",
                    "write " + a + "**(" + b + "**" + c + ") or (" + a + "**" + b + ")**" + c);
        }
    }

    /** Groovy reads 010 as 8. */
    public static void checkNumber(Source source, ConstantExpression number, Diagnostics found) {
        String text = Places.text(source, number);
        if (!(number.getValue() instanceof BigDecimal) && text.matches("-?0[\\d_]+")) {
            found.error(
                    Code.NOTATION,
                    Places.span(source, number),
                    "a whole number cannot start with 0",
                    "write thousands with _ (10_000), a decimal with a point (0.05), and a date in quotes ('2020-03-09')");
        }
    }

    /** Outside equations, a line that starts with a sign is a statement of its own, and its value is thrown away. */
    public static void checkDroppedLines(
            Source source, List<Statement> statements, boolean returnsLast, Diagnostics found) {
        for (int i = 1; i < statements.size(); i++) {
            if (statements.get(i) instanceof ExpressionStatement line) {
                Expression expression = line.getExpression();
                String text = Places.text(source, expression);
                boolean returned = returnsLast && i == statements.size() - 1 && text.startsWith("-");
                if (text.matches("[-+][^-+].*") && !returned) {
                    found.error(
                            Code.NOTATION,
                            Places.span(source, expression),
                            "this line does not continue the one above, so it would be dropped",
                            "outside equations, put the " + text.charAt(0) + " at the end of the line above");
                }
            }
        }
    }
}
