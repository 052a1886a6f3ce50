package org.sirworkbench.report;

import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.commonmark.node.CustomNode;
import org.sirworkbench.picture.Svg;
import org.sirworkbench.typeset.MathPicture;

/** LaTeX between dollars. A page gets it as outlines, so that it needs no script and no font. */
final class Mathematics extends CustomNode {
    /**
     * One dollar opens only before a sign and closes only after one. It does neither beside a number's digits, so "$5
     * and $10", "$5-$10" and "US$5" are prices.
     */
    static final Pattern PATTERN = Pattern.compile("(?s)(?<!\\\\)(?:\\$\\$(?!\\s*\\$)((?:[^$\\\\]|\\\\.)++)\\$\\$"
            + "|(?<![\\p{Alnum}$])\\$(?!\\s)((?:[^$\\\\]|\\\\.)++)(?<!\\s)\\$(?!\\d))");

    /** Computer Modern is small for its size. */
    private static final double ENLARGED = 1.12;

    private static final String DISPLAYED =
            "<span class=\"math displayed\" style=\"display:block;margin:.8em 0;overflow-x:auto;text-align:center\">";

    private final String tex;
    private final boolean display;

    Mathematics(MatchResult match) {
        display = match.group(1) != null;
        tex = match.group(display ? 1 : 2).strip();
    }

    /** Plain text in another format, with what is between dollars apart. */
    static String within(String text, UnaryOperator<String> words, Function<Mathematics, String> formulas) {
        StringBuilder out = new StringBuilder();
        int end = 0;
        for (Matcher match = PATTERN.matcher(text); match.find(); end = match.end()) {
            out.append(words.apply(text.substring(end, match.start()))).append(formulas.apply(new Mathematics(match)));
        }
        return out + words.apply(text.substring(end));
    }

    String written() {
        return display ? "$$" + tex + "$$" : "$" + tex + "$";
    }

    /** Why it cannot be typeset. */
    Optional<String> fault() {
        try {
            return Optional.of(new MathPicture(tex, display)).flatMap(fine -> Optional.empty());
        } catch (IllegalArgumentException e) {
            return Optional.of(written() + " is shown as it is typed: " + e.getMessage());
        }
    }

    /** Its style is its own, for it stands in reports and in the explorer's pages. */
    String html() {
        MathPicture formula;
        try {
            formula = new MathPicture(tex, display);
        } catch (IllegalArgumentException e) {
            return Html.escape(written());
        }
        double scale = ENLARGED / MathPicture.EM;
        String style = String.format(
                Locale.ROOT,
                "font-size:inherit;width:%.3fem;height:%.3fem;vertical-align:%.3fem",
                formula.size().width * scale,
                formula.size().height * scale,
                -formula.depth() * scale);
        String svg = Svg.element(formula, "m").replaceAll("(fill|stroke)=\"black\"", "$1=\"currentColor\"");
        return (display ? DISPLAYED : "<span class=\"math\">") + "<svg style=\"" + style + "\""
                + svg.substring("<svg".length()).stripTrailing() + "</span>";
    }
}
