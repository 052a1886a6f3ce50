package org.sirworkbench.syntax.transform;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.codehaus.groovy.ast.ASTNode;
import org.codehaus.groovy.ast.expr.BinaryExpression;
import org.codehaus.groovy.ast.expr.BooleanExpression;
import org.codehaus.groovy.ast.expr.CastExpression;
import org.codehaus.groovy.ast.expr.ClosureExpression;
import org.codehaus.groovy.ast.expr.ConstantExpression;
import org.codehaus.groovy.ast.expr.ElvisOperatorExpression;
import org.codehaus.groovy.ast.expr.Expression;
import org.codehaus.groovy.ast.expr.ListExpression;
import org.codehaus.groovy.ast.expr.MapEntryExpression;
import org.codehaus.groovy.ast.expr.MapExpression;
import org.codehaus.groovy.ast.expr.MethodCallExpression;
import org.codehaus.groovy.ast.expr.NotExpression;
import org.codehaus.groovy.ast.expr.PostfixExpression;
import org.codehaus.groovy.ast.expr.PrefixExpression;
import org.codehaus.groovy.ast.expr.PropertyExpression;
import org.codehaus.groovy.ast.expr.RangeExpression;
import org.codehaus.groovy.ast.expr.SpreadMapExpression;
import org.codehaus.groovy.ast.expr.TernaryExpression;
import org.codehaus.groovy.ast.expr.TupleExpression;
import org.codehaus.groovy.ast.expr.UnaryMinusExpression;
import org.codehaus.groovy.ast.expr.UnaryPlusExpression;
import org.codehaus.groovy.ast.expr.VariableExpression;
import org.codehaus.groovy.ast.stmt.BlockStatement;
import org.codehaus.groovy.ast.stmt.ExpressionStatement;
import org.codehaus.groovy.ast.stmt.Statement;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.Diagnostics;
import org.sirworkbench.expr.Op;
import org.sirworkbench.model.Action;
import org.sirworkbench.syntax.Node;
import org.sirworkbench.syntax.Node.Construct;
import org.sirworkbench.syntax.Places;
import org.sirworkbench.syntax.Source;
import org.sirworkbench.syntax.Traps;

/**
 * Reads one equation, or one intervention's block, from Groovy's syntax tree. It reports what it cannot read and goes
 * on.
 */
final class Lifter {
    private static final Map<String, Op> OPERATORS = Arrays.stream(Op.values())
            .filter(op -> op.arity() == 2 && !op.isFunction())
            .collect(Collectors.toMap(Op::symbol, op -> op));
    private static final Map<String, Action.Operator> CHANGES =
            Arrays.stream(Action.Operator.values()).collect(Collectors.toMap(Action.Operator::symbol, op -> op));
    private static final Map<String, String> MISTAKES = Map.of(
            "&",
            "for 'and' write &&",
            "|",
            "for 'or' write ||",
            "=",
            "to compare, write >=, <= or ==; to define, start a new line");

    /**
     * The pieces of ordinary Groovy inside the equation, such as {@code settings.beta}, to be run when the line runs.
     */
    final List<Expression> values = new ArrayList<>();

    private final Source source;
    private final Diagnostics found;

    Lifter(Source source, Diagnostics found) {
        this.source = source;
        this.found = found;
    }

    static List<Expression> arguments(MethodCallExpression call) {
        return call.getArguments() instanceof TupleExpression tuple
                ? tuple.getExpressions()
                : List.of(call.getArguments());
    }

    static List<Statement> statements(Statement code) {
        return code instanceof BlockStatement block ? block.getStatements() : List.of(code);
    }

    Node lift(Expression expression) {
        if (expression instanceof ConstantExpression constant) {
            return constant(constant);
        } else if (expression instanceof VariableExpression variable) {
            return node(Construct.NAME, variable.getName(), expression);
        } else if (expression instanceof BinaryExpression binary) {
            return binary(binary);
        } else if (expression instanceof UnaryMinusExpression minus) {
            return operation(Op.NEG, expression, minus.getExpression());
        } else if (expression instanceof UnaryPlusExpression plus) {
            return lift(plus.getExpression());
        } else if (expression instanceof BooleanExpression test) {
            return test instanceof NotExpression
                    ? operation(Op.NOT, expression, test.getExpression())
                    : lift(test.getExpression());
        } else if (expression instanceof TernaryExpression choice && !(choice instanceof ElvisOperatorExpression)) {
            return operation(
                    Op.IF,
                    expression,
                    choice.getBooleanExpression(),
                    choice.getTrueExpression(),
                    choice.getFalseExpression());
        } else if (expression instanceof MethodCallExpression call) {
            return call(call);
        }
        return other(expression);
    }

