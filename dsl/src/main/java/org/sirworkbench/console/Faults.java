package org.sirworkbench.console;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.stream.Stream;
import org.sirworkbench.console.ScriptScan.Mention;
import org.sirworkbench.console.ScriptScan.NameRole;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.Diagnostic;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.diagnostic.Spelling;
import org.sirworkbench.expr.Op;
import org.sirworkbench.syntax.Source;
import org.sirworkbench.syntax.support.Failures;
import org.sirworkbench.syntax.transform.ScriptCompiler;

/**
 * The faults that can be seen without running anything. The compiler's are errors. A name that stands only once and is
 * nearly another is a warning, for only a run can be sure.
 */
final class Faults {
    private static final int SHORTEST_SLIP = 3;

    private final Lexicon lexicon = Lexicon.get();
    private final ScriptNames names;

    private Faults(ScriptNames names) {
        this.names = names;
    }

    static List<Diagnostic> in(String text, Path file) {
        try {
            Source source = new Source(String.valueOf(file.getFileName()), text);
            ScriptCompiler.screen(source, Lexicon.get().words());
            return new Faults(new ScriptNames(text, file)).slips(source);
        } catch (SirException faults) {
            return faults.diagnostics();
        }
    }

    private List<Diagnostic> slips(Source source) {
        List<Diagnostic> found = new ArrayList<>();
        for (Mention mention : names.scan.mentions) {
            String name = mention.name();
            boolean option = mention.role() == NameRole.KEY && !mention.keyed();
            Spelling.nearest(
                            name,
                            name.length() < SHORTEST_SLIP ? List.of() : option ? options(mention) : others(mention))
                    // Numbered names are meant to be alike.
                    .filter(meant -> !meant.replaceAll("\\d", "").equals(name.replaceAll("\\d", "")))
                    .ifPresent(meant -> found.add(Diagnostic.warning(
                            option ? Code.ARGUMENT : Code.UNKNOWN_NAME,
                            source.at(mention.start(), name.length()),
                            option
                                    ? "the manual gives '" + mention.call() + "' no option '" + name + "'"
                                    : "'" + name + "' appears nowhere else in the script",
                            "did you mean '" + meant + "'?")));
        }
        return found;
    }

    private Collection<String> options(Mention key) {
        return !lexicon.words().contains(key.call())
                        || names.variables.contains(key.call())
                        || lexicon.isOption(key.name())
                ? List.of()
                : lexicon.optionsOf(key.call());
    }

    /** What a name could be a slip for. */
    private Collection<String> others(Mention mention) {
        String name = mention.name();
        boolean declarative =
                mention.blocks().contains("model") || mention.blocks().contains("scenario");
        if (names.count(name) > 1 || !names.isComplete() || ScriptNames.GIVEN.contains(name)) {
            return List.of();
        } else if (mention.role() == NameRole.CALLED) {
            boolean known = lexicon.words().contains(name)
                    || lexicon.passage(name).isPresent()
                    || Op.functions().containsKey(name)
                    || Failures.isBuiltIn(name)
                    || mention.call().equals("def");
            return known || !declarative ? List.of() : lexicon.words();
        }
        boolean set = mention.role() == NameRole.KEY
                && List.of("params", "initial", "vary", "estimate", "prior").contains(mention.call());
        // A compartment that only receives is named once.
        boolean read = mention.role() == NameRole.READ
                && Character.isLowerCase(name.charAt(0))
                && !mention.call().equals("def")
                && (declarative
                        || (mention.blocks().isEmpty() && lexicon.words().contains(mention.call())));
        return !set && !read
                ? List.of()
                : Stream.concat(names.ofModels.stream(), names.variables.stream())
                        .filter(other -> names.count(other) > 1 || !hasRole(other, mention.role()))
                        .toList();
    }

    private boolean hasRole(String name, NameRole role) {
        return names.scan.mentions.stream().anyMatch(other -> other.name().equals(name) && other.role() == role);
    }
}
