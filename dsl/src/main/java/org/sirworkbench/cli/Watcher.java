package org.sirworkbench.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Waits for files to be saved. It polls, because change notices do not come from every kind of disk. */
final class Watcher {
    private static final int POLL_MILLIS = 20;

    private final Map<Path, List<Object>> seen = new HashMap<>();

    /** Notes how these files are now, unless it already knows them. */
    void know(Collection<Path> files) {
        files.forEach(file -> seen.computeIfAbsent(file, Watcher::state));
    }

    /** Returns once a file has changed and then held still, for editors often save in two steps. */
    void awaitChange() throws InterruptedException {
        boolean changed = false;
        while (true) {
            Thread.sleep(POLL_MILLIS);
            Map<Path, List<Object>> before = Map.copyOf(seen);
            seen.replaceAll((file, old) -> state(file));
            if (changed && seen.equals(before)) {
                return;
            }
            changed |= !seen.equals(before);
        }
    }

    private static List<Object> state(Path file) {
        try {
            return List.of(Files.getLastModifiedTime(file), Files.size(file));
        } catch (IOException absent) {
            return List.of();
        }
    }
}
