package org.sirworkbench.syntax;

import org.sirworkbench.diagnostic.Diagnostic;
import org.sirworkbench.diagnostic.Span;

/** Writes a diagnostic as a person reads it: place, message, the line with a marker, and the remedy. */
public final class Rendering {
    private static final String INDENT = "    ";
    private static final int WIDEST = 140;
    private static final String RESET = "\u001B[0m";

    private Rendering() {}

    public static String of(Diagnostic diagnostic, boolean colour) {
        String severity = diagnostic.isError() ? "error" : "warning";
        String label = colour ? (diagnostic.isError() ? "\u001B[1;31m" : "\u001B[1;33m") + severity + RESET : severity;
        StringBuilder out =
                new StringBuilder(head(diagnostic.at(), label, diagnostic.message())).append(excerpt(diagnostic.at()));
        diagnostic
                .remedy()
                .lines()
                .forEach(line -> out.append(INDENT).append(line).append('\n'));
        out.append(INDENT)
                .append("more: sir explain ")
                .append(diagnostic.code().id())
                .append('\n');
        for (Diagnostic.Note note : diagnostic.others()) {
            out.append(head(note.at(), "note", note.message())).append(excerpt(note.at()));
        }
        return out.toString();
    }

    private static String head(Span at, String label, String message) {
        return (at.isKnown() ? at + ": " : "") + label + ": " + message + "\n";
    }

    private static String excerpt(Span at) {
        String line = at.excerpt().replaceAll("\\p{Cntrl}", " ").stripTrailing();
        if (line.isBlank()) {
            return "";
        }
        int column = Math.min(Math.max(at.column() - 1, 0), line.length());
        int start = Math.max(
                line.length() - line.stripLeading().length(), line.length() > WIDEST ? column - WIDEST / 2 : 0);
        String shown = line.substring(start, Math.min(line.length(), start + WIDEST));
        int before = Math.max(0, column - start);
        String marker = " ".repeat(before) + "^".repeat(Math.max(1, Math.min(at.length(), shown.length() - before)));
        return INDENT + shown + "\n" + (at.column() > 0 && at.length() > 0 ? INDENT + marker + "\n" : "");
    }
}
