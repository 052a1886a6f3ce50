package org.sirworkbench.syntax;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Map;
import java.util.TreeMap;

/** Knows, for each place in a script, the word that opens the braces around it. */
public final class Blocks {
    private final TreeMap<Integer, String> words = new TreeMap<>(Map.of(0, ""));

    public Blocks(String code) {
        Deque<String> open = new ArrayDeque<>();
        Deque<Integer> parentheses = new ArrayDeque<>();
        int lastOpening = 0;
        int lastCode = -1;
        for (int i = 0; i < code.length(); i++) {
            char c = code.charAt(i);
            if (c == '(') {
                parentheses.push(i);
            } else if (c == ')' && !parentheses.isEmpty()) {
                lastOpening = parentheses.pop();
            } else if (c == '{') {
                open.push(wordBefore(code, lastCode >= 0 && code.charAt(lastCode) == ')' ? lastOpening : i));
                words.put(i + 1, open.peek());
            } else if (c == '}' && !open.isEmpty()) {
                open.pop();
                words.put(i + 1, open.isEmpty() ? "" : open.peek());
            }
            if (!Character.isWhitespace(c)) {
                lastCode = i;
            }
        }
    }

    /** Empty at the top level. Braces of {@code if} and {@code else} have the word of the block they stand in. */
    String wordAt(int offset) {
        return words.floorEntry(offset).getValue();
    }

    private String wordBefore(String code, int offset) {
        int end = offset;
        while (end > 0 && Character.isWhitespace(code.charAt(end - 1))) {
            end--;
        }
        int start = end;
        while (start > 0 && Character.isJavaIdentifierPart(code.charAt(start - 1))) {
            start--;
        }
        String word = code.substring(start, end);
        boolean declared = code.startsWith("def ", start - "def ".length()) || code.startsWith(".", start - 1);
        return word.equals("if") || word.equals("else") ? wordAt(offset) : declared ? "" : word;
    }
}
