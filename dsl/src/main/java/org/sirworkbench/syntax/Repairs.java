package org.sirworkbench.syntax;

import java.util.Comparator;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Rewrites the text that Groovy's grammar would misread. Every line keeps its number, and its code its columns. */
public final class Repairs {
    /** Stands for "time" in {@code time -2..3}. It is a letter shorter, to make room for a 0 before the minus. */
    public static final String SHORT_TIME = "t$m";

    /** Fills the brackets of a key such as {@code cases[age]:}, which Groovy then reads as one name. */
    public static final char IN_KEY = '$';

    private static final Set<String> OBSERVING_BLOCKS =
            Set.of("fit", "posterior", "likelihood", "simulate", "optimise", "optimize", "sweep", "sensitivity");
    private static final Set<String> EQUATION_BLOCKS =
            Set.of("model", "scenario", "during", "after", "at", "every", "when", "sum");
    private static final Pattern INDEXED_KEY = Pattern.compile(
            "(?:\\b(?:observe|estimate|prior|choose|vary)[ \\t(]|,)\\s*[\\p{L}_][\\p{L}\\d_]*(\\[[^\\[\\]\\n]+])[ \\t]*:");
    private static final Pattern CONTINUATION =
            Pattern.compile("(?<=[^\\s{;,])(?<!->)(\\s*\\n\\s*)(?=[-+*/])(?!\\+\\+|--|\\*:)");
    private static final Pattern NOT_A_CAST = Pattern.compile(
            "(?:^|[-+*/%=(\\[{,;:?<>&|!\\n]|\\breturn|\\.\\.)[ \\t]*(?=(\\()\\s*([\\p{L}_][\\p{L}\\d_.]*)\\s*(\\))[\\s\\\\]*[-+])");
    private static final Set<String> NUMBER_TYPES = Set.of(
            "int", "long", "double", "float", "short", "byte", "Integer", "Long", "Double", "Float", "BigDecimal");
    private static final Pattern NEGATIVE_TIME =
            Pattern.compile("(?m)(?<=^|[{;])[ \\t]*(time)[ \\t]+(?=-[^=\\n]*\\.\\.)");
    private static final String ODD_SPACES = "\u00A0\u2007\u2009\u200A\u200B\u202F\uFEFF";

    private Repairs() {}

    /** Pasted text has spaces that only look like ordinary ones. */
    public static String plainSpaces(String text, String code) {
        char[] plain = text.toCharArray();
        IntStream.range(0, plain.length)
                .filter(i -> ODD_SPACES.indexOf(code.charAt(i)) >= 0)
                .forEach(i -> plain[i] = ' ');
        return new String(plain);
    }

    public static String apply(String text, String code, Blocks blocks) {
        char[] repaired = text.toCharArray();
        Map<Integer, String> insertions = new TreeMap<>(Comparator.reverseOrder());
        for (Matcher bracketed = NOT_A_CAST.matcher(code); bracketed.find(); ) {
            if (!NUMBER_TYPES.contains(bracketed.group(2))) {
                repaired[bracketed.start(1)] = ' ';
                repaired[bracketed.start(3)] = ' ';
            }
        }
        for (Matcher gap = CONTINUATION.matcher(code); gap.find(); ) {
            String block = blocks.wordAt(gap.end());
            boolean equations = EQUATION_BLOCKS.contains(block) || OBSERVING_BLOCKS.contains(block);
            for (int i = gap.start(); i < gap.end() && equations; i++) {
                if (repaired[i] == '\n') {
                    insertions.put(i, "\\");
                } else {
                    repaired[i] = ' ';
                }
            }
        }
        for (Matcher key = INDEXED_KEY.matcher(code); key.find(); ) {
            if (OBSERVING_BLOCKS.contains(blocks.wordAt(key.start(1)))) {
                // The letters stay, or Groovy would take two labels of one length for the same key.
                IntStream.range(key.start(1), key.end(1))
                        .filter(i -> !Character.isLetterOrDigit(repaired[i]))
                        .forEach(i -> repaired[i] = IN_KEY);
            }
        }
        for (Matcher time = NEGATIVE_TIME.matcher(code); time.find(); ) {
            (SHORT_TIME + " ").getChars(0, "time".length(), repaired, time.start(1));
            repaired[time.end() - 1] = '0';
        }
        StringBuilder result = new StringBuilder().append(repaired);
        insertions.forEach((offset, added) -> result.insert(offset.intValue(), added));
        return result.toString();
    }
}
