package org.sirworkbench.diagnostic;

import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** Collects the faults of a pass, so that the user gets all of them at once and each only once. */
public final class Diagnostics {
    private static final Comparator<Diagnostic> BY_PLACE = Comparator.comparing((Diagnostic d) -> d.at().file())
            .thenComparingInt(d -> d.at().line())
            .thenComparingInt(d -> d.at().column());

    private final Set<Diagnostic> found = new LinkedHashSet<>();

    public void add(Diagnostic diagnostic) {
        found.add(diagnostic);
    }

    public void error(Code code, Span at, String message, String remedy) {
        add(Diagnostic.error(code, at, message, remedy));
    }

    public void warn(Code code, Span at, String message, String remedy) {
        add(Diagnostic.warning(code, at, message, remedy));
    }

    public List<Diagnostic> errors() {
        return found.stream().filter(Diagnostic::isError).sorted(BY_PLACE).toList();
    }

    public int errorCount() {
        return errors().size();
    }

    public List<Diagnostic> warnings() {
        return found.stream().filter(d -> !d.isError()).toList();
    }

    /** Throws the errors, in the order of their places, if there are any. */
    public void throwErrors() {
        List<Diagnostic> errors = errors();
        if (!errors.isEmpty()) {
            throw new SirException(errors);
        }
    }
}
