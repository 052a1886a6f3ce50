package org.sirworkbench.cli;

import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.util.Objects;
import org.sirworkbench.diagnostic.Diagnostic;
import org.sirworkbench.io.ClosedPipe;
import org.sirworkbench.syntax.Rendering;

/**
 * The command's two streams.
 *
 * @param interactive whether a person is watching standard error, so that colour and progress bars make sense
 */
public record Terminal(PrintStream out, PrintStream err, boolean interactive) {
    /** The launcher says whether standard error is a terminal, which Java cannot tell. */
    static Terminal of(OutputStream out, OutputStream err) {
        PrintStream errors = new PrintStream(err, true, StandardCharsets.UTF_8);
        return new Terminal(
                new PrintStream(new Watched(out, errors), true, StandardCharsets.UTF_8),
                errors,
                Boolean.getBoolean("sir.terminal"));
    }

    void show(Diagnostic diagnostic) {
        boolean colour = interactive
                && Objects.requireNonNullElse(System.getenv("NO_COLOR"), "").isEmpty()
                && !"dumb".equals(System.getenv("TERM"));
        err.print(Rendering.of(diagnostic, colour));
    }

    /**
     * Drops all text after a failed write, so that the script goes on to write its files. Unless the reader has merely
     * left, the failure is shown, and passed on for {@link PrintStream#checkError} to find.
     */
    private static final class Watched extends OutputStream {
        private final OutputStream stream;
        private final PrintStream errors;
        private boolean failed;

        Watched(OutputStream stream, PrintStream errors) {
            this.stream = stream;
            this.errors = errors;
        }

        @Override
        public void write(int value) throws IOException {
            write(new byte[] {(byte) value}, 0, 1);
        }

        @Override
        public void write(byte[] bytes, int offset, int length) throws IOException {
            if (failed) {
                return;
            }
            try {
                stream.write(bytes, offset, length);
            } catch (IOException e) {
                failed = true;
                if (!ClosedPipe.caused(e)) {
                    errors.println("sir: cannot write to standard output: " + e.getMessage()
                            + ". Free some space, or send it elsewhere.");
                    throw e;
                }
            }
        }
    }
}
