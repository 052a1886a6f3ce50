package org.sirworkbench.script;

import groovy.lang.Closure;
import groovy.lang.Range;
import groovy.lang.Reference;
import groovy.lang.Script;
import groovy.util.Expando;
import java.lang.reflect.Array;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.time.temporal.Temporal;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Date;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.codehaus.groovy.runtime.memoize.MemoizeCache;
import org.sirworkbench.syntax.transform.CompiledScript;

/**
 * A digest of a script's value and of all that it holds, to tell whether it has changed.
 *
 * @param size how much it holds; a cache, a log or a counter only grows
 */
record Fingerprint(long hash, long size) {
    /** The name is part of the digest, so that equal values of two variables are told apart. */
    static Fingerprint of(String name, Object value) {
        Walk walk = new Walk();
        walk.mix(name);
        walk.visit(value);
        while (!walk.pending.isEmpty()) {
            walk.open(walk.pending.remove());
        }
        return new Fingerprint(walk.hash, walk.size);
    }

    /** The fields that a script has written in a class, or that a closure has captured, by name. */
    static Map<String, Supplier<Object>> fields(Class<?> type, Object owner) {
        Map<String, Supplier<Object>> found = new LinkedHashMap<>();
        for (Class<?> level = type;
                CompiledScript.isDeclared(level) || (Closure.class.isAssignableFrom(level) && level != Closure.class);
                level = level.getSuperclass()) {
            for (Field field : level.getDeclaredFields()) {
                if (Modifier.isStatic(field.getModifiers()) == (owner == null)
                        && !field.getName().contains("$")
                        && !Modifier.isTransient(field.getModifiers())
                        && field.trySetAccessible()) {
                    found.put(field.getName(), () -> read(field, owner));
                }
            }
        }
        return found;
    }

    private static Object read(Field field, Object owner) {
        try {
            return field.get(owner);
        } catch (IllegalAccessException e) {
            throw new IllegalStateException(e);
        }
    }

    private static final class Walk {
        /** An odd number with well-mixed bits: 2^64 over the golden ratio. */
        private static final long MIXER = 0x9E3779B97F4A7C15L;

        private final Deque<Object> pending = new ArrayDeque<>();
        private final IdentityHashMap<Object, Integer> seen = new IdentityHashMap<>();
        private long hash;
        private long size;

        private void mix(long bits) {
            hash = Long.rotateLeft((hash ^ bits) * MIXER, Integer.SIZE) + 1;
        }

        private void mix(String text) {
            text.chars().forEach(this::mix);
            mix(text.length());
        }

        private void visit(Object value) {
            size++;
            if (value instanceof Number number) {
                mix(Double.doubleToLongBits(number.doubleValue()));
                boolean counter =
                        value instanceof AtomicInteger || value instanceof AtomicLong || value instanceof LongAdder;
                size += counter ? number.longValue() : 0;
            } else if (value == null || isText(value)) {
                String text = String.valueOf(value);
                mix(text);
                size += value instanceof Appendable ? text.length() : 0;
            } else {
                if (seen.putIfAbsent(value, seen.size()) == null) {
                    pending.add(value);
                }
                mix(seen.get(value));
            }
        }

        private static boolean isText(Object value) {
            return Stream.of(
                            CharSequence.class,
                            Boolean.class,
                            Character.class,
                            AtomicBoolean.class,
                            Temporal.class,
                            Date.class,
                            Range.class)
                    .anyMatch(type -> type.isInstance(value));
        }

        private void open(Object value) {
            if (value instanceof MemoizeCache || value instanceof Script) {
                return;
            } else if (value instanceof Map<?, ?> map) {
                map.forEach((key, entry) -> {
                    visit(key);
                    visit(entry);
                });
            } else if (value instanceof Collection<?> items
                    && !value.getClass().getName().startsWith("org.sirworkbench.")) {
                items.forEach(this::visit);
            } else if (value.getClass().isArray()) {
                IntStream.range(0, Array.getLength(value)).forEach(i -> visit(Array.get(value, i)));
            } else if (value instanceof Reference<?> captured) {
                visit(captured.get());
            } else if (value instanceof AtomicReference<?> held) {
                visit(held.get());
            } else if (value instanceof Expando bag) {
                visit(bag.getProperties());
            } else {
                // What is ours cannot change, and what is a library's is not looked into.
                mix(System.identityHashCode(value));
                visit(
                        value instanceof Closure<?> closure && !CompiledScript.isDeclared(value.getClass())
                                ? closure.getOwner()
                                : null);
            }
            mix(size);
            fields(value.getClass(), value).values().forEach(field -> visit(field.get()));
        }
    }
}
