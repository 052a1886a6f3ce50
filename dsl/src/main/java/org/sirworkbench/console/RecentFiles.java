package org.sirworkbench.console;

import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.io.TextFile;
import org.sirworkbench.io.WholeFile;

/** The scripts that were last opened or saved, newest first. They are kept in the cache folder, if there is one. */
final class RecentFiles {
    private static final int MOST = 10;
    private static final int MOST_BYTES = 1 << 20;

    private List<Path> known = List.of();

    /** Those that are still there. Another console may have added some. */
    List<Path> list() {
        try {
            known = store().filter(Files::isRegularFile)
                    .map(file -> TextFile.read(file, MOST_BYTES)
                            .lines()
                            .map(Path::of)
                            .toList())
                    .orElse(known);
        } catch (SirException | InvalidPathException damaged) {
            known = List.of();
        }
        return known.stream().filter(Files::isRegularFile).limit(MOST).toList();
    }

    /** Returns whether the list could be stored. One that cannot be lasts until the console closes. */
    boolean add(Path script) {
        known = Stream.concat(Stream.of(script.toAbsolutePath().normalize()), list().stream())
                .distinct()
                .toList();
        try {
            store().ifPresent(file -> WholeFile.write(
                    file, known.stream().map(path -> path + "\n").collect(Collectors.joining())));
            return true;
        } catch (SirException unwritable) {
            return false;
        }
    }

    private static Optional<Path> store() {
        return Optional.of(System.getProperty("sir.cache", ""))
                .filter(folder -> !folder.isEmpty())
                .map(folder -> Path.of(folder, "sir-recent-files.txt"));
    }
}
