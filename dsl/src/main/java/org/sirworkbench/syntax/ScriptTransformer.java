package org.sirworkbench.syntax;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.codehaus.groovy.ast.ClassHelper;
import org.codehaus.groovy.ast.ClassNode;
import org.codehaus.groovy.ast.expr.ArgumentListExpression;
import org.codehaus.groovy.ast.expr.BinaryExpression;
import org.codehaus.groovy.ast.expr.CastExpression;
import org.codehaus.groovy.ast.expr.ClosureExpression;
import org.codehaus.groovy.ast.expr.ConstantExpression;
import org.codehaus.groovy.ast.expr.DeclarationExpression;
import org.codehaus.groovy.ast.expr.EmptyExpression;
import org.codehaus.groovy.ast.expr.Expression;
import org.codehaus.groovy.ast.expr.ListExpression;
import org.codehaus.groovy.ast.expr.MethodCallExpression;
import org.codehaus.groovy.ast.expr.PostfixExpression;
import org.codehaus.groovy.ast.expr.PrefixExpression;
import org.codehaus.groovy.ast.expr.PropertyExpression;
import org.codehaus.groovy.ast.expr.RangeExpression;
import org.codehaus.groovy.ast.expr.TupleExpression;
import org.codehaus.groovy.ast.expr.VariableExpression;
import org.codehaus.groovy.control.SourceUnit;
import org.codehaus.groovy.syntax.Token;
import org.codehaus.groovy.syntax.Types;
import org.sirworkbench.diagnostic.Diagnostics;
import org.sirworkbench.diagnostic.Spelling;

/**
 * The transform of a script's ordinary Groovy. Arithmetic goes through {@link SafeMath}; words go to {@link WordCalls};
 * and top-level variables move into the binding, where methods, included scripts and later console runs see them.
 */
final class ScriptTransformer extends ScopedTransformer {
    private static final Map<String, String> ARITHMETIC =
            Map.of("+", "plus", "-", "minus", "*", "multiply", "/", "div", "**", "power");

    private final Set<String> words;
    private final WordCalls wordCalls;
    /** The type in the latest declaration of each name. */
    private final Map<String, String> declaredTypes = new HashMap<>();
    /** The bare calls that are no words, to be tested for misspelling once all the script's own names are known. */
    private final List<MethodCallExpression> otherCalls = new ArrayList<>();

    private boolean includes;

    ScriptTransformer(Source source, SourceUnit unit, Set<String> words, Diagnostics found) {
        super(source, unit, found);
        this.words = words;
        this.wordCalls = new WordCalls(source, scopes, this::transform, found);
    }

    /** @param continued whether earlier scripts may have defined names that this one calls */
    void run(List<ClassNode> classes, boolean continued) {
        classes.stream()
                .filter(ClassNode::isScript)
                .flatMap(type -> type.getMethods().stream())
                .forEach(method -> scopes.symbol(method.getName()).isFunction = true);
        classes.forEach(this::visitClass);
        wordCalls.checkFunctions();
        for (MethodCallExpression call : continued || includes ? List.<MethodCallExpression>of() : otherCalls) {
            String name = call.getMethodAsString();
            if (!scopes.symbol(name).isFunction && !scopes.isGlobal(name) && !Failures.isBuiltIn(name)) {
                Spelling.nearest(name, words)
                        .ifPresent(word -> found.error(
                                Places.span(source, call.getMethod()),
                                "there is no word '" + name + "'",
                                "did you mean '" + word + "'?"));
            }
        }
    }

