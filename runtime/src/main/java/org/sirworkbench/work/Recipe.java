package org.sirworkbench.work;

import java.io.Serializable;
import java.util.function.Supplier;

/** Makes a value, here or on another machine. What it holds is bound by the same rule as a {@link Task}. */
@FunctionalInterface
public interface Recipe<T> extends Supplier<T>, Serializable {}
