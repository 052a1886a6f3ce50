package org.sirworkbench.syntax.transform;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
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
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.Diagnostics;
import org.sirworkbench.model.StructuralUse;
import org.sirworkbench.syntax.Node;
import org.sirworkbench.syntax.Places;
import org.sirworkbench.syntax.Repairs;
import org.sirworkbench.syntax.Source;
import org.sirworkbench.syntax.support.Hooks;
import org.sirworkbench.syntax.support.Quote;

/** Rewrites each use of a word so that it carries the places of its arguments, and its equations as {@link Quote}s. */
final class WordCalls {
    /** The name under which a line {@code x = …} of a model reaches the vocabulary. */
    static final String EQUATION = "=";

    /** The name under which the vocabulary hears that a scenario has a line {@code x = …}. */
    static final String ASSIGNED = ":=";

    private static final Set<String> ALL_EQUATIONS = Set.of(
            "flow",
            "continuous",
            "infected",
            "hosts",
            "output",
            "during",
            "after",
            "at",
            "every",
            "when",
            "minimise",
            "minimize",
            "maximise",
            "maximize",
            "require");
    private static final Set<String> NAMED_EQUATIONS = Set.of("initial", "diseaseFree", "observe", "measure", "derive");
    private static final Set<String> SCHEDULES = Set.of("steps", "linear");

    private final Source source;
    private final Scopes scopes;
    private final UnaryOperator<Expression> groovy;
    private final Diagnostics found;

    /** Whether other scripts may have defined names that this one uses. */
    boolean hasOtherScripts;

    private boolean inModel;

    /** @param groovy transforms an ordinary Groovy expression */
    WordCalls(Source source, Scopes scopes, UnaryOperator<Expression> groovy, Diagnostics found) {
        this.source = source;
        this.scopes = scopes;
        this.groovy = groovy;
        this.found = found;
    }

    Expression rewrite(MethodCallExpression call) {
        String word = call.getMethodAsString();
        hasOtherScripts |= word.equals("include");
        if (Lifter.arguments(call).stream().anyMatch(ClosureExpression.class::isInstance)) {
            // What comes of an earlier scenario or fit is data, which is not meant to follow its parameters.
            return scopes.unread(() -> rewrite(call, List.of()));
        } else if (!word.equals("strata")) {
            return rewrite(call, List.of());
        }
        Set<Scopes.Symbol> read = new LinkedHashSet<>();
        Expression said = scopes.reading(read, () -> rewrite(call, List.of()));
        return structural(said, StructuralUse.Purpose.STRATA, call.getMethod(), read, ConstantExpression.NULL);
    }

    /** Tells later scripts what this one's variables are worked out from. */
    Optional<Statement> sources() {
        List<Node> variables = scopes.globals().stream()
                .filter(symbol -> !symbol.sources.isEmpty())
                .map(symbol -> names(
                        symbol.name,
                        symbol.sources.stream().map(from -> from.name).toList(),
                        new ASTNode()))
                .toList();
        return variables.isEmpty()
                ? Optional.empty()
                : Optional.of(new ExpressionStatement(Calls.of(
                        Hooks.class,
                        "sources",
                        new ASTNode(),
                        Calls.script(),
                        Calls.encoded(new Node(Node.Construct.BLOCK, "", 0, 0, 0, variables)))));
    }

    private Expression rewrite(MethodCallExpression call, List<Expression> before) {
        String word = call.getMethodAsString();
        List<Expression> arguments = new ArrayList<>(before);
        arguments.addAll(Lifter.arguments(call));
        List<Node> places = new ArrayList<>();
        ListExpression positional = new ListExpression();
        ListExpression named = new ListExpression();
        for (Expression argument : arguments) {
            // Groovy gives named arguments the place of the whole list, which may begin with another's bracket.
            boolean options = argument instanceof MapExpression
                    && (!Places.text(source, argument).startsWith("[")
                            || (arguments.stream()
                                                    .filter(other -> other.getLineNumber() == argument.getLineNumber()
                                                            && other.getColumnNumber() == argument.getColumnNumber())
                                                    .count()
                                            > 1
                                    && argument.equals(Lifter.arguments(call).get(0))));
            if (argument instanceof MapExpression map
                    && !SCHEDULES.contains(word)
                    && (options || NAMED_EQUATIONS.contains(word))) {
                for (MapEntryExpression entry : map.getMapEntryExpressions()) {
                    places.add(Places.node(
                            Node.Construct.ENTRY,
                            "",
                            entry.getKeyExpression().getLineNumber() > 0 ? entry.getKeyExpression() : call,
                            List.of()));
                    boolean spread = entry.getKeyExpression() instanceof SpreadMapExpression;
                    named.addExpression(spread ? ConstantExpression.NULL : key(entry.getKeyExpression()));
                    boolean equation = !spread && (ALL_EQUATIONS.contains(word) || NAMED_EQUATIONS.contains(word));
                    named.addExpression(
                            equation ? quote(entry.getValueExpression()) : groovy.apply(entry.getValueExpression()));
                }
            } else {
                places.add(Places.node(Node.Construct.VALUE, "", argument, List.of()));
                positional.addExpression(positional(word, argument));
            }
        }
        return say(Places.node(Node.Construct.CALL, word, call.getMethod(), places), call, positional, named);
    }