    @Override
    public Expression transform(Expression expression) {
        if (expression instanceof ConstantExpression constant) {
            return constant(constant);
        } else if (expression instanceof VariableExpression variable) {
            scopes.read(variable.getName());
            return isShared(variable) && scopes.isGlobal(variable.getName())
                    ? Calls.of(Hooks.class, "read", variable, Calls.script(), Calls.text(variable.getName()))
                    : variable;
        } else if (expression instanceof DeclarationExpression declaration) {
            return declaration(declaration);
        } else if (expression instanceof BinaryExpression binary) {
            return binary(binary);
        } else if (expression instanceof ClosureExpression closure) {
            return closure(closure);
        } else if (expression instanceof MethodCallExpression call) {
            return call(call);
        } else if (expression instanceof RangeExpression range
                && !range.isExclusiveLeft()
                && !range.isExclusiveRight()) {
            return Calls.of(SafeMath.class, "range", range, transform(range.getFrom()), transform(range.getTo()));
        }
        Expression counted = expression instanceof PostfixExpression after
                ? after.getExpression()
                : expression instanceof PrefixExpression before ? before.getExpression() : null;
        if (counted != null) {
            root(counted).ifPresent(this::reassigned);
        }
        return counted instanceof VariableExpression ? expression : super.transform(expression);
    }

    private Expression constant(ConstantExpression constant) {
        if (!(constant.getValue() instanceof Number number)) {
            return constant;
        }
        Traps.checkNumber(source, constant, found);
        Expression result =
                number instanceof BigDecimal ? new ConstantExpression(number.doubleValue(), true) : constant;
        result.setSourcePosition(constant);
        return result;
    }

    private Expression declaration(DeclarationExpression declaration) {
        if (declaration.isMultipleAssignmentDeclaration()) {
            declaration.setRightExpression(transform(declaration.getRightExpression()));
            declaration.getTupleExpression().forEach(variable -> scopes.declare(variable.getText(), 1));
            return declaration;
        }
        VariableExpression variable = declaration.getVariableExpression();
        boolean empty = declaration.getRightExpression() instanceof EmptyExpression;
        boolean shared = isInScript()
                && scopes.isTopLevel()
                && !(empty && ClassHelper.isPrimitiveType(variable.getOriginType()));
        Scopes.Symbol symbol = shared ? scopes.symbol(variable.getName()) : scopes.declare(variable.getName(), 0);
        Expression value = empty ? declaration.getRightExpression() : value(symbol, declaration.getRightExpression());
        symbol.assignments += empty && !shared ? 0 : 1;
        declaredTypes.put(variable.getName(), variable.getOriginType().getName());
        value = empty ? value : fitting(variable.getName(), value);
        if (shared) {
            return write(
                    variable,
                    empty
                            ? ConstantExpression.NULL
                            : variable.isDynamicTyped() ? value : new CastExpression(variable.getOriginType(), value));
        }
        declaration.setRightExpression(value);
        return declaration;
    }

    /** Groovy would cut a value down to fit a variable that has a type of whole number. */
    private Expression fitting(String variable, Expression value) {
        return switch (declaredTypes.getOrDefault(variable, "")) {
            case "int", "Integer" -> Calls.of(SafeMath.class, "fitsInt", value, value);
            case "long", "Long" -> Calls.of(SafeMath.class, "fitsLong", value, value);
            default -> value;
        };
    }

    private Expression value(Scopes.Symbol target, Expression value) {
        if (value instanceof ClosureExpression closure) {
            scopes.function(target, () -> closure(closure));
            return closure;
        }
        return transform(value);
    }

    private Expression binary(BinaryExpression binary) {
        String symbol = binary.getOperation().getText();
        Expression left = binary.getLeftExpression();
        Traps.checkChain(source, binary, found);
        if (ARITHMETIC.containsKey(symbol)) {
            return Calls.of(
                    SafeMath.class,
                    ARITHMETIC.get(symbol),
                    binary,
                    transform(left),
                    transform(binary.getRightExpression()));
        }
        if (!Types.isAssignment(binary.getOperation().getType())) {
            root(left).filter(name -> symbol.equals("<<")).ifPresent(this::reassigned);
            return super.transform(binary);
        }
        String method = ARITHMETIC.get(symbol.substring(0, symbol.length() - 1));
        Expression value = left instanceof VariableExpression target
                ? value(scopes.symbol(target.getName()), binary.getRightExpression())
                : transform(binary.getRightExpression());
        boolean spelledOut = method != null && isRepeatable(left);
        if (spelledOut) {
            value = Calls.of(SafeMath.class, method, binary, transform(left), value);
        }
        if (left instanceof VariableExpression typed && scopes.isLocal(typed.getName())) {
            value = fitting(typed.getName(), value);
        }
        root(left)
                .ifPresent(
                        symbol.equals("=") && left instanceof VariableExpression ? scopes::assigned : this::reassigned);
        if (left instanceof VariableExpression target
                && isShared(target)
                && (spelledOut || symbol.equals("="))
                && scopes.isTopLevel()) {
            return write(target, value);
        }
        Expression target =
                left instanceof VariableExpression || left instanceof TupleExpression ? left : transform(left);
        Expression result = new BinaryExpression(
                target,
                spelledOut
                        ? Token.newSymbol("=", binary.getLineNumber(), binary.getColumnNumber())
                        : binary.getOperation(),
                value);
        result.setSourcePosition(binary);
        return result;
    }

