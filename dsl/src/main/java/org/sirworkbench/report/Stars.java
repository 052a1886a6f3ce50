package org.sirworkbench.report;

import java.util.HashSet;
import java.util.Set;
import java.util.regex.Pattern;
import org.commonmark.node.Text;
import org.commonmark.parser.beta.InlineContentParser;
import org.commonmark.parser.beta.InlineParserState;
import org.commonmark.parser.beta.ParsedInline;
import org.commonmark.parser.beta.Position;
import org.commonmark.parser.beta.Scanner;

/** Keeps the stars of {@code beta*S*I/N} and {@code x**2}, which Markdown would take for emphasis. */
final class Stars implements InlineContentParser {
    /** Scripts that have no spaces put emphasis between letters, so only these count as operands. */
    private static final String LETTER = "\\w\\p{IsGreek}";

    private static final Pattern LEFT = Pattern.compile("[" + LETTER + ")\\]]");
    private static final Pattern RIGHT = Pattern.compile("[" + LETTER + "(\\[]|[-.][" + LETTER + "(]");

    /** The lengths of the runs of stars that have opened an emphasis in this paragraph. */
    private final Set<Integer> open = new HashSet<>();

    @Override
    public ParsedInline tryParse(InlineParserState state) {
        Scanner scanner = state.scanner();
        boolean afterOperand = LEFT.matcher(Character.toString(scanner.peekPreviousCodePoint()))
                .matches();
        int length = scanner.matchMultiple('*');
        Position after = scanner.position();
        String rest = Markdown.rest(scanner);
        if (!afterOperand || !RIGHT.matcher(rest).lookingAt()) {
            if (afterOperand || rest.isEmpty() || Character.isWhitespace(rest.charAt(0))) {
                open.remove(length);
            } else {
                open.add(length);
            }
            return ParsedInline.none();
        }
        // As in **un**likely: an emphasis that nothing later can close ends here.
        var next = Pattern.compile("(?s)(?<=(.))(?<!\\*)\\*{" + length + "}(?!\\*)")
                .matcher(rest);
        boolean closedLater = next.results()
                .filter(run -> !(LEFT.matcher(run.group(1)).matches()
                        && RIGHT.matcher(rest.substring(run.end())).lookingAt()))
                .findFirst()
                .filter(run -> !run.group(1).isBlank())
                .isPresent();
        return !closedLater && open.remove(length)
                ? ParsedInline.none()
                : ParsedInline.of(new Text("*".repeat(length)), after);
    }
}
