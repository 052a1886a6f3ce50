package org.sirworkbench.syntax.support;

import java.util.List;
import org.sirworkbench.diagnostic.Span;

/** One use of a word: its arguments and where each of them stands. */
public record WordUse(String word, Span at, ScriptBase script, List<Argument> positional, List<Argument> named) {
    /** An argument. Its name is empty if it has none; if it has one, the place is that of the name. */
    public record Argument(String name, Object value, Span at) {}
}
