package org.sirworkbench.work;

import java.util.function.Supplier;

/** A value that is made when it is first asked for, once, whichever thread asks. A failure is not kept. */
public final class Lazy<T> implements Supplier<T> {
    private final Supplier<T> make;
    private volatile T value;

    public Lazy(Supplier<T> make) {
        this.make = make;
    }

    @Override
    public T get() {
        if (value == null) {
            synchronized (this) {
                if (value == null) {
                    value = make.get();
                }
            }
        }
        return value;
    }
}
