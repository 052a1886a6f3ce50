package org.sirworkbench.syntax.transform;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.codehaus.groovy.ast.ClassNode;
import org.codehaus.groovy.ast.expr.ArgumentListExpression;
import org.codehaus.groovy.ast.expr.BinaryExpression;
import org.codehaus.groovy.ast.expr.ClosureExpression;
import org.codehaus.groovy.ast.expr.ConstantExpression;
import org.codehaus.groovy.ast.expr.DeclarationExpression;
import org.codehaus.groovy.ast.expr.Expression;
import org.codehaus.groovy.ast.expr.ListExpression;
import org.codehaus.groovy.ast.expr.MethodCallExpression;
import org.codehaus.groovy.ast.expr.PostfixExpression;
import org.codehaus.groovy.ast.expr.PrefixExpression;
import org.codehaus.groovy.ast.expr.PropertyExpression;
import org.codehaus.groovy.ast.expr.RangeExpression;
import org.codehaus.groovy.ast.expr.UnaryMinusExpression;
import org.codehaus.groovy.ast.expr.VariableExpression;
import org.codehaus.groovy.ast.stmt.Statement;
import org.codehaus.groovy.control.SourceUnit;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.Diagnostics;
import org.sirworkbench.diagnostic.Spelling;
import org.sirworkbench.syntax.Backslashes;
import org.sirworkbench.syntax.Places;
import org.sirworkbench.syntax.Repairs;
import org.sirworkbench.syntax.Source;
import org.sirworkbench.syntax.Traps;
import org.sirworkbench.syntax.support.Failures;
import org.sirworkbench.syntax.support.NumberMethods;
import org.sirworkbench.syntax.support.SafeMath;

/**
 * The transform of a script's ordinary Groovy. Arithmetic goes through {@link SafeMath} and {@link NumberMethods},
 * words go to {@link WordCalls}, and variables to {@link Assignments}.
 */
final class ScriptTransformer extends ScopedTransformer {
    /** What gives the labels of a vector or map, which do not depend on its numbers. */
    private static final Set<String> LABELS = Set.of("labels", "getLabels", "keySet");

    private static final Set<String> ADDITIONS = Set.of("add", "addAll", "put", "putAll", "push");

    private final Set<String> words;
    private final WordCalls wordCalls;
    private final Assignments assignments = new Assignments(this);
    /** The bare calls that are no words, to be tested for misspelling once all the script's own names are known. */
    private final List<MethodCallExpression> otherCalls = new ArrayList<>();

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
        wordCalls.hasOtherScripts = continued;
        classes.forEach(this::visitClass);
        for (MethodCallExpression call : wordCalls.hasOtherScripts ? List.<MethodCallExpression>of() : otherCalls) {
            String name = call.getMethodAsString();
            if (!scopes.symbol(name).isFunction && !scopes.isGlobal(name) && !Failures.isBuiltIn(name)) {
                Spelling.nearest(name, words)
                        .ifPresent(word -> found.error(
                                Code.UNKNOWN_WORD,
                                Places.span(source, call.getMethod()),
                                "there is no word '" + name + "'",
                                "did you mean '" + word + "'?"));
            }
        }
    }

    /** A statement to run before the script's own, if it needs one. */
    Optional<Statement> preamble() {
        return wordCalls.sources();
    }

    @Override
    public Expression transform(Expression expression) {
        if (expression instanceof ConstantExpression constant) {
            return constant(constant);
        } else if (expression instanceof VariableExpression variable) {
            return assignments.read(variable);
        } else if (expression instanceof DeclarationExpression declaration) {
            return assignments.declaration(declaration);
        } else if (expression instanceof BinaryExpression binary) {
            return binary(binary);
        } else if (expression instanceof ClosureExpression closure) {
            return closure(closure);
        } else if (expression instanceof MethodCallExpression call) {
            return call(call);
        }
        return other(expression);
    }

    private Expression other(Expression expression) {
        if (expression instanceof RangeExpression range) {
            return Calls.of(
                    NumberMethods.class,
                    "range",
                    range,
                    transform(range.getFrom()),
                    transform(range.getTo()),
                    Calls.text((range.isExclusiveLeft() ? "<" : "") + ".." + (range.isExclusiveRight() ? "<" : "")));
        } else if (expression instanceof PostfixExpression after) {
            return assignments.count(after, after.getExpression(), after.getOperation());
        } else if (expression instanceof PrefixExpression before) {
            return assignments.count(before, before.getExpression(), before.getOperation());
        } else if (expression instanceof UnaryMinusExpression minus) {
            return Calls.of(SafeMath.class, "negative", minus, transform(minus.getExpression()));
        } else if (expression instanceof PropertyExpression property
                && LABELS.contains(property.getProperty().getText())) {
            return scopes.unread(() -> super.transform(property));
        }
        return super.transform(expression);
    }

    private Expression constant(ConstantExpression constant) {
        if (constant.getValue() instanceof String text
                && !Backslashes.shown(text).equals(text)) {
            Expression kept = new ConstantExpression(Backslashes.shown(text));
            kept.setSourcePosition(constant);
            return kept;
        }
        if (!(constant.getValue() instanceof Number number)) {
            return constant;
        }
        Traps.checkNumber(source, constant, found);
        boolean decimal =
                number instanceof BigDecimal && !Places.text(source, constant).matches(".*[gG]");
        Expression result = decimal ? new ConstantExpression(number.doubleValue(), true) : constant;
        result.setSourcePosition(constant);
        return result;
    }

    private Expression binary(BinaryExpression binary) {
        Traps.checkChain(source, binary, found);
        if (Assignments.isAssignment(binary)) {
            return assignments.assignment(binary);
        }
        String method = SafeMath.OPERATORS.get(binary.getOperation().getText());
        if (method == null) {
            return super.transform(binary);
        }
        Expression left = binary.getLeftExpression();
        Expression result =
                Calls.of(SafeMath.class, method, binary, transform(left), transform(binary.getRightExpression()));
        if (method.equals("leftShift")) {
            assignments.changed(left);
        }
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
        if (name == null) {
            return super.transform(call);
        } else if (!call.isImplicitThis()) {
            return method(call, name);
        }
        return isInScript() ? function(call, name) : super.transform(call);
    }

    private Expression function(MethodCallExpression call, String name) {
        scopes.read(name);
        if (!scopes.symbol(name).isFunction && words.contains(name)) {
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
        return super.transform(call);
    }

    private Expression method(MethodCallExpression call, String name) {
        Expression receiver = call.getObjectExpression();
        if (NumberMethods.NAMES.contains(name)
                && !(receiver instanceof VariableExpression own && (own.isSuperExpression() || own.isThisExpression()))
                && call.getArguments() instanceof ArgumentListExpression arguments) {
            return Calls.of(
                    NumberMethods.class,
                    call.isSpreadSafe() ? "callEach" : call.isSafe() ? "callIfAny" : "call",
                    call,
                    transform(receiver),
                    Calls.text(name),
                    transform(new ListExpression(arguments.getExpressions())));
        }
        Expression result = LABELS.contains(name) ? scopes.unread(() -> super.transform(call)) : super.transform(call);
        if (ADDITIONS.contains(name)) {
            assignments.changed(receiver);
        }
        return result;
    }
}
