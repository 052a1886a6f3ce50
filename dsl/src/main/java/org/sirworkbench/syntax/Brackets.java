package org.sirworkbench.syntax;

import java.util.ArrayDeque;
import java.util.Deque;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.SirException;

/** Checks that brackets and quotes close, before Groovy blames some other line for it. */
public final class Brackets {
    /** The deepest that brackets may nest. */
    static final int MAX_DEPTH = 60;

    private static final String OPENING = "([{";
    private static final String CLOSING = ")]}";

    private Brackets() {}

    public static void check(Source source, CodeMask mask) {
        if (mask.unclosed >= 0) {
            boolean comment = source.text().startsWith("/*", mask.unclosed);
            throw new SirException(
                    Code.SYNTAX,
                    source.at(mask.unclosed, 1),
                    comment ? "this comment is never closed" : "this quote is never closed",
                    comment ? "end it with */" : "end the text with the same kind of quote");
        }
        Deque<Integer> open = new ArrayDeque<>();
        int misindented = -1;
        for (int i = 0; i < mask.code.length(); i++) {
            char c = mask.code.charAt(i);
            if (OPENING.indexOf(c) >= 0) {
                open.push(i);
                if (open.size() > MAX_DEPTH) {
                    throw new SirException(
                            Code.LIMIT,
                            source.at(i, 1),
                            "brackets are nested more than " + MAX_DEPTH + " deep, which is the limit",
                            "give the inner parts names of their own");
                }
            } else if (CLOSING.indexOf(c) >= 0) {
                if (open.isEmpty() || (c != '}' && mask.code.charAt(open.peek()) == '{')) {
                    throw new SirException(
                            Code.SYNTAX,
                            source.at(i, 1),
                            "this '" + c + "' closes nothing",
                            "remove it, or add the '" + OPENING.charAt(CLOSING.indexOf(c)) + "' that it belongs to");
                }
                int start = open.pop();
                if (OPENING.indexOf(mask.code.charAt(start)) != CLOSING.indexOf(c)) {
                    throw unclosed(source, start);
                }
                misindented = misindented < 0 && c == '}' && indent(mask.code, i) < indent(mask.code, start)
                        ? start
                        : misindented;
            }
        }
        if (!open.isEmpty()) {
            // If a brace was closed by a line that is indented for an outer one, that brace is the one left open.
            throw unclosed(source, misindented > open.peek() ? misindented : open.peek());
        }
    }

    private static int indent(String code, int offset) {
        String before = code.substring(code.lastIndexOf('\n', offset) + 1, offset + 1);
        return before.length() - before.stripLeading().length();
    }

    private static SirException unclosed(Source source, int offset) {
        char c = source.text().charAt(offset);
        return new SirException(
                Code.SYNTAX,
                source.at(offset, 1),
                "this '" + c + "' is never closed",
                "add the missing '" + CLOSING.charAt(OPENING.indexOf(c)) + "'");
    }
}
