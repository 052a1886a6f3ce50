package org.sirworkbench.syntax.support;

import groovy.lang.MissingPropertyException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sirworkbench.diagnostic.Span;
import org.sirworkbench.model.StructuralUse;
import org.sirworkbench.syntax.Node;
import org.sirworkbench.syntax.support.WordUse.Argument;

/**
 * What a transformed script calls: words, equations, and the variables that it shares with its methods and includes.
 */
public final class Hooks {
    /** The name under which the vocabulary hears of the numbers that have given a model its structure. */
    public static final String STRUCTURE = "[]";

    private Hooks() {}

    /** @param named keys and values in turn; a null key spreads a map */
    public static Object word(Object script, Object site, Object positional, Object named) {
        ScriptBase base = (ScriptBase) script;
        Node node = decode(site);
        Function<Node, Span> place = part -> base.source().span(part.line(), part.column(), part.length());
        List<Node> keys = node.children().stream()
                .filter(child -> child.is(Node.Construct.ENTRY))
                .toList();
        List<Node> places = node.children().stream()
                .filter(child -> !child.is(Node.Construct.ENTRY))
                .toList();
        List<Argument> plain = new ArrayList<>();
        for (Object value : (List<?>) positional) {
            plain.add(new Argument(
                    "", value, place.apply(plain.size() < places.size() ? places.get(plain.size()) : node)));
        }
        List<Argument> options = new ArrayList<>();
        List<?> pairs = (List<?>) named;
        for (int i = 0; i < keys.size(); i++) {
            Span at = place.apply(keys.get(i));
            Object value = pairs.get(2 * i + 1);
            if (pairs.get(2 * i) == null && value instanceof Map<?, ?> spread) {
                options.addAll(entries(spread, at));
            } else {
                options.add(new Argument(String.valueOf(pairs.get(2 * i)), value, at));
            }
        }
        boolean quoted =
                Stream.concat(plain.stream(), options.stream()).anyMatch(given -> given.value() instanceof Quote);
        if (!quoted && base.hasFromOthers(node.text())) {
            List<Object> arguments = new ArrayList<>((List<?>) positional);
            Map<String, Object> map = new LinkedHashMap<>();
            options.forEach(option -> map.put(option.name(), option.value()));
            arguments.addAll(0, map.isEmpty() ? List.of() : List.of(map));
            return base.methodMissing(node.text(), arguments.toArray());
        }
        return say(base, node.text(), place.apply(node), plain, options);
    }

    /** @param locals names and values in turn */
    public static Object quote(Object script, Object equation, Object locals, Object values) {
        ScriptBase base = (ScriptBase) script;
        Node node = decode(equation);
        Map<String, Object> variables = new HashMap<>();
        node.all().stream()
                .map(Node::text)
                .filter(base.getBinding()::hasVariable)
                .forEach(name -> variables.put(name, base.getBinding().getVariable(name)));
        List<?> pairs = (List<?>) locals;
        for (int i = 0; i < pairs.size(); i += 2) {
            variables.put((String) pairs.get(i), pairs.get(i + 1));
        }
        variables.replaceAll((name, value) -> value instanceof Map<?, ?> map ? new LinkedHashMap<>(map) : value);
        return new Quote(node, base, variables, (List<?>) values);
    }

    /**
     * Tells the vocabulary which of the script's numbers have gone into a model for good.
     *
     * @param names a quote of the variables that were read
     * @param condition a quote of the condition of an {@code if}, where an equation could hold it; else null
     */
    public static Object structure(Object script, Object names, Object condition) {
        ScriptBase base = (ScriptBase) script;
        Quote read = (Quote) names;
        List<Argument> numbers = new ArrayList<>();
        List<String> direct = read.node().children().stream().map(Node::text).toList();
        boolean inherited = StructuralUse.Purpose.valueOf(read.node().text()).isInherited();
        for (String name : inherited ? base.variables().withSources(direct) : direct) {
            Object value = read.variables()
                    .getOrDefault(name, base.variables().getVariables().get(name));
            if (value instanceof Number || value instanceof Boolean) {
                numbers.add(new Argument(name, value, read.span()));
            }
        }
        List<Argument> use =
                List.of(new Argument("", read.node().text(), read.span()), new Argument("", condition, read.span()));
        return base.vocabulary().say(new WordUse(STRUCTURE, read.span(), base, use, numbers));
    }

    /** @param table has a child for each variable, whose own children are what it is worked out from */
    public static void sources(Object script, Object table) {
        for (Node variable : decode(table).children()) {
            variable.children()
                    .forEach(source -> ((ScriptBase) script).variables().addSource(variable.text(), source.text()));
        }
    }

    /** The first members of a value, as a multiple assignment takes them. */
    public static Object unpack(Object value, Object count) {
        Iterator<?> stream = value instanceof Iterator<?> items ? items : null;
        return IntStream.range(0, (Integer) count)
                .mapToObj(i ->
                        stream == null ? SafeMath.invoke(value, "getAt", i) : stream.hasNext() ? stream.next() : null)
                .toList();
    }

    public static Object first(Object value, Object other) {
        return value;
    }

    public static Object read(Object script, Object name) {
        ScriptBase base = (ScriptBase) script;
        if (!base.getBinding().hasVariable((String) name)) {
            throw new MissingPropertyException((String) name, base.getClass());
        }
        return base.getBinding().getVariable((String) name);
    }

    public static Object write(Object script, Object name, Object value) {
        ((ScriptBase) script).getBinding().setVariable((String) name, value);
        return value;
    }

    public static void failed(Object script, Object failure) {
        ((ScriptBase) script).vocabulary().failed((Throwable) failure);
    }

    static Object indirect(ScriptBase script, String word, List<Object> arguments) {
        return say(
                script,
                word,
                Span.NONE,
                arguments.stream()
                        .map(value -> new Argument("", value, Span.NONE))
                        .toList(),
                List.of());
    }

    /** As in Groovy, a map in first place stands for named arguments. */
    private static Object say(
            ScriptBase script, String word, Span at, List<Argument> positional, List<Argument> named) {
        if (named.isEmpty()
                && !positional.isEmpty()
                && positional.get(0).value() instanceof Map<?, ?> map
                && !Set.of("data", "text", "vector", "matrix", "steps", "linear")
                        .contains(word)) {
            return script.vocabulary()
                    .say(new WordUse(
                            word,
                            at,
                            script,
                            positional.subList(1, positional.size()),
                            entries(map, positional.get(0).at())));
        }
        return script.vocabulary().say(new WordUse(word, at, script, positional, named));
    }

    private static List<Argument> entries(Map<?, ?> map, Span at) {
        return map.entrySet().stream()
                .map(entry -> new Argument(String.valueOf(entry.getKey()), entry.getValue(), at))
                .toList();
    }

    private static Node decode(Object encoded) {
        return Node.decode(
                encoded instanceof List<?> pieces
                        ? pieces.stream().map(String::valueOf).collect(Collectors.joining())
                        : (String) encoded);
    }
}
