package org.sirworkbench.syntax.transform;

import java.lang.reflect.Modifier;
import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.codehaus.groovy.ast.ClassHelper;
import org.codehaus.groovy.ast.Parameter;
import org.codehaus.groovy.ast.expr.AttributeExpression;
import org.codehaus.groovy.ast.expr.BinaryExpression;
import org.codehaus.groovy.ast.expr.CastExpression;
import org.codehaus.groovy.ast.expr.ClosureExpression;
import org.codehaus.groovy.ast.expr.ConstantExpression;
import org.codehaus.groovy.ast.expr.DeclarationExpression;
import org.codehaus.groovy.ast.expr.ElvisOperatorExpression;
import org.codehaus.groovy.ast.expr.EmptyExpression;
import org.codehaus.groovy.ast.expr.Expression;
import org.codehaus.groovy.ast.expr.ListExpression;
import org.codehaus.groovy.ast.expr.PostfixExpression;
import org.codehaus.groovy.ast.expr.PropertyExpression;
import org.codehaus.groovy.ast.expr.TupleExpression;
import org.codehaus.groovy.ast.expr.VariableExpression;
import org.codehaus.groovy.ast.stmt.ExpressionStatement;
import org.codehaus.groovy.syntax.Token;
import org.codehaus.groovy.syntax.TokenUtil;
import org.codehaus.groovy.syntax.Types;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.syntax.Places;
import org.sirworkbench.syntax.support.Hooks;
import org.sirworkbench.syntax.support.SafeMath;

/**
 * Rewrites declarations and assignments. Top-level variables move into the binding, where methods, included scripts and
 * later console runs see them; they keep their types, and their precedence over a closure's delegate.
 */
final class Assignments {
    private final ScopedTransformer script;
    private final Scopes scopes;
    private int temporaries;

    Assignments(ScopedTransformer script) {
        this.script = script;
        this.scopes = script.scopes;
    }

    /** Groovy's own test leaves out {@code %=}. */
    static boolean isAssignment(BinaryExpression binary) {
        int operator = binary.getOperation().getType();
        return Types.isAssignment(operator) || operator == Types.REMAINDER_EQUAL;
    }

    Expression read(VariableExpression variable) {
        scopes.read(variable.getName());
        return isBound(variable) && scopes.isGlobal(variable.getName())
                ? Calls.of(Hooks.class, "read", variable, Calls.script(), Calls.text(variable.getName()))
                : variable;
    }

    Expression declaration(DeclarationExpression declaration) {
        if (declaration.isMultipleAssignmentDeclaration()) {
            declaration.setRightExpression(script.transform(declaration.getRightExpression()));
            for (Expression part : declaration.getTupleExpression()) {
                scopes.changed(scopes.declare(part.getText(), ((VariableExpression) part).getOriginType()));
            }
            return declaration;
        }
        VariableExpression variable = declaration.getVariableExpression();
        Expression written = declaration.getRightExpression();
        boolean empty = written instanceof EmptyExpression;
        boolean shared = script.isInScript() && scopes.isTopLevel();
        // A local variable is not in scope in its own value, as in def m = model { dx = m*y }.
        Expression local = shared || empty ? written : script.transform(written);
        Scopes.Symbol symbol = shared
                ? scopes.symbol(variable.getName())
                : scopes.declare(variable.getName(), variable.getOriginType());
        symbol.type = variable.getOriginType();
        symbol.isDeclared = true;
        symbol.isFinal = false;
        symbol.isFunction |= written instanceof ClosureExpression;
        Expression value = shared && !empty ? script.transform(written) : local;
        if (!shared) {
            scopes.changed(symbol);
            declaration.setRightExpression(empty ? value : fitting(symbol, value));
            return declaration;
        }
        Expression unset =
                ClassHelper.isPrimitiveType(symbol.type) ? new ConstantExpression(0) : ConstantExpression.NULL;
        Expression result = store(variable, empty ? unset : value, declaration);
        symbol.isFinal = !empty && Modifier.isFinal(variable.getModifiers());
        return result;
    }

