package org.sirworkbench.diagnostic;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/**
 * One error or warning.
 *
 * @param remedy what to do about it; may have several lines
 * @param others further places that take part, such as the first of two duplicates
 */
public record Diagnostic(Severity severity, Code code, Span at, String message, String remedy, List<Note> others) {
    /** An error stops the work; a warning does not. */
    public enum Severity {
        ERROR,
        WARNING
    }

    /** A further place and its part in the fault. */
    public record Note(Span at, String message) {}

    public Diagnostic {
        others = List.copyOf(others);
    }

    public static Diagnostic error(Code code, Span at, String message, String remedy) {
        return new Diagnostic(Severity.ERROR, code, at, message, remedy, List.of());
    }

    public static Diagnostic warning(Code code, Span at, String message, String remedy) {
        return new Diagnostic(Severity.WARNING, code, at, message, remedy, List.of());
    }

    public boolean isError() {
        return severity == Severity.ERROR;
    }

    /** The same, pointing at one more place if that place is known. */
    public Diagnostic also(Span place, String note) {
        if (!place.isKnown()) {
            return this;
        }
        List<Note> notes = new ArrayList<>(others);
        notes.add(new Note(place, note));
        return new Diagnostic(severity, code, at, message, remedy, notes);
    }

    /** The same in other words. */
    public Diagnostic saying(String other) {
        return new Diagnostic(severity, code, at, other, remedy, others);
    }

    /** The same, placed at {@code place} if it has no place of its own. */
    public Diagnostic orAt(Span place) {
        return new Diagnostic(severity, code, at.or(place), message, remedy, others);
    }

    @Override
    public String toString() {
        String head = (at.isKnown() ? at + ": " : "") + severity.name().toLowerCase(Locale.ROOT) + ": " + message;
        return remedy.isEmpty() ? head : head + "\n    " + remedy.replace("\n", "\n    ");
    }
}
