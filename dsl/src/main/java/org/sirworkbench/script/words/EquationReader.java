package org.sirworkbench.script.words;

import groovy.lang.Closure;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.Diagnostics;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.diagnostic.Span;
import org.sirworkbench.diagnostic.Spelling;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.expr.Expr.Call;
import org.sirworkbench.expr.Expr.External;
import org.sirworkbench.expr.Expr.Grouped;
import org.sirworkbench.expr.Expr.Name;
import org.sirworkbench.expr.Expr.Num;
import org.sirworkbench.expr.Expr.Schedule;
import org.sirworkbench.expr.Expr.Sum;
import org.sirworkbench.expr.Expr.Text;
import org.sirworkbench.expr.Index;
import org.sirworkbench.expr.Op;
import org.sirworkbench.expr.Randomness;
import org.sirworkbench.model.Flow;
import org.sirworkbench.script.ScriptFunction;
import org.sirworkbench.script.results.Values;
import org.sirworkbench.syntax.Node;
import org.sirworkbench.syntax.Node.Construct;
import org.sirworkbench.syntax.support.Quote;
import org.sirworkbench.syntax.support.SafeMath;
import org.sirworkbench.syntax.support.WordUse;

/** Turns a quoted equation into an expression. It reports what it cannot read, and goes on. */
final class EquationReader {
    private final Quote quote;
    private final Set<String> strata;
    private final Diagnostics found;
    private final Deque<String> summed = new ArrayDeque<>();

    EquationReader(Quote quote, Set<String> strata, Diagnostics found) {
        this.quote = quote;
        this.strata = strata;
        this.found = found;
    }

    /** A value that is an equation, or came as a plain value, as from a spread map. */
    static Expr read(WordUse.Argument argument, Set<String> strata, Diagnostics found) {
        return argument.value() instanceof Quote quote
                ? new EquationReader(quote, strata, found).expr(quote.node())
                : Values.of(argument.value(), argument.at());
    }

    Expr expr(Node node) {
        try {
            return convert(node);
        } catch (SirException e) {
            e.diagnostics().forEach(fault -> found.add(fault.orAt(quote.span(node))));
            return Num.ZERO;
        }
    }

    /** A name that is given a value, or is one end of a flow. A script variable of the same name plays no part. */
    Name target(Node node) {
        if (!node.is(Construct.NAME) && !node.is(Construct.INDEXED) && !node.is(Construct.TEXT)) {
            throw new SirException(
                    Code.NOT_A_FORMULA,
                    quote.span(node),
                    "a name is needed here",
                    "write a name such as S, or S[age] for a group");
        }
        return new Name(
                node.text(), node.children().stream().map(this::index).toList(), quote.span(node), Optional.empty());
    }

    /** One side of a flow: none, one compartment, or a sum of multiples such as {@code S + 2*I}. */
    List<Flow.Party> side(Node node) {
        if (node.is(Construct.NAME) && node.text().equals("none")) {
            return List.of();
        } else if (isOperation(node, Op.ADD)) {
            return Stream.concat(side(node.child(0)).stream(), side(node.child(1)).stream())
                    .toList();
        } else if (isOperation(node, Op.MUL)
                && node.child(0).is(Construct.NUMBER)
                && node.child(0).text().matches("[1-9]\\d{0,5}\\.0")) {
            return List.of(new Flow.Party((int) Double.parseDouble(node.child(0).text()), target(node.child(1))));
        } else if (node.is(Construct.ARROW)) {
            throw new SirException(
                    Code.NOT_A_FORMULA,
                    quote.span(node),
                    "a flow has one arrow",
                    "write one flow for each step, each with its own rate");
        } else if (!node.is(Construct.NAME) && !node.is(Construct.INDEXED)) {
            throw new SirException(
                    Code.NOT_A_FORMULA,
                    quote.span(node),
                    "each side of a flow is a compartment, none, or whole multiples such as S + 2*I",
                    "to split a flow, write two flows and put the shares in their rates");
        }
        return List.of(new Flow.Party(1, target(node)));
    }

