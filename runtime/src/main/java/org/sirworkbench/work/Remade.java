package org.sirworkbench.work;

/** Holds compiled code or a thread's own arrays, so a {@link Task} takes it to another machine as a recipe. */
public interface Remade {
    Recipe<?> recipe();
}
