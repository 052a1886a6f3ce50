package org.sirworkbench.syntax;

import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.codehaus.groovy.control.CompilationFailedException;
import org.codehaus.groovy.control.MultipleCompilationErrorsException;
import org.codehaus.groovy.control.SourceUnit;
import org.codehaus.groovy.control.messages.SyntaxErrorMessage;
import org.codehaus.groovy.syntax.SyntaxException;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.Diagnostic;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.diagnostic.Span;

/** Puts Groovy's compile errors in plain words, at the line that is really at fault. */
public final class SyntaxErrors {
    private static final Pattern CLOSURE_HEAD = Pattern.compile("[\\w\\s,]*->");

    private final Source source;
    private final String text;

    /** @param text the repaired text, as Groovy was given it */
    public SyntaxErrors(Source source, String text) {
        this.source = source;
        this.text = text;
    }

    public SirException explain(CompilationFailedException failure) {
        List<SyntaxException> errors = errors(failure);
        Optional<Diagnostic> backslash = Backslashes.stray(source)
                .filter(fault ->
                        errors.isEmpty() || errors.get(0).getOriginalMessage().matches("(?s)(Unexpected|token).*"));
        if (backslash.isPresent()) {
            return new SirException(List.of(backslash.get()));
        } else if (errors.isEmpty()) {
            return tooLargeOrOdd(failure);
        }
        return new SirException(errors.stream()
                .map(error -> describe(innermost(error, text)))
                .distinct()
                .toList());
    }

    public SirException tooLargeOrOdd(Throwable failure) {
        String message = String.valueOf(failure.getMessage());
        if (failure instanceof StackOverflowError) {
            return new SirException(
                    Code.LIMIT,
                    source.span(1, 1, 1),
                    "a formula in this script is too long or nested too deeply",
                    "give its parts names of their own, or use strata and sum");
        } else if (isTooLarge(failure)) {
            return new SirException(
                    Code.LIMIT,
                    source.span(1, 1, 1),
                    "this script has more code in one piece than Java's limit of 64 KB for a method allows",
                    "split it with include, use strata for repeated equations, or read long lists with data(…)");
        }
        return new SirException(
                Code.SYNTAX,
                source.span(1, 1, 1),
                "Groovy cannot compile this script",
                message.lines()
                        .filter(line -> !line.isBlank())
                        .skip(message.startsWith("startup") ? 1 : 0)
                        .findFirst()
                        .orElse("simplify its last change"));
    }

    /** Groovy passes this on from its bytecode library as text alone. */
    public static boolean isTooLarge(Throwable failure) {
        String message = String.valueOf(failure.getMessage());
        return message.contains("too large") || message.contains("too long");
    }

    private static List<SyntaxException> errors(CompilationFailedException failure) {
        if (!(failure instanceof MultipleCompilationErrorsException many)
                || many.getErrorCollector().getErrors() == null) {
            return List.of();
        }
        return many.getErrorCollector().getErrors().stream()
                .filter(SyntaxErrorMessage.class::isInstance)
                .map(message -> ((SyntaxErrorMessage) message).getCause())
                .toList();
    }

    /** Groovy often blames a block's opening brace. Parsing the inside of the block alone finds the line. */
    private static SyntaxException innermost(SyntaxException error, String text) {
        String code = new CodeMask(text).code;
        int offset = offset(code, error);
        int lineEnd = code.indexOf('\n', offset) < 0 ? code.length() : code.indexOf('\n', offset);
        int open = error.getOriginalMessage().startsWith("Unexpected") ? code.indexOf('{', offset) : -1;
        if (open < 0 || open > lineEnd) {
            return error;
        }
        int close = open + 1;
        for (int depth = 1; close < code.length(); close++) {
            depth += code.charAt(close) == '{' ? 1 : code.charAt(close) == '}' ? -1 : 0;
            if (depth == 0) {
                break;
            }
        }
        Matcher head = CLOSURE_HEAD.matcher(code).region(open + 1, close);
        int start = head.lookingAt() ? head.end() : open + 1;
        String inside = text.substring(0, start).replaceAll("[^\n]", " ")
                + text.substring(start, close).stripTrailing();
        try {

            SourceUnit unit = SourceUnit.create("block", inside);
            unit.parse();
            unit.completePhase();
            unit.convert();
            return error;
        } catch (CompilationFailedException e) {
            return errors(e).stream()
                    .findFirst()
                    .map(inner -> innermost(inner, inside))
                    .orElse(error);
        }
    }

    private static int offset(String code, SyntaxException error) {
        int offset = 0;
        for (int line = 1; line < error.getStartLine() && code.indexOf('\n', offset) >= 0; line++) {
            offset = code.indexOf('\n', offset) + 1;
        }
        return Math.max(0, Math.min(code.length(), offset + error.getStartColumn() - 1));
    }

    private Diagnostic describe(SyntaxException error) {
        String message =
                error.getOriginalMessage().replaceAll("(?s)\\s*@ line.*", "").strip();
        Span at = source.span(error.getStartLine(), error.getStartColumn(), 1);
        if (at.excerpt().isBlank()) {
            at = source.at(
                    Math.max(
                            0,
                            new CodeMask(source.text())
                                            .code
                                            .substring(0, offset(source.text(), error))
                                            .stripTrailing()
                                            .length()
                                    - 1),
                    1);
        }
        String line = at.excerpt();
        if (message.startsWith("Duplicated named parameter")) {
            return Diagnostic.error(
                    Code.CONFLICT, at, message.replaceAll(".*('.*').*", "$1") + " is given twice", "keep one of them");
        }
        if (message.startsWith("unable to resolve class")) {
            return Diagnostic.error(
                    Code.UNKNOWN_WORD,
                    at,
                    "there is no word or class '"
                            + message.substring("unable to resolve class".length())
                                    .strip() + "'",
                    "words start with a small letter; multiplication needs its *");
        }
        if (message.contains("LHS of an assignment")) {
            return Diagnostic.error(
                    Code.SYNTAX,
                    at,
                    "only a name can stand to the left of =",
                    "write one name there; if the line above ends in an operator or a comma, finish it");
        }
        if (!message.startsWith("Unexpected") && !message.startsWith("Missing")) {
            return Diagnostic.error(
                    Code.SYNTAX,
                    at,
                    message.lines()
                            .findFirst()
                            .orElse("Groovy cannot read this")
                            .replaceAll("\\.$", ""),
                    "this is a rule of Groovy, the language that scripts are written in");
        }
        String rest = line.substring(Math.min(line.length(), Math.max(0, at.column() - 1)))
                .strip();
        if (rest.isEmpty() || message.contains("<EOF>")) {
            return Diagnostic.error(
                    Code.SYNTAX,
                    at,
                    "this line stops before it is complete",
                    "look for an operator or a comma with nothing after it");
        }
        return Diagnostic.error(
                Code.SYNTAX,
                at,
                "'" + rest.replaceAll("(?s)^([\\p{L}\\d_.]+|.).*", "$1") + "' is not expected here",
                "look next to it for a missing comma, colon or *, or a doubled operator;\nwrite decimals with a point (0.3) and thousands with _ (10_000)");
    }
}
