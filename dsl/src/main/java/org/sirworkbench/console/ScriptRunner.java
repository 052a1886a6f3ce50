package org.sirworkbench.console;

import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import java.util.function.Supplier;
import javax.swing.SwingUtilities;
import org.codehaus.groovy.runtime.FormatHelper;
import org.sirworkbench.diagnostic.Numbers;
import org.sirworkbench.model.Model;
import org.sirworkbench.script.Options;
import org.sirworkbench.script.results.ScenarioResult;
import org.sirworkbench.script.words.Interpreter;
import org.sirworkbench.syntax.Source;
import org.sirworkbench.syntax.support.Failures;

/**
 * Runs scripts and their parts in the order they were asked for, on a thread of their own. A whole script starts
 * afresh, as on the command line; a part goes on from what has run. Call it on the event thread.
 */
final class ScriptRunner {
    enum Extent {
        WHOLE,
        PART,
        /** A part whose value is not shown. */
        SILENT_PART
    }

    /**
     * @param origin where the script is, which its inputs are relative to
     * @param out the folder of its outputs
     * @param echo what is shown first; empty for nothing
     */
    record Order(Supplier<Source> source, Extent extent, Path origin, Path out, String echo) {}

    private static final String DONE = "Done";

    private final ConsoleOutput output;
    private final Consumer<Boolean> busy;
    private final Deque<Order> waiting = new ArrayDeque<>();
    /** Null when nothing runs. */
    private Thread running;

    private boolean stale;
    private Interpreter session;

    /** @param busy told when work begins, and when the last of it ends */
    ScriptRunner(ConsoleOutput output, Consumer<Boolean> busy) {
        this.output = output;
        this.busy = busy;
    }

    void submit(Order order) {
        waiting.add(order);
        next();
    }

    void interrupt() {
        waiting.clear();
        if (running != null) {
            running.interrupt();
        }
    }

    /** Forgets all that has run and its output, also what a run that is under way has yet to show. */
    void forget() {
        interrupt();
        stale = true;
        output.forget();
        next();
    }

    private void next() {
        if (running != null) {
            return;
        } else if (stale) {
            stale = false;
            session = null;
            output.forget();
        }
        Order order = waiting.poll();
        busy.accept(order != null);
        if (order == null) {
            return;
        }
        if (order.extent() == Extent.WHOLE) {
            output.clear();
            session = null;
        } else if (session != null && !session.options.out().equals(order.out())) {
            output.notice("The script is in another folder now, so what has run is forgotten.");
            session = null;
        }
        session = session == null ? new Interpreter(Options.in(order.out()), output) : session;
        Interpreter current = session;
        running = new Thread(() -> run(order, current), "sir-script");
        running.setDaemon(true);
        running.start();
    }

    private void run(Order order, Interpreter current) {
        long began = System.nanoTime();
        String outcome = "Stopped by an error";
        try {
            if (!order.echo().isEmpty()) {
                output.notice(order.echo());
            }
            execute(order, current);
            outcome = DONE;
        } catch (CancellationException stopped) {
            outcome = "Interrupted";
            output.notice("Interrupted.");
        } catch (RuntimeException | VirtualMachineError failure) {
            Failures.explain(failure, current).forEach(output::warn);
        } finally {
            current.release();
            boolean done = outcome.equals(DONE);
            String status = outcome + " after " + Numbers.rounded((System.nanoTime() - began) / 1e9, 2) + " s.";
            SwingUtilities.invokeLater(() -> {
                running = null;
                if (!done && !stale) {
                    // What was to follow rests on what has failed.
                    waiting.clear();
                }
                output.ended(stale ? "" : status, done && order.extent() == Extent.WHOLE);
                next();
            });
        }
    }

    private void execute(Order order, Interpreter current) {
        Object last = current.run(order.source().get(), order.origin());
        boolean byDefault = order.extent() == Extent.WHOLE && !current.hasAsked() && !(last instanceof Model);
        current.finish(byDefault);
        boolean shown = order.extent() == Extent.SILENT_PART || (byDefault && last instanceof ScenarioResult);
        if (!shown && !current.show(last) && last != null) {
            output.print(FormatHelper.toString(last) + "\n");
        }
    }
}