    /** One with brackets was hidden from Groovy, and is read back from the script. */
    private Expression key(Expression key) {
        boolean hidden = key instanceof ConstantExpression
                && key.getText().indexOf(Repairs.IN_KEY) > 0
                && Places.text(source, key).endsWith("]");
        return hidden
                ? Calls.text(Places.text(source, key).replaceAll("['\"]", "").replaceAll("\\s*,\\s*", ","))
                : groovy.apply(key);
    }

    private Expression positional(String word, Expression argument) {
        if (word.equals("model") && argument instanceof ClosureExpression block) {
            boolean outer = inModel;
            inModel = true;
            scopes.within(false, () -> modelLines(block.getCode()));
            inModel = outer;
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
                Node site = Places.node(Node.Construct.CALL, ASSIGNED, name, List.of());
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
                        condition(choice.getBooleanExpression().getExpression())));
                modelLines(choice.getIfBlock());
                modelLines(choice.getElseBlock());
            } else if (!(statement instanceof EmptyStatement)) {
                found.error(
                        Code.NOT_A_FORMULA,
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
            return say(Places.node(Node.Construct.CALL, EQUATION, line, List.of()), line, sides, new ListExpression());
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
        found.error(
                Code.NOT_A_FORMULA, Places.span(source, line), "this line is neither an equation nor a flow", remedy);
        return ConstantExpression.NULL;
    }

    private Expression condition(Expression test) {
        Diagnostics unfit = new Diagnostics();
        Node lifted = new Lifter(source, unfit).lift(test);
        boolean arithmetic = unfit.errorCount() == 0
                && lifted.all().stream()
                        .allMatch(part -> part.is(Node.Construct.NAME)
                                || part.is(Node.Construct.NUMBER)
                                || part.is(Node.Construct.OPERATION));
        Set<Scopes.Symbol> read = new LinkedHashSet<>();
        Expression value = scopes.reading(read, () -> groovy.apply(test));
        return structural(
                value,
                StructuralUse.Purpose.CONDITION,
                test,
                read,
                arithmetic ? quote(lifted, List.of(), test) : ConstantExpression.NULL);
    }

    private Expression quote(Expression equation) {
        Lifter lifter = new Lifter(source, found);
        Node node = lifter.lift(equation);
        Set<Scopes.Symbol> read = new LinkedHashSet<>();
        Expression quote = quote(
                node,
                scopes.reading(read, () -> lifter.values.stream().map(groovy).toList()),
                equation);
        if (!inModel) {
            return quote;
        }
        Set<Scopes.Symbol> indices = node.all().stream()
                .flatMap(part -> part.is(Node.Construct.INDEXED)
                        ? part.children().stream()
                        : part.is(Node.Construct.MAP)
                                ? part.children().stream().map(entry -> entry.child(0))
                                : Stream.empty())
                .flatMap(index -> index.all().stream())
                .filter(part -> part.is(Node.Construct.NAME))
                .map(part -> scopes.symbol(part.text()))
                .collect(Collectors.toCollection(LinkedHashSet::new));
        Expression indexed = structural(quote, StructuralUse.Purpose.INDEX, equation, indices, ConstantExpression.NULL);
        return structural(indexed, StructuralUse.Purpose.VALUE, equation, read, ConstantExpression.NULL);
    }

    private Expression quote(Node node, List<Expression> values, ASTNode at) {
        ListExpression locals = new ListExpression();
        node.all().stream()
                .filter(part ->
                        part.is(Node.Construct.NAME) || part.is(Node.Construct.INDEXED) || part.is(Node.Construct.CALL))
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
                at,
                Calls.script(),
                Calls.encoded(node),
                locals,
                new ListExpression(new ArrayList<>(values)));
    }

    /** The same value, after which the vocabulary hears of the variables that went into it. */
    private Expression structural(
            Expression value, StructuralUse.Purpose kind, ASTNode at, Set<Scopes.Symbol> read, Expression condition) {
        List<String> variables = (kind.isInherited()
                        ? scopes.withSources(read).stream()
                        : read.stream().map(symbol -> symbol.name))
                .filter(name -> kind != StructuralUse.Purpose.INDEX
                        || hasOtherScripts
                        || scopes.isLocal(name)
                        || scopes.isGlobal(name))
                .toList();
        if (variables.isEmpty()) {
            return value;
        }
        Expression names = quote(names(kind.name(), variables, at), List.of(), at);
        return Calls.first(value, Calls.of(Hooks.class, "structure", at, Calls.script(), names, condition));
    }

    private static Node names(String text, List<String> names, ASTNode at) {
        return Places.node(
                Node.Construct.BLOCK,
                text,
                at,
                names.stream()
                        .map(name -> Places.node(Node.Construct.NAME, name, at, List.of()))
                        .toList());
    }

    private static Expression say(Node site, ASTNode at, ListExpression positional, ListExpression named) {
        return Calls.of(Hooks.class, "word", at, Calls.script(), Calls.encoded(site), positional, named);
    }
}
