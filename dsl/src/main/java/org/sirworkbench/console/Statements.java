package org.sirworkbench.console;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.sirworkbench.syntax.CodeMask;
import org.sirworkbench.syntax.Source;

/** A script cut into its top-level statements by lines and brackets, so that a fault elsewhere does not matter. */
final class Statements {
    /** Nesting beyond this is not told apart. */
    static final int DEEPEST = 60;

    private static final String INDENT = "    ";
    private static final Pattern GOES_ON = Pattern.compile("([?*]?\\.|[?:{]|&&|\\|\\||(else|catch|finally)\\b).*");
    /** With the insides of its brackets taken out. */
    private static final Pattern AWAITS_BODY =
            Pattern.compile("(.*\\belse|(.*\\belse\\s+)?(if|for|while)\\s*\\(\\)|try|do|(@[\\w.]+(\\(\\))?\\s*)+)");

    private static final Pattern DECLARATION = Pattern.compile("(?:@[\\w.]+(?:\\(\\))?\\s+)*+(?:"
            + "(?:\\w+\\s+){0,3}?(?:class|enum|record|interface|trait)\\s+(" + ScriptScan.NAME + ")[^={]*"
            + "|(?!else\\b|return\\b|new\\b)(?:[\\w.<>\\[\\]]+\\s+){1,4}(" + ScriptScan.NAME
            + ")\\s*\\(\\)\\s*)\\{};?");
    private static final Pattern ASSIGNMENT = Pattern.compile("(?s)[^=;]*(?<![<>!])=(?![=~])[^;]*;?");
    private static final Pattern IMPORT = Pattern.compile("import\\s.*");

    /** @param outline its code with the insides of its brackets taken out */
    record Piece(int start, int end, String outline) {
        /** The function or class that it declares. */
        Optional<String> declared() {
            Matcher head = DECLARATION.matcher(outline);
            return head.matches() ? Optional.of(head.group(head.group(1) == null ? 2 : 1)) : Optional.empty();
        }

        /** Whether it only gives something a name, and so has nothing to show. */
        boolean isSilent() {
            return declared().isPresent() || ASSIGNMENT.matcher(outline).matches();
        }
    }

    /** @param depth the indentation of the lines within it */
    private record Bracket(boolean isBrace, int depth) {}

    /** The indentation of each line; -1 within a string or comment, whose spaces are its own. */
    private final List<Integer> depths = new ArrayList<>();

    private final String text;
    private final String code;
    private final List<Piece> pieces = new ArrayList<>();

    private final StringBuilder outline = new StringBuilder();
    private final List<Bracket> open = new ArrayList<>();

    private String quote = "";

    Statements(String text) {
        this.text = text;
        code = new CodeMask(text).code;
        int start = 0;
        char last = ';';
        for (String line : code.split("\n", -1)) {
            int end = start + line.length();
            if (line.isBlank()) {
                boolean own =
                        quote.isEmpty() && text.substring(start, end).strip().matches("(//.*)?");
                depths.add(own ? depth() : -1);
            } else {
                add(start, end, last);
                last = line.stripTrailing().matches(".*(->|\\+\\+|--|\\.\\*|[=(,~]\\s*/ */)")
                        ? ';'
                        : line.charAt(line.stripTrailing().length() - 1);
            }
            start = end + 1;
        }
    }

    /** Whether a line that ends in this sign goes on in the next. */
    static boolean hangs(char last) {
        return ",+-*/%=&|?:<>.\\".indexOf(last) >= 0;
    }

    /** The statement on the caret's line, or else the next one. */
    Optional<Piece> at(int offset) {
        int lineStart = text.lastIndexOf('\n', offset - 1) + 1;
        return pieces.stream().filter(piece -> piece.end() > lineStart).findFirst();
    }

