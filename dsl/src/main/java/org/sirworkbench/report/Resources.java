package org.sirworkbench.report;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Optional;
import org.sirworkbench.io.TextFile;

/** The files inside the product. */
public final class Resources {
    private Resources() {}

    public static Optional<String> find(String name) {
        try (InputStream in = Resources.class.getResourceAsStream("/org/sirworkbench/" + name)) {
            return in == null ? Optional.empty() : Optional.of(TextFile.decode(in.readAllBytes()));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public static String text(String name) {
        return find(name).orElseThrow(() -> new IllegalStateException(name + " is missing from this build"));
    }
}