    private Node other(Expression expression) {
        if (expression instanceof RangeExpression range) {
            return node(Construct.RANGE, "", expression, lift(range.getFrom()), lift(range.getTo()));
        } else if (expression instanceof MapExpression map
                && map.getMapEntryExpressions().stream()
                        .noneMatch(entry -> entry.getKeyExpression() instanceof SpreadMapExpression)) {
            return Places.node(
                    Construct.MAP,
                    "",
                    expression,
                    map.getMapEntryExpressions().stream().map(this::entry).toList());
        } else if (expression instanceof ClosureExpression block) {
            return Places.node(
                    Construct.BLOCK,
                    "",
                    expression,
                    statements(block.getCode()).stream().map(this::action).toList());
        } else if (expression instanceof CastExpression cast
                && cast.getType().getName().equalsIgnoreCase("double")
                && cast.getExpression() instanceof VariableExpression inner) {
            return lift(inner);
        } else if (expression instanceof PrefixExpression || expression instanceof PostfixExpression) {
            return refuse(expression, "'++' and '--' cannot be used in an equation", "write one sign, or + 1");
        } else if (expression instanceof PropertyExpression property
                && property.getObjectExpression().getText().equals("Math")
                && property.getProperty().getText().equals("PI")) {
            return node(Construct.NUMBER, String.valueOf(Math.PI), expression);
        }
        values.add(expression);
        return node(Construct.VALUE, String.valueOf(values.size() - 1), expression);
    }

    private Node constant(ConstantExpression constant) {
        Object value = constant.getValue();
        if (value instanceof Number number) {
            Traps.checkNumber(source, constant, found);
            return node(Construct.NUMBER, String.valueOf(number.doubleValue()), constant);
        } else if (value instanceof Boolean truth) {
            return node(Construct.NUMBER, truth ? "1" : "0", constant);
        }
        return value == null
                ? refuse(constant, "null is not a number", "write a number, or none for the outside of a flow")
                : node(Construct.TEXT, value.toString(), constant);
    }

    private Node binary(BinaryExpression binary) {
        String symbol = binary.getOperation().getText();
        Expression left = binary.getLeftExpression();
        Expression right = binary.getRightExpression();
        Traps.checkChain(source, binary, found);
        if (OPERATORS.containsKey(symbol)) {
            return operation(OPERATORS.get(symbol), binary, left, right);
        } else if (symbol.equals(">>")) {
            return node(Construct.ARROW, "", binary, lift(left), lift(right));
        } else if (symbol.equals("[")) {
            return indexed(binary);
        }
        return refuse(
                binary,
                "'" + symbol + "' cannot be used in an equation",
                MISTAKES.getOrDefault(symbol, "the operators are + - * / % **, comparisons, && || ! and c ? a : b"));
    }

    /** Both {@code c[i, j]} and {@code c[i][j]}. */
    private Node indexed(BinaryExpression whole) {
        Deque<Expression> indices = new ArrayDeque<>();
        Expression base = whole;
        while (base instanceof BinaryExpression step
                && step.getOperation().getText().equals("[")) {
            List<Expression> these = step.getRightExpression() instanceof ListExpression list
                    ? list.getExpressions()
                    : List.of(step.getRightExpression());
            for (int i = these.size() - 1; i >= 0; i--) {
                indices.push(these.get(i));
            }
            base = step.getLeftExpression();
        }
        return base instanceof VariableExpression name
                ? Places.node(
                        Construct.INDEXED,
                        name.getName(),
                        whole,
                        indices.stream().map(this::lift).toList())
                : other(whole);
    }

