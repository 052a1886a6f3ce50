package org.sirworkbench.syntax;

import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.diagnostic.Span;
import org.sirworkbench.io.TextFile;

/** The text of a script and the name under which its faults are reported. */
public final class Source {
    /** The largest script. */
    public static final int MAX_BYTES = 1 << 20;

    private static final Pattern IMPORT = Pattern.compile("(?m)(?<=^|;)[ \\t]*import[ \\t]+[\\w.$* \\t]+(;|(?=\\n))");

    private final String name;
    private final String text;
    private final List<String> lines;

    public Source(String name, String text) {
        if (text.length() > MAX_BYTES) {
            throw new SirException(
                    Code.LIMIT,
                    new Span(name, 0, 0, 0, ""),
                    "this script is larger than 1 MB, which is the limit",
                    "keep data in a file and read it with data(…)");
        }
        this.name = name;
        this.text = text.replace("\r\n", "\n");
        this.lines = List.of(this.text.split("\n", -1));
    }

    public static Source read(Path file) {
        return new Source(file.toString(), TextFile.read(file, MAX_BYTES));
    }

    /** A part of a script at its own lines and columns. Of the text before it, only import statements count. */
    public static Source selection(String name, String before, String selected) {
        StringBuilder text = new StringBuilder(before).append(selected);
        IntStream.range(0, before.length())
                .filter(i -> before.charAt(i) != '\n')
                .forEach(i -> text.setCharAt(i, ' '));
        IMPORT.matcher(new CodeMask(before).code)
                .results()
                .forEach(line -> text.replace(line.start(), line.end(), line.group()));
        return new Source(name, text.toString());
    }

    public String name() {
        return name;
    }

    public String text() {
        return text;
    }

    /** A place by line and column; a length past the end of the line stops there. */
    public Span span(int line, int column, int length) {
        String excerpt = line >= 1 && line <= lines.size() ? lines.get(line - 1) : "";
        return new Span(
                name,
                Math.max(line, 0),
                Math.max(column, 0),
                Math.max(1, Math.min(length, excerpt.length() - column + 1)),
                excerpt);
    }

    /** A place by its offset in the text. */
    public Span at(int offset, int length) {
        int start = text.lastIndexOf('\n', offset - 1) + 1;
        return span(
                (int) text.substring(0, start).chars().filter(c -> c == '\n').count() + 1, offset - start + 1, length);
    }

    /** A word on a line if it is there, else the whole line. */
    public Span find(int line, String word) {
        String excerpt = span(line, 1, 1).excerpt();
        var found = Pattern.compile("(?<![\\p{L}\\d_])" + Pattern.quote(word) + "(?![\\p{L}\\d_])")
                .matcher(excerpt);
        return !word.isEmpty() && found.find()
                ? span(line, found.start() + 1, word.length())
                : span(
                        line,
                        excerpt.length() - excerpt.stripLeading().length() + 1,
                        excerpt.strip().length());
    }
}
