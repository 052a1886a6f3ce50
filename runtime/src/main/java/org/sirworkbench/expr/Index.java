package org.sirworkbench.expr;

import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** What stands in the brackets of a stratified name. */
public sealed interface Index {
    /** Runs over the groups of a dimension, as in {@code S[age]} or, with an offset, {@code S[age + 1]}. */
    record Running(String name, int offset) implements Index {
        @Override
        public String toString() {
            return offset == 0 ? name : name + (offset > 0 ? " + " : " - ") + Math.abs(offset);
        }
    }

    /** One group, as in {@code S['75+']}. */
    record Label(String label) implements Index {
        @Override
        public String toString() {
            return Printer.quote(label);
        }
    }

    /** Whether one running index stands in two places, as in {@code X[home, home]}. */
    static boolean repeats(List<Index> indices) {
        Set<String> seen = new HashSet<>();
        return indices.stream().anyMatch(index -> index instanceof Running running && !seen.add(running.name()));
    }

    static Index over(String name) {
        return new Running(name, 0);
    }

    static Index label(String label) {
        return new Label(label);
    }
}
