package org.sirworkbench.syntax;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;

/**
 * Follows the variables of a script while it is transformed: which are local, which are assigned more than once, and
 * which each function reads.
 */
final class Scopes {
    /** One variable or method. */
    static final class Symbol {
        final String name;
        final int depth;
        final Set<Symbol> reads = new LinkedHashSet<>();
        int assignments;
        boolean isFunction;

        Symbol(String name, int depth) {
            this.name = name;
            this.depth = depth;
        }
    }

    private final Map<String, Symbol> globals = new HashMap<>();
    private final Deque<Map<String, Symbol>> locals = new ArrayDeque<>();
    /** The named functions being read, each with the depth at which its own variables begin. */
    private final Deque<Map.Entry<Symbol, Integer>> functions = new ArrayDeque<>();
    /** How many loops and functions are around this place. */
    private int repeating;

    boolean isTopLevel() {
        return locals.size() == 1 && repeating == 0;
    }

    boolean isLocal(String name) {
        return local(name).isPresent();
    }

    /** Whether the script itself gives this name a value or a body, outside any local scope. */
    boolean isGlobal(String name) {
        return globals.containsKey(name) && globals.get(name).assignments > 0;
    }

    Symbol symbol(String name) {
        return local(name).orElseGet(() -> globals.computeIfAbsent(name, key -> new Symbol(key, 0)));
    }

    void within(boolean repeats, Runnable body) {
        locals.push(new HashMap<>());
        repeating += repeats ? 1 : 0;
        body.run();
        repeating -= repeats ? 1 : 0;
        locals.pop();
    }

    /** Reads the body of a method, or of a closure that is given a name. */
    void function(Symbol function, Runnable body) {
        function.isFunction = true;
        functions.push(Map.entry(function, locals.size()));
        body.run();
        functions.pop();
    }

    Symbol declare(String name, int assignments) {
        Symbol symbol = new Symbol(name, locals.size());
        symbol.assignments = assignments;
        locals.element().put(name, symbol);
        return symbol;
    }

    void assigned(String name) {
        symbol(name).assignments += repeating > 0 ? 2 : 1;
    }

    void read(String name) {
        Symbol symbol = symbol(name);
        functions.stream()
                .filter(function -> symbol.depth <= function.getValue())
                .forEach(function -> function.getKey().reads.add(symbol));
    }

    /** A variable that this function reads, itself or through others, and that the script reassigns. */
    static Optional<String> changingInput(Symbol function) {
        Set<Symbol> seen = new LinkedHashSet<>();
        Deque<Symbol> pending = new ArrayDeque<>(function.reads);
        while (!pending.isEmpty()) {
            Symbol next = pending.remove();
            if (seen.add(next)) {
                pending.addAll(next.reads);
            }
        }
        return seen.stream()
                .filter(symbol -> symbol.assignments > 1)
                .map(symbol -> symbol.name)
                .findFirst();
    }

    private Optional<Symbol> local(String name) {
        return locals.stream()
                .map(scope -> scope.get(name))
                .filter(Objects::nonNull)
                .findFirst();
    }
}
