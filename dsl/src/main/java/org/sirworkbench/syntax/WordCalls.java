package org.sirworkbench.syntax;

import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.codehaus.groovy.ast.ASTNode;
import org.codehaus.groovy.ast.expr.BinaryExpression;
import org.codehaus.groovy.ast.expr.BooleanExpression;
import org.codehaus.groovy.ast.expr.ClosureExpression;
import org.codehaus.groovy.ast.expr.ConstantExpression;
import org.codehaus.groovy.ast.expr.DeclarationExpression;
import org.codehaus.groovy.ast.expr.Expression;
import org.codehaus.groovy.ast.expr.ListExpression;
import org.codehaus.groovy.ast.expr.MapEntryExpression;
import org.codehaus.groovy.ast.expr.MapExpression;
import org.codehaus.groovy.ast.expr.MethodCallExpression;
import org.codehaus.groovy.ast.expr.SpreadMapExpression;
import org.codehaus.groovy.ast.expr.VariableExpression;
import org.codehaus.groovy.ast.stmt.BlockStatement;
import org.codehaus.groovy.ast.stmt.EmptyStatement;
import org.codehaus.groovy.ast.stmt.ExpressionStatement;
import org.codehaus.groovy.ast.stmt.IfStatement;
import org.codehaus.groovy.ast.stmt.Statement;
import org.sirworkbench.diagnostic.Diagnostics;

/** Rewrites each use of a word so that it carries the places of its arguments, and its equations as {@link Quote}s. */
final class WordCalls {
    /** The name under which a line {@code x = …} of a model reaches the vocabulary. */
    static final String EQUATION = "=";

    /** The name under which the vocabulary hears that a scenario has a line {@code x = …}. */
    static final String ASSIGNED = ":=";

    private static final Set<String> ALL_EQUATIONS =
            Set.of("flow", "infected", "output", "during", "after", "at", "every", "when");
    private static final Set<String> NAMED_EQUATIONS = Set.of("initial", "diseaseFree", "observe", "measure");
    private static final Set<String> SCHEDULES = Set.of("steps", "linear");

    private final Source source;
    private final Scopes scopes;
    private final UnaryOperator<Expression> groovy;
    private final Diagnostics found;
    /** The calls in equations, with the function that each would reach if it is the script's. */
    private final IdentityHashMap<Node, Scopes.Symbol> called = new IdentityHashMap<>();

    /** @param groovy transforms an ordinary Groovy expression */
    WordCalls(Source source, Scopes scopes, UnaryOperator<Expression> groovy, Diagnostics found) {
        this.source = source;
        this.scopes = scopes;
        this.groovy = groovy;
        this.found = found;
    }

    Expression rewrite(MethodCallExpression call) {
        return rewrite(call, List.of());
    }

    /** Run once the whole script has been read, because a reassignment may come after the equation. */
    void checkFunctions() {
        called.forEach((call, function) -> Scopes.changingInput(function)
                .ifPresent(variable -> found.error(
                        source.span(call.line(), call.column(), call.length()),
                        "'" + call.text() + "' reads '" + variable
                                + "', which the script reassigns, so the equation could see the wrong value",
                        "a scenario is solved later, when a result is asked for; pass '" + variable
                                + "' as an argument, as in " + call.text() + "(t, " + variable + ")")));
    }

    private Expression rewrite(MethodCallExpression call, List<Expression> before) {
        String word = call.getMethodAsString();
        List<Expression> arguments = new ArrayList<>(before);
        arguments.addAll(Lifter.arguments(call));
        List<Node> places = new ArrayList<>();
        ListExpression positional = new ListExpression();
        ListExpression named = new ListExpression();
        for (Expression argument : arguments) {
            boolean options = argument instanceof MapExpression
                    && !Places.text(source, argument).startsWith("[");
            if (argument instanceof MapExpression map
                    && !SCHEDULES.contains(word)
                    && (options || NAMED_EQUATIONS.contains(word))) {
                for (MapEntryExpression entry : map.getMapEntryExpressions()) {
                    places.add(Places.node(
                            Node.Kind.ENTRY,
                            "",
                            entry.getKeyExpression().getLineNumber() > 0 ? entry.getKeyExpression() : call,
                            List.of()));
                    boolean spread = entry.getKeyExpression() instanceof SpreadMapExpression;
                    named.addExpression(spread ? ConstantExpression.NULL : groovy.apply(entry.getKeyExpression()));
                    boolean equation = !spread && (ALL_EQUATIONS.contains(word) || NAMED_EQUATIONS.contains(word));
                    named.addExpression(
                            equation ? quote(entry.getValueExpression()) : groovy.apply(entry.getValueExpression()));
                }
            } else {
                places.add(Places.node(Node.Kind.VALUE, "", argument, List.of()));
                positional.addExpression(positional(word, argument));
            }
        }
        return say(Places.node(Node.Kind.CALL, word, call.getMethod(), places), call, positional, named);
    }

