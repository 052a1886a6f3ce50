package org.sirworkbench.syntax.support;

import groovy.lang.Closure;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.sirworkbench.diagnostic.Span;
import org.sirworkbench.syntax.Node;

/** An equation as it was written, with the values that the script's variables had when its line ran. */
public record Quote(Node node, ScriptBase script, Map<String, Object> variables, List<?> values) {
    public Span span(Node part) {
        return script.source().span(part.line(), part.column(), part.length());
    }

    public Span span() {
        return span(node);
    }

    /** The closure or method of the script that has this name. */
    public Optional<Function<Object[], Object>> function(String name) {
        return closure(name)
                .<Function<Object[], Object>>map(closure -> closure::call)
                .or(() -> script.method(name));
    }

    public Optional<Closure<?>> closure(String name) {
        return variables.get(name) instanceof Closure<?> closure ? Optional.of(closure) : Optional.empty();
    }
}
