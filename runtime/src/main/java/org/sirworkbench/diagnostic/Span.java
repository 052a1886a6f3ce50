package org.sirworkbench.diagnostic;

/**
 * A place in a script or data file. Lines and columns count from 1; 0 means unknown.
 *
 * @param length how many characters are meant; 0 in a data file, whose columns are cells
 * @param excerpt the whole text of the line, kept so that a message can be shown without the file
 */
public record Span(String file, int line, int column, int length, String excerpt) {
    /** The place of something built from Java. */
    public static final Span NONE = new Span("", 0, 0, 0, "");

    public boolean isKnown() {
        return !file.isEmpty();
    }

    /** This place if it is known, else the other. */
    public Span or(Span other) {
        return isKnown() ? this : other;
    }

    @Override
    public String toString() {
        return file + (line > 0 ? ":" + line : "") + (column > 0 ? ":" + column : "");
    }
}
