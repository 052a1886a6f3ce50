package org.sirworkbench.cli;

import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CancellationException;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.model.Scenario;
import org.sirworkbench.script.Options;
import org.sirworkbench.script.words.Interpreter;
import org.sirworkbench.syntax.Source;
import org.sirworkbench.syntax.support.Failures;

/** Runs .sir text from a Java program. This is the public face of the module; its other classes are internal. */
public final class Scripts {
    private Scripts() {}

    /** Runs a script whose paths are relative to the current folder. See {@link #run(String, Path)}. */
    public static List<Scenario> run(String text) {
        return run(text, Path.of("script.sir"));
    }

    /**
     * Runs a script headless and returns its scenarios, in order. It prints to standard output, and warns on standard
     * error.
     *
     * @param file names the script in messages and places its input paths; it need not exist
     * @throws SirException if the script or its data is at fault
     */
    public static List<Scenario> run(String text, Path file) {
        Terminal terminal = new Terminal(System.out, System.err, false);
        Interpreter session = new Interpreter(
                Options.in(Path.of("")), new TerminalOutput(terminal, terminal.out(), new Windows(true)));
        try {
            session.run(new Source(file.toString(), text), file);
            session.finish(false);
            return session.scenarios();
        } catch (CancellationException stopped) {
            throw stopped;
        } catch (RuntimeException failure) {
            throw new SirException(Failures.explain(failure, session));
        } finally {
            session.release();
        }
    }
}