    Expression assignment(BinaryExpression assignment) {
        Expression target = assignment.getLeftExpression();
        Expression written = assignment.getRightExpression();
        String symbol = assignment.getOperation().getText();
        String operator = symbol.substring(0, symbol.length() - 1);
        Expression value = target instanceof VariableExpression variable
                ? value(scopes.symbol(variable.getName()), written)
                : script.transform(written);
        String method = SafeMath.OPERATORS.get(operator);
        if (operator.isEmpty()) {
            return store(target, value, assignment);
        } else if (method != null && isPlace(target)) {
            return change(target, false, old -> Calls.of(SafeMath.class, method, assignment, old, value), assignment);
        } else if (target instanceof VariableExpression variable) {
            Expression combined = operator.equals("?")
                    ? new ElvisOperatorExpression(read(variable), value)
                    : new BinaryExpression(
                            read(variable),
                            Token.newSymbol(
                                    operator.equals("%")
                                            ? Types.REMAINDER
                                            : TokenUtil.removeAssignment(
                                                    assignment.getOperation().getType()),
                                    assignment.getLineNumber(),
                                    assignment.getColumnNumber()),
                            value);
            return store(target, placed(combined, assignment), assignment);
        }
        return placed(new BinaryExpression(script.transform(target), assignment.getOperation(), value), assignment);
    }

    /** {@code ++} or {@code --}, before or after its target. */
    Expression count(Expression whole, Expression target, Token operator) {
        String method = operator.getText().equals("++") ? "next" : "previous";
        if (!isPlace(target)) {
            return whole.transformExpression(script);
        }
        return change(
                target, whole instanceof PostfixExpression, old -> Calls.of(SafeMath.class, method, whole, old), whole);
    }

    /** Notes that what a variable holds is changed, as by {@code rates[0].beta = 1} or {@code labels << 'a'}. */
    void changed(Expression target) {
        if (target instanceof BinaryExpression indexed) {
            changed(indexed.getLeftExpression());
        } else if (target instanceof PropertyExpression property) {
            changed(property.getObjectExpression());
        } else if (target instanceof VariableExpression variable) {
            scopes.changed(scopes.symbol(variable.getName()));
        }
    }

    private Expression value(Scopes.Symbol target, Expression value) {
        target.isFunction |= value instanceof ClosureExpression;
        return script.transform(value);
    }

    private Expression store(Expression target, Expression value, Expression at) {
        if (target instanceof TupleExpression several) {
            return storeEach(several, value, at);
        }
        if (!(target instanceof VariableExpression variable)) {
            Expression place = script.transform(target);
            changed(target);
            return placed(new BinaryExpression(place, token("=", at), value), at);
        }
        Scopes.Symbol symbol = scopes.symbol(variable.getName());
        symbol.isAssigned = true;
        scopes.changed(symbol);
        if (!isBound(variable)) {
            return placed(new BinaryExpression(variable, token("=", at), fitting(symbol, value)), at);
        }
        if (symbol.isFinal) {
            script.found.error(
                    Code.GROOVY_FAILED,
                    Places.span(script.source, variable),
                    "'" + symbol.name + "' is final, so it cannot be given another value",
                    "declare it with def");
        }
        Expression typed = ClassHelper.isObjectType(symbol.type)
                ? value
                : placed(new CastExpression(symbol.type, fitting(symbol, value)), at);
        return Calls.of(Hooks.class, "write", at, Calls.script(), Calls.text(symbol.name), typed);
    }

