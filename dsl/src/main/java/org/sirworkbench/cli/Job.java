package org.sirworkbench.cli;

import java.io.PrintStream;
import java.nio.file.Path;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import org.sirworkbench.diagnostic.Span;
import org.sirworkbench.script.Options;
import org.sirworkbench.script.Session;
import org.sirworkbench.syntax.Failures;
import org.sirworkbench.table.Csv;

/** Runs one script from the command line, and shows its faults. */
record Job(Terminal terminal, Options options, Windows windows, Optional<String> csv, boolean stackTrace) {
    /** Returns whether it went well. */
    boolean run(Path file) {
        boolean piped = csv.filter("-"::equals).isPresent();
        Session session =
                new Session(options, new TerminalOutput(terminal, piped ? terminal.err() : terminal.out(), windows));
        PrintStream standard = System.out;
        try {
            // A script can also print through System.out.
            System.setOut(piped ? terminal.err() : standard);
            session.run(file);
            session.finish(csv.isEmpty());
            if (piped) {
                TerminalOutput.write(session.table(), terminal.out());
            } else if (csv.isPresent()) {
                session.save(Command.path(csv.get()), target -> Csv.write(session.table(), target));
            }
            return true;
        } catch (CancellationException stopped) {
            throw stopped;
        } catch (RuntimeException | VirtualMachineError failure) {
            Failures.explain(failure, session)
                    .forEach(fault -> terminal.show(fault.orAt(new Span(file.toString(), 0, 0, 0, ""))));
            if (stackTrace) {
                failure.printStackTrace(terminal.err());
            }
            return false;
        } finally {
            System.setOut(standard);
        }
    }
}
