package org.sirworkbench.diagnostic;

import java.util.List;
import java.util.stream.Collectors;

/** A model, scenario or data file is at fault. It carries every fault that was found. */
public final class SirException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final transient List<Diagnostic> diagnostics;

    public SirException(List<Diagnostic> diagnostics) {
        super(diagnostics.stream().map(Diagnostic::toString).collect(Collectors.joining("\n")));
        this.diagnostics = List.copyOf(diagnostics);
    }

    public SirException(Code code, Span at, String message, String remedy) {
        this(List.of(Diagnostic.error(code, at, message, remedy)));
    }

    /** A fault whose place the caller knows better: a script reports it at the line that was running. */
    public SirException(Code code, String message, String remedy) {
        this(code, Span.NONE, message, remedy);
    }

    public List<Diagnostic> diagnostics() {
        return diagnostics;
    }
}
