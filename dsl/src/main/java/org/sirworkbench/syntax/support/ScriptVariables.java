package org.sirworkbench.syntax.support;

import groovy.lang.Binding;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** The variables that the scripts of a session share. */
public final class ScriptVariables extends Binding {
    @SuppressWarnings("ThreadLocalUsage") // Each session has listeners of its own.
    private final ThreadLocal<Consumer<String>> listener = new ThreadLocal<>();

    private final Map<String, Set<String>> sources = new HashMap<>();

    @Override
    public Object getVariable(String name) {
        Consumer<String> current = listener.get();
        if (current != null && hasVariable(name)) {
            current.accept(name);
        }
        return super.getVariable(name);
    }

    /** Does some work, and tells of each variable that it is about to read. */
    public <T> T reading(Consumer<String> told, Supplier<T> work) {
        Consumer<String> outer = listener.get();
        listener.set(told);
        try {
            return work.get();
        } finally {
            listener.set(outer);
        }
    }

    void addSource(String variable, String source) {
        sources.computeIfAbsent(variable, name -> new LinkedHashSet<>()).add(source);
    }

    /** These variables, and all that any script so far has worked them out from. */
    Set<String> withSources(Collection<String> variables) {
        Set<String> seen = new LinkedHashSet<>();
        Deque<String> pending = new ArrayDeque<>(variables);
        while (!pending.isEmpty()) {
            String next = pending.remove();
            if (seen.add(next)) {
                pending.addAll(sources.getOrDefault(next, Set.of()));
            }
        }
        return seen;
    }
}
