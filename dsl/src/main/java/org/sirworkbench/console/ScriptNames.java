package org.sirworkbench.console;

import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.sirworkbench.console.ScriptScan.Mention;
import org.sirworkbench.console.ScriptScan.NameRole;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.library.BuiltIns;
import org.sirworkbench.syntax.Source;

/** The names that a script has, with those of the built-in models that it names and the scripts that it includes. */
final class ScriptNames {
    /** Text in quotes, on one line. */
    static final Pattern LITERAL = Pattern.compile("(['\"])([^'\"\\n]+)\\1");
    /** Names that a script uses and does not define. */
    static final Set<String> GIVEN = Set.of(
            "def", "none", "args", "true", "false", "null", "else", "for", "new", "return", "this", "in", "as", "it",
            "if", "t");

    private static final int MOST_FILES = 20;

    final ScriptScan scan;
    /** Compartments, parameters, definitions, flows and dimensions. */
    final Set<String> ofModels = new TreeSet<>();

    final Set<String> variables = new TreeSet<>();

    /** For each name, the first line that gives it a value; failing that, the first that has it. */
    final Map<String, String> lines = new HashMap<>();

    private final Set<String> valued = new HashSet<>();
    private final Map<String, Integer> counts = new HashMap<>();
    private final Set<Object> seen = new HashSet<>();
    private boolean complete = true;

    /** @param file where the script is, or would be */
    ScriptNames(String text, Path file) {
        scan = add(text, file);
    }

    /** How often a name stands in the text, its strings too. */
    int count(String name) {
        return counts.getOrDefault(name, 0) + counts.getOrDefault("d" + name, 0);
    }

    /** False if it includes something that could not be read. */
    boolean isComplete() {
        return complete;
    }

    /** The text in quotes that a call has first. */
    static Optional<String> firstText(String text, Mention call) {
        int at = call.end();
        while (at < text.length() && " (".indexOf(text.charAt(at)) >= 0) {
            at++;
        }
        var literal = LITERAL.matcher(text).region(at, text.length());
        return literal.lookingAt() ? Optional.of(literal.group(2)) : Optional.empty();
    }

    private ScriptScan add(String text, Path file) {
        ScriptScan found = new ScriptScan(text);
        ScriptScan.NAME
                .matcher(text)
                .results()
                .map(MatchResult::group)
                .forEach(name -> counts.merge(name, 1, Integer::sum));
        for (Mention mention : found.mentions) {
            String name = mention.name();
            boolean gives = mention.role() == NameRole.ASSIGNED || (mention.role() == NameRole.KEY && mention.keyed());
            if ((gives && valued.add(name)) || !lines.containsKey(name)) {
                int end = text.indexOf('\n', mention.start());
                lines.put(
                        name,
                        text.substring(text.lastIndexOf('\n', mention.start()) + 1, end < 0 ? text.length() : end));
            }
            if (mention.role() == NameRole.CALLED && name.equals("include")) {
                complete &= firstText(text, mention)
                        .filter(given -> include(file, given))
                        .isPresent();
            } else if (mention.role() == NameRole.KEY) {
                if (List.of("params", "initial", "strata").contains(mention.call())) {
                    ofModels.add(name);
                }
            } else if (mention.blocks().contains("model")) {
                boolean derivative = mention.role() == NameRole.ASSIGNED && name.matches("d\\p{Lu}.*");
                if (mention.role() != NameRole.CALLED && mention.role() != NameRole.MEMBER && !GIVEN.contains(name)) {
                    ofModels.add(derivative ? name.substring(1) : name);
                }
            } else if (mention.role() == NameRole.ASSIGNED || mention.call().equals("def")) {
                variables.add(name);
            }
        }
        LITERAL.matcher(text)
                .results()
                .map(literal -> literal.group(2))
                .filter(name -> BuiltIns.names().contains(name) && isUsed(name, text, found) && seen.add(name))
                .forEach(name -> add(BuiltIns.model(name).toString(), file));
        return found;
    }

    /** A script may give its own model the name of a built-in one. */
    private static boolean isUsed(String builtIn, String text, ScriptScan scan) {
        return scan.openers.stream()
                .noneMatch(opener ->
                        opener.name().equals("model") && firstText(text, opener).equals(Optional.of(builtIn)));
    }

    private boolean include(Path script, String given) {
        try {
            Path file = script.resolveSibling(given).normalize();
            if (!Files.isRegularFile(file) || seen.size() > MOST_FILES) {
                return false;
            }
            if (seen.add(file)) {
                add(Source.read(file).text(), file);
            }
            return true;
        } catch (SirException | InvalidPathException unreadable) {
            return false;
        }
    }
}
