package org.sirworkbench.cli;

import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.util.Locale;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import org.sirworkbench.diagnostic.Diagnostic;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.syntax.Rendering;

/**
 * The command's two streams.
 *
 * @param interactive whether a person is watching standard error, so that colour and progress bars make sense
 */
public record Terminal(PrintStream out, PrintStream err, boolean interactive) {
    /** Standard output has been closed, as by {@code head}; the command stops quietly. */
    static final class ClosedPipe extends CancellationException {
        private static final long serialVersionUID = 1L;

        ClosedPipe() {
            super("closed pipe");
        }
    }

    /** The launcher says whether standard error is a terminal, which Java cannot tell. */
    static Terminal ofProcess(OutputStream out, OutputStream err) {
        Terminal terminal = new Terminal(
                new PrintStream(new Watched(out), true, StandardCharsets.UTF_8),
                new PrintStream(err, true, StandardCharsets.UTF_8),
                Boolean.getBoolean("sir.terminal"));
        System.setOut(terminal.out);
        System.setErr(terminal.err);
        return terminal;
    }

    void show(Diagnostic diagnostic) {
        boolean colour = interactive
                && Objects.requireNonNullElse(System.getenv("NO_COLOR"), "").isEmpty()
                && !"dumb".equals(System.getenv("TERM"));
        err.print(Rendering.of(diagnostic, colour));
    }

    /** A PrintStream swallows write errors, which would let a full disk pass for success. */
    private static final class Watched extends OutputStream {
        private final OutputStream stream;

        Watched(OutputStream stream) {
            this.stream = stream;
        }

        @Override
        public void write(int value) {
            write(new byte[] {(byte) value}, 0, 1);
        }

        @Override
        public void write(byte[] bytes, int offset, int length) {
            try {
                stream.write(bytes, offset, length);
            } catch (IOException e) {
                if (String.valueOf(e.getMessage()).toLowerCase(Locale.ROOT).contains("pipe")) {
                    throw new ClosedPipe();
                }
                throw new SirException("cannot write to standard output: " + e.getMessage(), "");
            }
        }
    }
}