    /** The entries of {@code steps(…)} or {@code linear(…)}. A bare word as a time is a name. */
    Schedule schedule(boolean linear, List<Node> entries, Span at) {
        Function<Node, Expr> time =
                key -> key.is(Construct.TEXT) && key.text().matches("[\\p{L}_][\\p{L}\\d_]*") ? name(key) : expr(key);
        return new Schedule(
                linear,
                entries.stream().map(entry -> time.apply(entry.child(0))).toList(),
                entries.stream().map(entry -> expr(entry.child(1))).toList(),
                at);
    }

    private Expr convert(Node node) {
        return switch (node.kind()) {
            case NUMBER -> Expr.number(Double.parseDouble(node.text()));
            case TEXT -> new Text(node.text(), quote.span(node));
            case NAME -> name(node);
            case INDEXED ->
                isPlainLookUp(node)
                        ? Values.of(plain(node), quote.span(node))
                        : isTimed(node) ? new TimedName(node, quote, this).value() : name(node);
            case OPERATION ->
                new Call(
                        Op.valueOf(node.text()),
                        node.children().stream().map(this::expr).toList());
            case CALL -> call(node);
            case MAP -> map(node.children(), quote.span(node));
            case SUM -> sum(node);
            case VALUE -> Values.of(plain(node), quote.span(node));
            case RANGE ->
                throw new SirException(
                        Code.NOT_A_FORMULA, "a range cannot be used here", "give one value; to try many, use sweep");
            default ->
                throw new SirException(
                        Code.NOT_A_FORMULA,
                        "this cannot be part of an equation",
                        "an equation is made of numbers, names, operators and functions");
        };
    }

    /** Whether a name's last index is a time, as in {@code X[t]} or {@code X[age, t + 1]}. */
    boolean isTimed(Node node) {
        if (!node.is(Construct.INDEXED) || node.children().isEmpty() || strata.contains("t") || summed.contains("t")) {
            return false;
        }
        Node time = new TimedName(node, quote, this).time();
        Node first = isOperation(time, Op.ADD) || isOperation(time, Op.SUB) ? time.child(0) : time;
        Object own = quote.variables().get(node.text());
        return first.is(Construct.NAME)
                && first.text().equals("t")
                && (strata.isEmpty() || !isKnown(first) || plain(first) instanceof Closure)
                && (own == null || own instanceof Number || !strata.isEmpty());
    }

    Name name(Node node) {
        Name name = target(node);
        Object value = quote.variables().get(node.text());
        boolean label = value instanceof CharSequence && !strata.isEmpty();
        return new Name(
                name.name(),
                name.indices(),
                name.at(),
                label ? Optional.of(new Text(value.toString(), name.at())) : Values.find(value, name.at()));
    }

    private Index index(Node node) {
        boolean shifted = (isOperation(node, Op.ADD) || isOperation(node, Op.SUB))
                && node.child(0).is(Construct.NAME)
                && !isKnown(node.child(0))
                && isKnown(node.child(1));
        if (shifted && plain(node.child(1)) instanceof Number offset && offset.doubleValue() == offset.intValue()) {
            return new Index.Running(
                    node.child(0).text(), isOperation(node, Op.ADD) ? offset.intValue() : -offset.intValue());
        }
        if (isKnown(node)) {
            return Index.label(Values.label(plain(node)));
        }
        if (!node.is(Construct.NAME)) {
            throw new SirException(
                    Code.NOT_A_FORMULA,
                    quote.span(node),
                    "this cannot be an index",
                    "write a dimension (age), a neighbour (age + 1) or a label in quotes ('75+')");
        }
        return Index.over(node.text());
    }

