package org.sirworkbench.expr;

import java.time.LocalDate;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.sirworkbench.diagnostic.Numbers;
import org.sirworkbench.expr.Expr.Call;
import org.sirworkbench.expr.Expr.Day;
import org.sirworkbench.expr.Expr.External;
import org.sirworkbench.expr.Expr.Grouped;
import org.sirworkbench.expr.Expr.Name;
import org.sirworkbench.expr.Expr.Num;
import org.sirworkbench.expr.Expr.Schedule;
import org.sirworkbench.expr.Expr.Slot;
import org.sirworkbench.expr.Expr.Sum;
import org.sirworkbench.expr.Expr.Text;

/** Writes an expression as it would stand in a script, with no more brackets than it needs. */
public final class Printer implements ExprVisitor<String> {
    private static final Printer INSTANCE = new Printer();

    private Printer() {}

    public static String print(Expr expr) {
        return expr.accept(INSTANCE);
    }

    @Override
    public String number(Num number) {
        return Numbers.exact(number.value());
    }

    @Override
    public String name(Name name) {
        return name.indices().isEmpty() ? name.name() : name.name() + name.indices();
    }

    @Override
    public String slot(Slot slot) {
        return slot.name();
    }

    @Override
    public String text(Text text) {
        return quote(text.text());
    }

    @Override
    public String day(Day day) {
        return quote(LocalDate.ofEpochDay((long) Math.floor(day.sinceEpoch())).toString());
    }

    @Override
    public String external(External call) {
        return call.name() + "(" + list(call.parts()) + ")";
    }

    @Override
    public String sum(Sum sum) {
        return sum.index().isEmpty()
                ? "sum(" + print(sum.body()) + ")"
                : "sum(" + sum.index() + " in " + sum.dimension() + ") { " + print(sum.body()) + " }";
    }

    @Override
    public String grouped(Grouped grouped) {
        return grouped.values().entrySet().stream()
                .map(entry -> quote(entry.getKey()) + ": " + print(entry.getValue()))
                .collect(Collectors.joining(", ", "[", "]"));
    }

    @Override
    public String schedule(Schedule schedule) {
        return IntStream.range(0, schedule.times().size())
                .mapToObj(i -> knot(schedule.times().get(i)) + ": "
                        + print(schedule.values().get(i)))
                .collect(Collectors.joining(", ", schedule.linear() ? "linear(" : "steps(", ")"));
    }

    @Override
    public String delay(Expr.Delay delay) {
        return "delay(" + print(delay.value()) + ", " + print(delay.lag())
                + delay.before().map(before -> ", before: " + print(before)).orElse("") + ")";
    }

    @Override
    public String variate(Expr.Variate variate) {
        return variate.kind().word() + "(" + list(variate.parts()) + ")";
    }

    /** Text as a single-quoted string of the script language. */
    public static String quote(String text) {
        return "'"
                + text.replace("\\", "\\\\")
                        .replace("'", "\\'")
                        .replace("\n", "\\n")
                        .replace("\r", "\\r") + "'";
    }

    /** How tightly an expression holds together when written out. */
    public static int precedence(Expr expr) {
        if (expr instanceof Call call) {
            return call.op().precedence();
        }
        return expr instanceof Num number && number.value() < 0 ? Op.NEG.precedence() : Op.ATOM;
    }

    @Override
    public String call(Call call) {
        Op op = call.op();
        int level = op.precedence();
        if (op.isFunction()) {
            return op.symbol() + "(" + list(call.parts()) + ")";
        }
        return switch (op) {
            case TOTAL -> call.parts().stream().map(part -> within(part, level)).collect(Collectors.joining(" + "));
            case IF ->
                within(call.part(0), level + 1) + " ? " + within(call.part(1), level + 1) + " : "
                        + within(call.part(2), level);
            case NEG -> "-" + within(call.part(0), level + 1);
            case NOT -> "!" + within(call.part(0), Op.ATOM);
            case POW -> within(call.part(0), Op.ATOM) + "**" + within(call.part(1), Op.ATOM);
            case MUL, DIV -> within(call.part(0), level) + op.symbol() + within(call.part(1), Op.POW.precedence());
            case EQ, NE, LT, LE, GT, GE ->
                within(call.part(0), Op.ADD.precedence()) + " " + op.symbol() + " "
                        + within(call.part(1), Op.ADD.precedence());
            default -> within(call.part(0), level) + " " + op.symbol() + " " + within(call.part(1), level + 1);
        };
    }

    private static String knot(Expr time) {
        return time instanceof Text || time instanceof Expr.Day || (time instanceof Num number && number.value() >= 0)
                ? print(time)
                : "(" + print(time) + ")";
    }

    private static String within(Expr expr, int level) {
        return precedence(expr) < level ? "(" + print(expr) + ")" : print(expr);
    }

    private static String list(List<Expr> parts) {
        return parts.stream().map(Printer::print).collect(Collectors.joining(", "));
    }
}
