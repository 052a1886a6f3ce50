package org.sirworkbench.syntax.transform;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.codehaus.groovy.ast.ClassHelper;
import org.codehaus.groovy.ast.ClassNode;

/** Follows the variables of a script while it is transformed: which are local, and which are worked out from which. */
final class Scopes {
    /** One variable or method. */
    static final class Symbol {
        final String name;
        final int depth;
        /** What was read on the way to giving it a value. */
        final Set<Symbol> sources = new LinkedHashSet<>();

        ClassNode type = ClassHelper.OBJECT_TYPE;
        boolean isAssigned;
        boolean isDeclared;
        boolean isFinal;
        boolean isFunction;

        Symbol(String name, int depth) {
            this.name = name;
            this.depth = depth;
        }
    }

    /** The variables of one block, and what its current statement has read so far. */
    private record Level(Map<String, Symbol> variables, Set<Symbol> read) {}

    private final Map<String, Symbol> globals = new LinkedHashMap<>();
    private final List<Level> levels = new ArrayList<>();
    private final Deque<Set<Symbol>> listeners = new ArrayDeque<>();
    /** How many loops and functions are around this place. */
    private int repeating;

    boolean isTopLevel() {
        return levels.size() == 1 && repeating == 0;
    }

    boolean isLocal(String name) {
        return local(name).isPresent();
    }

    /** Whether the script itself gives this name a value, outside any local scope. */
    boolean isGlobal(String name) {
        return globals.containsKey(name) && globals.get(name).isAssigned;
    }

    Collection<Symbol> globals() {
        return globals.values();
    }

    Symbol symbol(String name) {
        return local(name).orElseGet(() -> globals.computeIfAbsent(name, key -> new Symbol(key, 0)));
    }

    void within(boolean repeats, Runnable body) {
        levels.add(new Level(new HashMap<>(), new LinkedHashSet<>()));
        repeating += repeats ? 1 : 0;
        body.run();
        repeating -= repeats ? 1 : 0;
        levels.remove(levels.size() - 1);
    }

    void startStatement() {
        levels.get(levels.size() - 1).read().clear();
    }

    Symbol declare(String name, ClassNode type) {
        Symbol symbol = new Symbol(name, levels.size());
        symbol.type = type;
        levels.get(levels.size() - 1).variables().put(name, symbol);
        return symbol;
    }

    /** A value depends on its whole statement, as {@code labels} does on n in {@code n.times { labels << it }}. */
    void changed(Symbol symbol) {
        int depth = Math.max(1, symbol.depth);
        if (depth <= levels.size()) {
            levels.get(depth - 1).read().stream()
                    .filter(read -> read.depth <= symbol.depth)
                    .forEach(symbol.sources::add);
        }
    }

    void read(String name) {
        Symbol symbol = symbol(name);
        levels.forEach(level -> level.read().add(symbol));
        listeners.forEach(listener -> listener.add(symbol));
    }

    /** Transforms something whose reads lead nowhere. */
    <T> T unread(Supplier<T> work) {
        List<Set<Symbol>> sets = Stream.concat(levels.stream().map(Level::read), listeners.stream())
                .toList();
        List<List<Symbol>> before = sets.stream().map(List::copyOf).toList();
        T result = work.get();
        for (int i = 0; i < sets.size(); i++) {
            sets.get(i).retainAll(Set.copyOf(before.get(i)));
        }
        return result;
    }

    /** Transforms something, and adds what it reads to a set. */
    <T> T reading(Set<Symbol> read, Supplier<T> work) {
        listeners.push(read);
        T result = work.get();
        listeners.pop();
        return result;
    }

    /** The names of these variables and of all that they are worked out from, as far as they can be seen from here. */
    List<String> withSources(Collection<Symbol> symbols) {
        Set<Symbol> seen = new LinkedHashSet<>();
        Deque<Symbol> pending = new ArrayDeque<>(symbols);
        while (!pending.isEmpty()) {
            Symbol next = pending.remove();
            if (seen.add(next)) {
                pending.addAll(next.sources);
            }
        }
        return seen.stream()
                .filter(symbol -> symbol.equals(symbol(symbol.name)))
                .map(symbol -> symbol.name)
                .toList();
    }

    private Optional<Symbol> local(String name) {
        for (int i = levels.size() - 1; i >= 0; i--) {
            Symbol symbol = levels.get(i).variables().get(name);
            if (symbol != null) {
                return Optional.of(symbol);
            }
        }
        return Optional.empty();
    }
}