    /**
     * A part of the script at its own lines and columns, with the imports above it and the functions and classes that
     * it uses. So these are as the editor has them, and not as an earlier run left them.
     */
    Source part(String name, int start, int end) {
        StringBuilder kept =
                new StringBuilder(Source.selection(name, text.substring(0, start), text.substring(start, end))
                        .text());
        kept.append(text.substring(end).replaceAll("[^\n]", " "));
        List<Piece> others = new ArrayList<>(pieces);
        others.removeIf(piece ->
                (piece.end() > start && piece.start() < end) || piece.declared().isEmpty());
        List<String> wanted = new ArrayList<>(names(start, end));
        for (int i = 0; i < wanted.size(); i++) {
            for (Piece piece : List.copyOf(others)) {
                if (piece.declared().orElseThrow().equals(wanted.get(i))) {
                    kept.replace(piece.start(), piece.end(), text.substring(piece.start(), piece.end()));
                    wanted.addAll(names(piece.start(), piece.end()));
                    others.remove(piece);
                }
            }
        }
        // Groovy makes no script of declarations alone.
        boolean idle = pieces.stream()
                .filter(piece -> piece.end() > start && piece.start() < end)
                .allMatch(piece -> piece.start() >= start
                        && (piece.declared().isPresent()
                                || IMPORT.matcher(piece.outline()).matches()));
        return new Source(name, kept.toString().stripTrailing() + (idle ? "\n;null" : ""));
    }

    /** The spaces that a line should start with, counting lines from 0; empty if it is to be left alone. */
    Optional<String> indentation(int line) {
        int depth = depths.get(line);
        return depth < 0 ? Optional.empty() : Optional.of(INDENT.repeat(Math.min(depth, DEEPEST)));
    }

    private Set<String> names(int start, int end) {
        // From the text, for "$name" is a use too.
        return ScriptScan.NAME
                .matcher(text.substring(start, end))
                .results()
                .map(MatchResult::group)
                .collect(Collectors.toSet());
    }

    private int depth() {
        return open.isEmpty() ? 0 : open.get(open.size() - 1).depth();
    }

    private void add(int start, int end, char last) {
        String line = code.substring(start, end).strip();
        boolean hanging = hangs(last)
                || (open.isEmpty()
                        && AWAITS_BODY.matcher(outline.toString().strip()).matches());
        boolean goesOn = GOES_ON.matcher(line).matches();
        boolean joins = !pieces.isEmpty() && (!open.isEmpty() || !quote.isEmpty() || hanging || goesOn);
        int depth = depth();
        if (")]}".indexOf(line.charAt(0)) >= 0) {
            depth = Math.max(0, depth - 1);
        } else if (!line.matches("(\\{|(else|catch|finally)\\b).*")
                && (open.isEmpty() || open.get(open.size() - 1).isBrace())
                && (hanging || goesOn || line.matches("[-+*/](?![-+]).*"))) {
            depth++;
        }
        boolean own = quote.isEmpty()
                && text.substring(start, code.indexOf(line, start)).isBlank();
        depths.add(own ? depth : -1);
        // A line may begin with the end of a comment.
        int from = joins ? pieces.remove(pieces.size() - 1).start() : code.indexOf(line, start);
        outline.setLength(joins ? outline.length() : 0);
        brackets(start, end, depth);
        int to = start + code.substring(start, end).stripTrailing().length();
        pieces.add(new Piece(from, to, outline.toString().strip()));
    }

    private void brackets(int start, int end, int depth) {
        int at = start;
        while (at < end) {
            char sign = code.charAt(at);
            String triple = String.valueOf(sign).repeat(3);
            if ((sign == '\'' || sign == '"') && code.startsWith(triple, at)) {
                quote = quote.isEmpty() ? triple : quote.equals(triple) ? "" : quote;
                at += 2;
            } else if (")]}".indexOf(sign) >= 0 && !open.isEmpty()) {
                open.remove(open.size() - 1);
            }
            if (open.isEmpty()) {
                outline.append(sign);
            }
            if ("([{".indexOf(sign) >= 0) {
                open.add(new Bracket(sign == '{', depth + 1));
            }
            at++;
        }
        if (open.isEmpty()) {
            outline.append(' ');
        }
    }
}
