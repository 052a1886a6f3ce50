package org.sirworkbench.chart;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** Settings that are changed for one drawing, and then put back as the user left them. */
final class Loan implements AutoCloseable {
    private final Deque<Runnable> returns = new ArrayDeque<>();

    <T> void set(Supplier<T> getter, Consumer<T> setter, T value) {
        T before = getter.get();
        returns.push(() -> setter.accept(before));
        setter.accept(value);
    }

    @Override
    public void close() {
        returns.forEach(Runnable::run);
    }
}
