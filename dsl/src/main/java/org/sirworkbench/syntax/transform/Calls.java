package org.sirworkbench.syntax.transform;

import java.util.ArrayList;
import java.util.List;
import org.codehaus.groovy.ast.ASTNode;
import org.codehaus.groovy.ast.ClassHelper;
import org.codehaus.groovy.ast.ClassNode;
import org.codehaus.groovy.ast.Parameter;
import org.codehaus.groovy.ast.VariableScope;
import org.codehaus.groovy.ast.expr.ArgumentListExpression;
import org.codehaus.groovy.ast.expr.ClassExpression;
import org.codehaus.groovy.ast.expr.ClosureExpression;
import org.codehaus.groovy.ast.expr.ConstantExpression;
import org.codehaus.groovy.ast.expr.Expression;
import org.codehaus.groovy.ast.expr.ListExpression;
import org.codehaus.groovy.ast.expr.MethodCallExpression;
import org.codehaus.groovy.ast.expr.VariableExpression;
import org.codehaus.groovy.ast.stmt.BlockStatement;
import org.codehaus.groovy.ast.stmt.Statement;
import org.sirworkbench.syntax.Node;
import org.sirworkbench.syntax.support.Hooks;

/** Builds the calls that the transform puts into a script. They are direct, so they cost no dynamic linking. */
final class Calls {
    /** A class file holds no string over 65,535 bytes. */
    private static final int LONGEST_CONSTANT = 20_000;

    private Calls() {}

    static Expression of(Class<?> owner, String method, ASTNode at, Expression... arguments) {
        ClassNode type = ClassHelper.make(owner);
        MethodCallExpression call =
                new MethodCallExpression(new ClassExpression(type), method, new ArgumentListExpression(arguments));
        call.setImplicitThis(false);
        call.setMethodTarget(type.getDeclaredMethods(method).get(0));
        call.setSourcePosition(at);
        return call;
    }

    /** Works out two expressions in turn, and has the value of the first. */
    static Expression first(Expression value, Expression then) {
        return of(Hooks.class, "first", value, value, then);
    }

    /** A closure that is called on the spot. With null for its parameters it has none, not even {@code it}. */
    static Expression closure(Parameter[] parameters, List<Statement> body, List<Expression> arguments) {
        MethodCallExpression call = new MethodCallExpression(
                new ClosureExpression(parameters, new BlockStatement(new ArrayList<>(body), new VariableScope())),
                "call",
                new ArgumentListExpression(new ArrayList<>(arguments)));
        call.setImplicitThis(false);
        return call;
    }

    static Expression script() {
        return new VariableExpression("this");
    }

    static Expression text(String text) {
        return new ConstantExpression(text);
    }

    static Expression encoded(Node node) {
        String text = node.encode();
        ListExpression pieces = new ListExpression();
        for (int start = 0; start < text.length(); start += LONGEST_CONSTANT) {
            pieces.addExpression(text(text.substring(start, Math.min(text.length(), start + LONGEST_CONSTANT))));
        }
        return pieces.getExpressions().size() == 1 ? pieces.getExpression(0) : pieces;
    }
}