    /** Whether a piece has a value now, without the model. */
    private boolean isKnown(Node node) {
        return switch (node.kind()) {
            case NUMBER, TEXT, VALUE -> true;
            case NAME ->
                quote.variables().get(node.text()) != null
                        && !strata.contains(node.text())
                        && !summed.contains(node.text());
            case INDEXED ->
                quote.variables().get(node.text()) != null
                        && node.children().stream().allMatch(this::isKnown);
            case OPERATION -> node.children().stream().allMatch(part -> isKnown(part) && plain(part) instanceof Number);
            default -> false;
        };
    }

    /** As in {@code rates[0]} or {@code data['cases'][0]}: nothing to do with the model's groups. */
    private boolean isPlainLookUp(Node node) {
        return isKnown(node)
                && (strata.isEmpty()
                        || Values.find(quote.variables().get(node.text()), Span.NONE)
                                .isEmpty());
    }

    /** The value of a piece of ordinary Groovy; a bare name that the script does not have stands for itself. */
    Object plainOrName(Node node) {
        if (!isKnown(node) && !node.is(Construct.NAME)) {
            throw new SirException(
                    Code.NOT_A_FORMULA,
                    quote.span(node),
                    "this has no value here",
                    "write a name in quotes, or a number");
        }
        return isKnown(node) ? plain(node) : node.text();
    }

    private Object plain(Node node) {
        return switch (node.kind()) {
            case TEXT -> node.text();
            case VALUE -> quote.values().get(Integer.parseInt(node.text()));
            case NAME -> quote.variables().get(node.text());
            case INDEXED ->
                node.children().stream()
                        .map(this::plain)
                        .reduce(
                                quote.variables().get(node.text()),
                                (whole, key) -> SafeMath.invoke(whole, "getAt", key));
            default -> {
                double value = node.is(Construct.NUMBER)
                        ? Double.parseDouble(node.text())
                        : Op.valueOf(node.text())
                                .apply(node.children().stream()
                                        .mapToDouble(part -> ((Number) plain(part)).doubleValue())
                                        .toArray());
                yield value == (int) value ? (Object) (int) value : (Object) value;
            }
        };
    }

    private Expr map(List<Node> entries, Span at) {
        Map<String, Expr> byLabel = new LinkedHashMap<>();
        for (Node entry : entries) {
            if (!isKnown(entry.child(0))
                    || byLabel.put(Values.label(plain(entry.child(0))), expr(entry.child(1))) != null) {
                throw new SirException(
                        Code.NOT_A_FORMULA,
                        quote.span(entry),
                        "each label of a map must be given once, in quotes",
                        "write, for example, ['0-4': 10, '5-9': 20]");
            }
        }
        return new Grouped(byLabel, false, at);
    }

    private Expr sum(Node node) {
        summed.push(node.child(0).text());
        Expr body = expr(node.child(2));
        return new Sum(summed.pop(), node.child(1).text(), body, quote.span(node));
    }

    private Expr call(Node node) {
        String name = node.text();
        List<Node> arguments = node.children();
        Optional<Function<Object[], Object>> own = quote.function(name);
        if (own.isPresent()) {
            boolean numeric =
                    arguments.stream().allMatch(argument -> !isKnown(argument) || plain(argument) instanceof Number);
            return numeric || !arguments.stream().allMatch(this::isKnown)
                    ? new External(
                            name,
                            new ScriptFunction(name, own.get(), quote.closure(name), quote.span(node)),
                            arguments.stream().map(this::expr).toList())
                    : Values.of(
                            own.get().apply(arguments.stream().map(this::plain).toArray()), quote.span(node));
        }
        Op op = Op.functions().get(name.replace("Math.", ""));
        if (op != null) {
            return function(op, name, arguments.stream().map(this::expr).toList());
        } else if (name.equals("delay")) {
            return new Expr.Delay(
                    arguments(node, List.of("value", "lag", "before"), 2, "delay(x, 5), or delay(x, 5, before: 0)"),
                    quote.span(node));
        } else if (Randomness.named(name).isPresent()) {
            List<String> wanted = Randomness.named(name).get().arguments();
            return new Expr.Variate(
                    Randomness.named(name).get(),
                    arguments(node, wanted, wanted.size(), name + "(" + String.join(", ", wanted) + ")"),
                    quote.span(node));
        } else if (name.equals("sum") && arguments.size() == 1) {
            return new Sum("", "", expr(arguments.get(0)), quote.span(node));
        } else if ((name.equals("steps") || name.equals("linear"))
                && arguments.stream().allMatch(argument -> argument.is(Construct.ENTRY))) {
            return schedule(name.equals("linear"), arguments, quote.span(node));
        } else if (Set.of("steps", "linear", "vector", "matrix").contains(name)
                && arguments.stream().allMatch(this::isKnown)) {
            return Values.of(
                    quote.script()
                            .methodMissing(
                                    name, arguments.stream().map(this::plain).toArray()),
                    quote.span(node));
        }
        throw new SirException(
                Code.UNKNOWN_WORD, "there is no function called '" + name + "'", unknownFunction(name, arguments));
    }

