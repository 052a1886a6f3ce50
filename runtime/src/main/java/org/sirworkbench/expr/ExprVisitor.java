package org.sirworkbench.expr;

/** A pass over expressions. A new kind of node gets a method here, so that no pass compiles until it handles it. */
public interface ExprVisitor<R> {
    R number(Expr.Num number);

    R slot(Expr.Slot slot);

    R call(Expr.Call call);

    R external(Expr.External call);

    R name(Expr.Name name);

    R sum(Expr.Sum sum);

    R text(Expr.Text text);

    R grouped(Expr.Grouped grouped);

    R schedule(Expr.Schedule schedule);

    R day(Expr.Day day);

    R delay(Expr.Delay delay);

    R variate(Expr.Variate variate);
}