    private Expression call(MethodCallExpression call) {
        if (Repairs.SHORT_TIME.equals(call.getMethodAsString())) {
            Expression word = new ConstantExpression("time");
            word.setSourcePosition(call.getMethod());
            word.setLastColumnNumber(word.getLastColumnNumber() + 1);
            call.setMethod(word);
        }
        String name = call.getMethodAsString();
        if (name != null && call.isImplicitThis() && isInScript()) {
            scopes.read(name);
            if (!scopes.symbol(name).isFunction && words.contains(name)) {
                includes |= name.equals("include");
                return wordCalls.rewrite(call);
            }
            if (scopes.isGlobal(name) && scopes.symbol(name).isFunction && !scopes.isLocal(name)) {
                MethodCallExpression closureCall = new MethodCallExpression(
                        transform(new VariableExpression(name)), "call", transform(call.getArguments()));
                closureCall.setImplicitThis(false);
                closureCall.setSourcePosition(call);
                return closureCall;
            }
            if (!scopes.isLocal(name) && scopes.isTopLevel()) {
                otherCalls.add(call);
            }
        } else if (("sum".equals(name) || (("step".equals(name) || "average".equals(name)) && !call.isSafe()))
                && !call.isImplicitThis()
                && !call.isSpreadSafe()
                && call.getArguments() instanceof ArgumentListExpression arguments) {
            return Calls.of(
                    SafeMath.class,
                    call.isSafe() ? "sumIfAny" : name,
                    call,
                    transform(call.getObjectExpression()),
                    transform(new ListExpression(arguments.getExpressions())));
        }
        return super.transform(call);
    }

    private void reassigned(String name) {
        scopes.read(name);
        scopes.symbol(name).assignments += 2;
    }

    private boolean isShared(VariableExpression variable) {
        return isInScript() && !variable.isThisExpression() && !scopes.isLocal(variable.getName());
    }

    private static Expression write(VariableExpression variable, Expression value) {
        return Calls.of(Hooks.class, "write", variable, Calls.script(), Calls.text(variable.getName()), value);
    }

    /** The variable at the bottom of a target such as {@code rates[0].beta}. */
    private static Optional<String> root(Expression target) {
        if (target instanceof BinaryExpression indexed
                && indexed.getOperation().getText().equals("[")) {
            return root(indexed.getLeftExpression());
        }
        return target instanceof PropertyExpression property
                ? root(property.getObjectExpression())
                : target instanceof VariableExpression variable && !variable.isThisExpression()
                        ? Optional.of(variable.getName())
                        : Optional.empty();
    }

    /** Whether a target can be read and then assigned without doing anything twice. */
    private static boolean isRepeatable(Expression target) {
        if (target instanceof BinaryExpression indexed) {
            return !Types.isAssignment(indexed.getOperation().getType())
                    && isRepeatable(indexed.getLeftExpression())
                    && isRepeatable(indexed.getRightExpression());
        }
        return target instanceof PropertyExpression property
                ? isRepeatable(property.getObjectExpression())
                : target instanceof VariableExpression || target instanceof ConstantExpression;
    }
}