    /** The arguments of a call, given in order or by name, of which the first few are needed. */
    List<Expr> arguments(Node call, List<String> names, int needed, String usage) {
        Node[] given = new Node[names.size()];
        int position = 0;
        boolean fits = true;
        for (Node argument : call.children()) {
            boolean named = argument.is(Construct.ENTRY);
            int place = named ? names.indexOf(argument.child(0).text()) : position++;
            fits &= place >= 0 && place < given.length && given[place] == null;
            if (fits) {
                given[place] = named ? argument.child(1) : argument;
            }
        }
        if (!fits || Arrays.asList(given).subList(0, needed).contains(null)) {
            throw new SirException(
                    Code.ARGUMENT,
                    quote.span(call),
                    "these are not the arguments of '" + call.text() + "'",
                    "write it as: " + usage);
        }
        return Arrays.stream(given).filter(Objects::nonNull).map(this::expr).toList();
    }

    private static Expr function(Op op, String name, List<Expr> arguments) {
        if ((op == Op.MIN || op == Op.MAX) && arguments.size() > 2) {
            return arguments.stream().reduce((a, b) -> op.of(a, b)).orElseThrow();
        }
        if (arguments.size() != op.arity()) {
            throw new SirException(
                    Code.ARGUMENT,
                    "'" + name + "' takes " + (op.arity() == 1 ? "one argument" : "two arguments") + ", not "
                            + arguments.size(),
                    "separate arguments with commas, and write decimals with a point");
        }
        return new Call(op, arguments);
    }

    private static String unknownFunction(String name, List<Node> arguments) {
        Map<String, String> elsewhere = Map.of(
                "ln",
                "log",
                "ceiling",
                "ceil",
                "ifelse",
                "condition ? a : b",
                "pmin",
                "min",
                "pmax",
                "max",
                "erlang",
                "it as the stay of a flow: flow I >> R, stay: erlang(mean: 5, stages: 4)",
                "exactly",
                "it as the stay of a flow: flow I >> R, stay: exactly(5)");
        if (elsewhere.containsKey(name)) {
            return "write " + elsewhere.get(name);
        } else if (arguments.size() == 1 && arguments.get(0).text().equals("t")) {
            return "for a compartment or definition write " + name + ", without (t); a function is made with: def "
                    + name + "(t) { … }";
        }
        if (arguments.size() == 1
                && isOperation(arguments.get(0), Op.SUB)
                && arguments.get(0).child(0).text().equals("t")) {
            return "for an earlier value, write: delay(" + name + ", …)\nto multiply, write " + name + "*(…)";
        }
        return Spelling.nearest(name, Op.functions().keySet())
                        .map(near -> "did you mean '" + near + "'? ")
                        .orElse("") + "to multiply, write " + name + "*(…)\nthe functions are "
                + String.join(" ", Op.functions().keySet());
    }

    static boolean isOperation(Node node, Op op) {
        return node.is(Construct.OPERATION) && node.text().equals(op.name());
    }
}
