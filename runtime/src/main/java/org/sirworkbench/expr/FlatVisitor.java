package org.sirworkbench.expr;

/** A pass over the expressions of a flat model, from which names, groups, dates and schedules have been lowered. */
public interface FlatVisitor<R> extends ExprVisitor<R> {
    @Override
    default R name(Expr.Name name) {
        throw unlowered(name);
    }

    @Override
    default R sum(Expr.Sum sum) {
        throw unlowered(sum);
    }

    @Override
    default R text(Expr.Text text) {
        throw unlowered(text);
    }

    @Override
    default R grouped(Expr.Grouped grouped) {
        throw unlowered(grouped);
    }

    @Override
    default R schedule(Expr.Schedule schedule) {
        throw unlowered(schedule);
    }

    @Override
    default R day(Expr.Day day) {
        throw unlowered(day);
    }

    @Override
    default R delay(Expr.Delay delay) {
        throw unlowered(delay);
    }

    @Override
    default R variate(Expr.Variate variate) {
        throw unlowered(variate);
    }

    private static IllegalArgumentException unlowered(Expr expr) {
        return new IllegalArgumentException("not lowered: " + Printer.print(expr));
    }
}
