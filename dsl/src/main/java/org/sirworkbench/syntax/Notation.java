package org.sirworkbench.syntax;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.Diagnostics;
import org.sirworkbench.diagnostic.Span;

/** Finds notation from paper, R and word processors, and shows each such line as it should be written. */
public final class Notation {
    private static final String NAME = "[\\p{L}_][\\p{L}\\d_]*";
    private static final String STATEMENT = "(?:^|[{;])\\s*";
    private static final String START = "(?<=^|[{;])(\\s*)";

    /** @param fix what replaces the match, with $1 and so on for its groups */
    private record Rule(Pattern pattern, String fix, String message) {
        Rule(String pattern, String fix, String message) {
            this(Pattern.compile(pattern), fix, message);
        }
    }

    private static final List<Rule> RULES = List.of(
            new Rule("#", "//", "a comment starts with //, not #"),
            new Rule(
                    START + "d ?(" + NAME + ")(\\[[^]]*])?(?:\\(t\\))?\\s*/\\s*dt(?=\\s*(=(?!=)|<-))",
                    "$1d$2$3",
                    "write a derivative as d and its compartment, without /dt"),
            new Rule(
                    START + "(" + NAME + ")['′’](?:\\(t\\))?(?=\\s*=(?!=))",
                    "$1d$2",
                    "write a derivative with d in front, not with a prime"),
            new Rule(START + "(" + NAME + "(?:\\[[^]]*])?\\s*)<-(?=\\s)", "$1$2=", "assignment is written =, not <-"),
            new Rule(START + "(d" + NAME + "\\s*)<-(?!\\s)", "$1$2=", "assignment is written =, not <-"),
            new Rule("(\\b(?:flow|move)\\b[^,{;=]*?)(?:-+>|=>|→)", "$1>>", "the arrow of a flow is written >>"),
            new Rule(
                    "(" + STATEMENT
                            + "(?:params|initial|vary|estimate|prior|stochastic|strata|unforced|diseaseFree)\\s+(?:[^;{}=]*,\\s*)?"
                            + NAME + ")\\s*=(?!=)",
                    "$1:",
                    "values are given with a colon, not ="),
            new Rule(
                    "(" + STATEMENT + "(?:params|initial)\\s[^;{}\\[(]*:\\s*\\d{1,3}),(?=\\d{3}\\b(?!\\s*:))",
                    "$1_",
                    "a number has no comma in it: thousands are marked with _ and decimals with a point"),
            new Rule(
                    "(" + STATEMENT + "(?:params|initial)\\s[^;{}\\[(]*:\\s*\\d+),(?=\\d+\\b(?!\\s*:))",
                    "$1.",
                    "a decimal is written with a point, not a comma"),
            new Rule("\\^", "**", "^ is not a power here: write **"),
            new Rule("²", "**2", "a power is written with **"),
            new Rule("³", "**3", "a power is written with **"),
            new Rule("[−–—]", "-", "this dash is not the minus sign of the keyboard"),
            new Rule("[×·⋅∙∗]", "*", "multiplication is written *"),
            new Rule("[÷∕⁄]", "/", "division is written /"),
            new Rule("≤", "<=", "≤ is written <="),
            new Rule("≥", ">=", "≥ is written >="),
            new Rule("≠", "!=", "≠ is written !="),
            new Rule("…", "..", "a range is written with two dots"),
            new Rule("[‘’]", "'", "these are curly quotes; text needs straight ones"),
            new Rule("[“”„]", "\"", "these are curly quotes; text needs straight ones"));

    private static final List<Rule> IN_MODELS = List.of(
            new Rule(
                    START + "(" + NAME + "(?:\\[[^]]*])?\\s*)(?:-+>|→)",
                    "$1flow $2>>",
                    "a flow is written with the word flow and the arrow >>"),
            new Rule(
                    "(?<![\\p{L}\\d_.])(\\d+(?:\\.\\d+)?)(?![eE][-+]?\\d|[_\\d])(?=\\p{L})",
                    "$1*",
                    "multiplication needs its *"),
            new Rule(
                    "(" + STATEMENT
                            + "d[A-Z]\\w*\\s*=[^;{}]*?[\\p{L}\\d_](?<!\\bin|\\bas)) +(?!(?:in|as)\\b)(?=\\p{L})",
                    "$1*",
                    "multiplication needs its *"));

    private Notation() {}

    public static void check(Source source, CodeMask mask, Blocks blocks, Diagnostics found) {
        String[] codes = mask.code.split("\n", -1);
        String[] lines = source.text().split("\n", -1);
        int offset = 0;
        for (int i = 0; i < lines.length; i++) {
            boolean inModel = blocks.wordAt(offset).equals("model")
                    || (codes[i].contains("model")
                            && blocks.wordAt(offset + codes[i].indexOf('{') + 1).equals("model"));
            line(source, i + 1, new StringBuilder(lines[i]), new StringBuilder(codes[i]), inModel, found);
            offset += lines[i].length() + 1;
        }
    }

    private static void line(
            Source source, int number, StringBuilder text, StringBuilder code, boolean inModel, Diagnostics found) {
        String message = "";
        Span at = Span.NONE;
        for (Rule rule :
                inModel ? Stream.concat(RULES.stream(), IN_MODELS.stream()).toList() : RULES) {
            Matcher match = rule.pattern().matcher(code);
            for (int from = 0;
                    from <= code.length() && match.find(from);
                    match = rule.pattern().matcher(code)) {
                if (message.isEmpty()) {
                    // A rule that looks back to the start of its statement is about what follows its first group.
                    boolean late = rule.pattern().pattern().contains(STATEMENT);
                    String fault = code.substring(late ? match.end(1) : match.start(), match.end())
                            .stripLeading();
                    int start = match.end() - Math.max(1, fault.length());

                    message = rule.message();
                    at = source.span(
                            number, start + 1, Math.max(1, fault.stripTrailing().length()));
                }
                String fix = filled(rule.fix(), match, text);
                text.replace(match.start(), match.end(), fix);
                // A rule that begins at the start of a statement is matched from there again, for the next place.
                from = match.start() + (rule.pattern().pattern().contains(STATEMENT) ? 0 : fix.length());
                code.replace(match.start(), match.end(), fix);
            }
        }
        if (!message.isEmpty()) {
            found.error(Code.NOTATION, at, message, "write: " + text.toString().strip());
        }
    }

    /** Groups are taken from the text, because labels in quotes are blank in the code. */
    private static String filled(String fix, Matcher match, StringBuilder text) {
        String result = fix;
        for (int group = 1; group <= match.groupCount(); group++) {
            result = result.replace(
                    "$" + group, match.start(group) < 0 ? "" : text.substring(match.start(group), match.end(group)));
        }
        return result;
    }
}
