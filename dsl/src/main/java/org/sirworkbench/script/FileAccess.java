package org.sirworkbench.script;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Stream;
import org.sirworkbench.chart.FileNames;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.syntax.ScriptBase;

/** Finds a script's input files, and keeps its output files from replacing them. */
final class FileAccess {
    private final Path out;
    private final IdentityHashMap<ScriptBase, Path> scripts = new IdentityHashMap<>();
    /** Each file that has been read, with the name the script gave it. */
    private final Map<Path, String> inputs = new LinkedHashMap<>();

    private Path main;
    private int pictures;

    FileAccess(Path out) {
        this.out = out;
    }

    void script(ScriptBase script, Path file) {
        scripts.put(script, file);
        main = main == null ? file : main;
    }

    /** The name of the first script, without its folder or ending. */
    String stem() {
        return main == null ? "sir" : String.valueOf(main.getFileName()).replaceFirst("\\.[^.]*$", "");
    }

    Map<Path, String> inputs() {
        return Collections.unmodifiableMap(inputs);
    }

    /** A path given in a script, which is relative to that script. */
    Path input(ScriptBase script, Path given) {
        Path file = given.isAbsolute() ? given : scripts.get(script).resolveSibling(given.toString());
        inputs.putIfAbsent(file, given.toString());
        return file;
    }

    Path output(Path given) {
        Path file = out.resolve(given);
        if (String.valueOf(given.getFileName()).isBlank()) {
            throw new SirException("the name of the output file is empty", "give a name, as in to: 'results.csv'");
        }
        if (Stream.concat(scripts.values().stream(), inputs.keySet().stream()).anyMatch(input -> isSame(input, file))) {
            throw new SirException(
                    "writing " + file + " would destroy "
                            + (scripts.values().stream().anyMatch(script -> isSame(script, file))
                                    ? "the script itself"
                                    : "an input of this script"),
                    "choose another name for the output");
        }
        return file;
    }

    Path nextPictureName() {
        return Path.of(FileNames.safe(stem()) + (++pictures == 1 ? "" : "-" + pictures) + ".png");
    }

    private static boolean isSame(Path a, Path b) {
        try {
            return Files.exists(a) && Files.isSameFile(a, b);
        } catch (IOException absent) {
            return false;
        }
    }
}
