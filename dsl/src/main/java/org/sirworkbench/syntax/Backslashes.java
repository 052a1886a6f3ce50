package org.sirworkbench.syntax;

import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.Diagnostic;

/**
 * Keeps the backslashes of LaTeX in a script's strings. Groovy would read '\beta' as a backspace and "eta", and refuse
 * '\gamma'. A kept one is hidden from Groovy behind a stand-in, so that every column stays where it is.
 */
public final class Backslashes {
    /** From Unicode's private use area. */
    private static final char STAND_IN = '\uE05C';

    /** Not nu, for a new line may well start with u. */
    private static final Pattern ANYWHERE =
            Pattern.compile("\\\\(alpha|beta|gamma|delta|epsilon|zeta|eta|theta|iota|kappa"
                    + "|lambda|mu|xi|pi|rho|sigma|tau|upsilon|phi|chi|psi|omega|Gamma|Delta|Theta|Lambda|Sigma|Phi|Psi|Omega"
                    + "|frac|sqrt)(?![a-zA-Z])");
    /**
     * Between dollars, \n, \r and \t stay Groovy's unless they begin one of these commands, or one with an argument.
     */
    private static final Pattern IN_MATHEMATICS = Pattern.compile(
            "\\\\(?:[^\\\\'\"$\\n0-7bfsnrtu]|[bfs][a-zA-Z]|u(?!u*\\p{XDigit}{4})"
                    + "|[nrt][a-z]+\\{|(?:nu|neq?|neg|n[ew]arrow|nexists|natural|nless|ngtr|nsim|nsubseteq|nabla|not|notin|ni|nleq|ngeq|nmid|nonumber|nolimits|newline|rho|right\\w*|rangle|rceil|rfloor|rbrace|rvert|rVert|rm"
                    + "|tau|theta|times|text\\w*|tfrac|tbinom|tilde|to|top|tanh?|triangle\\w*|therefore|tiny|tag|tt)(?![a-zA-Z]))");

    private static final Pattern END_OF_ROW = Pattern.compile("\\\\{2}(?![a-zA-Z$])");
    private static final Pattern OF_GROOVY = Pattern.compile("\\\\([\\\\'\"$\\n0-7bfsnrt]|u+\\p{XDigit}{4})");

    private Backslashes() {}

    /** The text with its kept backslashes hidden. */
    public static String hide(String text, CodeMask mask) {
        char[] hidden = text.toCharArray();
        for (CodeMask.Literal literal : mask.literals) {
            boolean mathematics = literal.dollars() > 1;
            List<Integer> escapes = literal.escapes();
            boolean pasted = false;
            for (int at : escapes) {
                if (starts(ANYWHERE, text, at) || (mathematics && starts(IN_MATHEMATICS, text, at))) {
                    hidden[at] = STAND_IN;
                    pasted = mathematics;
                }
            }
            // LaTeX that is written as it is ends a row with two.
            for (int at : escapes) {
                if (pasted && starts(END_OF_ROW, text, at)) {
                    hidden[at] = STAND_IN;
                    hidden[at + 1] = STAND_IN;
                }
            }
        }
        return new String(hidden);
    }

    /** A string of the script as it was written. */
    public static String shown(String string) {
        return string.replace(STAND_IN, '\\');
    }

    /** The first backslash that is left for Groovy and that Groovy cannot read. */
    static Optional<Diagnostic> stray(Source source) {
        CodeMask mask = new CodeMask(source.text());
        String text = hide(source.text(), mask);
        return mask.literals.stream()
                .flatMap(literal -> literal.escapes().stream())
                .filter(at -> text.charAt(at) == '\\' && !starts(OF_GROOVY, text, at))
                .findFirst()
                .map(at -> Diagnostic.error(
                        Code.SYNTAX,
                        source.at(at, 2),
                        "in quotes, a backslash starts an escape such as \\n, and this is none",
                        "for the sign itself write \\\\; in a path write /; put mathematics between two $"));
    }

    private static boolean starts(Pattern pattern, String text, int at) {
        return pattern.matcher(text).region(at, text.length()).lookingAt();
    }
}
