package org.sirworkbench.syntax;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/** A script with its comments and the insides of its strings blanked, so that patterns see only code. */
public final class CodeMask {
    private static final Pattern PRIME = Pattern.compile("'\\s*(\\(t\\))?\\s*=[^=']*");
    private static final Pattern STRAY_DOLLAR = Pattern.compile("\\$(?![\\p{L}_{])");
    private static final String BEFORE_SLASHY = "(,=~:[{!&|?;";

    /** Same length as the text. A string keeps its quotes. */
    public final String code;
    /** Where a string or comment that never ends begins, or -1. */
    int unclosed = -1;

    /** Where a $ in double quotes is followed by no name, or -1. */
    public int strayDollar = -1;

    /** The strings in quotes. */
    final List<Literal> literals = new ArrayList<>();

    /**
     * @param escapes where its backslashes that start an escape are
     * @param dollars how many dollar signs stand for themselves in it
     */
    record Literal(List<Integer> escapes, int dollars) {}

    private final String text;
    private final char[] masked;
    private int at;

    public CodeMask(String text) {
        this.text = text;
        masked = text.toCharArray();
        if (text.startsWith("#!")) {
            blankTo(lineEnd());
        }
        scan(false, 0);
        code = new String(masked);
    }

    private void scan(boolean inString, int nesting) {
        int depth = 0;
        while (at < masked.length) {
            char c = text.charAt(at);
            if (text.startsWith("//", at)) {
                blankTo(lineEnd());
            } else if (text.startsWith("/*", at)) {
                int end = text.indexOf("*/", at + 2);
                unclosed = end < 0 && unclosed < 0 ? at : unclosed;
                blankTo(end < 0 ? masked.length : end + 2);
            } else if (c == '#') {
                at++;
                blankTo(lineEnd());
            } else if ((c == '\'' && !isPrime()) || c == '"' || (c == '/' && startsSlashy())) {
                string(
                        c != '/' && text.startsWith(String.valueOf(c).repeat(3), at)
                                ? String.valueOf(c).repeat(3)
                                : String.valueOf(c),
                        nesting);
            } else {
                depth += c == '{' ? 1 : c == '}' ? -1 : 0;
                at++;
                if (inString && depth < 0) {
                    return;
                }
            }
        }
    }

    private void string(String quote, int nesting) {
        int start = at;
        at += quote.length();
        List<Integer> escapes = new ArrayList<>();
        int dollars = 0;
        while (at < masked.length && !(quote.length() == 1 && text.charAt(at) == '\n')) {
            if (text.startsWith(quote, at)) {
                at += quote.length();
                if (!quote.equals("/")) {
                    literals.add(new Literal(escapes, dollars));
                }
                return;
            } else if (quote.charAt(0) == '"' && text.startsWith("${", at) && nesting < Brackets.MAX_DEPTH) {
                at += 2;
                scan(true, nesting + 1);
            } else {
                boolean stray = quote.charAt(0) == '"'
                        && STRAY_DOLLAR.matcher(text).region(at, text.length()).lookingAt();
                dollars += text.startsWith(quote.charAt(0) == '"' ? "\\$" : "$", at) ? 1 : 0;
                if (text.charAt(at) == '\\') {
                    escapes.add(at);
                }
                strayDollar = stray && strayDollar < 0 ? at : strayDollar;
                blankTo(Math.min(masked.length, at + (text.charAt(at) == '\\' ? 2 : 1)));
            }
        }
        unclosed = unclosed < 0 ? start : unclosed;
    }

    /** The mark in {@code S' = …}, which opens no string. */
    private boolean isPrime() {
        return at > 0
                && Character.isLetterOrDigit(text.charAt(at - 1))
                && PRIME.matcher(text).region(at, lineEnd()).lookingAt();
    }

    private boolean startsSlashy() {
        int before = at - 1;
        while (before >= 0 && masked[before] == ' ') {
            before--;
        }
        int close = text.indexOf('/', at + 1);
        return before >= 0 && BEFORE_SLASHY.indexOf(masked[before]) >= 0 && close > 0 && close < lineEnd();
    }

    private int lineEnd() {
        int end = text.indexOf('\n', at);
        return end < 0 ? text.length() : end;
    }

    private void blankTo(int end) {
        for (; at < end; at++) {
            masked[at] = masked[at] == '\n' ? '\n' : ' ';
        }
    }
}