    private Node call(MethodCallExpression call) {
        String name = call.getMethodAsString();
        boolean math = call.getObjectExpression().getText().equals("Math")
                && name != null
                && Op.functions().containsKey(name);
        if (!call.isImplicitThis() && call.getObjectExpression().getText().equals("Math") && name != null && !math) {
            return refuse(
                    call,
                    "Math." + name + " cannot be used in an equation",
                    "the functions are " + String.join(" ", Op.functions().keySet())
                            + ";\nfor another, write a function in the script: def f(x) { Math." + name + "(x) }");
        }
        if (name == null || !(call.isImplicitThis() || math)) {
            return "call".equals(name) && Places.isBracketed(call.getObjectExpression())
                    ? refuse(call, "multiplication needs its *", "write * between the brackets")
                    : other(call);
        }
        List<Expression> arguments = arguments(call);
        if (name.equals("sum")
                && !arguments.isEmpty()
                && arguments.get(arguments.size() - 1) instanceof ClosureExpression body) {
            return sum(call, arguments.subList(0, arguments.size() - 1), body);
        }
        List<Node> children = new ArrayList<>();
        for (Expression argument : arguments) {
            Node lifted = lift(argument);
            children.addAll(lifted.is(Construct.MAP) ? lifted.children() : List.of(lifted));
        }
        return Places.node(Construct.CALL, math ? "Math." + name : name, call.getMethod(), children);
    }

    private Node sum(MethodCallExpression call, List<Expression> ranges, ClosureExpression body) {
        List<Statement> lines = statements(body.getCode());
        boolean wellFormed = !ranges.isEmpty()
                && lines.size() == 1
                && lines.get(0) instanceof ExpressionStatement
                && ranges.stream()
                        .allMatch(range -> range instanceof BinaryExpression in
                                && in.getOperation().getText().equals("in")
                                && in.getLeftExpression() instanceof VariableExpression
                                && in.getRightExpression() instanceof VariableExpression);
        if (!wellFormed) {
            return refuse(
                    call,
                    "a sum needs an index, a dimension and one formula",
                    "write it as: sum(j in age) { contacts[age, j]*I[j] }");
        }
        Node sum = lift(((ExpressionStatement) lines.get(0)).getExpression());
        for (int i = ranges.size() - 1; i >= 0; i--) {
            BinaryExpression in = (BinaryExpression) ranges.get(i);
            sum = node(Construct.SUM, "", in, lift(in.getLeftExpression()), lift(in.getRightExpression()), sum);
        }
        return sum;
    }

    private Node entry(MapEntryExpression entry) {
        return node(
                Construct.ENTRY,
                "",
                entry.getKeyExpression(),
                lift(entry.getKeyExpression()),
                lift(entry.getValueExpression()));
    }

    private Node action(Statement statement) {
        Expression line = statement instanceof ExpressionStatement simple ? simple.getExpression() : null;
        if (line instanceof BinaryExpression change
                && CHANGES.containsKey(change.getOperation().getText())) {
            return node(
                    Construct.CHANGE,
                    CHANGES.get(change.getOperation().getText()).name(),
                    line,
                    lift(change.getLeftExpression()),
                    lift(change.getRightExpression()));
        }
        if (line instanceof MethodCallExpression call && "move".equals(call.getMethodAsString())) {
            return Places.node(
                    Construct.CALL,
                    "move",
                    line,
                    arguments(call).stream().map(this::lift).toList());
        }
        return refuse(
                statement,
                "an intervention holds only changes and moves",
                "write lines such as: beta *= 0.5   or: move S >> R, 0.4*S\nfor a condition, write: beta = I > 100 ? 0.1 : 0.3");
    }

    private Node operation(Op op, Expression at, Expression... operands) {
        return Places.node(
                Construct.OPERATION,
                op.name(),
                at,
                Arrays.stream(operands).map(this::lift).toList());
    }

    private static Node node(Construct kind, String text, ASTNode at, Node... children) {
        return Places.node(kind, text, at, List.of(children));
    }

    private Node refuse(ASTNode at, String message, String remedy) {
        found.error(Code.NOT_A_FORMULA, Places.span(source, at), message, remedy);
        return node(Construct.NUMBER, "0", at);
    }
}
