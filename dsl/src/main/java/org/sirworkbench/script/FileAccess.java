package org.sirworkbench.script;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.io.Checksum;
import org.sirworkbench.io.TextFile;
import org.sirworkbench.picture.FileNames;
import org.sirworkbench.syntax.support.ScriptBase;
import org.sirworkbench.table.read.DataReader;

/** Finds a script's input files, and keeps its output files from replacing them. */
public final class FileAccess {
    private final Path out;
    private final IdentityHashMap<ScriptBase, Path> scripts = new IdentityHashMap<>();
    /** Each file that has been read, with the name the script gave it. */
    private final Map<Path, String> inputs = new LinkedHashMap<>();

    private final Map<String, String> checksums = new LinkedHashMap<>();

    private Path main;
    private int pictures;

    FileAccess(Path out) {
        this.out = out;
    }

    public void script(ScriptBase script, Path file) {
        scripts.put(script, file);
        main = main == null ? file : main;
    }

    /** The name of the first script, without its folder or ending. */
    public String stem() {
        return main == null ? "sir" : String.valueOf(main.getFileName()).replaceFirst("\\.[^.]*$", "");
    }

    /** The checksum of each input, as it was when it was read. */
    public Map<String, String> inputs() {
        return Collections.unmodifiableMap(checksums);
    }

    /** The scripts and all that they have read. */
    Set<Path> all() {
        return Stream.concat(scripts.values().stream(), inputs.keySet().stream())
                .collect(Collectors.toSet());
    }

    /** A path given in a script, which is relative to that script. */
    public Path input(ScriptBase script, Path given) {
        Path file = given.isAbsolute() ? given : scripts.get(script).resolveSibling(given.toString());
        inputs.putIfAbsent(file, given.toString());
        if (Files.isRegularFile(file)) {
            checksums.put(inputs.get(file), Checksum.of(TextFile.bytes(file, DataReader.MAX_BYTES)));
        }
        return file;
    }

    public Path output(Path given) {
        Path file = out.resolve(given);
        if (String.valueOf(given.getFileName()).isBlank()) {
            throw new SirException(
                    Code.FILE, "the name of the output file is empty", "give a name, as in to: 'results.csv'");
        }
        if (all().stream().anyMatch(input -> isSame(input, file))) {
            throw new SirException(
                    Code.FILE,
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
            return Files.isRegularFile(a) && Files.isSameFile(a, b);
        } catch (IOException absent) {
            return false;
        }
    }
}
