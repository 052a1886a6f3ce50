package org.sirworkbench.cli;

import java.io.PrintStream;
import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import org.sirworkbench.diagnostic.Span;
import org.sirworkbench.io.WholeFile;
import org.sirworkbench.report.Report;
import org.sirworkbench.script.Options;
import org.sirworkbench.script.words.Interpreter;
import org.sirworkbench.syntax.support.Failures;
import org.sirworkbench.table.Csv;
import org.sirworkbench.table.Table;

/** Runs scripts from the command line, and shows their faults. */
final class Job {
    /** Every file that the runs so far have read. */
    final Set<Path> inputs = new LinkedHashSet<>();

    private final Terminal terminal;
    private final Options options;
    private final Windows windows;
    private final Optional<String> csv;
    private final boolean piped;
    private final boolean stackTrace;

    Job(Terminal terminal, Options options, Windows windows, Optional<String> csv, boolean stackTrace) {
        this.terminal = terminal;
        this.options = options;
        this.windows = windows;
        this.csv = csv;
        this.piped = csv.filter(name -> name.equals("-")
                        || WholeFile.isStandardOutput(options.out().resolve(Command.path(name))))
                .isPresent();
        this.stackTrace = stackTrace;
    }

    /** Returns whether it went well. */
    boolean run(Path file) {
        return attempt(file, session -> {
            options.report().ifPresent(Report::checkName);
            session.run(file);
            Optional<Table> table = csv.map(name -> session.table());
            session.finish(csv.isEmpty());
            if (piped) {
                TerminalOutput.write(table.orElseThrow(), terminal.out());
            } else if (csv.isPresent()) {
                session.save(Command.path(csv.get()), target -> Csv.write(table.orElseThrow(), target));
            }
        });
    }

    /** Does something with a fresh session, and returns whether it went well. */
    boolean attempt(Path file, Consumer<Interpreter> work) {
        Interpreter session = new Interpreter(
                options, new TerminalOutput(terminal, piped ? terminal.err() : terminal.out(), windows));
        PrintStream standard = System.out;
        try {
            // A script can also print through System.out.
            System.setOut(piped ? terminal.err() : standard);
            work.accept(session);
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
            session.release();
            inputs.add(file);
            inputs.addAll(session.inputs());
        }
    }
}