    private Expression positional(String word, Expression argument) {
        if (word.equals("model") && argument instanceof ClosureExpression block) {
            scopes.within(false, () -> modelLines(block.getCode()));
            return block;
        } else if (word.equals("scenario")
                && argument instanceof ClosureExpression block
                && block.getCode() instanceof BlockStatement body) {
            List<Statement> notes = assignments(body);
            Expression transformed = groovy.apply(block);
            body.getStatements().addAll(0, notes);
            return transformed;
        }
        return ALL_EQUATIONS.contains(word) || (SCHEDULES.contains(word) && argument instanceof MapExpression)
                ? quote(argument)
                : groovy.apply(argument);
    }

    /** Such a line is ordinary Groovy, but is often meant to set a parameter. */
    private static List<Statement> assignments(BlockStatement body) {
        List<Statement> notes = new ArrayList<>();
        for (Statement statement : body.getStatements()) {
            if (statement instanceof ExpressionStatement line
                    && line.getExpression() instanceof BinaryExpression assignment
                    && !(assignment instanceof DeclarationExpression)
                    && assignment.getOperation().getText().equals("=")
                    && assignment.getLeftExpression() instanceof VariableExpression name) {
                Node site = Places.node(Node.Kind.CALL, ASSIGNED, name, List.of());
                notes.add(new ExpressionStatement(say(
                        site, name, new ListExpression(List.of(Calls.text(name.getName()))), new ListExpression())));
            }
        }
        return notes;
    }

    private void modelLines(Statement code) {
        for (Statement statement : Lifter.statements(code)) {
            if (statement instanceof ExpressionStatement line) {
                line.setExpression(modelLine(line.getExpression()));
            } else if (statement instanceof IfStatement choice) {
                choice.setBooleanExpression(new BooleanExpression(
                        groovy.apply(choice.getBooleanExpression().getExpression())));
                modelLines(choice.getIfBlock());
                modelLines(choice.getElseBlock());
            } else if (!(statement instanceof EmptyStatement)) {
                found.error(
                        Places.span(source, statement),
                        "a model holds equations and flows, not loops or other statements",
                        "for one equation in many groups, use strata; put other Groovy outside the model");
            }
        }
    }

    private Expression modelLine(Expression line) {
        if (line instanceof BinaryExpression equation
                && equation.getOperation().getText().equals("=")) {
            if (equation.getRightExpression() instanceof MethodCallExpression flow
                    && flow.isImplicitThis()
                    && "flow".equals(flow.getMethodAsString())) {
                return rewrite(flow, List.of(equation.getLeftExpression()));
            }
            ListExpression sides = new ListExpression(
                    List.of(quote(equation.getLeftExpression()), quote(equation.getRightExpression())));
            return say(Places.node(Node.Kind.CALL, EQUATION, line, List.of()), line, sides, new ListExpression());
        }
        if (line instanceof MethodCallExpression call && call.isImplicitThis()) {
            return groovy.apply(line);
        }
        String operator =
                line instanceof BinaryExpression binary ? binary.getOperation().getText() : "";
        String text = Places.text(source, line);
        String remedy = "write an equation such as dS = -beta*S*I/N, or a flow such as: flow S >> I, beta*S*I/N";
        if (operator.equals(">>")) {
            remedy = "write the word flow first and the rate last: flow " + text + ", rate";
        } else if (operator.equals("==")) {
            remedy = "write: " + text.replaceFirst("==", "=");
        } else if (operator.matches("[-+*/]=")) {
            remedy = "each name has one equation; to add a term, start the next line with + or -";
        }
        found.error(Places.span(source, line), "this line is neither an equation nor a flow", remedy);
        return ConstantExpression.NULL;
    }

    private Expression quote(Expression equation) {
        Lifter lifter = new Lifter(source, found);
        Node node = lifter.lift(equation);
        ListExpression locals = new ListExpression();
        node.all().stream()
                .filter(part -> part.is(Node.Kind.CALL))
                .forEach(call -> called.put(call, scopes.symbol(call.text())));
        node.all().stream()
                .filter(part -> part.is(Node.Kind.NAME) || part.is(Node.Kind.INDEXED) || part.is(Node.Kind.CALL))
                .map(Node::text)
                .distinct()
                .filter(scopes::isLocal)
                .forEach(name -> {
                    locals.addExpression(Calls.text(name));
                    locals.addExpression(new VariableExpression(name));
                });
        return Calls.of(
                Hooks.class,
                "quote",
                equation,
                Calls.script(),
                Calls.encoded(node),
                locals,
                new ListExpression(
                        new ArrayList<>(lifter.values.stream().map(groovy).toList())));
    }

    private static Expression say(Node site, ASTNode at, ListExpression positional, ListExpression named) {
        return Calls.of(Hooks.class, "word", at, Calls.script(), Calls.encoded(site), positional, named);
    }
}
