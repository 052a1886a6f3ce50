package org.sirworkbench.syntax.transform;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.codehaus.groovy.ast.ClassCodeExpressionTransformer;
import org.codehaus.groovy.ast.MethodNode;
import org.codehaus.groovy.ast.expr.ClosureExpression;
import org.codehaus.groovy.ast.expr.DeclarationExpression;
import org.codehaus.groovy.ast.expr.Expression;
import org.codehaus.groovy.ast.expr.ListExpression;
import org.codehaus.groovy.ast.expr.MapEntryExpression;
import org.codehaus.groovy.ast.expr.MapExpression;
import org.codehaus.groovy.ast.expr.MethodCallExpression;
import org.codehaus.groovy.ast.expr.SpreadExpression;
import org.codehaus.groovy.ast.expr.SpreadMapExpression;
import org.codehaus.groovy.ast.stmt.BlockStatement;
import org.codehaus.groovy.ast.stmt.BreakStatement;
import org.codehaus.groovy.ast.stmt.ContinueStatement;
import org.codehaus.groovy.ast.stmt.ExpressionStatement;
import org.codehaus.groovy.ast.stmt.ReturnStatement;
import org.codehaus.groovy.control.SourceUnit;

/**
 * Keeps each method under Java's limit of 64 KB, by moving runs of statements, and parts of long lists and maps, into
 * closures that are called on the spot. Code of ordinary size is left as it is.
 */
final class MethodSplitter extends ClassCodeExpressionTransformer {
    /** The expressions in one piece. Each takes up to about 25 bytes, and a piece can end up twice this size. */
    private static final int PIECE = 1000;

    /** What making and calling a closure counts as. */
    private static final int CALL = 4;

    private final SourceUnit unit;
    /** The expressions so far in the method that is being read. */
    private int size;
    /** The statements so far that leave their block, and so could not be moved into a closure. */
    private int jumps;

    /** A statement or a member of a list, with its number of expressions. */
    private record Chunk<T>(T code, int size, boolean movable) {}

    MethodSplitter(SourceUnit unit) {
        this.unit = unit;
    }

    @Override
    protected SourceUnit getSourceUnit() {
        return unit;
    }

    @Override
    protected void visitConstructorOrMethod(MethodNode method, boolean isConstructor) {
        if (!isConstructor) {
            super.visitConstructorOrMethod(method, false);
        }
    }

    @Override
    public Expression transform(Expression expression) {
        size++;
        if (expression instanceof ClosureExpression closure) {
            int outerSize = size;
            int outerJumps = jumps;
            closure.getCode().visit(this);
            size = outerSize;
            jumps = outerJumps;
            return closure;
        } else if (expression instanceof ListExpression list && expression.getClass() == ListExpression.class) {
            shorten(
                    list.getExpressions(),
                    this::transform,
                    run -> new SpreadExpression(called(new ListExpression(run))));
            return list;
        } else if (expression instanceof MapExpression map && expression.getClass() == MapExpression.class) {
            shorten(map.getMapEntryExpressions(), entry -> (MapEntryExpression) transform(entry), run -> {
                Expression part = called(new MapExpression(run));
                return new MapEntryExpression(new SpreadMapExpression(part), part);
            });
            return map;
        } else if (expression instanceof MethodCallExpression call && call.getMethodTarget() != null) {
            // A copy would lose its target, and with that its direct call.
            call.setArguments(transform(call.getArguments()));
            return call;
        }
        return super.transform(expression);
    }

    @Override
    public void visitBlockStatement(BlockStatement block) {
        shorten(
                block.getStatements(),
                statement -> {
                    statement.visit(this);
                    return statement;
                },
                run -> new ExpressionStatement(Calls.closure(null, run, List.of())));
    }

    @Override
    public void visitReturnStatement(ReturnStatement statement) {
        jumps++;
        super.visitReturnStatement(statement);
    }

    @Override
    public void visitBreakStatement(BreakStatement statement) {
        jumps++;
    }

    @Override
    public void visitContinueStatement(ContinueStatement statement) {
        jumps++;
    }

    private <T> void shorten(List<T> items, UnaryOperator<T> visit, Function<List<T>, T> moved) {
        int start = size;
        List<Chunk<T>> parts = new ArrayList<>();
        for (int i = 0; i < items.size(); i++) {
            int sizeBefore = size;
            int jumpsBefore = jumps;
            T item = visit.apply(items.get(i));
            boolean declares =
                    item instanceof ExpressionStatement line && line.getExpression() instanceof DeclarationExpression;
            parts.add(new Chunk<>(item, size - sizeBefore, jumps == jumpsBefore && !declares));
        }
        for (int count = Integer.MAX_VALUE; total(parts) > PIECE && parts.size() < count; ) {
            count = parts.size();
            parts = grouped(parts, moved);
        }
        size = start + total(parts);
        List<T> shortened = parts.stream().map(Chunk::code).toList();
        if (!shortened.equals(items)) {
            items.clear();
            items.addAll(shortened);
        }
    }

    private static <T> List<Chunk<T>> grouped(List<Chunk<T>> parts, Function<List<T>, T> moved) {
        List<Chunk<T>> groups = new ArrayList<>();
        for (int from = 0; from < parts.size(); ) {
            List<T> run = new ArrayList<>();
            int filled = 0;
            for (; from < parts.size() && parts.get(from).movable() && filled < PIECE; from++) {
                run.add(parts.get(from).code());
                filled += parts.get(from).size();
            }
            groups.add(run.isEmpty() ? parts.get(from++) : new Chunk<>(moved.apply(run), CALL, true));
        }
        return groups;
    }

    private static int total(List<? extends Chunk<?>> parts) {
        return parts.stream().mapToInt(Chunk::size).sum();
    }

    private static Expression called(Expression value) {
        return Calls.closure(null, List.of(new ExpressionStatement(value)), List.of());
    }
}