    /** Gives a target a new value that is worked out from its old one. */
    private Expression change(Expression target, boolean givesOld, UnaryOperator<Expression> next, Expression at) {
        if (isRepeatable(target)) {
            Expression stored = store(target, next.apply(script.transform(target)), at);
            return givesOld ? Calls.first(script.transform(target), stored) : stored;
        }
        // As in totals[key(row)] += 1, whose owner and key must be worked out once.
        List<Expression> parts = target instanceof BinaryExpression indexed
                ? List.of(indexed.getLeftExpression(), indexed.getRightExpression())
                : List.of(
                        ((PropertyExpression) target).getObjectExpression(),
                        ((PropertyExpression) target).getProperty());
        List<Expression> values = parts.stream().map(script::transform).toList();
        changed(target);
        return withValues(values, names -> {
            Expression place = target instanceof BinaryExpression indexed
                    ? new BinaryExpression(names.get(0), indexed.getOperation(), names.get(1), indexed.isSafe())
                    : new PropertyExpression(names.get(0), names.get(1), ((PropertyExpression) target).isSafe());
            Expression stored = placed(new BinaryExpression(place, token("=", at), next.apply(place)), at);
            return givesOld ? Calls.first(place, stored) : stored;
        });
    }

    /** As in {@code (a, b) = [b, a]}. */
    private Expression storeEach(TupleExpression targets, Expression value, Expression at) {
        return withValues(
                List.of(Calls.of(
                        Hooks.class,
                        "unpack",
                        at,
                        value,
                        new ConstantExpression(targets.getExpressions().size()))),
                names -> {
                    ListExpression stores = new ListExpression();
                    for (Expression target : targets) {
                        Expression position =
                                new ConstantExpression(stores.getExpressions().size());
                        stores.addExpression(
                                store(target, new BinaryExpression(names.get(0), token("[", at), position), at));
                    }
                    return stores;
                });
    }

    /** Works out values once, for an expression that uses them more than once: it becomes a closure of them. */
    private Expression withValues(List<Expression> values, Function<List<Expression>, Expression> body) {
        List<String> names =
                values.stream().map(value -> "value$" + temporaries++).toList();
        Expression result = body.apply(
                names.stream().<Expression>map(VariableExpression::new).toList());
        return Calls.closure(
                names.stream()
                        .map(name -> new Parameter(ClassHelper.OBJECT_TYPE, name))
                        .toArray(Parameter[]::new),
                List.of(new ExpressionStatement(result)),
                values);
    }

    private static boolean isPlace(Expression target) {
        return target instanceof VariableExpression
                || (target instanceof PropertyExpression property
                        && (isRepeatable(target)
                                || !(property.isSpreadSafe() || property instanceof AttributeExpression)))
                || (target instanceof BinaryExpression indexed
                        && indexed.getOperation().getText().equals("["));
    }

    /** Groovy would cut a value down to fit a variable that has a type of whole number. */
    private Expression fitting(Scopes.Symbol variable, Expression value) {
        return switch (variable.depth == 0 && !script.isInScript() ? "" : variable.type.getName()) {
            case "int", "Integer" -> Calls.of(SafeMath.class, "fitsInt", value, value);
            case "long", "Long" -> Calls.of(SafeMath.class, "fitsLong", value, value);
            default -> value;
        };
    }

    /** Whether a name is surely the binding's. Inside a closure, one that was never declared may be the delegate's. */
    private boolean isBound(VariableExpression variable) {
        return script.isInScript()
                && !variable.isThisExpression()
                && !scopes.isLocal(variable.getName())
                && (scopes.symbol(variable.getName()).isDeclared || scopes.isTopLevel());
    }

    /** Whether a target can be read and then assigned without doing anything twice. */
    private static boolean isRepeatable(Expression target) {
        if (target instanceof BinaryExpression indexed) {
            return !isAssignment(indexed)
                    && !indexed.getOperation().getText().equals("<<")
                    && isRepeatable(indexed.getLeftExpression())
                    && isRepeatable(indexed.getRightExpression());
        }
        return target instanceof PropertyExpression property
                ? isRepeatable(property.getObjectExpression())
                : target instanceof VariableExpression || target instanceof ConstantExpression;
    }

    private static Token token(String symbol, Expression at) {
        return Token.newSymbol(symbol, at.getLineNumber(), at.getColumnNumber());
    }

    private static Expression placed(Expression made, Expression at) {
        made.setSourcePosition(at);
        return made;
    }
}
